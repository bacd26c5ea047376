"""A number with its variance."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    """A value and its variance: 0 for a census, None for an estimate whose SE is not known."""

    value: float
    variance: float | None = 0.0

    @classmethod
    def from_se(cls, value: float, se: float | None) -> "Estimate":
        return cls(value, None if se is None else se**2)

    @property
    def se(self) -> float | None:
        return None if self.variance is None else math.sqrt(self.variance)

    def matches(self, other: "Estimate") -> bool:
        """Whether the two have the same value and variance, but for rounding."""
        variances = self.variance or 0.0, other.variance or 0.0
        return math.isclose(self.value, other.value) and math.isclose(*variances)

    def scaled(self, factor: float) -> "Estimate":
        """This estimate times a known constant. Times zero it is exactly zero, whatever its SE."""
        if factor == 0:
            return Estimate(0.0)
        variance = None if self.variance is None else self.variance * factor**2
        return Estimate(self.value * factor, variance)


def total(parts: Iterable[Estimate]) -> Estimate:
    """The sum of independent estimates. Its variance is unknown if that of any part is."""
    value = 0.0
    variance: float | None = 0.0
    for part in parts:
        value += part.value
        variance = None if variance is None or part.variance is None else variance + part.variance
    return Estimate(value, variance)


def product(first: Estimate, second: Estimate) -> Estimate:
    """The product of two independent estimates (Goodman 1960; FDS 18-19 equation 8).

        var(xy) = x^2 var(y) + y^2 var(x) - var(x) var(y)

    When both are very imprecise the last term can outweigh the others. It is then left off, which
    overstates the variance; cutting it off at zero would pass the product off as a census.
    """
    value = first.value * second.value
    if first.variance is None or second.variance is None:
        return Estimate(value, None)
    first_order = first.value**2 * second.variance + second.value**2 * first.variance
    unbiased = first_order - first.variance * second.variance
    return Estimate(value, unbiased if unbiased > 0 else first_order)
