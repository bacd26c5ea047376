"""Sampled fish, tallied by sex and age, and their lengths."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .ages import Age

Sex = Literal["female", "male", "unknown"]
SEXES: tuple[Sex, ...] = ("female", "male")

# A cell of an age-sex table. None stands for all sexes or all ages.
Cell = tuple[Sex | None, Age | None]


@dataclass(frozen=True)
class LengthSummary:
    """The lengths of n measured fish. `se` is the standard error of the mean, s / sqrt(n)."""

    n: int
    mean: float
    se: float | None = None
    minimum: float | None = None
    maximum: float | None = None

    def __post_init__(self) -> None:
        if self.n < 1:
            raise ValueError("A length summary needs at least one measured fish.")

    @classmethod
    def of(cls, values: Iterable[float]) -> "LengthSummary":
        lengths = list(values)
        if not lengths:
            raise ValueError("A length summary needs at least one measured fish.")
        n = len(lengths)
        mean = math.fsum(lengths) / n
        squares = math.fsum((length - mean) ** 2 for length in lengths)
        return cls(n, mean, _standard_error(squares, n), min(lengths), max(lengths))

    @classmethod
    def combine(cls, summaries: Iterable["LengthSummary"]) -> "LengthSummary | None":
        """The summary that the fish of all the groups would give together; None for no groups.

            sum of squares = sum of n_i (n_i - 1) se_i^2 + n_i (mean_i - mean)^2

        The SE or an extreme is unknown if a group's is. A lone fish needs neither.
        """
        groups = list(summaries)
        if not groups:
            return None
        n = sum(group.n for group in groups)
        mean = math.fsum(group.n * group.mean for group in groups) / n
        se = None
        if all(group.se is not None or group.n == 1 for group in groups):
            within = sum(group.n * (group.n - 1) * (group.se or 0.0) ** 2 for group in groups)
            between = sum(group.n * (group.mean - mean) ** 2 for group in groups)
            se = _standard_error(within + between, n)
        least = _all_known([group.mean if group.n == 1 else group.minimum for group in groups])
        most = _all_known([group.mean if group.n == 1 else group.maximum for group in groups])
        return cls(n, mean, se, min(least, default=None), max(most, default=None))


def _standard_error(squares: float, n: int) -> float | None:
    return math.sqrt(squares / (n - 1) / n) if n > 1 else None


def _all_known(values: list[float | None]) -> list[float]:
    known = [value for value in values if value is not None]
    return known if len(known) == len(values) else []


@dataclass(frozen=True)
class Tally:
    """n fish of one sex and age. An age of None means that they could not be aged."""

    sex: Sex
    age: Age | None
    n: int
    lengths: LengthSummary | None = None

    def __post_init__(self) -> None:
        if self.sex not in (*SEXES, "unknown"):
            raise ValueError(f"Sex must be female, male or unknown, not {self.sex!r}.")
        if self.n < 0:
            raise ValueError(f"A tally cannot hold {self.n} fish.")


def count_ages(tallies: Iterable[Tally]) -> Counter[Age]:
    """Aged fish by age, sexed or not."""
    counts: Counter[Age] = Counter()
    for tally in tallies:
        if tally.age is not None and tally.n:
            counts[tally.age] += tally.n
    return counts


def count_sexes(tallies: Iterable[Tally]) -> Counter[Sex]:
    """Sexed fish by sex, aged or not."""
    counts: Counter[Sex] = Counter()
    for tally in tallies:
        if tally.sex != "unknown" and tally.n:
            counts[tally.sex] += tally.n
    return counts


def count_sexes_and_ages(tallies: Iterable[Tally]) -> Counter[tuple[Sex, Age]]:
    """Fish that were both sexed and aged."""
    counts: Counter[tuple[Sex, Age]] = Counter()
    for tally in tallies:
        if tally.sex != "unknown" and tally.age is not None and tally.n:
            counts[tally.sex, tally.age] += tally.n
    return counts


def length_at_age(tallies: Iterable[Tally]) -> dict[Cell, LengthSummary]:
    """Unweighted lengths for each cell with a measured fish. Margins take in every such fish."""
    groups: defaultdict[Cell, list[LengthSummary]] = defaultdict(list)
    for tally in tallies:
        if tally.lengths is None:
            continue
        sex = None if tally.sex == "unknown" else tally.sex
        for cell in dict.fromkeys([(sex, tally.age), (sex, None), (None, tally.age), (None, None)]):
            groups[cell].append(tally.lengths)
    return {
        cell: summary for cell, group in groups.items() if (summary := LengthSummary.combine(group))
    }
