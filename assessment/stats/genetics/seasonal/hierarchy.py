"""Updating the curves and their hierarchy, given the fish's groups.

FDS 13-64, equations 9-12: the first fishery's parameters vary among years about a global mean, and
each later fishery's about those of the one before. When an SD is small, a mean or an SD can hardly
move without the curves below it, so each is updated both alone and together with them.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.random import Generator

from assessment.stats.genetics.seasonal.curves import Observed, season_fit
from assessment.stats.genetics.seasonal.inputs import Floats, Priors

VAGUE = 0.001
"""Both parameters of each variance's inverse-gamma prior."""
EXPONENTIAL_MEAN = 1000.0
SEASON, YEAR, GLOBAL, WEIGHT, NOISE, SPREADS = range(6)
"""Places among the step sizes."""


class State(NamedTuple):
    """`theta` is (fishery, year, parameter), and `sd` is (among years or fisheries, kind).

    `scales` holds the Dirichlet's weight and the SD of log CPUE. `fit` is each season's log
    likelihood. `trial` and `trial_fit` hold a proposal.
    """

    theta: Floats
    mean: Floats
    sd: Floats
    scales: Floats
    fit: Floats
    trial: Floats
    trial_fit: Floats
    information: Floats
    steps: Floats


@njit(cache=True, nogil=True)
def _jump(information: Floats, prior: Floats, step: float, random: Generator) -> Floats:
    """A normal step whose precision is the information plus a diagonal, by Cholesky's method."""
    size = len(prior)
    root, jump = np.empty((size, size)), np.empty(size)
    for i in range(size):
        for j in range(i + 1):
            rest = information[i, j]
            for k in range(j):
                rest -= root[i, k] * root[j, k]
            root[i, j] = math.sqrt(max(rest, 0) + prior[i]) if i == j else rest / root[j, j]
    for i in range(size - 1, -1, -1):
        rest = step * random.standard_normal()
        for k in range(i + 1, size):
            rest -= root[k, i] * jump[k]
        jump[i] = rest / root[i, i]
    return jump


@njit(cache=True, nogil=True)
def _accept(
    seen: Observed, state: State, block: tuple[int, int, int, int], gain: float, random: Generator
) -> bool:
    """Metropolis's rule for `trial`, which differs in a block of fisheries and years.

    `gain` is the rise in the log prior.
    """
    first, last, start, end = block
    theta, trial, fit, trial_fit = state.theta, state.trial, state.fit, state.trial_fit
    for f in range(first, last):
        for t in range(start, end):
            if seen.informed[f, t]:
                trial_fit[f, t] = season_fit(
                    seen, f, t, trial[f, t], state.scales[0], state.scales[1]
                )
                gain += trial_fit[f, t] - fit[f, t]
    accepted = gain > -random.standard_exponential()
    source, target = (trial, theta) if accepted else (theta, trial)
    for f in range(first, last):
        for t in range(start, end):
            if accepted:
                fit[f, t] = trial_fit[f, t]
            for p in range(theta.shape[2]):
                target[f, t, p] = source[f, t, p]
    return accepted


@njit(cache=True, nogil=True)
def _adapt(steps: Floats, move: int, accepted: bool, rate: float) -> None:
    steps[move] = min(steps[move] * math.exp(rate * (accepted - 0.33)), 5.0)


@njit(cache=True, nogil=True)
def _shift(
    seen: Observed,
    state: State,
    priors: Priors,
    block: tuple[int, int, int, int],
    move: int,
    rate: float,
    random: Generator,
) -> None:
    """Move a block's curves by one step: a season's, a year's, or all with the global mean."""
    first, last, start, end = block
    theta, size = state.theta, len(state.mean)
    information, precision, pull = np.zeros((size, size)), np.zeros(size), np.zeros(size)
    for p in range(size):
        # The normal links that the step stretches: one above the block, and perhaps one below.
        if move == GLOBAL:
            sd, gap = priors.spread[p], state.mean[p] - priors.centre[p]
        else:
            sd = state.sd[min(first, 1), priors.kind[p]]
            gap = theta[first, start, p] - (theta[first - 1, start, p] if first else state.mean[p])
        precision[p], pull[p] = 1 / sd**2, gap / sd**2
        if last < len(theta):
            sd = state.sd[1, priors.kind[p]]
            precision[p] += 1 / sd**2
            pull[p] += (theta[last - 1, start, p] - theta[last, start, p]) / sd**2
        for f in range(first, last):
            for t in range(start, end):
                for q in range(size):
                    information[p, q] += state.information[f, t, p, q]
    exact = move == SEASON and not seen.informed[first, start]
    jump = _jump(information, precision, 1.0 if exact else state.steps[move], random)
    gain = 0.0
    for p in range(size):
        if exact:  # Without data the conditional is normal, and is drawn outright.
            jump[p] -= pull[p] / precision[p]
        gain -= jump[p] * (pull[p] + jump[p] * precision[p] / 2)
        for f in range(first, last):
            for t in range(start, end):
                state.trial[f, t, p] += jump[p]
    accepted = _accept(seen, state, block, math.inf if exact else gain, random)
    if not exact:
        _adapt(state.steps, move, accepted, rate)
    if accepted and move == GLOBAL:
        for p in range(size):
            state.mean[p] += jump[p]


