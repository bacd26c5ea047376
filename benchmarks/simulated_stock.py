"""A simulated stock with a known spawner-recruit truth, for benchmarks and tests."""

from dataclasses import dataclass

import numpy as np

from assessment.stats.spawner_recruit.inputs import EscapementSeries, Observation, RunData


@dataclass(frozen=True)
class Truth:
    ln_alpha: float = 1.5
    beta: float = 2e-5
    phi: float = 0.3
    sigma: float = 0.45
    age_dispersion: float = 40
    index_coefficient: float = 0.6
    maturity: tuple[float, ...] = (0.2, 0.5, 0.3)
    youngest: int = 4


def simulate(
    truth: Truth, seed: int, years: int = 35, above: float = 0.0, missing: float = 0.1
) -> tuple[RunData, np.ndarray]:
    """The data, and the true escapements.

    An index covers the first 60% of years and a weir the last 70%. `above` is the mean harvest
    rate above the weir, and `missing` the chance that any one figure or age sample is lost.
    """
    random = np.random.default_rng(seed)
    ages = truth.youngest + np.arange(len(truth.maturity))
    warm_up = 20
    total = warm_up + years
    returns = np.zeros((total + ages[-1], len(ages)))
    returns[: ages[-1]] = truth.ln_alpha / truth.beta * np.array(truth.maturity)
    below_rate = random.beta(4, 5, total)
    above_rate = random.beta(6 * above, 6 * (1 - above), total) if above else np.zeros(total)
    residual = 0.0
    for year in range(total):
        spawners = returns[year].sum() * (1 - below_rate[year]) * (1 - above_rate[year])
        residual = truth.phi * residual + random.normal(0, truth.sigma)
        recruits = spawners * np.exp(truth.ln_alpha - truth.beta * spawners + residual)
        maturity = random.dirichlet(truth.age_dispersion * np.array(truth.maturity))
        returns[year + ages, np.arange(len(ages))] += recruits * maturity

    by_age = returns[warm_up:total]
    run = by_age.sum(axis=1)
    at_weir = run * (1 - below_rate[warm_up:])
    escapement = at_weir * (1 - above_rate[warm_up:])

    def observe(
        numbers: np.ndarray, cv: float, watched: np.ndarray | bool = True
    ) -> tuple[Observation | None, ...]:
        seen = numbers * random.lognormal(0, np.sqrt(np.log1p(cv**2)), years)
        kept = ((random.random(years) >= missing) | (numbers == 0)) & watched
        return tuple(Observation(float(seen[i]), cv) if kept[i] else None for i in range(years))

    elapsed = np.arange(years) / years
    index = observe(truth.index_coefficient * escapement, 0.2, elapsed < 0.6)
    sampled = 150 * (random.random(years) >= missing)
    data = RunData(
        first_year=1980,
        ages=tuple(ages.tolist()),
        escapements=(
            EscapementSeries("weir", "absolute", True, observe(at_weir, 0.05, elapsed >= 0.3)),
            EscapementSeries("survey", "index", False, index),
        ),
        harvest_below=observe(run - at_weir, 0.1),
        harvest_above=observe(at_weir - escapement, 0.15),
        unreturned=(0.0,) * years,
        age_counts=tuple(map(tuple, random.multinomial(sampled, by_age / run[:, None]).tolist())),
    )
    return data, escapement
