"""Tidy tables as a workbook: a sheet for each, and one for their captions and notes."""

import datetime
import io
import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from fishdb.errors import FishdbError
from reports.table import Cell, Format, Result, Table
from reports.writers.printed import printed
from reports.writers.tidy import values

_NOTES = "Notes"
_LONGEST_NAME = 31
_MOST_ROWS = 1_048_575
_FIRST_EXCEL_YEAR = 1900
_FILTER_BUTTON = 2


def write(*results: Result) -> bytes:
    out = io.BytesIO()
    tables = [result.tidy for result in results]
    names = _sheet_names([table.name for table in tables])
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(out, options) as book:
        for name, table in zip(names, tables, strict=True):
            _write_values(book, name, table)
        _write_notes(book, names, results)
    return out.getvalue()


def _sheet_names(wanted: Sequence[str]) -> list[str]:
    taken = {_NOTES.lower(), "history"}  # Excel keeps "History" for itself.
    names = []
    for text in wanted:
        stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "-", text)[:_LONGEST_NAME].strip("' ") or "Table"
        name, copy = stem, 1
        while name.lower() in taken:
            copy += 1
            suffix = f" ({copy})"
            name = stem[: _LONGEST_NAME - len(suffix)] + suffix
        taken.add(name.lower())
        names.append(name)
    return names


def _number_format(format: Format) -> str:
    decimals = "." + "0" * format.digits if format.digits else ""
    return {"number": f"#,##0{decimals}", "percent": f"0{decimals}%"}.get(format.kind, "General")


def _write_values(book: Workbook, name: str, table: Table) -> None:
    if len(table.rows) > _MOST_ROWS:
        raise FishdbError(f"{table.name} has more rows than a worksheet holds. Use CSV.")

    @cache
    def style(number_format: str) -> Any:
        return book.add_format({"num_format": number_format})

    sheet = book.add_worksheet(name)
    head = book.add_format({"bold": True, "bottom": 1})
    widths = [max(len(column.key) + _FILTER_BUTTON, 11) for column in table.columns]
    for x, column in enumerate(table.columns):
        sheet.write_string(0, x, column.key, head)
    for y, (row, plain) in enumerate(zip(table.rows, values(table), strict=True), 1):
        for x, (column, cell, value) in enumerate(
            zip(table.columns, row.cells, plain, strict=True)
        ):
            if isinstance(value, datetime.date) and value.year < _FIRST_EXCEL_YEAR:
                value = value.isoformat()
            if isinstance(value, str):
                # The text format keeps an age such as 1.0 from turning into 1 when edited.
                sheet.write_string(y, x, value, style("@"))
                widths[x] = max(widths[x], len(value))
            elif isinstance(value, bool):
                sheet.write_boolean(y, x, value)
            elif isinstance(value, datetime.date):
                local = (
                    value.replace(tzinfo=None) if isinstance(value, datetime.datetime) else value
                )
                sheet.write_datetime(y, x, local, style("yyyy-mm-dd"))
            elif value is not None:
                format = (isinstance(cell, Cell) and cell.format) or column.format
                sheet.write_number(y, x, value, style(_number_format(format)))
    for x, width in enumerate(widths):
        sheet.set_column(x, x, min(width + 2, 60))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)


def _notes(result: Result) -> Iterable[str]:
    """With the caveats of the printed table, unless it is several and they could be confused."""
    shown = result.printed[0].notes if len(result.printed) == 1 else ()
    return dict.fromkeys(filter(None, (*result.tidy.notes, *shown)))


def _write_notes(book: Workbook, names: Sequence[str], results: Sequence[Result]) -> None:
    lines = [("sheet", "kind", "text")]
    for name, result in zip(names, results, strict=True):
        table = result.tidy
        lines.append((name, "Caption", table.caption))
        lines += [(name, "Note", note) for note in _notes(result)]
        lines += [(name, "Source", table.source)] if table.source else []
        lines += [(name, "Footnote", text) for _, text in printed(table).footnotes]
    sheet = book.add_worksheet(_NOTES)
    head = book.add_format({"bold": True, "bottom": 1})
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    for x, width in enumerate((_LONGEST_NAME, 10, 100)):
        sheet.set_column(x, x, width)
    for y, line in enumerate(lines):
        for x, text in enumerate(line):
            sheet.write_string(y, x, text, wrapped if y else head)
