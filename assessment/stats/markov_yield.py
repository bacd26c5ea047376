"""The yields that past escapements gave, with no curve fitted."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from statistics import fmean

from assessment.stats.draws import TooLittleData

LEAST_BROODS = 3
MOST_BINS = 200


@dataclass(frozen=True)
class YieldBin:
    """The broods from escapements of at least `lower` and under `upper`. None if it has none."""

    lower: float
    upper: float
    n: int = 0
    mean_escapement: float | None = None
    mean_return: float | None = None
    mean_yield: float | None = None
    least_yield: float | None = None
    greatest_yield: float | None = None


def usual_width(escapements: Collection[float]) -> float:
    """The smallest round width of which five span the escapements."""
    least = max((max(escapements) - min(escapements)) / 5, 2)
    power = 10 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 4, 5, 10) if step * power >= least)


def markov_yields(
    broods: Collection[tuple[float, float]], width: float | None = None
) -> list[YieldBin]:
    """Yield Y = R - S of each brood (S, R), summed up in bins of S that overlap by half."""
    if len(broods) < LEAST_BROODS:
        raise TooLittleData(
            f"It needs {LEAST_BROODS} broods with an escapement and a whole return, "
            f"and has {len(broods)}."
        )
    escapements = [spawners for spawners, _ in broods]
    half = (usual_width(escapements) if width is None else width) / 2
    if not half > 0 or (max(escapements) - min(escapements)) / half > MOST_BINS:
        raise ValueError(f"Give a bin width that makes at most {MOST_BINS} bins.")
    steps = range(max(int(min(escapements) // half) - 1, 0), int(max(escapements) // half) + 1)
    return [_bin(broods, step * half, (step + 2) * half) for step in steps]


def _bin(broods: Collection[tuple[float, float]], lower: float, upper: float) -> YieldBin:
    inside = [brood for brood in broods if lower <= brood[0] < upper]
    if not inside:
        return YieldBin(lower, upper)
    escapements, returns = zip(*inside, strict=True)
    yields = [returned - spawners for spawners, returned in inside]
    means = fmean(escapements), fmean(returns), fmean(yields)
    return YieldBin(lower, upper, len(inside), *means, min(yields), max(yields))
