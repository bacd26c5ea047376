"""Records and empty templates as files that import back unchanged."""

import csv
import datetime
import io
from collections.abc import Iterable, Sequence
from typing import Any

from fishdb.errors import FishdbError
from fishdb.importers.genetics.export import GenotypeExport
from fishdb.importers.kinds import kind_named
from fishdb.importers.kinds.genotypes import Genotypes
from fishdb.models import Stock
from fishdb.spreadsheet_text import protect

FORMATS = ("csv", "xlsx")
GENEPOP = "genepop"
"""A further format, for genotypes alone."""
WORKBOOK_COLUMNS = 16_384
WORKBOOK_ROWS = 1_048_576
TEXT_COLUMNS = ("permit", "number", "card", "age", "age_error", "statistical_area")
"""A spreadsheet would drop their leading zeros, or make dates of them."""


def export_records(
    kind: str, stock: Stock | None, format: str, baseline: str = "", scheme: str = ""
) -> bytes:
    if isinstance(kind_named(kind), Genotypes):
        fish = GenotypeExport(kind, stock, baseline, scheme)
        return fish.genepop() if format == GENEPOP else _write(*fish.rubias(), format)
    return _write(*kind_named(kind).export(stock), format)


def template(kind: str, format: str) -> bytes:
    return _write(kind_named(kind).template, [], format)


def _write(headings: Sequence[str], rows: Iterable[Sequence[Any]], format: str) -> bytes:
    if format not in FORMATS:
        raise FishdbError(f'There is no format "{format}". Use {" or ".join(FORMATS)}.')
    return (_csv if format == "csv" else _xlsx)(headings, rows)


def _csv(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    def cell(value: Any) -> Any:
        if isinstance(value, str):
            # A hyphen alone is no formula, and other programs must read it as an allele.
            return value if value.isalnum() or value == "-" else protect(value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float) and value.is_integer():
            return int(value)
        return value

    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(protect, headings))
    writer.writerows(map(cell, row) for row in rows)
    # Without the byte-order mark Excel would garble accented letters.
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _xlsx(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    import xlsxwriter

    if len(headings) > WORKBOOK_COLUMNS:
        raise FishdbError("A workbook cannot hold so many columns. Export CSV.")
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Records")
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(headings):
            look = text if heading in TEXT_COLUMNS else day if heading.endswith("date") else None
            sheet.set_column(column, column, max(len(heading) + 2, 13), look)
            sheet.write_string(0, column, heading, bold)
        for number, row in enumerate(rows, 1):
            if number >= WORKBOOK_ROWS:
                raise FishdbError("A workbook cannot hold so many rows. Export one stock, or CSV.")
            for column, value in enumerate(row):
                if isinstance(value, bool):
                    sheet.write_string(number, column, "yes" if value else "no")
                elif isinstance(value, datetime.date):
                    sheet.write_datetime(number, column, value, day)
                elif isinstance(value, int | float):
                    sheet.write_number(number, column, value)
                elif value:
                    sheet.write_string(number, column, value, text)
    return out.getvalue()
