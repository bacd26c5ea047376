"""The fish that passed a stock's counting sites between two days of the year."""

import datetime
from typing import NamedTuple

from assessment.amount import WITHOUT_SE, Amount, derive
from assessment.counts import PARTIAL_DAYS, UNCOUNTED_DAYS, UNRECORDED_DAYS, Counts, passage
from assessment.stats.estimate import Estimate, total
from fishdb.models import Season, Site, UndatedCount

MonthDay = tuple[int, int]


class Window(NamedTuple):
    """Both days are included. None is the season's start or end."""

    first: MonthDay | None = None
    last: MonthDay | None = None

    def holds(self, date: datetime.date) -> bool:
        return (self.first or (1, 1)) <= (date.month, date.day) <= (self.last or (12, 31))


def _at_site(counts: Counts, site: Site, year: int, window: Window) -> Amount:
    season = counts.season(site, year)
    listed = [day for day in counts.days(site, year) if passage(day) is not None]
    if not listed:
        return Amount.lacking(f"daily counts at {site.name}")
    if counts.withheld(site, year):
        return season.amount
    start, end = ((day.date.month, day.date.day) for day in (listed[0], listed[-1]))
    if season.in_progress and (window.last or (12, 31)) > end:
        return Amount.lacking(f"the rest of the season at {site.name}")
    stored = counts.ledger.seasons.get((site.pk, year)) or Season()
    gaps = any(map(window.holds, season.uncounted))
    if gaps and not stored.gaps_accepted:
        return Amount.lacking(f"a count or estimate at {site.name} for some of these days")

    days = [day for day in listed if window.holds(day.date)]
    parts = [Estimate.from_se(passage(day) or 0.0, day.estimated_se or 0.0) for day in days]
    caveats = [UNCOUNTED_DAYS] * gaps
    if any(day.partial and day.estimated is None for day in days):
        caveats.append(PARTIAL_DAYS)
    if season.unrecorded_days and any(map(window.holds, counts.unrecorded(site, year))):
        caveats.append(UNRECORDED_DAYS)
    if stored.estimated_among_counted or any(d.estimated and d.estimated_se is None for d in days):
        caveats.append(WITHOUT_SE)
    for each in counts.ledger.undated[site.pk, year]:
        if each.period == UndatedCount.Period.BEFORE:
            whole = window.first is None and (window.last or start) >= start
            touched = (window.first or (1, 1)) < start
        else:
            whole = window.last is None and (window.first or end) <= end
            touched = (window.last or (12, 31)) > end
        if whole:
            parts.append(Estimate.from_se(each.total or 0.0, each.estimated_se or 0.0))
            caveats += [WITHOUT_SE] * bool(each.estimated and each.estimated_se is None)
        elif touched and each.total:
            caveats.append("The count is a minimum: undated fish may have passed on these days.")
    if (window.last or end) < start or (window.first or start) > end:
        return Amount.lacking(f"counts at {site.name} on these days")
    return Amount(total(parts), "Sum of the days' counts and estimates", caveats=tuple(caveats))


def passage_within(counts: Counts, year: int, window: Window) -> Amount:
    sites = counts.records.counting_sites(year)
    if not sites:
        return Amount.lacking("daily counts")
    return derive([_at_site(counts, site, year, window) for site in sites], "Sum of daily counts")


def last_counted_day(counts: Counts, year: int) -> datetime.date | None:
    """The latest day to which every counting site's record reaches."""
    totals = [
        counts.ledger.daily_totals[site.pk].get(year)
        for site in counts.records.counting_sites(year)
    ]
    return min((each["last"] for each in totals if each), default=None)