@njit(cache=True, nogil=True)
def _means(state: State, priors: Priors, random: Generator) -> None:
    years = state.theta.shape[1]
    for p in range(len(state.mean)):
        among, prior = state.sd[0, priors.kind[p]] ** -2.0, priors.spread[p] ** -2.0
        total, precision = prior * priors.centre[p], prior + years * among
        for t in range(years):
            total += among * state.theta[0, t, p]
        state.mean[p] = total / precision + random.standard_normal() / math.sqrt(precision)


@njit(cache=True, nogil=True)
def _spread(
    seen: Observed, state: State, priors: Priors, level: int, k: int, rate: float, random: Generator
) -> None:
    """An SD from its inverse-gamma conditional, and then stretched with its deviations."""
    theta = state.theta
    fisheries, years, size = theta.shape
    move = SPREADS + level * state.sd.shape[1] + k
    factor = math.exp(state.steps[move] * random.standard_normal())
    count, squares = 0, 0.0
    for p in range(size):
        for t in range(years if priors.kind[p] == k else 0):
            for f in range(level, fisheries if level else 1):
                count += 1
                squares += (theta[f, t, p] - (theta[f - 1, t, p] if f else state.mean[p])) ** 2
    drawn = math.sqrt((VAGUE + squares / 2) / random.standard_gamma(VAGUE + count / 2))
    if drawn <= priors.largest[k]:
        state.sd[level, k] = drawn
    sd = state.sd[level, k]
    accepted = False
    if sd * factor <= priors.largest[k]:
        for p in range(size):
            for t in range(years if priors.kind[p] == k else 0):
                for f in range(level, fisheries):
                    gap = theta[f, t, p] - theta[0, t, p]
                    gap = gap if level else theta[0, t, p] - state.mean[p]
                    state.trial[f, t, p] += (factor - 1) * gap
        gain = -2 * VAGUE * math.log(factor) - VAGUE / sd**2 * (1 / factor**2 - 1)
        accepted = _accept(seen, state, (level, fisheries, 0, years), gain, random)
    if accepted:
        state.sd[level, k] *= factor
    _adapt(state.steps, move, accepted, rate)


@njit(cache=True, nogil=True)
def _scale(seen: Observed, state: State, move: int, rate: float, random: Generator) -> None:
    """A step in a log. The weight is rho^2 / (1 - rho^2) with rho^2 uniform, or is exponential."""
    old = state.scales[move - WEIGHT]
    new = old * math.exp(state.steps[move] * random.standard_normal())
    if move == NOISE:
        gain = 2 * math.log(new / old) - (new**2 - old**2) / EXPONENTIAL_MEAN
    elif seen.two_run:
        gain = math.log(new / old) - (new - old) / EXPONENTIAL_MEAN
    else:
        gain = math.log(new / old) - 2 * math.log((1 + new) / (1 + old))
    state.scales[move - WEIGHT] = new
    accepted = _accept(seen, state, (0, state.fit.shape[0], 0, state.fit.shape[1]), gain, random)
    if not accepted:
        state.scales[move - WEIGHT] = old
    _adapt(state.steps, move, accepted, rate)


@njit(cache=True, nogil=True)
def update_curves(
    seen: Observed, state: State, priors: Priors, rate: float, random: Generator
) -> None:
    """One sweep. Step sizes adapt at `rate`, which must be 0 for draws that are kept."""
    fisheries, years, size = state.theta.shape
    # Typed as plain integers, since numba compiles a function anew for each literal it is given.
    zero: Any = np.int64(0)
    moves = np.arange(SPREADS)
    state.fit[:] = 0
    _accept(seen, state, (zero, fisheries, zero, years), math.inf, random)
    for _ in range(size // 2):
        for t in range(years):
            for f in range(fisheries):
                _shift(seen, state, priors, (f, f + 1, t, t + 1), moves[SEASON], rate, random)
            if fisheries > 1:
                _shift(seen, state, priors, (zero, fisheries, t, t + 1), moves[YEAR], rate, random)
        _shift(seen, state, priors, (zero, fisheries, zero, years), moves[GLOBAL], rate, random)
        _means(state, priors, random)
    for level in range(min(fisheries, 2)):
        for k in range(state.sd.shape[1]):
            _spread(seen, state, priors, level, k, rate, random)
    for move in range(WEIGHT, WEIGHT + 1 + seen.two_run):
        _scale(seen, state, move, rate, random)
