"""The season's final count, projected from the count so far and earlier seasons.

For each earlier year i, take on this calendar day the fish still to come R, the count so far C and
the recent rate of passage P. With small offsets that keep zeros finite,

    ln R_i = a + b_C ln C_i + b_P ln P_i + error.

Slopes of zero give the usual remainder, and b_C = 1 gives the count over mean timing. The site's
own years decide between these, through the conjugate normal-inverse-gamma regression with recent
years weighted most. Its prediction is Student t. The priors below were chosen on half of the
series that benchmarks/projection.py replays, and are checked there on the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import NormalDist

import numpy as np

from assessment.stats.past_seasons import DAYS, Array, PastSeasons, SeasonDays

LEAST_YEARS = 4
LEAST_SHARE = 0.1
"""Until this much of the run has usually passed, the count adds little to the past mean."""
FINISHED_SHARE = 0.9

_HALF_LIFE_YEARS = 8
_HALF_LIFE_DAYS = 1
_OFFSET, _RATE_OFFSET = 0.04, 0.002
"""As shares of the usual fish so far or to come, and of the usual run."""
_SLOPE_PRECISION = np.diag([12.0, 3.0])
_PRIOR_DEGREES, _PRIOR_SD = 1.5, 0.35
_WIDENING = 1.05
_LEVELS = (np.arange(1000) + 0.5) / 1000
_LEAST_ERRORS = 20


class Obstacle(Enum):
    NO_COUNT = auto()
    FEW_YEARS = auto()
    EARLY = auto()


@dataclass(frozen=True)
class Forecast:
    """A predictive distribution, as equally likely outcomes."""

    outcomes: Array

    def interval(self) -> tuple[float, float, float]:
        """The lower end of the 80% interval, the median and the upper end."""
        lower, median, upper = np.quantile(self.outcomes, [0.1, 0.5, 0.9]).tolist()
        return lower, median, upper

    def chance_of_reaching(self, fish: float) -> float:
        return float((self.outcomes >= fish).mean())

    def chance_of_exceeding(self, fish: float) -> float:
        return float((self.outcomes > fish).mean())

    def with_error(self, estimated: float, se: float) -> "Forecast":
        """With the normal error of the fish estimated so far, who cannot be fewer than none."""
        n = max(len(_LEVELS) // len(self.outcomes), _LEAST_ERRORS)
        errors = np.array([NormalDist().inv_cdf((i + 0.5) / n) for i in range(n)])
        errors = np.maximum(se * errors / errors.std(), -max(estimated, 0))
        return Forecast(np.maximum(np.add.outer(self.outcomes, errors).ravel(), 0))

    def less(self, shares: Sequence[float]) -> "Forecast":
        """What is left after one of these shares is taken, each as likely as another."""
        return Forecast(np.outer(self.outcomes, 1 - np.array(shares)).ravel())


@dataclass(frozen=True)
class Projection:
    """There is either a `forecast` of the final count or an `obstacle` to one."""

    counted: float | None
    obstacle: Obstacle | None = None
    forecast: Forecast | None = None
    usual_share: float | None = None
    """The mean share of earlier runs that had passed by the sites' last counted days."""
    missed_share: float = 0.0
    """The mean share that had passed before the day on which this year's counting began."""
    finished: bool = False


