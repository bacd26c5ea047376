"""Fits the seasonal model of FDS 13-64 (equations 1-12), or its two-run form (Appendix C1).

In fishery f, year t and week w, group proportions are R ~ Dirichlet(k E(R)), where E(R) follows
that season's curve. Within a group, populations are Dirichlet(1 / C_g). Both are integrated out
while fish are assigned and curves are updated, and R is drawn only to be kept.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from assessment.stats.draws import Progress, TooLittleData, quietly
from assessment.stats.genetics.seasonal.chain import Chain
from assessment.stats.genetics.seasonal.inputs import Floats, SeasonalData, SeasonalOptions

BLOCK = 25
"""Draws between reports of progress."""


@dataclass(frozen=True)
class SeasonalDraws:
    """Each has axes chain and draw first. `proportion` is then (sample, group); see `State`."""

    proportion: Floats
    theta: Floats
    mean: Floats
    sd: Floats
    scales: Floats


def fit_seasons(
    data: SeasonalData,
    options: SeasonalOptions,
    seed: int,
    progress: Progress = quietly,
    cores: int | None = None,
) -> SeasonalDraws:
    """The draws depend on the seed, and not on `cores`."""
    if data.groups < 2:
        raise TooLittleData("The model needs at least two reporting groups.")
    if not np.bincount(data.stratum_of, minlength=len(data.strata)).all():
        raise TooLittleData("Every stratum that is listed as sampled needs a usable fish.")
    order = np.argsort(data.stratum_of, kind="stable")
    data = replace(data, stratum_of=data.stratum_of[order], dosage=data.dosage[order].astype(float))
    total = options.tune + options.draws
    progress("Compiling", 0.0)
    workers = min(options.chains, cores or os.cpu_count() or 1)
    # Threaded BLAS would compete with the chains, and round differently with the number of cores.
    with threadpool_limits(1, user_api="blas"), ThreadPoolExecutor(workers) as pool:
        streams = np.random.default_rng(seed).spawn(options.chains)
        chains = [Chain(data, options, random) for random in streams]
        for done in range(0, total, BLOCK):
            list(pool.map(Chain.advance, chains, [min(BLOCK, total - done)] * len(chains)))
            progress("Tuning" if done < options.tune else "Sampling", chains[0].done / total)
    return SeasonalDraws(
        **{
            name: np.array([[draw[name] for draw in chain.kept] for chain in chains])
            for name in chains[0].kept[0]
        }
    )
