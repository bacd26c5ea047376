"""Posterior summaries as a fit stores them, and the verdict on convergence."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from assessment.stats.draws import Variable

QUANTILES = {"q025": 0.025, "q05": 0.05, "median": 0.5, "q95": 0.95, "q975": 0.975}
LARGEST_R_HAT = 1.01
LEAST_ESS = 400
DIVERGENT_SHARE = 0.002
"""Up to this share of divergent transitions are strays."""


def describe(variables: Mapping[str, "Variable"]) -> list[dict[str, Any]]:
    """A row a quantity: variable, labels on its axes, mean, sd, quantiles, ess and r_hat."""
    from assessment.stats.diagnostics import summarise

    rows = []
    for name, variable in variables.items():
        flat = variable.values.reshape(*variable.values.shape[:2], -1)
        summary = summarise(flat, tuple(QUANTILES.values()))
        columns = {
            "mean": summary.mean,
            "sd": summary.sd,
            "ess": summary.ess,
            "r_hat": summary.r_hat,
        }
        columns |= {key: summary.quantiles[share] for key, share in QUANTILES.items()}
        for index, labels in enumerate(product(*variable.coordinates.values())):
            values = {key: float(column[index]) for key, column in columns.items()}
            finite = {key: value if math.isfinite(value) else None for key, value in values.items()}
            rows.append({"variable": name, "labels": list(labels), **finite})
    return rows


def row_name(row: Mapping[str, Any]) -> str:
    """As in ln_alpha or index_coefficient[weir]."""
    labels = ", ".join(map(str, row["labels"]))
    return f"{row['variable']}[{labels}]" if labels else row["variable"]


def convergence_problems(
    rows: Iterable[Mapping[str, Any]],
    divergences: int = 0,
    draws: int = 1,
    largest_r_hat: float = LARGEST_R_HAT,
    least_ess: float = LEAST_ESS,
) -> list[str]:
    judged = [row for row in rows if row["r_hat"] is not None and row["ess"] is not None]
    problems = []
    if not judged:
        return ["Nothing varied from draw to draw, so convergence cannot be judged."]
    worst = max(judged, key=lambda row: row["r_hat"])
    if worst["r_hat"] > largest_r_hat:
        problems.append(f"R-hat is {worst['r_hat']:.3f} for {row_name(worst)}.")
    least = min(judged, key=lambda row: row["ess"])
    if least["ess"] < least_ess:
        problems.append(f"The effective sample size is {least['ess']:.0f} for {row_name(least)}.")
    if divergences > DIVERGENT_SHARE * draws:
        problems.append(f"{divergences:,} of {draws:,} transitions diverged.")
    return problems
