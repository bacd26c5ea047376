"""Log-linear models of the age by sex by sampling period table (Agresti 1990; FDS 18-19)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .ages import Age
from .samples import SEXES, count_sexes_and_ages
from .significance import ALPHA, LEAST_EXPECTED, SAFE_EXPECTED, TooFewFish, chi_square_tail
from .strata import Stratum

Term = Literal["age:sex", "age:time", "sex:time", "age:sex:time"]
Table = NDArray[np.float64]

# The axes of a table are age, sex and time.
_AXES: dict[Term, tuple[int, ...]] = {"age:sex": (0, 1), "age:time": (0, 2), "sex:time": (1, 2)}
_WORDS: dict[Term, tuple[str, str]] = {
    "age:sex": (
        "age composition did not differ detectably between the sexes",
        "age composition differed between the sexes",
    ),
    "age:time": (
        "age composition did not change detectably over the season",
        "age composition changed over the season",
    ),
    "sex:time": (
        "the sex ratio did not change detectably over the season",
        "the sex ratio changed over the season",
    ),
}
_MOST_CYCLES = 2000


@dataclass(frozen=True)
class LogLinearModel:
    """The interactions kept, the model's goodness of fit, and the ages and strata it covers."""

    terms: tuple[Term, ...]
    g_squared: float
    df: int
    p_value: float
    n: int
    ages: tuple[Age, ...]
    strata: tuple[str, ...]

    @property
    def name(self) -> str:
        if "age:sex:time" in self.terms:
            return "saturated"
        return (
            "mutual independence",
            "joint independence",
            "conditional independence",
            "homogeneous association",
        )[len(self.terms)]

    @property
    def meaning(self) -> str:
        """The model in plain words, as a clause with no capital or full stop."""
        if "age:sex:time" in self.terms:
            return "the difference in age composition between the sexes changed over the season"
        first, second, third = (words[term in self.terms] for term, words in _WORDS.items())
        # With two terms, the third pair is independent only at each level of the shared factor.
        if len(self.terms) == 2:
            if "age:sex" not in self.terms:
                first = f"within a sampling period {first}"
            elif "age:time" not in self.terms:
                second = f"within each sex {second}"
            else:
                third = f"within each age {third}"
        return f"{first}, {second}, and {third}"


def select_model(strata: Sequence[Stratum], alpha: float = ALPHA) -> LogLinearModel | TooFewFish:
    """Choose a model by backward elimination with likelihood ratio tests.

        G^2 = 2 sum of observed * ln(observed / fitted)

    From the saturated model, the interaction whose removal has the largest P is removed until
    every one left has P < alpha. Rare ages, then thin strata, are first left out until the table
    averages 5 fish a cell and expects at least 1 in each under independence.
    """
    dense = _dense_table(strata)
    if dense is None:
        return TooFewFish("fewer than two ages, sexes or sampling periods have enough fish")
    table, ages, labels = dense
    n = int(table.sum())
    terms = tuple(_AXES)
    g_squared, df = fit_model(table, terms)
    if chi_square_tail(g_squared, df) < alpha:
        return LogLinearModel((*terms, "age:sex:time"), 0.0, 0, 1.0, n, ages, labels)
    while terms:
        candidates = []
        for dropped in terms:
            simpler = tuple(term for term in terms if term != dropped)
            fit = fit_model(table, simpler)
            # The term's own parameters: empty margins change the df of fit, not what is tested.
            term_df = int(np.prod([table.shape[axis] - 1 for axis in _AXES[dropped]]))
            candidates.append((chi_square_tail(fit[0] - g_squared, term_df), simpler, fit))
        p_value, simpler, fit = max(candidates)
        if p_value < alpha:
            break
        terms, (g_squared, df) = simpler, fit
    return LogLinearModel(terms, g_squared, df, chi_square_tail(g_squared, df), n, ages, labels)


def fit_model(table: Table, terms: Sequence[Term]) -> tuple[float, int]:
    """G^2 and df for main effects plus two-way terms, by iterative proportional fitting."""
    margins = [(0,), (1,), (2,), *(_AXES[term] for term in terms)]
    summed_over = [tuple(axis for axis in range(3) if axis not in kept) for kept in margins]
    targets = [(axes, table.sum(axes, keepdims=True)) for axes in summed_over]
    fitted = np.ones(table.shape)
    for _ in range(_MOST_CYCLES):
        previous = fitted
        for axes, target in targets:
            current = fitted.sum(axes, keepdims=True)
            fitted = fitted * target / np.where(current > 0, current, 1)
        if np.abs(fitted - previous).max() < 1e-7:
            break
    seen = table > 0
    g_squared = 2 * float(np.sum(table[seen] * np.log(table[seen] / fitted[seen])))
    # Cells in an empty margin are fitted as exactly zero and carry no degrees of freedom.
    cells = np.argwhere(fitted > 0)
    columns = []
    for kept in margins:
        shape = [table.shape[axis] for axis in kept]
        levels = np.ravel_multi_index(tuple(cells[:, axis] for axis in kept), shape)
        columns.append(np.eye(int(np.prod(shape)))[levels])
    return max(g_squared, 0.0), len(cells) - int(np.linalg.matrix_rank(np.hstack(columns)))


def _dense_table(
    strata: Sequence[Stratum],
) -> tuple[Table, tuple[Age, ...], tuple[str, ...]] | None:
    periods = [(stratum.label, count_sexes_and_ages(stratum.tallies)) for stratum in strata]
    while len(periods) >= 2:
        ages = sorted({age for _, counts in periods for _, age in counts})
        while len(ages) >= 2:
            table = np.array(
                [[[counts[sex, age] for _, counts in periods] for sex in SEXES] for age in ages],
                dtype=float,
            )
            by_age = table.sum((1, 2))
            least = by_age.min() * table.sum((0, 2)).min() * table.sum((0, 1)).min()
            if table.mean() >= SAFE_EXPECTED and least >= LEAST_EXPECTED * table.sum() ** 2:
                return table, tuple(ages), tuple(label for label, _ in periods)
            del ages[int(by_age.argmin())]
        periods.remove(min(periods, key=lambda period: period[1].total()))
    return None
