"""A site's seasons on one calendar, and which of the earlier ones show the run's timing."""

import calendar
import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DAYS = 366
YEARS_BACK = 30
LEAST_COVERAGE = 0.7
"""A season is kept if its counted days usually carry this much of the run."""
_MONTH_STARTS = (0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335)
_LEAP_DAY = 59


def day_number(date: datetime.date) -> int:
    """From 0, as in a leap year, so that a month and day has one number in every year."""
    return _MONTH_STARTS[date.month - 1] + date.day - 1


@dataclass(frozen=True)
class SeasonDays:
    """Fish by `day_number`, NaN where not counted, and the undated fish on either side."""

    fish: Array
    before: float = 0.0
    after: float = 0.0

    @classmethod
    def of(
        cls,
        days: Iterable[tuple[datetime.date, float | None]],
        before: float = 0.0,
        after: float = 0.0,
    ) -> "SeasonDays":
        fish = np.full(DAYS, np.nan)
        for date, passed in days:
            if passed is not None:
                fish[day_number(date)] = passed
        return cls(fish, before, after)

    @cached_property
    def counted_days(self) -> NDArray[np.intp]:
        return np.flatnonzero(~np.isnan(self.fish))

    @property
    def recorded(self) -> float:
        return self.before + float(np.nansum(self.fish)) + self.after

    @property
    def gaps(self) -> int:
        """Days without a count between the first and the last. Most years have no 29 February."""
        days = self.counted_days
        if not days.size:
            return 0
        between = np.setdiff1d(np.arange(days[0], days[-1]), days, assume_unique=True)
        return int((between != _LEAP_DAY).sum())

    @cached_property
    def filled(self) -> Array:
        """Gaps bridged by straight lines, and zero outside the season."""
        days = self.counted_days
        if not days.size:
            return np.zeros(DAYS)
        return np.interp(np.arange(DAYS), days, self.fish[days], left=0, right=0)

    @cached_property
    def total(self) -> float:
        return self.before + float(self.filled.sum()) + self.after

    def through(self, day: int) -> "SeasonDays":
        """What was known at the end of that day."""
        fish = np.where(np.arange(DAYS) <= day, self.fish, np.nan)
        return SeasonDays(fish, 0.0 if np.isnan(fish).all() else self.before)


def date_of(day: int, year: int) -> datetime.date:
    """The reverse of `day_number`. In a common year 29 February is taken for the day before."""
    skipped = day >= _LEAP_DAY and not calendar.isleap(year)
    return datetime.date(year, 1, 1) + datetime.timedelta(day - skipped)


def representative(seasons: Mapping[int, SeasonDays]) -> set[int]:
    """The years that had fish and were counted through most of the run.

    A season is judged by the usual share of the days on which it was counted. Undated fish stand
    for the days on their side.
    """
    found = {y: each for y, each in seasons.items() if each.counted_days.size and each.total > 0}
    if not found:
        return set()
    usual = np.mean([np.maximum(each.filled, 0) / each.total for each in found.values()], axis=0)
    kept = set()
    for year, each in found.items():
        seen = ~np.isnan(each.fish)
        seen[: each.counted_days[0]] = each.before > 0
        seen[each.counted_days[-1] + 1 :] = each.after > 0
        if usual[seen].sum() >= LEAST_COVERAGE * usual.sum():
            kept.add(year)
    return kept


@dataclass(frozen=True)
class PastSeasons:
    """The earlier years that are representative at every site."""

    years: NDArray[np.int64]
    daily: Array
    """By site, year and day."""
    before: Array
    """By site and year, as is `after`."""
    after: Array
    left_out: tuple[int, ...]

    @classmethod
    def of(cls, sites: Sequence[Mapping[int, SeasonDays]], year: int) -> "PastSeasons":
        earlier = [{y: s[y] for y in s if year - YEARS_BACK <= y < year} for s in sites]
        years = sorted(set.intersection(*map(representative, earlier))) if sites else []
        shape = (len(sites), len(years))
        kept = [site[y] for site in sites for y in years]
        return cls(
            np.array(years, dtype=np.int64),
            np.array([each.filled for each in kept]).reshape(*shape, DAYS),
            np.array([each.before for each in kept], dtype=float).reshape(shape),
            np.array([each.after for each in kept], dtype=float).reshape(shape),
            tuple(sorted({y for site in earlier for y in site} - set(years))),
        )

    @cached_property
    def cumulative(self) -> Array:
        """By site, year and day."""
        return self.before[..., None] + self.daily.cumsum(axis=2)

    @cached_property
    def totals(self) -> Array:
        """By year."""
        return (self.cumulative[..., -1] + self.after).sum(axis=0)

    @cached_property
    def usual_share(self) -> Array:
        """The mean share of the run that has passed by the end of each day."""
        return np.clip((self.cumulative.sum(axis=0) / self.totals[:, None]).mean(axis=0), 0, 1)
