"""How likely an escapement is to meet an objective, over a posterior's Ricker curves.

Each curve meets an objective on one interval of escapements. A profile is the share of those
intervals that hold an escapement (FMS 18-05), so nothing here depends on a grid.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessment.stats.spawner_recruit.reference_points import Array, sustained_yield

FRACTIONS = (0.7, 0.8, 0.9)
_HALVINGS = 44
_FAR = 64.0
"""At this many times S_MSR, recruitment is under 1e-25 of its maximum."""


@dataclass(frozen=True)
class Profile:
    """A draw meets the objective from `lower` up to `upper`, and nowhere if they are equal."""

    lower: Array
    upper: Array

    def at(self, spawners: ArrayLike) -> Array:
        places = np.asarray(spawners, float)
        begun = np.searchsorted(np.sort(self.lower), places, "right")
        ended = np.searchsorted(np.sort(self.upper), places, "right")
        return np.asarray((begun - ended) / self.lower.size)

    def mean(self, lower: float, upper: float) -> float:
        """The average probability over a range of escapements."""
        if lower == upper:
            return float(self.at(lower))
        inside = np.clip(self.upper, lower, upper) - np.clip(self.lower, lower, upper)
        return float(inside.mean() / (upper - lower))

    def peak(self) -> tuple[float, float]:
        """The least escapement at which the probability is highest, and that probability."""
        places = np.sort(self.lower)
        chances = self.at(places)
        return float(places[chances.argmax()]), float(chances.max())

    def range_meeting(self, probability: float) -> tuple[float, float] | None:
        """The unbroken range around the peak in which the probability is at least this."""
        if not 0 < probability <= 1:
            raise ValueError("A probability is above 0 and at most 1.")
        edges = np.unique(np.concatenate([self.lower, self.upper]))
        chances = self.at(edges)
        best = chances.argmax()
        if chances[best] < probability:
            return None
        short = np.flatnonzero(chances < probability)  # The last edge is always one.
        first = short[short < best].max(initial=-1) + 1
        return float(edges[first]), float(edges[short[short > best].min()])


def _crossing(meets: Callable[[Array], Array], inside: Array, outside: Array) -> Array:
    """Where `meets` turns negative, between a point where it is not and one where it is."""
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        met = meets(middle) >= 0
        inside, outside = np.where(met, middle, inside), np.where(met, outside, middle)
    return inside


@dataclass(frozen=True)
class Curves:
    """One Ricker curve a draw, with the S_MSY of the chosen solution. MSY is the yield there."""

    ln_alpha: Array
    beta: Array
    s_msy: Array

    def optimal_yield(self, fraction: float) -> Profile:
        """P(Y(S) >= fraction MSY). A stock that cannot replace itself never has such a yield."""
        viable = (self.ln_alpha > 0) & (self.beta > 0)
        ln_alpha, beta = np.where(viable, self.ln_alpha, 0.0), np.where(viable, self.beta, 1.0)
        best = np.where(viable, self.s_msy, 0.0)
        wanted = fraction * sustained_yield(ln_alpha, beta, best)

        def surplus(spawners: Array) -> Array:
            return sustained_yield(ln_alpha, beta, spawners) - wanted

        return Profile(
            _crossing(surplus, best, np.zeros_like(best)), _crossing(surplus, best, ln_alpha / beta)
        )

    def overfishing(self, fraction: float) -> Profile:
        """P(Y(S) < fraction MSY and S < S_MSY): yield is lost for want of spawners."""
        enough = self.optimal_yield(fraction).lower
        return Profile(np.zeros_like(enough), enough)

    def optimal_recruitment(self, fraction: float) -> Profile:
        """P(R(S) >= fraction MSR). With x = beta S, R / MSR = x exp(1 - x) on every curve."""
        ends = _crossing(lambda x: x * np.exp(1 - x) - fraction, np.ones(2), np.array([0, _FAR]))
        s_msr = np.divide(1, self.beta, out=np.zeros(self.beta.shape), where=self.beta > 0)
        return Profile(ends[0] * s_msr, ends[1] * s_msr)

    def yields(self, spawners: ArrayLike, quantiles: Sequence[float]) -> Array:
        """Quantiles of sustained yield: a row a quantile and a column an escapement."""
        places = np.asarray(spawners, float)[:, None]
        return np.quantile(sustained_yield(self.ln_alpha, self.beta, places), quantiles, axis=1)
