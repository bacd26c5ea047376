"""A season's projected escapement, from the records as they stood on a date."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from assessment.assess import Assessment
from assessment.counts import QUIET_DAYS, passage
from assessment.ledger import Ledger
from assessment.stats.past_seasons import YEARS_BACK, PastSeasons, SeasonDays, date_of, day_number
from assessment.stats.projection import (
    LEAST_SHARE,
    LEAST_YEARS,
    Forecast,
    Obstacle,
    Projection,
    project,
)
from fishdb.models import AnnualFigure, EscapementGoal, Site, UndatedCount

HARVEST_YEARS = 10
LATE_START = 0.02
"""A start is late if more than this share of the run has usually passed before it."""


@dataclass(frozen=True)
class Outlook:
    """Without a projection, `reason` says why. `caveats` must be printed with the numbers."""

    date: datetime.date
    counted: float | None
    usual_share: float | None
    lower: float | None = None
    median: float | None = None
    upper: float | None = None
    goal: EscapementGoal | None = None
    chance_lower: float | None = None
    """Of reaching the goal's lower bound."""
    chance_upper: float | None = None
    """Of exceeding its upper bound."""
    minimum: bool = False
    reason: str = ""
    caveats: tuple[str, ...] = ()


class Projector:
    """Projects one season. `ledger` is where to read daily counts, if not the assessment's own."""

    def __init__(self, assessment: Assessment, year: int, ledger: Ledger | None = None) -> None:
        self.assessment, self.year = assessment, year
        self.sites = assessment.records.counting_sites(year)
        self.goal = assessment.records.goal(year)
        self._days: Mapping[tuple[int, int], list[Any]] = (ledger or assessment.counts.ledger).days
        self.seasons = [self._season(site, year) for site in self.sites]

    def _season(self, site: Site, year: int) -> SeasonDays:
        undated = (self.assessment.counts.undated(site, year, p) for p in UndatedCount.Period)
        return SeasonDays.of(
            ((day.date, passage(day)) for day in self._days[site.pk, year]),
            *((each and each.total) or 0.0 for each in undated),
        )

    @cached_property
    def past(self) -> PastSeasons:
        counts, earlier = self.assessment.counts, range(self.year - YEARS_BACK, self.year)
        sites = [
            {
                year: self._season(site, year)
                for year in counts.daily_years(site)
                if year in earlier and not counts.withheld(site, year)
            }
            for site in self.sites
        ]
        return PastSeasons.of(sites, self.year)

    @cached_property
    def dates(self) -> list[datetime.date]:
        """Every day from the first counted to the last."""
        days = [int(day) for season in self.seasons for day in season.counted_days]
        span = range(min(days), max(days) + 1) if days else ()
        return sorted({date_of(day, self.year) for day in span})

    @cached_property
    def shares_taken_above(self) -> list[float] | None:
        """The shares of recent counts that were harvested above the weir. None if none is."""
        records = self.assessment.records
        stored = records.figure_years(AnnualFigure.Quantity.HARVEST_ABOVE)

        def fished(year: int) -> bool:
            return any(link.share_above_weir for link in records.links(year))

        recent = [
            y for y in range(self.year - HARVEST_YEARS, self.year) if fished(y) or y in stored
        ]
        runs = [self.assessment.runs[year] for year in recent]
        shares = [
            min(run.harvest_above.value / run.count.value, 1.0)
            for run in runs
            if run.harvest_above.value is not None and run.count.value
        ]
        if fished(self.year):
            return shares
        # With fisheries on record, their settings for this year say whether any is above the weir.
        ended = any(map(fished, recent))
        return shares if any(shares) and not ended else None

    def on(self, date: datetime.date) -> Outlook:
        day = day_number(date)
        known = [season.through(day) for season in self.seasons]
        stopped = all(self._stopped(*each, date) for each in zip(self.sites, known, strict=True))
        found = project(known, self.past, day, stopped=stopped)
        shortfalls = self._shortfalls(found, known, date)
        caveats = [*shortfalls, *self._delays(found, known, date)]
        for site in self.sites:
            if self.assessment.counts.withheld(site, self.year):
                caveats.append(f"This season's total at {site.name} is withheld.")
        forecast, goal = found.forecast, self.goal
        if forecast:
            forecast = self._with_estimates(forecast, known, date, caveats)
        if forecast and self.shares_taken_above is not None:
            forecast, goal = self._net(forecast, caveats)
        lower, median, upper = forecast.interval() if forecast else (None, None, None)
        return Outlook(
            *(date, found.counted, found.usual_share, lower, median, upper, self.goal),
            forecast.chance_of_reaching(goal.lower) if forecast and goal else None,
            forecast.chance_of_exceeding(goal.upper) if forecast and goal and goal.upper else None,
            bool(shortfalls),
            self._reason(found),
            tuple(caveats),
        )

    def _with_estimates(
        self, count: Forecast, known: list[SeasonDays], date: datetime.date, caveats: list[str]
    ) -> Forecast:
        """Allows for the error of the fish so far that were estimated, not counted."""
        counts, records = self.assessment.counts, []
        for site, season in zip(self.sites, known, strict=True):
            records += [day for day in self._days[site.pk, self.year] if day.date <= date]
            if season.counted_days.size:
                records += filter(None, [counts.undated(site, self.year, "before")])
        if fish := sum(each.estimated or 0.0 for each in records if each.estimated_se is None):
            caveats.append(
                f"The count includes {fish:,.0f} fish estimated without an SE, and the interval "
                "leaves that error out."
            )
        se = math.hypot(*(each.estimated_se or 0.0 for each in records))
        estimated = sum(each.estimated for each in records if each.estimated_se)
        return count.with_error(estimated, se) if se else count

    def _net(self, count: Forecast, caveats: list[str]) -> tuple[Forecast, EscapementGoal | None]:
        if shares := self.shares_taken_above:
            caveats.append(
                "The projection is net of harvest above the weir, which took "
                f"{sum(shares) / len(shares):.1%} of the count on average in recent years."
            )
            return count.less(shares), self.goal
        caveats.append(
            "This projects the count, not escapement, and is not held against a goal: fish are "
            "harvested above the weir, and no recent year shows how many."
        )
        return count, None

    def _stopped(self, site: Site, known: SeasonDays, date: datetime.date) -> bool:
        if not known.counted_days.size:
            return False
        last = date_of(int(known.counted_days[-1]), self.year)
        stored = self.assessment.counts.ledger.seasons.get((site.pk, self.year))
        if stored and stored.end_date and stored.end_date <= date:
            return last >= stored.end_date or (date - stored.end_date).days > QUIET_DAYS
        return not (stored and stored.end_date) and (date - last).days > QUIET_DAYS

    def _shortfalls(
        self, found: Projection, known: list[SeasonDays], date: datetime.date
    ) -> list[str]:
        """Why the count is a minimum. Fish that nobody has estimated are never added to it."""
        reasons = []
        if gaps := sum(season.gaps for season in known):
            bridged = sum(season.total - season.recorded for season in known)
            reasons.append(
                f"{_days(gaps)} neither counted nor estimated (about {max(bridged, 0):,.0f} fish, "
                "by interpolation)"
            )
        days = (day for site in self.sites for day in self._days[site.pk, self.year])
        if partial := sum(d.partial and d.estimated is None and d.date <= date for d in days):
            reasons.append(f"{_days(partial)} counted only in part")
        if found.missed_share > LATE_START:
            reasons.append(
                f"{found.missed_share:.0%} of the run usually passes before the day on which "
                "counting began"
            )
        opening = "The count is a minimum" + ", and so is the projection" * bool(found.forecast)
        return [f"{opening}: {'; '.join(reasons)}."] if reasons else []

    def _delays(self, found: Projection, known: list[SeasonDays], date: datetime.date) -> list[str]:
        if found.finished:
            return ["Counting is over, so no more fish are projected."]
        notes = []
        for site, season in zip(self.sites, known, strict=True) if found.forecast else ():
            if not season.counted_days.size:
                notes.append(f"{site.name} has no count yet, so all of its fish are projected.")
            elif (last := date_of(int(season.counted_days[-1]), self.year)) < date:
                notes.append(
                    f"{site.name} has no count after {last.day} {last:%B}, so the count is a "
                    "minimum and later fish are projected."
                )
        return notes

    def _reason(self, found: Projection) -> str:
        match found.obstacle:
            case Obstacle.NO_COUNT:
                return "It is too soon to tell: no day of the season had been counted."
            case Obstacle.FEW_YEARS:
                return (
                    f"It is too soon to tell: a projection needs {LEAST_YEARS} earlier seasons "
                    f"counted through most of the run, and has {len(self.past.years)}."
                )
            case Obstacle.EARLY:
                return (
                    f"It is too soon to tell: less than {LEAST_SHARE:.0%} of the run has usually "
                    "passed by the latest day counted."
                )
        return ""


def _days(number: int) -> str:
    return "1 day was" if number == 1 else f"{number} days were"
