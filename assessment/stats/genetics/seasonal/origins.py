"""Assigning fish to populations, with every stratum's proportions integrated out."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.random import Generator

from assessment.stats.genetics.seasonal.curves import Observed, curve
from assessment.stats.genetics.seasonal.hierarchy import State, update_curves
from assessment.stats.genetics.seasonal.inputs import Floats, Integers, Priors


class Origins(NamedTuple):
    """Fish lie in order of stratum, from its place in `starts`. `origin` is -1 until assigned.

    `tally` is (stratum, population), and `within` each population's prior in its group, 1 / C_g.
    """

    strata: Integers
    starts: Integers
    group_of: Integers
    within: Floats
    origin: Integers
    tally: Integers


@njit(cache=True, nogil=True)
def assign(
    fish: Origins, likelihood: Floats, seen: Observed, state: State, random: Generator
) -> None:
    """Given the other fish of its stratum, a fish is of population k in group g with odds

    L_k (n_g + weight E_g) (n_k + 1 / C_g) / (n_g + 1), from FDS 13-64's equations 5 and 7.
    """
    group_of, within, origin, tally = fish.group_of, fish.within, fish.origin, fish.tally
    populations, groups = len(group_of), seen.shares.shape[1]
    running, prior, odds = np.empty(populations), np.empty(groups), np.empty(groups)
    for s in range(len(fish.strata)):
        f, t, w = fish.strata[s, 0], fish.strata[s, 1], fish.strata[s, 2]
        curve(seen.two_run, state.theta[f, t], seen.weeks[w : w + 1], seen.shares, seen.ln_total)
        counts = seen.counts[f, t, w]
        for g in range(groups):
            prior[g] = state.scales[0] * seen.shares[0, g]
            odds[g] = (counts[g] + prior[g]) / (counts[g] + 1)
        for i in range(fish.starts[s], fish.starts[s + 1]):
            if origin[i] >= 0:
                g = group_of[origin[i]]
                tally[s, origin[i]] -= 1
                counts[g] -= 1
                odds[g] = (counts[g] + prior[g]) / (counts[g] + 1)
            total = 0.0
            for k in range(populations):
                total += likelihood[i, k] * odds[group_of[k]] * (tally[s, k] + within[k])
                running[k] = total
            point, chosen = total * random.random(), 0
            for k in range(populations - 1):
                chosen += 1 if running[k] <= point else 0
            origin[i] = chosen
            g = group_of[chosen]
            tally[s, chosen] += 1
            counts[g] += 1
            odds[g] = (counts[g] + prior[g]) / (counts[g] + 1)


@njit(cache=True, nogil=True)
def sweep(
    fish: Origins,
    likelihood: Floats,
    seen: Observed,
    state: State,
    priors: Priors,
    times: int,
    rate: float,
    random: Generator,
) -> None:
    for _ in range(times):
        assign(fish, likelihood, seen, state, random)
        update_curves(seen, state, priors, rate, random)
