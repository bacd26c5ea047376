"""Sentences about a fit. Their numbers are the tables' own, rounded alike."""

from reports.formatting import show
from reports.table import Format
from reports.tables.state_space.parameters import format_of
from reports.tables.state_space.view import FitView


def value(view: FitView, variable: str, *labels: object, key: str = "median") -> str:
    return show(view.one(variable, *labels)[key], format_of(variable), true_minus=True)


def estimate(view: FitView, variable: str, *labels: object, unit: str = "") -> str:
    median, lower, upper = (
        value(view, variable, *labels, key=key) for key in ("median", "q025", "q975")
    )
    between = " to " if lower.startswith("−") or "e" in lower else "–"
    return f"{f'{median} {unit}'.strip()} (95% interval {lower}{between}{upper})"


def chance(probability: float | None) -> str:
    return f"{show(probability, Format('percent', 0, floor=True))}%"
