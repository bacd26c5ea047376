"""The brood table: returns arranged by the year in which their parents spawned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

# The fewest years or broods whose mean may stand in for a missing cell.
LEAST_FOR_IMPUTING = 3


@dataclass(frozen=True)
class BroodCell:
    """Fish that returned at one age in one year; None if not known."""

    value: float | None
    imputed: bool = False


@dataclass(frozen=True)
class Brood:
    """One brood year, with a cell for every total age of its table."""

    year: int
    escapement: float | None
    cells: Mapping[int, BroodCell]

    @property
    def known(self) -> dict[int, float]:
        return {age: cell.value for age, cell in self.cells.items() if cell.value is not None}

    @property
    def complete(self) -> bool:
        return bool(self.cells) and len(self.known) == len(self.cells)

    @property
    def imputed(self) -> bool:
        return any(cell.imputed for cell in self.cells.values())

    @property
    def total(self) -> float | None:
        return sum(self.known.values()) if self.complete else None

    @property
    def proportions(self) -> Mapping[int, float]:
        """Each age's share of the return; empty unless the brood is complete and has fish."""
        total = self.total
        return {age: fish / total for age, fish in self.known.items()} if total else {}


@dataclass(frozen=True)
class BroodTable:
    """`mean_maturity` averages `maturity_years`: the complete broods with nothing imputed."""

    ages: tuple[int, ...]
    broods: tuple[Brood, ...]
    mean_maturity: Mapping[int, float]
    maturity_years: tuple[int, ...]


def build_brood_table(
    escapements: Mapping[int, float | None],
    returns: Mapping[tuple[int, int], BroodCell],
    *,
    total_runs: Mapping[int, float] | None = None,
    impute: bool = False,
    max_missing_share: float = 0.1,
) -> BroodTable:
    """Arrange {(return year, total age): cell} by brood year, over the span of `escapements`.

    An absent cell is unknown. With `impute`, two kinds of gap are filled and marked (FDS 07-50
    Table 15, footnotes a and b):

    - A year in `total_runs` with no ages gets its run times the mean age composition.
    - A brood whose missing ages hold no more than `max_missing_share` of the mean maturity
      schedule m gets R_a = m_a (sum of known returns) / (sum of m over the known ages).
    """
    cells = {key: cell for key, cell in returns.items() if cell.value is not None}
    if any((cell.value or 0) < 0 for cell in cells.values()):
        raise ValueError("A return cannot be negative.")
    ages = tuple(sorted({age for _, age in cells}))
    if impute and total_runs:
        cells.update(_impute_return_years(cells, ages, total_runs))
    broods = [
        Brood(
            year,
            escapements.get(year),
            {age: cells.get((year + age, age), BroodCell(None)) for age in ages},
        )
        for year in range(min(escapements, default=0), max(escapements, default=-1) + 1)
    ]
    observed = [brood for brood in broods if brood.proportions and not brood.imputed]
    maturity = mean_maturity(observed)
    if impute and len(observed) >= LEAST_FOR_IMPUTING:
        broods = [_impute_minor_ages(brood, maturity, max_missing_share) for brood in broods]
    return BroodTable(ages, tuple(broods), maturity, tuple(brood.year for brood in observed))


def mean_maturity(broods: Iterable[Brood]) -> dict[int, float]:
    """The mean share returning at each age, with equal weight for each complete brood."""
    return _mean_shares([shares for brood in broods if (shares := brood.proportions)])


def _mean_shares(rows: Sequence[Mapping[int, float]]) -> dict[int, float]:
    return {age: fmean(row[age] for row in rows) for age in rows[0]} if rows else {}


def _impute_return_years(
    cells: Mapping[tuple[int, int], BroodCell], ages: Sequence[int], total_runs: Mapping[int, float]
) -> dict[tuple[int, int], BroodCell]:
    years = {year for year, _ in cells}
    compositions = []
    for year in sorted(years):
        run = {
            age: cell.value or 0.0
            for age in ages
            if (cell := cells.get((year, age))) and not cell.imputed
        }
        if len(run) == len(ages) and (total := sum(run.values())):
            compositions.append({age: fish / total for age, fish in run.items()})
    if len(compositions) < LEAST_FOR_IMPUTING:
        return {}
    mean = _mean_shares(compositions)
    return {
        (year, age): BroodCell(total * share, imputed=True)
        for year, total in total_runs.items()
        if year not in years
        for age, share in mean.items()
    }


def _impute_minor_ages(brood: Brood, maturity: Mapping[int, float], limit: float) -> Brood:
    known = brood.known
    known_share = sum(maturity[age] for age in known)
    if brood.complete or known_share == 0 or 1 - known_share > limit:
        return brood
    expected = sum(known.values()) / known_share
    cells = {
        age: cell if age in known else BroodCell(expected * maturity[age], imputed=True)
        for age, cell in brood.cells.items()
    }
    return replace(brood, cells=cells)
