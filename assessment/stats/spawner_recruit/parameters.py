"""The parameters that have priors, as one vector, so that a prior is data to the compiled model.

Every family's log density is, up to a constant, a case of

    a log x + b log(1 - x) - c x - d / x - (e (x - m))^2 / 2 - (f (log x - m))^2 / 2.

The sampler moves an unbounded u. With w the distance between the bounds over `unit`,

    x = bound + unit (softplus(u) - softplus(u - w)),

which is linear away from the bounds and logarithmic within a unit of one. A small unit keeps the
ridge between ln(alpha) and beta straight; a large one suits a scale parameter.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from assessment.stats.priors import Prior

Floats = NDArray[np.floating[Any]]

TERMS = ("a", "b", "c", "d", "e", "f", "m", "bounded", "positive", "bound", "unit", "width")
# Stands in for an infinite width, which would give NaN gradients.
_FAR = 1e30


@dataclass(frozen=True)
class Parameter:
    name: str
    prior: Prior
    guess: float
    unit: float

    @property
    def terms(self) -> dict[str, float]:
        first, second = self.prior.arguments
        lowest, highest = self.prior.support
        bound, unit, width = self._scaling
        terms = dict.fromkeys(TERMS, 0.0)
        match self.prior.family:
            case "normal":
                terms.update(m=first, e=1 / second)
            case "lognormal":
                terms.update(a=-1, m=first, f=1 / second)
            case "beta":
                terms.update(a=first - 1, b=second - 1)
            case "gamma":
                terms.update(a=first - 1, c=second)
            case "inverse_gamma":
                terms.update(a=-first - 1, d=second)
        terms.update(bounded=math.isfinite(lowest) or math.isfinite(highest), positive=lowest >= 0)
        return terms | {"bound": bound, "unit": unit, "width": width}

    @property
    def _scaling(self) -> tuple[float, float, float]:
        lowest, highest = self.prior.support
        if math.isfinite(lowest):
            unit = min(self.unit, highest - lowest)
            return lowest, unit, min((highest - lowest) / unit, _FAR)
        if math.isfinite(highest):
            return highest, -self.unit, _FAR
        return 0.0, self.unit, _FAR

    def value(self, u: Floats) -> Floats:
        bound, unit, width = self._scaling
        if not self.terms["bounded"]:
            return unit * u
        return bound + unit * (np.logaddexp(0, u) - np.logaddexp(0, u - width))

    @property
    def start(self) -> float:
        """The u of the guess, moved to where the prior allows it."""
        bound, unit, width = self._scaling
        distance = (float(np.clip(self.guess, *_likely(self.prior))) - bound) / unit
        if not self.terms["bounded"]:
            return distance
        if not 0 < distance < width:
            margin = min(0.1, width / 4)
            distance = margin if distance <= 0 else width - margin
        return distance + math.log(math.expm1(-distance) / math.expm1(distance - width))


def _likely(prior: Prior) -> Floats:
    """The central 98% of a prior, ignoring its bounds."""
    first, second = prior.arguments
    tails = np.array([0.01, 0.99])
    with np.errstate(over="ignore", divide="ignore"):
        match prior.family:
            case "normal":
                return first + second * special.ndtri(tails)
            case "lognormal":
                return np.exp(first + second * special.ndtri(tails))
            case "beta":
                return special.betaincinv(first, second, tails)
            case "gamma":
                return special.gammaincinv(first, tails) / second
            case "inverse_gamma":
                return second / special.gammainccinv(first, tails)
    return np.array(prior.arguments)
