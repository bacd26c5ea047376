"""Compiled sweeps of the Pella-Masuda model, over nothing but each fish's population.

Stock proportions and allele frequencies are integrated out, so no tiny Dirichlet variate is ever
drawn. With n_k the other fish now in population k and alpha_k its prior,

    P(z_i = k | the rest)  is proportional to  (n_k + alpha_k) f_k(genotype i).

In the conditional model f is fixed. In the full model it depends on the alleles of those n_k fish,
and costs loci x populations to work out. Most sweeps therefore propose a population from a fixed
f and correct it by Metropolis-Hastings, which needs the true f of two populations at most.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Calls = NDArray[np.uint8]

EXACT_EVERY = 25
"""One sweep in so many uses every population's true f, so a poor proposal cannot trap a fish."""
NEGLIGIBLE = 1e-100
"""Relative likelihoods are kept above this, since subnormal numbers are slow."""
_LOCI_A_PRODUCT = 8  # So few that a product of their counts stays far inside a double's range.

_compiled: Any = njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})


class Chain(NamedTuple):
    calls: Calls
    offsets: Integers
    prior: Floats
    group_of: Integers
    order: NDArray[np.uint32]
    """(fish, population): the likeliest first, so that a search ends early."""
    likelihood: Floats
    """(fish, population): the fixed f."""
    origin: Integers
    alleles: Floats
    """(allele, population): the prior, the baseline and the mixture's fish now placed there."""
    totals: Floats
    """(locus, population)"""
    membership: Floats
    """(fish, group): sums of probabilities over the exact sweeps that follow burn-in."""


@_compiled
def _shift(
    calls: Calls, offsets: Integers, alleles: Floats, totals: Floats, k: int, by: float
) -> None:
    for locus in range(len(calls)):
        a, b, before = calls[locus, 0], calls[locus, 1], offsets[locus] - 1
        if b:
            alleles[np.uint64(before + a), k] += by
            alleles[np.uint64(before + b), k] += by
            totals[locus, k] += 2 * by
        elif a:
            alleles[np.uint64(before + a), k] += by
            totals[locus, k] += by


@_compiled
def _ratio(
    calls: Calls, offsets: Integers, alleles: Floats, totals: Floats, new: int, old: int
) -> float:
    """f_new / f_old, for a fish whose alleles are still counted in `old`."""
    logs, above, below = 0.0, 1.0, 1.0
    for locus in range(len(calls)):
        a, b, before = calls[locus, 0], calls[locus, 1], offsets[locus] - 1
        first, second = np.uint64(before + a), np.uint64(before + b)
        there, here = totals[locus, new], totals[locus, old] - 1
        if b:
            same = np.float64(a == b)
            above *= alleles[first, new] * (alleles[second, new] + same) * here * (here - 1)
            below *= (
                (alleles[first, old] - 1 - same) * (alleles[second, old] - 1) * there * (there + 1)
            )
        elif a:
            above *= alleles[first, new] * here
            below *= (alleles[first, old] - 1) * there
        if locus % _LOCI_A_PRODUCT == _LOCI_A_PRODUCT - 1:
            above, below = above / below, 1.0
            if not 1e-50 < above < 1e50:
                logs, above = logs + math.log(above), 1.0
    return math.exp(logs + math.log(above / below)) if logs else above / below


@_compiled
def _true_likelihood(
    calls: Calls, offsets: Integers, alleles: Floats, totals: Floats, work: Floats
) -> Floats:
    """Relative f of every population, for a fish whose alleles are counted in none."""
    above, below, logs = work[0], work[1], work[2]
    above[:], below[:], logs[:] = 1.0, 1.0, 0.0
    size = len(above)
    for locus in range(len(calls)):
        a, b, before = calls[locus, 0], calls[locus, 1], offsets[locus] - 1
        first, second = np.uint64(before + a), np.uint64(before + b)
        if b:
            same = np.float64(a == b)
            for k in range(size):
                above[k] *= alleles[first, k] * (alleles[second, k] + same)
                below[k] *= totals[locus, k] * (totals[locus, k] + 1)
        elif a:
            for k in range(size):
                above[k] *= alleles[first, k]
                below[k] *= totals[locus, k]
        if locus % _LOCI_A_PRODUCT == _LOCI_A_PRODUCT - 1:
            small = 0
            for k in range(size):
                above[k] /= below[k]
                below[k] = 1.0
                small += above[k] < NEGLIGIBLE
            for k in range(size if small else 0):
                logs[k] += math.log(above[k])
                above[k] = 1.0
    for k in range(size):
        logs[k] += math.log(above[k] / below[k])
    largest = logs.max()
    for k in range(size):
        above[k] = math.exp(max(logs[k] - largest, math.log(NEGLIGIBLE)))
    return above


@_compiled
def sweep(chain: Chain, full: bool, first: int, tallies: Any, rng: np.random.Generator) -> None:
    """A sweep for each row of `tallies`, which gets the fish in each group.

    Sweeps are numbered from `first`, and those of the burn-in are negative. Only during those is
    the proposal tuned, so the draws that are kept come from one fixed Markov chain.
    """
    calls, offsets, prior, group_of, order, likelihood, origin, alleles, totals, membership = chain
    fish, size = likelihood.shape
    work, weights, placed = np.empty((3, size)), prior.copy(), np.zeros(size, np.int64)
    for k in origin:
        placed[k] += 1
    weights += placed
    fixed = np.empty(size)
    for row in range(len(tallies)):
        exact, tuning = (first + row) % EXACT_EVERY == 0, first + row < 0
        refresh = full and exact
        for i in range(fish):
            old = new = origin[i]
            placed[old] -= 1
            weights[old] = prior[old] + placed[old]
            if refresh:
                _shift(calls[i], offsets, alleles, totals, old, -1.0)
                true = _true_likelihood(calls[i], offsets, alleles, totals, work)
                for k in range(size):
                    fixed[k], likelihood[i, k] = likelihood[i, k], true[k]
            total = 0.0
            for k in range(size):
                total += likelihood[i, k] * weights[k]
            left = rng.random() * total
            for place in range(size):
                candidate = order[i, place]
                left -= likelihood[i, candidate] * weights[candidate]
                if left < 0:
                    new = np.int64(candidate)
                    break
            if exact and not tuning:
                for k in range(size):
                    membership[i, group_of[k]] += likelihood[i, k] * weights[k] / total
            if refresh:
                _shift(calls[i], offsets, alleles, totals, new, 1.0)
                for k in range(0 if tuning else size):
                    likelihood[i, k] = fixed[k]
            elif full and new != old:
                ratio = _ratio(calls[i], offsets, alleles, totals, new, old)
                if rng.random() * likelihood[i, new] < ratio * likelihood[i, old]:
                    _shift(calls[i], offsets, alleles, totals, old, -1.0)
                    _shift(calls[i], offsets, alleles, totals, new, 1.0)
                else:
                    new = old
            origin[i] = new
            placed[new] += 1
            weights[new] = prior[new] + placed[new]
        for k in range(size):
            tallies[row, group_of[k]] += placed[k]
