"""A site's seasons as arrays by day of the year, and the gaps in one of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Kind = Literal["days", "before", "after"]

DAYS = 366
NOTABLE_SHARE = 0.01
"""A start is late, or a pull early, if this much of the run usually passes beyond it."""
LEAST_SEASONS = 3
MOST_FILLED = 0.1
"""A season can stand for others if interpolation supplies no more than this of its fish."""
MOST_CUT_OFF = 0.05


@dataclass(frozen=True)
class Season:
    fish: Floats
    """By day of the year. NaN unless the whole day was counted."""
    first: int
    last: int
    seen: Floats | None = None
    """The fish counted on days that were counted only in part."""
    before: float = 0.0
    after: float = 0.0
    """Fish counted outside the listed days."""
    running: bool = False

    @cached_property
    def counted(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.fish)

    @cached_property
    def size(self) -> float:
        return float(np.nansum(np.maximum(self.fish, 0)))

    @cached_property
    def filled(self) -> Floats:
        """Every day's fish, with holes interpolated and undated fish next to the ends."""
        days, filled = np.flatnonzero(self.counted), np.zeros(DAYS)
        if len(days):
            filled = np.interp(np.arange(DAYS), days, self.fish[days], left=0, right=0)
        if self.seen is not None:
            filled = np.where(self.seen > 0, np.maximum(filled, self.seen), filled)
        filled[max(self.first - 1, 0)] += self.before
        filled[min(self.last + 1, DAYS - 1)] += self.after
        return filled

    @cached_property
    def whole(self) -> bool:
        """Whether it is over, has fish, and has few of them in holes."""
        inside = slice(self.first, self.last + 1)
        guessed = self.filled[inside][~self.counted[inside]].sum()
        usable = not self.running and self.filled.sum() > 0
        return bool(usable and guessed <= MOST_FILLED * self.size)


@dataclass(frozen=True)
class Gap:
    """Days in a row. An end reaches to the site's usual first or last day, and may be empty."""

    kind: Kind
    days: range

    @property
    def reach(self) -> slice:
        """Where to look in other seasons: an end takes in all their fish beyond it."""
        start = 0 if self.kind == "before" else self.days.start
        return slice(start, DAYS if self.kind == "after" else self.days.stop)


@dataclass(frozen=True)
class Record:
    """The season to be filled, beside the site's other seasons by year."""

    year: int
    season: Season
    others: Mapping[int, Season]

    @cached_property
    def whole(self) -> dict[int, Season]:
        return {year: each for year, each in sorted(self.others.items()) if each.whole}

    @cached_property
    def shares(self) -> Floats:
        """For each whole season, each day's share of its fish."""
        rows = [each.filled / each.filled.sum() for each in self.whole.values()]
        return np.array(rows).reshape(-1, DAYS)

    def holes(self) -> list[Gap]:
        inside = np.arange(self.season.first, self.season.last + 1)
        missed = inside[~self.season.counted[inside]]
        runs = np.split(missed, np.flatnonzero(np.diff(missed) > 1) + 1)
        return [Gap("days", range(run[0], run[-1] + 1)) for run in runs if len(run)]

    def end(self, kind: Kind) -> Gap:
        first, last = self.season.first, self.season.last
        if kind == "before":
            usual = np.median([each.first for each in self.whole.values()] or [first])
            return Gap(kind, range(min(int(usual), first), first))
        usual = np.median([each.last for each in self.whole.values()] or [last])
        return Gap(kind, range(last + 1, max(int(usual), last) + 1))

    def usual_share(self, gap: Gap) -> float | None:
        """The median share of the run that passed on these days in other seasons."""
        if len(self.whole) < LEAST_SEASONS:
            return None
        return float(np.median(self.shares[:, gap.reach].sum(axis=1)))

    def is_cut_short(self, end: Gap) -> bool:
        return bool(end.days) and (self.usual_share(end) or 0) >= NOTABLE_SHARE

    def base_years(self, gap: Gap) -> list[int]:
        """The whole seasons that took in 95% of the usual run at each end, and saw the gap.

        To have seen it, a season counted four in five of its days or, for an end, ran through
        three quarters of the fish that usually pass in it.
        """
        if not self.whole:
            return []
        usual, years = self.shares.mean(axis=0), []
        for year, each in self.whole.items():
            early = 0.0 if each.before else usual[: each.first].sum()
            late = 0.0 if each.after else usual[each.last + 1 :].sum()
            if gap.kind == "days":
                saw = each.counted[gap.reach].mean() >= 0.8
            elif gap.kind == "before":
                saw = each.first < gap.days.stop and early <= usual[gap.reach].sum() / 4
            else:
                saw = each.last >= gap.days.start and late <= usual[gap.reach].sum() / 4
            if saw and max(early, late) <= MOST_CUT_OFF:
                years.append(year)
        return years

    def window(self, gaps: Sequence[Gap]) -> NDArray[np.bool_]:
        """The days that this season's count stands for."""
        window = np.ones(DAYS, bool)
        for gap in gaps:
            window[gap.reach] = False
        if self.season.running:
            window[self.season.last + 1 :] = False
        return window
