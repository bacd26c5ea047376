"""How many fish to sample for age composition, and when."""

import math
from collections.abc import Sequence
from statistics import NormalDist


def thompson_size(precision: float, confidence: float) -> int:
    """Aged fish needed to have every proportion within d of the truth at once (Thompson 1987).

    n = max over m of z^2 (1/m)(1 - 1/m) / d^2, with z the upper alpha / 2m point of the normal.
    """
    if not (0 < precision < 1 and 0 < confidence < 1):
        raise ValueError("Precision and confidence must be between 0 and 1.")
    alpha, normal = 1 - confidence, NormalDist()
    worst = max(normal.inv_cdf(alpha / (2 * m)) ** 2 * (m - 1) / m**2 for m in range(2, 21))
    return math.ceil(worst / precision**2)


def inflate(aged: int, unreadable: float) -> int:
    """The fish to sample so that, on average, this many can be aged."""
    return math.ceil(round(aged / (1 - unreadable), 9))


def allocate(fish: int, shares: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the shares that add up to `fish`, by largest remainders."""
    exact = [fish * share / sum(shares) for share in shares]
    whole = [math.floor(each) for each in exact]
    for index in sorted(range(len(exact)), key=lambda i: whole[i] - exact[i])[: fish - sum(whole)]:
        whole[index] += 1
    return whole
