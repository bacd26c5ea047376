"""Excel workbooks, old and new."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from fishdb.importers.findings import Findings, Place, Refusal
from fishdb.importers.reading import limits
from fishdb.importers.reading.sheet import Cell, Sheet, Source, column_index, tidy_text

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(
        name.startswith("xl/workbook.") or name == "content.xml" for name in archive.namelist()
    )


def check_extent(archive: zipfile.ZipFile) -> None:
    """The reader fills in the whole rectangle, so one far-off cell could exhaust the memory."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            rows, columns = 0, set()
            for match in _FILLED_CELL.finditer(archive.read(name)):
                columns.add(match[1])
                rows = max(rows, int(match[2]))
            width = max((column_index(letters.decode()) + 1 for letters in columns), default=0)
            limits.check_grid(rows, rows * width)


def read_workbook(source: Source, wanted: str, findings: Findings) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        if wanted:
            names = ", ".join(each.name for each in sheets)
            sheets = [
                each for each in sheets if each.name.strip().lower() == wanted.strip().lower()
            ]
            if not sheets:
                raise Refusal("no_sheet", f'There is no sheet "{wanted}". There are: {names}.')
        for each in sheets:
            if not wanted and each.visible != SheetVisibleEnum.Visible:
                message = "This hidden sheet was left out. To read it, name it with --sheet."
                findings.add("warning", "hidden_sheet", message, Place(source.name, each.name))
                continue
            sheet = book.get_sheet_by_name(each.name)
            rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                _fill_down(rows[top : bottom + 1], left)
            yield Sheet(source.name, each.name, rows)
    except CalamineError as error:
        message = f"This workbook is damaged or has a password ({error}). Save a plain copy."
        raise Refusal("unreadable", message) from None


def _fill_down(rows: list[list[Cell]], column: int) -> None:
    """A merged date or name holds for all its rows. A number repeated so would count twice."""
    label = rows[0][column] if rows and column < len(rows[0]) else ""
    if isinstance(label, datetime.date) or re.search(r"[^\W\d]|\d[-/]\d", str(label)):
        for row in rows[1:]:
            row[column] = label


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)
    return value if isinstance(value, float | datetime.date) else tidy_text(str(value))
