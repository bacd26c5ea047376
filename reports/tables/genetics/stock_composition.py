"""Stock composition by mixture, and each fish's origin."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessment.models import FitArray
from reports.selection import Selection
from reports.table import (
    BLANK,
    COUNT,
    DECIMAL,
    PERCENT,
    Cell,
    Column,
    Format,
    Result,
    Row,
    Table,
    Value,
)
from reports.tables.fitted import ESS, R_HAT
from reports.tables.genetics.mixture_fit import (
    GROUP,
    MIXTURE,
    P_ZERO_HEAD,
    SAMPLE_SIZE,
    MixtureFit,
    statistic_columns,
    statistics,
    wanted,
)
from reports.tables.parts import NOTE, YEAR_COLUMN

PROBABILITY = Format("number", 3)
_SPAN = "Estimate (%)"
_P_ZERO = (
    "The probability that the group has no fish in the harvest: the share of draws under "
    "0.5 / harvest. It is not available without a harvest."
)
_P_ZERO_SAMPLE = "The share of draws under 0.5 / sample size, which says nothing of the harvest."


def stock_composition(selection: Selection) -> Result:
    """Each reporting group's share of each mixture, by genetic mixed stock analysis."""
    fitted = MixtureFit.of(selection)
    mixtures, estimates = fitted.mixtures(selection), fitted.estimates
    rows: list[list[Value]] = []
    for mixture in mixtures:
        for group in fitted.groups:
            row = estimates.get((mixture["name"], group), {})
            rows.append(
                [
                    *(mixture["name"], group, mixture["n"], *statistics(row)),
                    *statistics(row, "p_zero", "p_zero_sample", "ess", "r_hat"),
                    *(mixture[key] for key in ("year", "fishery", "stratum", "sampled", "harvest")),
                    mixture["problem"],
                ]
            )
    columns = [
        *(MIXTURE, GROUP, SAMPLE_SIZE, *statistic_columns().values()),
        *(Column("p_zero", "P = 0", DECIMAL), Column("p_zero_sample", "P = 0 in sample", DECIMAL)),
        *(ESS, R_HAT, YEAR_COLUMN, Column("fishery", "Fishery"), Column("stratum", "Stratum")),
        *(Column("sampled", "Genotyped", COUNT), Column("harvest", "Harvest", COUNT), NOTE),
    ]
    years = [each["year"] for each in mixtures if each["year"]]
    caption = f"Stock composition estimates for {selection.subject(years)}."
    left_out = sum(each["sampled"] - each["n"] for each in mixtures)
    notes = [
        "CI is the credibility interval. Estimates may not sum to 100% because of rounding.",
        fitted.method,
        *[f"Sample sizes leave out {left_out:,} fish that were removed."] * bool(left_out),
        *fitted.fit.inputs["notes"],
    ]
    layout = _layout(fitted, mixtures, caption, notes)
    return fitted.result("stock-composition", caption, columns, rows, notes, [layout])


def _layout(
    fitted: MixtureFit, mixtures: Sequence[Mapping[str, Any]], caption: str, notes: list[str]
) -> Table:
    shown = statistic_columns(PERCENT, _SPAN)
    shown["p_zero"] = Column("p_zero", P_ZERO_HEAD, DECIMAL, footnote=_P_ZERO)
    keys = ["median", "lower", "upper", "mean", "sd"]
    if any(each["harvest"] for each in mixtures):
        keys.append("p_zero")
    if any(each["n"] and not each["harvest"] for each in mixtures):
        keys.append("p_zero_sample")
        shown[keys[-1]] = Column(
            keys[-1], f"{P_ZERO_HEAD} in sample", DECIMAL, footnote=_P_ZERO_SAMPLE
        )
    estimates, rows = fitted.estimates, list[Row]()
    for mixture in mixtures:
        label = [Cell(mixture["name"], footnote=mixture["problem"]), Cell(mixture["n"])]
        for index, group in enumerate(fitted.groups if mixture["n"] else [""]):
            cells = statistics(estimates.get((mixture["name"], group), {}), *keys)
            first = [BLANK, BLANK] if index else label
            rows.append(Row([*first, group, *cells], rule_above=bool(rows) and not index))
    columns = [MIXTURE, SAMPLE_SIZE, GROUP, *(shown[key] for key in keys)]
    return Table("stock-composition", caption, columns, rows, notes, stub=3)


def fish_assignments(selection: Selection) -> Result:
    """The probability that each fish of a mixture is of each reporting group."""
    from assessment.fits.arrays import stored_array

    fitted = MixtureFit.of(selection)
    ids = stored_array(fitted.fit, FitArray.Role.INPUT, "ids").tolist()
    membership = stored_array(fitted.fit, FitArray.Role.RESULT, "membership").tolist()
    owners = [each for each in fitted.fit.inputs["mixtures"] for _ in range(each["n"])]
    rows: list[list[Value]] = []
    printed = []
    for mixture, fish, shares in zip(owners, ids, membership, strict=True):
        if wanted(mixture, selection):
            pairs = list(zip(fitted.groups, shares, strict=True))
            ranked = [*sorted(pairs, key=lambda pair: -pair[1]), ("", "")]
            rows += [[mixture["name"], fish, *pair, pair is ranked[0]] for pair in pairs]
            printed.append(Row([mixture["name"], fish, *ranked[0], *ranked[1]]))
    stub = [MIXTURE, Column("fish", "Fish")]
    columns = [
        *(*stub, GROUP, Column("probability", "Probability", PROBABILITY)),
        Column("most_likely", "Most likely"),
    ]
    heads = [
        Column(f"{key}_{place}", key.capitalize(), format, (span,))
        for place, span in enumerate(("Most likely", "Next"))
        for key, format in (("group", GROUP.format), ("probability", PROBABILITY))
    ]
    caption = f"Probable origin of each fish in the mixtures of {selection.subject()}."
    notes = ["The probabilities allow for the composition of the fish's mixture.", fitted.method]
    layout = Table("fish-assignments", caption, [*stub, *heads], printed, notes, stub=2)
    return fitted.result("fish-assignments", caption, columns, rows, notes, [layout])
