"""Run timing from daily counts."""

import calendar
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean

# Keeps a share that is reached exactly from being missed through rounding.
_TOLERANCE = 1e-12


@dataclass(frozen=True)
class CumulativeDay:
    """A day's fish (None if not counted), the running total and its share of the season's."""

    date: date
    fish: float | None
    cumulative: float
    proportion: float | None


@dataclass(frozen=True)
class CumulativeCurve:
    """Every day from the first counted to the last, and the undated fish on either side."""

    days: tuple[CumulativeDay, ...]
    before: float
    after: float
    total: float | None

    @property
    def uncounted(self) -> tuple[date, ...]:
        """Days within the season that add nothing to the curve, because nobody knows their fish."""
        return tuple(day.date for day in self.days if day.fish is None)

    @property
    def quartiles(self) -> tuple[date | None, date | None, date | None]:
        return self.date_reaching(0.25), self.date_reaching(0.5), self.date_reaching(0.75)

    def date_reaching(self, share: float) -> date | None:
        """The first day with this share of the season's total past; None if among undated fish."""
        if not 0 < share <= 1:
            raise ValueError(f"A share of the run must be above 0 and at most 1, not {share}.")
        if self.total is None or self.total <= 0:
            return None
        needed = share * self.total * (1 - _TOLERANCE)
        if self.before >= needed:
            return None
        return next((day.date for day in self.days if day.cumulative >= needed), None)


def cumulative_curve(
    daily: Mapping[date, float | None], *, before: float = 0, after: float = 0
) -> CumulativeCurve:
    """Accumulate a season. A date that is absent or None was not counted; net counts may be < 0."""
    counted = {day: fish for day, fish in daily.items() if fish is not None}
    if not counted:
        return CumulativeCurve((), before, after, before + after or None)
    total = before + sum(counted.values()) + after
    first, last = min(counted), max(counted)
    days = []
    running = before
    for offset in range((last - first).days + 1):
        day = first + timedelta(offset)
        running += counted.get(day, 0)
        proportion = running / total if total > 0 else None
        days.append(CumulativeDay(day, counted.get(day), running, proportion))
    return CumulativeCurve(tuple(days), before, after, total)


@dataclass(frozen=True)
class MeanDay:
    """The share of the run past on a calendar day, over several years.

    In `undated_years` of the `years`, the day is outside the listed days and on a side with undated
    fish. Those years hold their nearest known share, so the mean is only a bound there.
    """

    month: int
    day: int
    mean: float
    minimum: float
    maximum: float
    years: int
    undated_years: int


def mean_curve(curves: Mapping[int, CumulativeCurve]) -> tuple[MeanDay, ...]:
    """Average the cumulative shares of {year: curve}, with equal weight for each year with fish.

    Days are matched by month and day, so leap years line up. On 29 February other years keep their
    share of the day before. A season may run past New Year.
    """
    usable = {
        year: (curve, curve.total)
        for year, curve in curves.items()
        if curve.days and curve.total is not None and curve.total > 0
    }
    if not usable:
        return ()
    spans = [
        (day.date.year - year, day.date.month, day.date.day)
        for year, (curve, _) in usable.items()
        for day in (curve.days[0], curve.days[-1])
    ]
    first, last = min(spans), max(spans)
    leap_year = 2000  # Any will do: it only supplies the length of each month.
    calendar_days = [
        (offset, month, day)
        for offset in range(first[0], last[0] + 1)
        for month in range(1, 13)
        for day in range(1, calendar.monthrange(leap_year, month)[1] + 1)
        if first <= (offset, month, day) <= last
    ]
    result = []
    for offset, month, day in calendar_days:
        shares = []
        undated = 0
        for year, (curve, total) in usable.items():
            lacks_day = (month, day) == (2, 29) and not calendar.isleap(year + offset)
            position = (date(year + offset, month, day - lacks_day) - curve.days[0].date).days
            if position < 0:
                passed = curve.before
                undated += curve.before != 0
            else:
                passed = curve.days[min(position, len(curve.days) - 1)].cumulative
                undated += position >= len(curve.days) and curve.after != 0
            shares.append(passed / total)
        result.append(
            MeanDay(month, day, fmean(shares), min(shares), max(shares), len(shares), undated)
        )
    return tuple(result)


@dataclass(frozen=True)
class EstimatedShare:
    """Fractions of a season's total that were estimated, not counted."""

    inseason: float
    postseason: float
    preseason: float
    total: float


def share_estimated(
    season_total: float, inseason: float, postseason: float = 0, preseason: float = 0
) -> EstimatedShare | None:
    """Estimated fish over the total that includes them (FDS 23-11 Appendix A1); None if no fish."""
    if season_total <= 0:
        return None
    parts = (inseason, postseason, preseason, inseason + postseason + preseason)
    return EstimatedShare(*(part / season_total for part in parts))