def project(
    seasons: Sequence[SeasonDays], past: PastSeasons, day: int, *, stopped: bool = False
) -> Projection:
    """Project from each site's season as it stood on `day`. `stopped` says that counting is over.

    Each site is matched with the same days of its own earlier seasons, so one that began late or
    whose latest counts are not yet in is not mistaken for a weak run.
    """
    known = [season.through(day) for season in seasons]
    if not any(each.counted_days.size for each in known):
        return Projection(None, Obstacle.NO_COUNT)
    counted = sum(each.recorded for each in known)
    if len(past.years) < LEAST_YEARS:
        return Projection(counted, Obstacle.FEW_YEARS)

    # The first row is this year, and the others are the earlier years.
    predictors = np.zeros((len(past.years) + 1, 2))
    passed = np.zeros(len(past.years))
    for site, season in enumerate(known):
        if season.counted_days.size:
            first, last = season.counted_days[[0, -1]]
            days = np.vstack([season.filled, past.daily[site]])[:, first : last + 1]
            recency = 0.5 ** (np.arange(DAYS)[last - first :: -1] / _HALF_LIFE_DAYS)
            predictors += np.column_stack([days.sum(axis=1), days @ recency / recency.sum()])
            if season.before:
                earlier = past.cumulative[site, :, first] - past.daily[site, :, first]
                predictors[:, 0] += [season.before, *earlier]
            passed += past.cumulative[site, :, last]
    share = float(np.clip(np.mean(passed / past.totals), 0, 1))
    missed = float(np.mean((passed - predictors[1:, 0]) / past.totals))
    found = Projection(counted, usual_share=share, missed_share=missed)
    if share < LEAST_SHARE:
        return replace(found, obstacle=Obstacle.EARLY)
    if stopped and share >= FINISHED_SHARE and not past.after.any():
        return replace(found, forecast=Forecast(np.array([max(counted, 0.0)])), finished=True)

    remaining = past.totals - passed
    to_come = _to_come(np.maximum(predictors, 0), np.maximum(remaining, 0), past, share)
    # The count can fall, but by no greater a share than it ever has after this day.
    fall = min(float(np.min(remaining / np.maximum(passed, 1))), 0.0) * max(counted, 0)
    return replace(found, forecast=Forecast(np.maximum(counted + np.maximum(to_come, fall), 0)))


def _to_come(predictors: Array, remaining: Array, past: PastSeasons, share: float) -> Array:
    usual = float(np.median(past.totals))
    offset = _OFFSET * usual * (1.02 - share) + 1
    offsets = np.array([_OFFSET * usual * share + 1, _RATE_OFFSET * usual + 1 / 7])
    logs = np.log(predictors + offsets)
    y = np.log(remaining + offset)

    weights = 0.5 ** ((past.years[-1] - past.years) / _HALF_LIFE_YEARS)
    n = weights.sum() ** 2 / (weights**2).sum()  # Kish's effective number of years.
    weights *= n / weights.sum()
    centred, mean = logs - weights @ logs[1:] / n, weights @ y / n
    now, x = centred[0], centred[1:]

    # The later in the run, the more the latest days say about what is left.
    prior_slopes = np.array([0.0, 0.1 + 0.42 * share])
    unexplained = y - mean - x @ prior_slopes
    covariance = np.linalg.inv(x.T * weights @ x + _SLOPE_PRECISION)
    change = covariance @ (x.T * weights @ unexplained)
    squares = weights @ (unexplained - x @ change) ** 2 + change @ _SLOPE_PRECISION @ change
    degrees = _PRIOR_DEGREES + n - 1
    variance = (squares + _PRIOR_DEGREES * _PRIOR_SD**2) / degrees
    scale = _WIDENING * np.sqrt(variance * (1 + 1 / n + now @ covariance @ now))
    centre = mean + now @ (prior_slopes + change)
    return np.exp(centre + scale * student_quantiles(_LEVELS, degrees)) - offset


def student_quantiles(levels: Array, degrees: float) -> Array:
    """Quantiles of t without SciPy, which is slow to load for a page.

    The angle arctan(t / sqrt(degrees)) has a density proportional to cos^(degrees - 1).
    """
    edges = np.linspace(-np.pi / 2, np.pi / 2, 2001)
    mass = np.append(0, np.cos((edges[1:] + edges[:-1]) / 2) ** (degrees - 1)).cumsum()
    return np.sqrt(degrees) * np.tan(np.interp(levels, mass / mass[-1], edges))
