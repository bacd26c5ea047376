"""Mixed stock analysis of one mixture at a time (Pella and Masuda 2001).

    p ~ Dirichlet(alpha)      q_kl ~ Dirichlet(baseline counts + 1 / alleles at locus l)
    z_i ~ Categorical(p)      genotype_il ~ Multinomial(2, q_{z_i, l})

In the full model the mixture's fish inform q too. In the conditional model each fish is compared
with the baseline alone. `mixture_kernel` samples z, and group proportions are drawn given z.
"""

import os
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from assessment.stats.draws import Progress, TooLittleData, quietly
from assessment.stats.genetics.assignment import log_likelihoods
from assessment.stats.genetics.data import BaselineCounts, Genotypes
from assessment.stats.genetics.likelihood import allele_prior, population_prior, relative
from assessment.stats.genetics.mixture_kernel import NEGLIGIBLE, Chain, sweep

_WORK_A_BLOCK = 4e9
"""Fish x alleles x populations x sweeps between reports of progress: a fraction of a second."""


@dataclass(frozen=True)
class Sampling:
    """`draws` are kept from each chain, one every `thin` sweeps after `burn_in` sweeps."""

    method: str = "full"
    chains: int = 4
    draws: int = 2500
    burn_in: int = 2500
    thin: int = 1


@dataclass(frozen=True)
class Composition:
    proportions: NDArray[np.float64]
    """(chain, draw, group)"""
    membership: NDArray[np.float64]
    """(fish, group): the probability that each fish is of each group."""


def seed_for(seed: int, name: str) -> np.random.SeedSequence:
    """By name, so that a mixture's draws do not depend on which others are analysed with it."""
    return np.random.SeedSequence([seed, zlib.crc32(name.encode())])


def estimate_mixture(
    fish: Genotypes,
    baseline: BaselineCounts,
    sampling: Sampling,
    seed: int | np.random.SeedSequence,
    progress: Progress = quietly,
    threads: int | None = None,
) -> Composition:
    """Each chain has its own random numbers, so the number of threads changes nothing."""
    if not fish.scored.any():
        raise TooLittleData("No usable fish remain.")
    full = {"full": True, "conditional": False}[sampling.method]
    rngs = np.random.default_rng(seed).spawn(sampling.chains)
    chains = list(_start(fish, baseline, full, rngs))
    sweeps = sampling.burn_in + sampling.draws * sampling.thin
    groups = len(baseline.groups)
    tallies = np.zeros((sampling.chains, sweeps, groups), np.int32)
    block = int(np.clip(_WORK_A_BLOCK / (len(fish) * baseline.counts.size), 5, 5000))

    def advance(chain: int, first: int, last: int) -> None:
        rows = tallies[chain, first:last]
        sweep(chains[chain], full, first - sampling.burn_in, rows, rngs[chain])

    with ThreadPoolExecutor(min(threads or os.cpu_count() or 1, sampling.chains)) as pool:
        for first, last in pairwise([*range(0, sweeps, block), sweeps]):
            progress("Sampling", first / sweeps)
            for job in [pool.submit(advance, each, first, last) for each in range(len(chains))]:
                job.result()
    kept = tallies[:, sampling.burn_in :: sampling.thin]
    # An empty group's variate may underflow to 0, but some group always holds a fish.
    gammas = np.array([rng.gamma(n + 1 / groups) for rng, n in zip(rngs, kept, strict=True)])
    membership = np.sum([chain.membership for chain in chains], axis=0)
    return Composition(
        gammas / gammas.sum(axis=2, keepdims=True),
        membership / membership.sum(axis=1, keepdims=True),
    )


def _start(
    fish: Genotypes, baseline: BaselineCounts, full: bool, rngs: list[np.random.Generator]
) -> Iterator[Chain]:
    """As is usual with BAYES, each chain starts with 90% of the mixture in groups of its own."""
    likelihood = np.maximum(relative(log_likelihoods(fish, baseline)), NEGLIGIBLE)
    order = np.argsort(-likelihood, axis=1).astype(np.uint32)
    prior, offsets = population_prior(baseline), baseline.loci.offsets
    calls, group_of = np.ascontiguousarray(fish.calls), baseline.group_of.astype(np.int64)
    sets = min(len(rngs), len(baseline.groups))
    for number, rng in enumerate(rngs):
        favoured = prior * (group_of % sets == number % sets)
        shares = (likelihood * (0.9 * favoured / favoured.sum() + 0.1 * prior)).cumsum(axis=1)
        origin = (shares < rng.random((len(fish), 1)) * shares[:, -1:]).sum(axis=1, dtype=np.int64)
        alleles = totals = np.zeros((0, len(prior)))
        if full:
            counts = baseline.counts + fish.allele_counts(origin, len(prior))
            alleles = np.ascontiguousarray((counts + allele_prior(baseline.loci)).T)
            totals = np.array([alleles[a:b].sum(axis=0) for a, b in pairwise(offsets)])
        proposal = likelihood.copy() if full else likelihood
        membership = np.zeros((len(fish), len(baseline.groups)))
        yield Chain(
            calls, offsets, prior, group_of, order, proposal, origin, alleles, totals, membership
        )
