"""The proportion and number of fish in each class, from one sample or from weighted strata."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from . import estimate
from .estimate import Estimate, product

Class = TypeVar("Class", bound=Hashable)


@dataclass(frozen=True)
class Share:
    """A class: the fish sampled in it, its proportion, and its number if the total is known."""

    n: int
    proportion: Estimate
    number: Estimate | None
    covariance: float = 0.0
    """Of the proportion and the total: an error in a stratum's count moves both."""

    def of(self, total: Estimate | None, *, includes_own: bool = False) -> "Share":
        """The same proportion of another total: an independent one, or its own plus one."""
        covariance = self.covariance if includes_own else 0.0
        number = expand(self.proportion, total, covariance)
        return Share(self.n, self.proportion, number, covariance)


def expand(
    proportion: Estimate, total: Estimate | None, covariance: float = 0.0
) -> Estimate | None:
    """N_a = N p_a. A census of no fish has exactly none in any class.

    The variance is Goodman's if N and p are independent, and otherwise by the delta method:

        var(N_a) = N^2 var(p) + p^2 var(N) + 2 N p cov(N, p)
    """
    if total is None:
        return None
    if total.value == 0 and total.variance == 0:
        return total
    if not covariance or total.variance is None or proportion.variance is None:
        return product(total, proportion)
    fish, p = total.value, proportion.value
    variance = fish**2 * proportion.variance + p**2 * total.variance + 2 * fish * p * covariance
    return Estimate(fish * p, max(variance, 0.0))


def sample_shares(
    counts: Mapping[Class, int],
    classes: Iterable[Class],
    total: Estimate | None,
    population: float | None,
) -> dict[Class, Share]:
    """Shares from a simple random sample (FDS 18-19 equations 1-4).

        p = n_a / n        var(p) = (1 - n / N) p (1 - p) / (n - 1)

    `population` is N, or None for no finite population correction. A sample larger than N shows
    that N is too low, not that every fish was seen, so it gets no correction either.
    """
    n = sum(counts.values())
    if n == 0:
        return {}
    correction = 1 - n / population if population is not None and n <= population else 1.0
    shares = {}
    for name in classes:
        count = counts.get(name, 0)
        p = count / n
        proportion = Estimate(p, correction * p * (1 - p) / (n - 1) if n > 1 else None)
        shares[name] = Share(count, proportion, expand(proportion, total))
    return shares


def stratified_shares(
    strata: Sequence[tuple[Estimate, Mapping[Class, int]]],
    classes: Sequence[Class],
    total: Estimate | None,
    finite_population: bool,
    *,
    includes_strata: bool,
) -> dict[Class, Share]:
    """Shares from (abundance, counts) of strata with two or more samples (FDS 18-19 equations 3-6).

        p = sum of w_i p_i, where w_i = N_i / N
        var(p) = sum of w_i^2 var(p_i) + (p_i - p)^2 var(N_i) / N^2
        cov(N, p) = sum of (p_i - p) var(N_i) / N

    The terms in var(N_i) (delta method) vanish for counted strata, and are left out for an
    abundance with no SE. A total that `includes_strata` has that covariance, and if it holds no
    other fish its numbers are the sums of the strata's. Any other total only sets the scale.
    """
    whole = estimate.total(abundance for abundance, _ in strata)
    is_sum = includes_strata and total is not None and total.matches(whole)
    within = [
        (size, sample_shares(counts, classes, None, size.value if finite_population else None))
        for size, counts in strata
    ]
    shares = {}
    for name in classes:
        parts = [(size, stratum[name].proportion) for size, stratum in within]
        p = sum(size.value * part.value for size, part in parts) / whole.value
        variance = sum(
            size.value**2 * (part.variance or 0.0) + (part.value - p) ** 2 * (size.variance or 0.0)
            for size, part in parts
        )
        proportion = Estimate(p, variance / whole.value**2)
        moved = sum((part.value - p) * (size.variance or 0.0) for size, part in parts)
        covariance = moved / whole.value if includes_strata else 0.0
        number = (
            estimate.total(product(size, part) for size, part in parts)
            if is_sum
            else expand(proportion, total, covariance)
        )
        n = sum(stratum[name].n for _, stratum in within)
        shares[name] = Share(n, proportion, number, covariance)
    return shares


def effective_sample_size(strata: Sequence[tuple[float, int]]) -> float:
    """The size of a simple random sample as precise as these (abundance, n) strata (Kish 1965).

        n_eff = 1 / sum of w_i^2 / n_i

    It equals the number sampled when samples are in proportion to abundance, and is otherwise less.
    """
    whole = sum(abundance for abundance, _ in strata)
    return 1 / sum((abundance / whole) ** 2 / n for abundance, n in strata)
