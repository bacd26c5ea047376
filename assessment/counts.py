"""Season totals and run timing, from daily counts or annual figures."""

import datetime
from dataclasses import dataclass, replace
from typing import Any

from django.utils import timezone

from assessment.amount import WITHOUT_SE, Amount, derive, detail_or_summary
from assessment.stats.estimate import Estimate
from assessment.stats.timing import (
    CumulativeCurve,
    EstimatedShare,
    cumulative_curve,
    share_estimated,
)
from assessment.stock_records import StockRecords
from fishdb.models import AnnualFigure, Season, Site, UndatedCount

QUIET_DAYS = 14
"""A season with no end date is taken to be over after this long without a count."""
UNRELIABLE_SHARE = 0.4
ONE_DAY = datetime.timedelta(1)
UNCOUNTED_DAYS = "The count is a minimum: some days were neither counted nor estimated."
PARTIAL_DAYS = "The count is a minimum: some days were counted only in part."
UNRECORDED_DAYS = "Some days within the season have no record and add nothing to the count."


def passage(day: Any) -> float | None:
    """A day's counted and estimated fish together; None if it has neither."""
    if day.counted is None and day.estimated is None:
        return None
    return (day.counted or 0.0) + (day.estimated or 0.0)


@dataclass(frozen=True)
class SeasonCount:
    """A site's season. `amount` is its total, if known. The rest is what was recorded."""

    site: Site
    year: int
    amount: Amount
    counted: float | None = None
    estimated_inseason: float | None = None
    estimated_preseason: float | None = None
    estimated_postseason: float | None = None
    first_date: datetime.date | None = None
    last_date: datetime.date | None = None
    days: int | None = None
    uncounted: tuple[datetime.date, ...] = ()
    """The days entered as not counted."""
    unrecorded_days: int = 0
    """How many of the days on which it operated have no row at all."""
    partial_days: int = 0
    in_progress: bool = False
    ends_without_se: int = 0
    """How many of its two ends were expanded by an estimate that has no SE."""

    @property
    def missing_days(self) -> int | None:
        return None if self.days is None else len(self.uncounted) + self.unrecorded_days

    @property
    def estimated(self) -> float | None:
        parts = (self.estimated_inseason, self.estimated_preseason, self.estimated_postseason)
        return None if self.counted is None else sum(part or 0.0 for part in parts)

    @property
    def recorded(self) -> float | None:
        """Counted and estimated fish. Only a minimum if days are missing."""
        return None if self.counted is None else self.counted + (self.estimated or 0.0)

    @property
    def share_estimated(self) -> EstimatedShare | None:
        return share_estimated(
            self.recorded or 0.0,
            self.estimated_inseason or 0.0,
            self.estimated_postseason or 0.0,
            self.estimated_preseason or 0.0,
        )


