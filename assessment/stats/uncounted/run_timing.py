"""The hierarchical run-timing model."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .curves import curve, fit_curves, fit_residuals
from .gaps import LEAST_SEASONS, Floats, Gap, Record
from .result import Filled, Lacking, settle

NEAREST_SEASONS = 15
LEAST_DAYS = 10
LEAD = 15
"""Day 1 of the curve is this long before the earliest day of any season."""
DRAWS = 2000
SEED = 1
SHORT_GAP = 3
WIDENING = {"days": 1.1, "before": 1.2, "after": 1.2}
"""Real runs stray further than the model expects. Set on the benchmark's tuning rivers."""


def _posterior(
    y: Floats, mean: Floats, covariance: Floats, dispersion: float, wanted: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """The Laplace approximation to the log expected counts of the `wanted` days."""
    seen = np.flatnonzero(~np.isnan(y))
    y, prior, k = y[seen], covariance[np.ix_(seen, seen)], dispersion
    log_mean = np.log(y + 0.5)
    for _ in range(30):
        expected = np.exp(log_mean)
        weight = (y + k) * k * expected / (expected + k) ** 2
        working = log_mean + k * (y - expected) / (expected + k) / weight
        noisy = prior + np.diag(1 / weight)
        pull = np.linalg.solve(noisy, working - mean[seen])
        step = mean[seen] + prior @ pull - log_mean
        log_mean = log_mean + step.clip(-1.5, 1.5)
        if np.abs(step).max() < 0.01:
            break
    cross = covariance[np.ix_(wanted, seen)]
    left = covariance[np.ix_(wanted, wanted)] - cross @ np.linalg.solve(noisy, cross.T)
    return mean[wanted] + cross @ pull, left


def run_timing(record: Record, gaps: Sequence[Gap]) -> dict[Gap, Filled]:
    """Estimates for those of the gaps that have days, from joint draws.

        count on day d ~ negative binomial with mean A exp(-0.5 (ln(d / m) / b)^2 + p_d + u_d)

    Each season's ln A, ln m and ln b come from one normal distribution for the site. p is the
    departure from the curve that its seasons share, and u is AR(1), since fish come in pulses of
    several days. Missed days are summed within each draw, and the estimate is the median.
    A few days' sum is so skewed that its median runs low, so a short gap takes the squared mean
    of the square roots instead.
    """
    season = record.season
    years = sorted(record.whole, key=lambda year: (abs(year - record.year), year))
    years = sorted(years[:NEAREST_SEASONS])
    if len(years) < LEAST_SEASONS:
        raise Lacking(f"It needs {LEAST_SEASONS} other complete seasons, and has {len(years)}.")
    if season.counted.sum() < LEAST_DAYS or season.size == 0:
        raise Lacking(f"It needs {LEAST_DAYS} fully counted days this season, and some fish.")
    seasons = [season, *(record.others[year] for year in years if record.others[year].size)]
    if not (gaps := [gap for gap in gaps if gap.days]):
        return {}
    first = min(*(each.first for each in seasons), *(gap.days.start for gap in gaps))
    stop = max(*(each.last + 1 for each in seasons), *(gap.days.stop for gap in gaps))
    fish = np.maximum([each.fish[first:stop] for each in seasons], 0)
    days = np.arange(stop - first)
    log_days = np.log(days + LEAD)

    curves = fit_curves(fish, log_days)
    residuals = fit_residuals(fish, log_days, curves)
    (log_curve,), (gradient,) = curve(curves.parameters[:1], log_days)
    mean = log_curve + gradient @ (curves.mean - curves.parameters[0])
    mean += residuals.profile - residuals.variance / 2
    covariance = gradient @ curves.covariance @ gradient.T
    covariance += residuals.variance * residuals.correlation ** np.abs(days[:, None] - days)
    wanted = np.array([day - first for gap in gaps for day in gap.days])
    centre, left = _posterior(fish[0], mean, covariance, residuals.dispersion, wanted)

    random, k = np.random.default_rng(SEED), residuals.dispersion
    logs = centre + random.standard_normal((DRAWS, len(wanted))) @ np.linalg.cholesky(left).T
    # The curve is linearised, which far out in a tail would allow days larger than any run has.
    logs = np.minimum(logs, np.log(2 * np.nanmax(fish)))
    counts = random.poisson(np.exp(logs) * random.gamma(k, 1 / k, logs.shape))
    basis = f"Curves of {len(seasons)} seasons, with a day-to-day correlation of "
    basis += f"{residuals.correlation:.2f} in the departures from them."

    filled, edges = {}, np.cumsum([len(gap.days) for gap in gaps])[:-1]
    for gap, draws in zip(gaps, np.split(counts, edges, axis=1), strict=True):
        totals, shape = draws.sum(axis=1), np.sqrt(draws).mean(axis=0) ** 2 + 1e-9
        middle = float(np.median(totals))
        if gap.kind == "days" and len(gap.days) <= SHORT_GAP:
            middle = float(np.sqrt(totals).mean() ** 2)
        middle = round(middle)
        roots = np.cbrt(middle) + WIDENING[gap.kind] * (np.cbrt(totals) - np.cbrt(middle))
        daily, errors = middle * shape / shape.sum(), dict(enumerate(roots.tolist()))
        filled[gap] = settle(season, gap, daily, np.maximum(roots, 0) ** 3, basis, years, errors)
    return filled
