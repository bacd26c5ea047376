"""Sentences about a fit. Their numbers are the tables' own, rounded alike."""

from collections.abc import Iterator

from reports.document import Italic, Paragraph, Part, Subscript
from reports.figure import Figure
from reports.figures import build_figure
from reports.formatting import SYMBOL, show
from reports.selection import Selection
from reports.table import Format
from reports.tables.state_space.parameters import format_of
from reports.tables.state_space.view import FitView


def _typeset(part: Part) -> Iterator[Part]:
    if not isinstance(part, str):
        yield part
        return
    *pieces, rest = SYMBOL.split(part)
    for before, letter, index in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        yield from (before, Italic(letter), Subscript(index))
    yield rest


def say(*parts: Part) -> Paragraph:
    """A paragraph in which symbols such as S_MSY get their subscripts."""
    return Paragraph(*(piece for part in parts for piece in _typeset(part) if piece))


def state(view: FitView, *parts: Part) -> Paragraph:
    """A paragraph of a fit's numbers, which ends with its warnings."""
    return say(*parts, " ".join(view.warnings))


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


def figures(selection: Selection, *names: str) -> list[Figure]:
    return [figure for name in names if (figure := build_figure(name, selection))]
