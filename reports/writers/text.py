"""Tables for a terminal or a pipe. Nothing is wrapped or cut, so a line can be searched for.

The grid is laid out here because rich's tables have no spanning heads.
"""

from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len

from fishdb.terminal import printable
from reports.table import Result
from reports.writers.printed import Printed, PrintedCell, Span, printed

_GAP = 2
_RULE = "─"
_SHADED = "*"


def write(result: Result) -> bytes:
    tables = (_lines(printed(table)) for table in result.printed)
    return "\n".join("".join(f"{line.rstrip()}\n" for line in each) for each in tables).encode()


def _lines(table: Printed) -> Iterator[str]:
    yield printable(table.table.caption)
    yield from _grid(table)
    notes = [f"Source: {table.table.source}"] if table.table.source else []
    notes += [f"{'' if index else 'Note:':6}{note}" for index, note in enumerate(table.notes)]
    if any(cell.shaded for row in table.rows for cell in row.cells):
        notes.append(f"{_SHADED} stands for shading.")
    notes += [f"[{letter}] {text}" for letter, text in table.footnotes]
    yield from map(printable, notes)


def _grid(table: Printed) -> Iterator[str]:
    every_row = (table.heads, *(row.cells for row in table.rows))
    columns = [_spelled(cells) for cells in zip(*every_row, strict=True)]
    widths = [max(map(cell_len, column)) for column in columns]
    for level in reversed(table.spans):
        for span in level:
            for extra in range(cell_len(span.text) - _width(span, widths)):
                widths[span.start + extra % span.size] += 1

    def line(index: int) -> str:
        return _joined(
            _padded(column[index], width, left=head.left)
            for column, width, head in zip(columns, widths, table.heads, strict=True)
        )

    rule = _RULE * _width(Span("", 0, len(widths)), widths)
    yield rule
    for level in table.spans:
        yield _joined(printable(span.text).center(_width(span, widths)) for span in level)
        yield _joined((_RULE if span.text else " ") * _width(span, widths) for span in level)
    yield from (line(0), rule)
    for index, row in enumerate(table.rows, 1):
        if row.rule_above and index > 1:
            yield rule
        yield line(index)
    yield rule


def _spelled(cells: Sequence[PrintedCell]) -> list[str]:
    """A column's texts. Marks hang to the right, so that digits stay in line."""
    marks = [_SHADED * cell.shaded + f" [{cell.mark}]" * bool(cell.mark) for cell in cells]
    room = max(map(len, marks))
    return [
        printable(cell.text) + mark.ljust(room) for cell, mark in zip(cells, marks, strict=True)
    ]


def _width(span: Span, widths: Sequence[int]) -> int:
    return sum(widths[span.start : span.start + span.size]) + _GAP * (span.size - 1)


def _padded(text: str, width: int, *, left: bool) -> str:
    padding = " " * (width - cell_len(text))
    return text + padding if left else padding + text


def _joined(cells: Iterable[str]) -> str:
    return (" " * _GAP).join(cells)
