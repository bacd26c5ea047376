"""The Ricker curve by least squares, which takes escapements and returns as exact."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

import numpy as np

from assessment.stats.draws import TooLittleData
from assessment.stats.spawner_recruit.reference_points import (
    Array,
    Solution,
    mean_ln_alpha,
    reference_points,
)

LEAST_BROODS = 5
LEVEL = 0.95
TAILS = ((1 - LEVEL) / 2, (1 + LEVEL) / 2)
SIGNIFICANCE = 0.05
REPLICATES = 10_000


@dataclass(frozen=True)
class Interval:
    """None stands for a figure that has no finite value."""

    estimate: float | None
    se: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class RickerFit:
    parameters: Mapping[str, Interval]
    beta_p: float
    """Two-sided, against no density dependence."""
    durbin_watson: float | None
    durbin_watson_p: float | None
    """One-sided, against positive serial correlation."""
    unbounded_share: float
    """The share of bootstrap replicates whose curve never turns down."""

    @property
    def density_dependent(self) -> bool:
        return (self.parameters["beta"].estimate or 0) > 0 and self.beta_p < SIGNIFICANCE


def fit_ricker(
    broods: Mapping[int, tuple[float, float]],
    *,
    solution: Solution = "lambert",
    mean_recruitment: bool = True,
    seed: int = 1,
) -> RickerFit:
    """Fit ln(R / S) = ln(alpha) - beta S + e, e ~ N(0, sigma^2), to (S, R) by brood year.

    This is FMS 18-05 equation 1 without its autoregressive term. Intervals are from Student's t
    for ln(alpha) and beta, and from chi-square for sigma. Those of the reference points are
    percentiles over refits to resampled residuals, scaled up by sqrt(n / (n - 2)).
    """
    from scipy import stats

    years = np.array(sorted(broods))
    n, df = len(years), len(years) - 2
    if n < LEAST_BROODS:
        raise TooLittleData(
            f"It needs {LEAST_BROODS} broods with an escapement and a whole return, and has {n}."
        )
    spawners, returns = np.array([broods[year] for year in years], dtype=float).T
    if min(spawners.min(), returns.min()) <= 0:
        raise ValueError("Escapements and returns must be above 0.")
    if spawners.min() == spawners.max():
        raise TooLittleData("It needs escapements that differ.")

    observed = np.log(returns / spawners)
    ln_alpha, beta, sigma, residuals = _regress(spawners, observed[None])
    if sigma[0] < 1e-9:
        raise TooLittleData("The returns lie exactly on a curve, so their error is not known.")
    squares = np.sum((spawners - spawners.mean()) ** 2)
    beta_se = sigma[0] / np.sqrt(squares)
    ln_alpha_se = sigma[0] * np.sqrt(1 / n + spawners.mean() ** 2 / squares)
    t = stats.t.ppf(TAILS[1], df)
    parameters = {
        name: _interval(value, se, value - t * se, value + t * se)
        for name, value, se in (("ln_alpha", ln_alpha[0], ln_alpha_se), ("beta", beta[0], beta_se))
    }
    bounds = sigma[0] * np.sqrt(df / stats.chi2.ppf(TAILS[::-1], df))
    parameters["sigma"] = _interval(sigma[0], sigma[0] / np.sqrt(2 * df), *bounds)

    random = np.random.default_rng(seed)
    noise = random.choice(residuals[0] * np.sqrt(n / df), (REPLICATES, n))
    refits = _regress(spawners, observed - residuals + noise)[:3]
    replicates = _derived(*refits, solution, mean_recruitment)
    for name, value in _derived(ln_alpha, beta, sigma, solution, mean_recruitment).items():
        draws = replicates[name]
        se = draws.std(ddof=1) if np.isfinite(draws).all() else np.inf
        ends = np.quantile(draws, TAILS, method="inverted_cdf")
        parameters[name] = _interval(value[0], se, *ends)

    statistic = p = None
    if (np.diff(years) == 1).any():
        statistic = float(_durbin_watson(years, residuals)[0])
        independent = _regress(spawners, random.standard_normal((REPLICATES, n)))[3]
        p = float((1 + np.sum(_durbin_watson(years, independent) <= statistic)) / (1 + REPLICATES))
    beta_p = float(2 * stats.t.sf(abs(beta[0] / beta_se), df))
    return RickerFit(parameters, beta_p, statistic, p, float(np.mean(refits[1] <= 0)))


def _regress(spawners: Array, observed: Array) -> tuple[Array, Array, Array, Array]:
    """ln(alpha), beta, sigma and the residuals for each row of ln(R / S)."""
    centred = spawners - spawners.mean()
    beta = -(observed @ centred) / (centred @ centred)
    ln_alpha = observed.mean(axis=1) + beta * spawners.mean()
    residuals = observed - ln_alpha[:, None] + beta[:, None] * spawners
    return ln_alpha, beta, np.sqrt((residuals**2).sum(axis=1) / (len(spawners) - 2)), residuals


def _derived(
    ln_alpha: Array, beta: Array, sigma: Array, solution: Solution, mean_recruitment: bool
) -> dict[str, Array]:
    """Without density dependence, numbers of fish are infinite. Dropping such replicates would
    make the interval narrowest just where the data say least.
    """
    used = mean_ln_alpha(ln_alpha, sigma) if mean_recruitment else ln_alpha
    points = asdict(reference_points(used, np.where(beta > 0, beta, 1.0), solution))
    return {"ln_alpha_used": used} | {
        name: values if name == "u_msy" else np.where(beta > 0, values, np.inf)
        for name, values in points.items()
    }


def _durbin_watson(years: Array, residuals: Array) -> Array:
    """d = sum (e[y] - e[y - 1])^2 / sum e[y]^2, the Durbin-Watson statistic.

    Only neighbouring years are differenced, and their sum is scaled up to n - 1 pairs.
    """
    steps = np.diff(residuals, axis=1)[:, np.diff(years) == 1]
    return (steps**2).mean(axis=1) * (len(years) - 1) / (residuals**2).sum(axis=1)


def _interval(*values: float) -> Interval:
    return Interval(*(float(value) if np.isfinite(value) else None for value in values))
