"""What every method gives for a gap, and how the variance of several gaps is shared out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from .gaps import Floats, Gap, Season

LEVEL = 0.9
_TAILS = [(1 - LEVEL) / 2, (1 + LEVEL) / 2]
_GRID = (np.arange(200) + 0.5) / 200
LEAST_PAIRS = 4


class Lacking(ValueError):
    """A method does not apply. The message says what it would need."""


@dataclass(frozen=True)
class Filled:
    """The fish in a gap beyond any that were counted in it, with a 90% interval."""

    daily: Floats
    se: float
    lower: float
    upper: float
    basis: str
    years: tuple[int, ...] = ()
    """The other seasons that it rests on."""
    errors: Mapping[int, float] = field(default_factory=dict)
    """By base year or by draw. Paired with another gap's, they give the two's correlation."""

    @property
    def fish(self) -> float:
        return float(self.daily.sum())


def student(freedom: float) -> Floats:
    """Evenly spaced quantiles of Student's t, which stand in for random draws."""
    from scipy import special  # Most pages estimate nothing, and should not pay for the import.

    return np.asarray(special.stdtrit(freedom, _GRID))


def settle(
    season: Season,
    gap: Gap,
    daily: Floats,
    draws: Floats,
    basis: str,
    years: Sequence[int] = (),
    errors: Mapping[int, float] | None = None,
    se: float | None = None,
) -> Filled:
    """From a method's whole days and draws of their sum, to the fish beyond those counted.

    No day gets fewer fish than were counted on it. Without `se`, the SE is the root mean square
    distance of the draws from the estimate, so that it takes in their skew. The top 1% are held
    at the 99th percentile, or a handful of draws would decide it.
    """
    seen = np.zeros(len(daily))
    if gap.kind == "days" and season.seen is not None:
        seen = np.maximum(season.seen[gap.reach], 0)
    extra = np.maximum(daily - seen, 0)
    fish = float(extra.sum())
    draws = np.maximum(draws + fish - daily.sum(), 0)
    lower, upper = np.quantile(draws, _TAILS, method="hazen")
    if se is None:
        se = float(np.sqrt(np.mean((np.minimum(draws, np.quantile(draws, 0.99)) - fish) ** 2)))
    low, high = min(float(lower), fish), max(float(upper), fish)
    return Filled(extra, se, low, high, basis, tuple(years), errors or {})


def spread(total: float, shape: Floats) -> Floats:
    """A total shared among days in proportion to `shape`, or evenly if that has no fish."""
    shape = np.maximum(shape, 0)
    if shape.sum() == 0:
        shape = np.ones(max(len(shape), 1))
    return np.asarray(total * shape / shape.sum())


def _correlation(one: Filled, other: Filled) -> float:
    pairs = np.array([(e, other.errors[k]) for k, e in one.errors.items() if k in other.errors])
    if len(pairs) < LEAST_PAIRS or not np.ptp(pairs, axis=0).all():
        return 0.0
    return float(np.corrcoef(pairs.T)[0, 1])


def daily_variances(gaps: Sequence[Filled]) -> list[Floats]:
    """Variances by day that add up to the variance of the sum of one method's gaps.

        var(sum) = sum(se_g^2) + 2 sum over pairs of r_gh se_g se_h

    Correlations that add up to less than zero are left out: a few base years can give them by
    chance, and they could pass an estimate off as a census.
    """
    own = sum(each.se**2 for each in gaps)
    shared = sum(2 * _correlation(a, b) * a.se * b.se for a, b in combinations(gaps, 2))
    factor = 1 + max(shared, 0) / own if own else 1
    return [spread(factor * each.se**2, each.daily) for each in gaps]
