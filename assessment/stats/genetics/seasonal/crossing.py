"""When in the season a group passes half of the fish."""

from dataclasses import dataclass

import numpy as np

from assessment.stats.genetics.seasonal.inputs import Floats

LIKELY = 0.5


@dataclass(frozen=True)
class Crossing:
    """`probability` is that it happens within the season. The days are given that it does."""

    group: int
    rising: bool
    probability: float
    lower: float
    median: float
    upper: float


def crossings(shares: Floats, days: Floats) -> list[Crossing]:
    """Those more likely than not, with 90% intervals, from curves of (draw, day, group).

    A draw counts its first rise through 50% and its first fall, interpolated between `days`.
    """
    found = []
    for group in range(shares.shape[2]):
        over = shares[:, :, group] - 0.5
        for rising in (True, False):
            passes = ((over[:, :-1] < 0) == rising) & ((over[:, 1:] >= 0) == rising)
            (rows,) = np.nonzero(passes.any(axis=1))
            if len(rows) > LIKELY * len(over):
                step = passes[rows].argmax(axis=1)
                before, after = over[rows, step], over[rows, step + 1]
                when = days[step] + np.diff(days)[step] * before / (before - after)
                points = np.quantile(when, (0.05, 0.5, 0.95)).tolist()
                found.append(Crossing(group, rising, len(rows) / len(over), *points))
    return found
