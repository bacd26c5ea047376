"""Age, sex and age-by-sex composition of a run or a harvest.

Each classification has its own denominator: aged fish, sexed fish, and fish both aged and sexed.
The cells of an age-by-sex table therefore need not add up to its margins.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, get_args

from .ages import Age
from .classification import Classification, Season, classify, shares_by_stratum
from .estimate import Estimate
from .samples import SEXES, Cell, Tally, count_ages, count_sexes, count_sexes_and_ages
from .shares import Share
from .significance import ChiSquareTest, TooFewFish, chi_square_test
from .strata import Stratum, Unsampled

__all__ = [
    "Classification",
    "Composition",
    "Pooling",
    "Share",
    "Stratum",
    "apply_composition",
    "estimate_composition",
]

Pooling = Literal["pooled", "stratified", "chi_square"]


@dataclass(frozen=True)
class Composition:
    """Shares by (sex, age), where None means all, and how each classification was estimated.

    A classification with no usable fish is None and has no cells.
    """

    total: Estimate | None
    cells: Mapping[Cell, Share]
    ages: tuple[Age, ...]
    by_total_age: Mapping[int, Share]
    age: Classification | None
    sex: Classification | None
    age_by_sex: Classification | None

    @property
    def effective_sample_size(self) -> float | None:
        """That of the age composition."""
        return None if self.age is None else self.age.effective_sample_size


def estimate_composition(
    strata: Sequence[Stratum],
    total: Estimate | None,
    *,
    pooling: Pooling = "stratified",
    finite_population: bool = True,
    unsampled: Unsampled = "merge",
    season_tallies: Sequence[Tally] = (),
) -> Composition:
    """Estimate composition from strata in date order (FDS 18-19 and FDS 07-50, equations 1-6).

    The strata give the weights and `total` gives the scale. Under "chi_square", age and sex are
    each pooled if a test finds no difference among strata; with too few fish for a test they stay
    stratified, which is unbiased either way. Age by sex is stratified if age or sex is to be.

    `season_tallies` are the same fish, tallied in more detail for the season as a whole. They serve
    a classification for which the strata have no usable fish, and are never added to the strata.
    """
    if pooling not in get_args(Pooling):
        raise ValueError(f"Pooling must be one of: {', '.join(get_args(Pooling))}.")
    if unsampled not in get_args(Unsampled):
        raise ValueError(f"An unsampled stratum can be merged or omitted, not {unsampled!r}.")
    if len({stratum.label for stratum in strata}) < len(strata):
        raise ValueError("Each stratum needs a label of its own.")
    _check_total(total)

    season = Season(strata, season_tallies, total, finite_population, unsampled)
    in_strata = [tally for stratum in strata for tally in stratum.tallies]
    ages = tuple(sorted(count_ages([*in_strata, *season_tallies])))
    stratify_age, age_test = _decide(strata, count_ages, pooling)
    stratify_sex, sex_test = _decide(strata, count_sexes, pooling)
    cells: dict[Cell, Share] = {}

    def add(
        count: Callable[[Iterable[Tally]], Counter[Cell]],
        classes: Sequence[Cell],
        stratify: bool,
        test: ChiSquareTest | TooFewFish | None = None,
    ) -> Classification | None:
        shares, how = classify(season, count, classes, stratify)
        cells.update(shares)
        return how and replace(how, test=test, strata=shares_by_stratum(season, count, classes))

    by_age = add(_age_cells, [(None, age) for age in ages], stratify_age, age_test)
    by_sex = add(_sex_cells, [(sex, None) for sex in SEXES], stratify_sex, sex_test)
    grid: list[Cell] = [(sex, age) for sex in SEXES for age in ages]
    by_both = add(_age_by_sex_cells, grid, stratify_age or stratify_sex)
    # Classes of one sample covary, so total ages are estimated afresh, not by adding variances.
    total_ages = sorted({age.total for age in ages})
    by_total_age, _ = classify(season, _total_ages, total_ages, stratify_age)
    if cells:
        sampled = max(sum(tally.n for tally in fish) for fish in (in_strata, season_tallies))
        cells[None, None] = Share(sampled, Estimate(1.0), total)
    return Composition(total, cells, ages, by_total_age, by_age, by_sex, by_both)


def apply_composition(
    composition: Composition, total: Estimate | None, *, includes_own: bool = False
) -> Composition:
    """Share out an unsampled total by another's proportions (FDS 18-19 equations 7 and 8).

    A total that `includes_own` is the composition's own, give or take independent harvests.
    The strata's own estimates describe the fish that were sampled, so they are not carried over.
    """
    _check_total(total)
    age, sex, age_by_sex = (
        how and replace(how, strata=())
        for how in (composition.age, composition.sex, composition.age_by_sex)
    )
    scale = partial(Share.of, total=total, includes_own=includes_own)
    cells = {cell: scale(share) for cell, share in composition.cells.items()}
    by_total_age = {years: scale(share) for years, share in composition.by_total_age.items()}
    return Composition(total, cells, composition.ages, by_total_age, age, sex, age_by_sex)


def _check_total(total: Estimate | None) -> None:
    if total is not None and total.value < 0:
        raise ValueError(f"A total of {total.value:,.0f} fish cannot be divided by age or sex.")


def _decide(
    strata: Sequence[Stratum], count: Callable[[Iterable[Tally]], Counter[Any]], pooling: Pooling
) -> tuple[bool, ChiSquareTest | TooFewFish | None]:
    """Whether to stratify, and the test that decided it."""
    if pooling != "chi_square":
        return pooling == "stratified", None
    counts = {stratum.label: count(stratum.tallies) for stratum in strata}
    if len(counts) < 2 or not any(counts.values()):
        return False, None
    test = chi_square_test(counts)
    return isinstance(test, TooFewFish) or test.significant, test


def _age_cells(tallies: Iterable[Tally]) -> Counter[Cell]:
    return Counter({(None, age): n for age, n in count_ages(tallies).items()})


def _sex_cells(tallies: Iterable[Tally]) -> Counter[Cell]:
    return Counter({(sex, None): n for sex, n in count_sexes(tallies).items()})


def _age_by_sex_cells(tallies: Iterable[Tally]) -> Counter[Cell]:
    return Counter({(sex, age): n for (sex, age), n in count_sexes_and_ages(tallies).items()})


def _total_ages(tallies: Iterable[Tally]) -> Counter[int]:
    counts: Counter[int] = Counter()
    for age, n in count_ages(tallies).items():
        counts[age.total] += n
    return counts
