"""Rough values from the data, which set where the sampler starts and nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.stats.spawner_recruit.inputs import Observation, RunData
from assessment.stats.spawner_recruit.parameters import Floats


@dataclass(frozen=True)
class Guesses:
    spawners: Floats
    below: Floats
    above: Floats
    age_shares: Floats
    coefficients: dict[str, float]

    @property
    def run(self) -> Floats:
        return self.spawners + self.below + self.above


def values(observations: Sequence[Observation | None]) -> Floats:
    return np.array([each.value if each else np.nan for each in observations], dtype=float)


def guess(data: RunData) -> Guesses:
    above = values(data.harvest_above)
    spawners = np.full(len(data.years), np.nan)
    coefficients = {}
    for series in sorted(data.escapements, key=lambda series: series.kind == "index"):
        seen = values(series.observations)
        taken = np.nan_to_num(above) * series.at_weir
        if series.kind == "index":
            ratios = seen / (spawners + taken)
            if np.isnan(ratios).all():
                ratios = seen / np.nanmedian(spawners)
            coefficients[series.name] = float(np.nanmedian(ratios))
            seen = seen / coefficients[series.name]
        spawners = np.where(np.isnan(spawners), np.maximum(seen - taken, seen / 20), spawners)
    spawners = np.where(np.isnan(spawners), np.nanmedian(spawners), spawners)

    def filled(harvest: Floats) -> Floats:
        usual = max(float(np.nanmedian(harvest / spawners)), 0.1)
        return np.where(np.isnan(harvest), usual * spawners, harvest)

    counts = np.array(data.age_counts, dtype=float)
    pooled = counts.sum(axis=0) + 0.5
    smoothed = counts + 10 * pooled / pooled.sum()
    shares = smoothed / smoothed.sum(axis=1, keepdims=True)
    below = filled(values(data.harvest_below))
    return Guesses(spawners, below, filled(above), shares, coefficients)
