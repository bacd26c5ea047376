"""A table in the words a reader sees: values rounded, heads merged and footnotes lettered."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from reports.formatting import DASH_NOTE, MISSING, letters, show
from reports.table import Cell, Column, Table, Trace, Value
from reports.writers.tidy import scalar


class PrintedCell(NamedTuple):
    text: str
    mark: str = ""
    shaded: bool = False
    left: bool = False
    stub: bool = False
    trace: Trace | None = None


class PrintedRow(NamedTuple):
    cells: Sequence[PrintedCell]
    rule_above: bool
    keep_with_next: bool


class Span(NamedTuple):
    text: str
    """Empty over columns that have no spanning head at this level."""
    start: int
    size: int


@dataclass(frozen=True)
class Printed:
    table: Table
    heads: Sequence[PrintedCell]
    rows: Sequence[PrintedRow]
    notes: Sequence[str]
    footnotes: Sequence[tuple[str, str]]
    """Letter and text."""

    @property
    def spans(self) -> list[list[Span]]:
        return spans(self.table.columns)


def spans(columns: Sequence[Column]) -> list[list[Span]]:
    """Rows of spanning heads, from the top. Each sits as low as those under it allow."""
    depth = max((len(column.span) for column in columns), default=0)
    paths = []
    for _, shared in groupby((column.span for column in columns), lambda span: span[:1]):
        own = max(map(len, under := list(shared)))
        paths += [("",) * (depth - own) + span + ("",) * (own - len(span)) for span in under]
    levels = []
    for level in range(depth):
        row, start = [], 0
        for path, group in groupby(path[: level + 1] for path in paths):
            size = len(list(group))
            row.append(Span(path[-1], start, size))
            start += size
        levels.append(row)
    return levels


def printed(table: Table, *, true_minus: bool = False) -> Printed:
    marks: dict[str, str] = {}

    def mark(footnote: str) -> str:
        return marks.setdefault(footnote, letters(len(marks))) if footnote else ""

    def spell(given: Value | Cell, column: Column, head: PrintedCell) -> PrintedCell:
        cell = given if isinstance(given, Cell) else Cell(given)
        text = show(scalar(cell.value), cell.format or column.format, true_minus=true_minus)
        return PrintedCell(text, mark(cell.footnote), cell.shaded, head.left, head.stub, cell.trace)

    heads = [
        PrintedCell(
            column.head or ("" if _is_labelled(table) else column.key),
            mark(column.footnote),
            left=_is_left(table, index),
            stub=index < table.stub,
        )
        for index, column in enumerate(table.columns)
    ]
    rows = [
        PrintedRow(
            [spell(*each) for each in zip(row.cells, table.columns, heads, strict=True)],
            row.rule_above,
            row.keep_with_next,
        )
        for row in table.rows
    ]
    notes = list(table.notes)
    has_dash = any(cell.text == MISSING and not cell.mark for row in rows for cell in row.cells)
    if has_dash and not any("dash" in note.lower() for note in notes):
        notes.append(DASH_NOTE)
    return Printed(table, heads, rows, notes, [(letter, text) for text, letter in marks.items()])


def _is_labelled(table: Table) -> bool:
    """Where other columns have heads, an empty one is meant, as over a stub."""
    return any(column.head for column in table.columns)


def _is_left(table: Table, index: int) -> bool:
    kind = table.columns[index].format.kind
    if kind != "text":
        return index < table.stub and kind in ("year", "day", "date")
    # A column of mixed statistics leaves the format to its cells, and is still one of numbers.
    cells = (row.cells[index] for row in table.rows)
    return index < table.stub or not any(
        isinstance(cell, Cell) and cell.format and cell.format.kind != "text" for cell in cells
    )
