"""A season's expected composition, and the likelihood of one fishery's year."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from assessment.stats.genetics.seasonal.inputs import Floats, Integers

TINY = 1e-200


class Observed(NamedTuple):
    """`counts` is (fishery, year, week, group), as the fish are assigned at present.

    `ln_cpue` is (year, week), and a week's CPUE of zero is known only to be under `ln_least`.
    `shares` and `ln_total` are room to work in.
    """

    counts: Integers
    informed: NDArray[np.bool_]
    weeks: Floats
    two_run: bool
    ln_cpue: Floats
    ln_least: float
    shares: Floats
    ln_total: Floats


@njit(cache=True, nogil=True)
def curve(two_run: bool, theta: Floats, weeks: Floats, shares: Floats, ln_total: Floats) -> None:
    """Fill `shares` (week, group) with E(R), and `ln_total` with the log of its denominator.

    E(R_g) is proportional to exp(alpha_g + beta_g w), with both 0 for the last group (FDS 13-64,
    equation 8), or else to a run's CPUE, a t_nu((w - mu) / sigma) / sigma (its Appendix C1).
    """
    groups = shares.shape[1]
    for g in range(groups):
        if two_run:
            ln_width, nu = theta[4 * g + 2], math.exp(theta[4 * g + 3])
            height = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2) - math.log(math.pi * nu) / 2
            height += theta[4 * g] - ln_width
            scale = nu * math.exp(2 * ln_width)
            for w in range(len(weeks)):
                distance = (weeks[w] - theta[4 * g + 1]) ** 2 / scale
                shares[w, g] = height - (nu + 1) / 2 * math.log1p(distance)
        else:
            for w in range(len(weeks)):
                shares[w, g] = theta[g] + theta[groups - 1 + g] * weeks[w] if g < groups - 1 else 0
    for w in range(len(weeks)):
        largest, total = -math.inf, 0.0
        for g in range(groups):
            largest = max(largest, shares[w, g])
        for g in range(groups):
            below = shares[w, g] - largest
            shares[w, g] = max(math.exp(below), TINY) if below else 1.0
            total += shares[w, g]
        for g in range(groups):
            shares[w, g] /= total
        ln_total[w] = largest + math.log(total) if two_run else 0.0


@njit(cache=True, nogil=True)
def _curves(two_run: bool, thetas: Floats, weeks: Floats, shares: Floats, ln_total: Floats) -> None:
    for row in range(len(thetas)):
        curve(two_run, thetas[row], weeks, shares[row], ln_total[row])


def curves(two_run: bool, thetas: Floats, weeks: Floats) -> tuple[Floats, Floats]:
    """Shares (..., week, group) and log CPUE (..., week), for parameters on the last axis."""
    *outer, size = thetas.shape
    groups = 2 if two_run else size // 2 + 1
    flat = np.ascontiguousarray(thetas, float).reshape(-1, size)
    shares, ln_total = np.empty((len(flat), len(weeks), groups)), np.empty((len(flat), len(weeks)))
    _curves(two_run, flat, weeks, shares, ln_total)
    return shares.reshape(*outer, len(weeks), groups), ln_total.reshape(*outer, len(weeks))


@njit(cache=True, nogil=True)
def _ln_rising(start: float, count: int) -> float:
    """ln Gamma(start + count) - ln Gamma(start). A short product is quicker than either."""
    if count > 16:
        return math.lgamma(start + count) - math.lgamma(start)
    product = 1.0
    for step in range(count):
        product *= start + step
    return math.log(product)


@njit(cache=True, nogil=True)
def season_fit(seen: Observed, f: int, t: int, theta: Floats, weight: float, noise: float) -> float:
    """The log likelihood of a fishery's year, up to a constant.

    With R ~ Dirichlet(k E(R)) integrated out, a week's counts are Dirichlet-multinomial:
    Gamma(k) / Gamma(k + n) prod_g Gamma(k E_g + n_g) / Gamma(k E_g). CPUE is lognormal.
    """
    counts, shares, ln_total, ln_cpue = seen.counts, seen.shares, seen.ln_total, seen.ln_cpue
    curve(seen.two_run, theta, seen.weeks, shares, ln_total)
    fit = 0.0
    for w in range(shares.shape[0]):
        fish = 0
        for g in range(shares.shape[1]):
            count = counts[f, t, w, g]
            if count:
                fit += _ln_rising(weight * shares[w, g], count)
                fish += count
        if fish:
            fit -= _ln_rising(weight, fish)
        if ln_cpue[t, w] == -math.inf:
            under = math.erfc((ln_total[w] - seen.ln_least) / noise / math.sqrt(2)) / 2
            fit += math.log(max(under, TINY))
        elif not math.isnan(ln_cpue[t, w]):
            fit -= math.log(noise) + ((ln_cpue[t, w] - ln_total[w]) / noise) ** 2 / 2
    return fit


def information(seen: Observed, theta: Floats, weight: float, noise: float) -> Floats:
    """Roughly, each fishery-year's Fisher information. It shapes the proposals and nothing else."""
    step = 1e-5
    shares, ln_total = curves(seen.two_run, theta, seen.weeks)
    moved = curves(seen.two_run, theta[:, :, None] + step * np.eye(theta.shape[2]), seen.weeks)
    slopes = (moved[0] - shares[:, :, None]) / step
    rises = (moved[1] - ln_total[:, :, None]) / step
    fish = seen.counts.sum(axis=3, keepdims=True)
    effective = fish * (weight + 1) / (weight + fish)
    genetic = np.einsum("ftpwg,ftqwg,ftwg->ftpq", slopes, slopes, effective / shares)
    netted = ~np.isnan(seen.ln_cpue) / noise**2
    return genetic + np.einsum("ftpw,ftqw,tw->ftpq", rises, rises, netted)
