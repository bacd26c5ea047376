"""Run-timing curves for a site's seasons, drawn from distributions that the seasons share."""

from dataclasses import dataclass

import numpy as np

from .gaps import Floats

ROUNDS = 25
DAYS_A_DATUM = 5
"""Neighbouring days repeat one another, so in fitting curves this many count as one."""
CURVE_DISPERSION = 1.5
PRIOR_SEASONS = 2
"""The weight of a vague spread among seasons, which keeps a few seasons from seeming alike."""
FURTHEST = 4.0
"""Beyond this many widths from its peak a curve is flat: strays keep coming."""


@dataclass(frozen=True)
class Curves:
    parameters: Floats
    """For each season: ln A, ln m and ln b."""
    mean: Floats
    covariance: Floats


@dataclass(frozen=True)
class Residuals:
    """How the log counts stray from the curves."""

    profile: Floats
    """What the seasons share on each date, such as a second peak."""
    variance: float
    correlation: float
    """From one day to the next."""
    dispersion: float
    """The negative binomial k of what is left."""


def curve(parameters: Floats, log_days: Floats) -> tuple[Floats, Floats]:
    """ln A - 0.5 (ln(d / m) / b)^2 by season and day, and its gradient."""
    width = np.exp(parameters[:, 2:])
    z = np.clip((log_days - parameters[:, 1:2]) / width, -FURTHEST, FURTHEST)
    live = np.abs(z) < FURTHEST
    gradient = np.stack([np.ones_like(z), live * z / width, live * z**2], axis=-1)
    return parameters[:, :1] - z**2 / 2, gradient


def fit_curves(fish: Floats, log_days: Floats) -> Curves:
    """Empirical Bayes: Fisher scoring for each season, in turn with EM for what they share."""
    counted, y, n = ~np.isnan(fish), np.nan_to_num(fish), len(fish)
    shares = y / y.sum(axis=1, keepdims=True)
    middle = shares @ log_days
    width = np.sqrt((shares * (log_days - middle[:, None]) ** 2).sum(axis=1)).clip(0.03)
    height = y.sum(axis=1) / (np.sqrt(2 * np.pi) * width * np.exp(middle))
    parameters = np.column_stack([np.log(height), middle, np.log(width)])
    vague = np.diag([0.7, np.median(width) / 3, 0.2]) ** 2
    mean, covariance = parameters.mean(axis=0), 4 * vague
    for _ in range(ROUNDS):
        log_mean, gradient = curve(parameters, log_days)
        expected, precision = np.exp(log_mean), np.linalg.inv(covariance)
        weight = counted * expected / (1 + expected / CURVE_DISPERSION) / DAYS_A_DATUM
        # Capped, or one school of fish in a tail would set the width of the whole run.
        misfit = np.minimum(y / expected - 1, 10)
        weighted = (gradient * weight[..., None]).transpose(0, 2, 1)
        score = (weighted @ misfit[..., None])[..., 0] - (parameters - mean) @ precision
        posterior = np.linalg.inv(weighted @ gradient + precision)
        step = (posterior @ score[..., None])[..., 0]
        parameters = parameters + 0.6 * step / np.abs(step * [1, 4, 3]).max(axis=1).clip(1)[:, None]
        mean = parameters.mean(axis=0)
        scatter = (parameters - mean).T @ (parameters - mean) + posterior.sum(axis=0)
        covariance = (scatter + PRIOR_SEASONS * vague) / (n - 1 + PRIOR_SEASONS)
    return Curves(parameters, mean, covariance * (1 + 1 / n))


def fit_residuals(fish: Floats, log_days: Floats, curves: Curves) -> Residuals:
    """By moments, weighted towards the days that have the fish. The first season is the target."""
    expected = np.exp(curve(curves.parameters, log_days)[0])
    counted = ~np.isnan(fish)
    residuals = np.log((np.nan_to_num(fish) + 1) / (expected + 1))
    weight = counted * np.sqrt(expected / expected.max(axis=1, keepdims=True))
    residuals = counted * (residuals - np.average(residuals, weights=weight))

    days = np.arange(fish.shape[1])
    kernel = np.exp(-0.5 * ((days[:, None] - days) / 3) ** 2)
    kernel /= kernel.sum(axis=1, keepdims=True)
    profile = kernel @ residuals[1:].sum(axis=0) / (kernel @ counted[1:].sum(axis=0) + 3)
    residuals = residuals - profile

    def moment(lag: int) -> float:
        early, late = slice(0, len(days) - lag), slice(lag, None)
        pairs = np.sqrt(weight[:, early] * weight[:, late])
        products = pairs * residuals[:, early] * residuals[:, late]
        return float(products.sum() / max(pairs.sum(), 1e-9))

    c = [moment(lag) for lag in range(5)]
    correlation = float(np.clip(sum(c[2:]) / max(sum(c[1:4]), 1e-9), 0.5, 0.95))
    variance = max(min(c[1] / correlation, 0.9 * c[0]), 0.01)
    # The log of a gamma variate with shape k has a variance of about 1 / (k - 1/2).
    return Residuals(profile, variance, correlation, 1 / max(c[0] - variance, 0.01) + 0.5)