class Counts:
    def __init__(self, records: StockRecords) -> None:
        self.records = records
        self.ledger = records.ledger

    def daily_years(self, site: Site) -> list[int]:
        return sorted(self.ledger.daily_totals[site.pk])

    def days(self, site: Site, year: int) -> list[Any]:
        return self.ledger.days[site.pk, year]

    def undated(self, site: Site, year: int, period: str) -> UndatedCount | None:
        stored = self.ledger.undated[site.pk, year]
        return next((each for each in stored if each.period == period), None)

    def curve(self, site: Site, year: int) -> CumulativeCurve:
        before, after = (self.undated(site, year, each) for each in UndatedCount.Period.values)
        return cumulative_curve(
            {day.date: passage(day) for day in self.days(site, year)},
            before=(before and before.total) or 0.0,
            after=(after and after.total) or 0.0,
        )

    def withheld(self, site: Site, year: int) -> bool:
        """Whether the season's total is withheld, so that its days cannot stand for other years."""
        figure = self.records.figure(year, AnnualFigure.Quantity.COUNT, site)
        return figure is not None and figure.value is None

    def unrecorded(self, site: Site, year: int) -> list[datetime.date]:
        """The days on which the site operated that have no row."""
        first, last = self._due(site, year)
        dates = {first + n * ONE_DAY for n in range((last - first).days + 1)}
        return sorted(dates - {day.date for day in self.days(site, year)})

    def _due(self, site: Site, year: int) -> tuple[datetime.date, datetime.date]:
        """The first and last day that should have a row. Undated fish stand for their side."""
        totals = self.ledger.daily_totals[site.pk][year]
        first, last = totals["first"], totals["last"]
        if stored := self.ledger.seasons.get((site.pk, year)):
            if stored.start_date and not self.undated(site, year, UndatedCount.Period.BEFORE):
                first = min(first, stored.start_date)
            if stored.end_date and not self.undated(site, year, UndatedCount.Period.AFTER):
                last = max(last, min(stored.end_date, timezone.localdate() - ONE_DAY))
        return first, last

    def stock_count(self, year: int) -> Amount:
        """The fish that passed all of the stock's counting sites."""
        amounts = [self.season(site, year).amount for site in self.records.counting_sites(year)]
        if not amounts:
            return Amount.lacking("a count")
        return amounts[0] if len(amounts) == 1 else derive(amounts, "Sum of the sites' counts")

    def season(self, site: Site, year: int) -> SeasonCount:
        season = self._from_days(site, year)
        figure = self.records.figure(year, AnnualFigure.Quantity.COUNT, site)
        return replace(season, amount=detail_or_summary(season.amount, figure))

    def _from_days(self, site: Site, year: int) -> SeasonCount:
        totals = self.ledger.daily_totals[site.pk].get(year)
        if totals is None:
            return SeasonCount(site, year, Amount.lacking(f"the count at {site.name}"))
        stored = self.ledger.seasons.get((site.pk, year)) or Season()
        undated = self.ledger.undated[site.pk, year]
        outside = {each.period: each.estimated or 0.0 for each in undated}
        hidden = stored.estimated_among_counted or 0.0
        # Blank days beyond the operating dates are padding in a wide sheet, not gaps.
        start = min(totals["first"], stored.start_date or totals["first"])
        end = max(totals["last"], stored.end_date or totals["last"])
        today, blank = timezone.localdate(), self.ledger.blank_days[site.pk, year]
        first, last = self._due(site, year)
        rows = totals["days"] + sum(first <= day <= last for day in blank)
        season = SeasonCount(
            site,
            year,
            Amount(None),
            counted=totals["counted_fish"] - hidden + sum(each.counted or 0 for each in undated),
            estimated_inseason=totals["estimated_fish"] + hidden,
            estimated_preseason=outside.get(UndatedCount.Period.BEFORE, 0.0),
            estimated_postseason=outside.get(UndatedCount.Period.AFTER, 0.0),
            first_date=start,
            last_date=end,
            days=totals["days"],
            uncounted=tuple(day for day in blank if start <= day <= end),
            unrecorded_days=(last - first).days + 1 - rows,
            partial_days=totals["partial_days"],
            ends_without_se=sum(bool(e.estimated) and e.estimated_se is None for e in undated),
            in_progress=today <= (stored.end_date or end + datetime.timedelta(QUIET_DAYS)),
        )
        return replace(season, amount=self._total(season, stored, totals, undated))

    def _total(
        self, season: SeasonCount, stored: Season, totals: Any, undated: list[UndatedCount]
    ) -> Amount:
        name, fish = season.site.name, season.recorded or 0.0
        if season.in_progress:
            return Amount.lacking(f"the rest of the season at {name}")
        if season.uncounted and not stored.gaps_accepted:
            return Amount.lacking(f"a count or estimate at {name} for {_days(season.uncounted)}")
        if fish < 0:
            return Amount.lacking(f"a usable count at {name}, where the net count is negative")

        caveats = []
        if season.uncounted:
            caveats.append(UNCOUNTED_DAYS)
        if season.partial_days:
            caveats.append(PARTIAL_DAYS)
        if season.unrecorded_days:
            caveats.append(UNRECORDED_DAYS)
        if (
            totals["without_se"]
            or stored.estimated_among_counted
            or any(each.estimated and each.estimated_se is None for each in undated)
        ):
            caveats.append(WITHOUT_SE)
        if (share := season.share_estimated) and share.total > UNRELIABLE_SHARE:
            caveats.append(
                f"Over {UNRELIABLE_SHARE:.0%} of the count is estimated, so it is unreliable."
            )
        variance = totals["variance"] + sum((each.estimated_se or 0.0) ** 2 for each in undated)
        method = "Sum of the daily counts and estimates, with fish before and after them"
        return Amount(Estimate(fish, variance), method, caveats=tuple(caveats))


def _days(days: tuple[datetime.date, ...]) -> str:
    first, last = (f"{day.day} {day:%B}" for day in (days[0], days[-1]))
    return first if len(days) == 1 else f"{len(days)} days between {first} and {last}"
