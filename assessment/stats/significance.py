"""Chi-square and large-sample z tests. Sparse data gives TooFewFish in place of a number."""

import math
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from .estimate import Estimate
from .samples import LengthSummary

ALPHA = 0.05
# Cochran (1954): the chi-square approximation is safe at 5 expected fish a cell and fails under 1.
SAFE_EXPECTED = 5.0
LEAST_EXPECTED = 1.0
# The fewest fish in a sample for which a z test is offered.
LEAST_FOR_Z = 10


@dataclass(frozen=True)
class TooFewFish:
    """A test that was not run, and why."""

    reason: str


@dataclass(frozen=True)
class ChiSquareTest:
    """Pearson's test, with the classes and groups that it covers and those left out as sparse."""

    statistic: float
    df: int
    p_value: float
    n: int
    classes: tuple[Any, ...]
    groups: tuple[Any, ...]
    dropped_classes: tuple[Any, ...] = ()
    dropped_groups: tuple[Any, ...] = ()

    @property
    def significant(self) -> bool:
        return self.p_value < ALPHA


@dataclass(frozen=True)
class ZTest:
    """A two-sided test. The difference and z are signed: first less second."""

    difference: float
    z: float
    p_value: float

    @property
    def significant(self) -> bool:
        return self.p_value < ALPHA


def chi_square_tail(statistic: float, df: int) -> float:
    """The chance that a chi-square variable exceeds the statistic. A saturated fit gives 1."""
    from scipy.special import chdtrc  # Most pages run no test and should not pay for the import.

    return float(chdtrc(df, max(statistic, 0.0))) if df > 0 else 1.0


def chi_square_test(
    counts: Mapping[Any, Mapping[Any, int]],
    classes: Collection[Hashable] | None = None,
    *,
    least_expected: float = LEAST_EXPECTED,
) -> ChiSquareTest | TooFewFish:
    """Test whether groups (strata, parts of a run) share one composition, from {group: {class: n}}.

        X^2 = sum of (observed - expected)^2 / expected, with no continuity correction

    A class is dropped if any group expects fewer than 5 of it in the full table; `classes` names
    the ones to keep instead. What remains needs two classes and `least_expected` fish expected in
    every cell. Failing that, the smallest group is set aside and the rest are tried again, so that
    one thin stratum does not prevent a test of the others.
    """
    sampled = {name for row in counts.values() for name, n in row.items() if n > 0}
    candidates = sorted(sampled if classes is None else sampled.intersection(classes))
    sizes = {group: sum(row.get(name, 0) for name in candidates) for group, row in counts.items()}
    groups = [group for group in counts if sizes[group] > 0]
    while len(groups) >= 2:
        smallest = min(groups, key=sizes.__getitem__)
        columns = {name: sum(counts[group].get(name, 0) for group in groups) for name in candidates}
        # Chosen in one pass: dropping classes one by one can empty a small group that differs.
        least = SAFE_EXPECTED * sum(columns.values()) / sizes[smallest] if classes is None else 1
        kept = [name for name in candidates if columns[name] >= least]
        table = [[counts[group].get(name, 0) for name in kept] for group in groups]
        statistic = _pearson(table, least_expected) if len(kept) >= 2 else None
        if statistic is not None:
            df = (len(groups) - 1) * (len(kept) - 1)
            return ChiSquareTest(
                statistic,
                df,
                chi_square_tail(statistic, df),
                n=sum(map(sum, table)),
                classes=tuple(kept),
                groups=tuple(groups),
                dropped_classes=tuple(sorted(sampled.difference(kept))),
                dropped_groups=tuple(group for group in counts if group not in groups),
            )
        groups.remove(smallest)
    return TooFewFish("fewer than two groups or two classes have enough fish")


def _pearson(table: list[list[int]], least_expected: float) -> float | None:
    rows = [sum(row) for row in table]
    columns = [sum(column) for column in zip(*table, strict=True)]
    n = sum(rows)
    smallest = min(rows) * min(columns)
    if smallest == 0 or smallest < least_expected * n:
        return None
    return sum(
        (observed - row * column / n) ** 2 / (row * column / n)
        for row, cells in zip(rows, table, strict=True)
        for column, observed in zip(columns, cells, strict=True)
    )


def sex_ratio_test(proportion: Estimate, n: int) -> ZTest | TooFewFish:
    """Test one sex's share of n sexed fish against a half: z = (p - 0.5) / SE(p).

    As in FDS 18-19, the SE is the estimate's own, so it reflects the strata and the finite
    population correction.
    """
    return _z_test(proportion, Estimate(0.5), n)


def two_proportion_test(
    first: Estimate, first_n: int, second: Estimate, second_n: int
) -> ZTest | TooFewFish:
    """Compare independent proportions: z = (p1 - p2) / sqrt(var(p1) + var(p2))."""
    return _z_test(first, second, min(first_n, second_n))


def mean_length_test(
    first: LengthSummary | None, second: LengthSummary | None
) -> ZTest | TooFewFish:
    """Compare independent mean lengths: z = (mean1 - mean2) / sqrt(SE1^2 + SE2^2)."""
    if first is None or second is None:
        return TooFewFish("a sample has no measured fish")
    return _z_test(
        Estimate.from_se(first.mean, first.se),
        Estimate.from_se(second.mean, second.se),
        min(first.n, second.n),
    )


def _z_test(first: Estimate, second: Estimate, smallest_sample: int) -> ZTest | TooFewFish:
    if smallest_sample < LEAST_FOR_Z:
        return TooFewFish(f"a sample has fewer than {LEAST_FOR_Z} fish")
    if first.variance is None or second.variance is None:
        return TooFewFish("a standard error is not known")
    variance = first.variance + second.variance
    if variance == 0:
        return TooFewFish("the samples give no estimate of sampling error")
    difference = first.value - second.value
    z = difference / math.sqrt(variance)
    return ZTest(difference, z, math.erfc(abs(z) / math.sqrt(2)))
