"""Tables for a terminal or a pipe."""

import io
import re

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from reports.table import Result
from reports.writers.printed import Printed, PrintedCell, printed

_UNLIMITED = 1_000_000
"""Given less width than a table needs, rich would cut numbers short."""


def write(result: Result) -> bytes:
    out = io.StringIO()
    console = Console(
        file=out, width=_UNLIMITED, height=25, color_system=None, legacy_windows=False
    )
    for table in map(printed, result.printed):
        console.print(_text(table.table.caption), _grid(table), sep="\n")
        notes = [f"Source: {table.table.source}"] if table.table.source else []
        notes += [f"Note: {' '.join(table.notes)}"] if table.notes else []
        notes += [f"[{letter}] {text}" for letter, text in table.footnotes]
        for note in notes:
            console.print(_text(note))
        console.print()
    lines = out.getvalue().rstrip().split("\n")
    return "".join(f"{line.rstrip()}\n" for line in lines).encode()


def _grid(table: Printed) -> RichTable:
    grid = RichTable(box=box.HORIZONTALS, pad_edge=False, padding=(0, 1, 0, 0))
    for column, head in zip(table.table.columns, table.heads, strict=True):
        # rich has no spanning cells, so each column repeats the heads above it.
        grid.add_column(
            Text("\n").join([*map(_text, column.span), _cell(head)]),
            justify="left" if head.left else "right",
        )
    for row in table.rows:
        if row.rule_above:
            grid.add_section()
        grid.add_row(*map(_cell, row.cells))
    return grid


def _cell(cell: PrintedCell) -> Text:
    return _text(f"{cell.text} [{cell.mark}]" if cell.mark else cell.text)


def _text(text: str) -> Text:
    """`Text` is never read as markup, but it would pass a terminal's control codes through."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text))
