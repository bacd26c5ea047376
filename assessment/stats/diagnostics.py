"""Posterior summaries with R-hat and effective sample size, for many quantities at once.

The diagnostics are the rank-normalised split R-hat and bulk ESS of Vehtari et al. (2021), as
ArviZ computes them. ArviZ takes one quantity at a time, which is too slow for a whole fit.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special

Floats = NDArray[np.floating[Any]]

# Quantities taken together, few enough to stay in the processor's cache.
_BLOCK = 16


@dataclass(frozen=True)
class Summary:
    """Each array has the shape of one draw. R-hat and ESS are NaN for a constant quantity."""

    mean: Floats
    sd: Floats
    quantiles: dict[float, Floats]
    r_hat: Floats
    ess: Floats


def summarise(values: NDArray[Any], quantiles: Sequence[float] = (0.025, 0.5, 0.975)) -> Summary:
    """`values` has axes chain, draw, and any others."""
    chains, draws, *shape = values.shape
    columns = values.reshape(chains, draws, int(np.prod(shape)))
    rows = np.full((4 + len(quantiles), columns.shape[2]), np.nan)
    # Normal scores for each whole and half rank.
    kept = chains * (draws - draws % 2)
    scores = special.ndtri((np.arange(2, 2 * kept + 1) / 2 - 0.375) / (kept + 0.25))
    for first in range(0, columns.shape[2], _BLOCK):
        block = np.moveaxis(columns[..., first : first + _BLOCK], 2, 0).astype(float, order="C")
        out = rows[:, first : first + _BLOCK]
        ordered = np.sort(block.reshape(len(block), -1))
        with np.errstate(divide="ignore", invalid="ignore"):
            out[0], out[1] = ordered.mean(axis=1), ordered.std(axis=1, ddof=1)
            out[4:] = _quantiles(ordered, quantiles)
            varies = (ordered[:, 0] < ordered[:, -1]) & np.isfinite(out[0])
            if draws >= 4 and varies.any():
                out[2:4, varies] = _diagnose(block[varies], scores)
    mean, sd, r_hat, ess, *points = (row.reshape(shape) for row in rows)
    return Summary(mean, sd, dict(zip(quantiles, points, strict=True)), r_hat, ess)


def _quantiles(ordered: Floats, quantiles: Sequence[float]) -> Floats:
    places = np.array(quantiles, dtype=float) * (ordered.shape[1] - 1)
    low, high = ordered[:, np.floor(places).astype(int)], ordered[:, np.ceil(places).astype(int)]
    points = np.where(low == high, low, low + (high - low) * (places % 1))
    return np.where(np.isnan(ordered[:, -1:]), np.nan, points).T


def _diagnose(block: Floats, scores: Floats) -> tuple[Floats, Floats]:
    half = block.shape[2] // 2
    split = np.concatenate([block[..., :half], block[..., -half:]], axis=1)
    bulk, median = _normalise(split, scores)
    tails, _ = _normalise(np.abs(split - median[:, None, None]), scores)
    return np.fmax(_r_hat(bulk), _r_hat(tails)), _ess(bulk)


def _normalise(split: Floats, scores: Floats) -> tuple[Floats, Floats]:
    """Each draw's normal score, ties sharing their mean rank, and each quantity's median."""
    flat = split.reshape(len(split), -1)
    normal, medians = np.empty_like(flat), np.empty(len(flat))
    size = flat.shape[1]
    for place, row in enumerate(flat):
        order = row.argsort()
        ordered = row[order]
        edges = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
        normal[place, order] = scores[edges[:-1] + edges[1:] - 1].repeat(np.diff(edges))
        medians[place] = (ordered[size // 2 - 1] + ordered[size // 2]) / 2
    return normal.reshape(split.shape), medians


def _r_hat(normal: Floats) -> Floats:
    within = normal.var(axis=2, ddof=1).mean(axis=1)
    between = normal.mean(axis=2).var(axis=1, ddof=1)
    return np.sqrt(1 - 1 / normal.shape[2] + between / within)


def _ess(normal: Floats) -> Floats:
    """Sums autocorrelations in pairs while those are positive, and never lets a pair rise."""
    count, chains, draws = normal.shape
    means = normal.mean(axis=2, keepdims=True)
    padded = fft.next_fast_len(2 * draws, real=True)
    spectrum = fft.rfft(normal - means, padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
    covariance = fft.irfft(power, padded)[:, :draws] / draws
    within = covariance[:, :1] * draws / (draws - 1)
    correlation = 1 - (within - covariance) / (covariance[:, :1] + means.var(axis=1, ddof=1))
    correlation[:, 0] = 1
    lags = 2 * max((draws - 1) // 2, 1)
    pairs = correlation[:, 0:lags:2] + correlation[:, 1:lags:2]
    summed = np.logical_and.accumulate(pairs > 0, axis=1)
    summed[:, -1] = False
    last = correlation[np.arange(count), 2 * summed.sum(axis=1)]
    time = 2 * (np.minimum.accumulate(pairs, axis=1) * summed).sum(axis=1) - 1 + np.maximum(last, 0)
    return chains * draws / np.maximum(time, 1 / np.log10(chains * draws))
