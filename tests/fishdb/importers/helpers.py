"""Importing text, and reading back what a user would see."""

import io
import json
from collections import Counter
from pathlib import Path

import xlsxwriter

from fishdb.importers.options import Options
from fishdb.importers.pipeline import run_import
from fishdb.importers.reading import Source
from fishdb.models import DailyCount, Stock
from reports.tables import Selection, build_table
from reports.writers import write_table

STOCK = "clear-sockeye"


def attempt(kind, *files, dry_run=False, user=None, **options):
    """A file is text, bytes or a path. Lines of text may be joined by " / "."""
    sources = [Source(f"file{n}", _content(file)) for n, file in enumerate(files, 1)]
    options = Options(**{"stock": STOCK, "create": True} | options)
    return run_import(kind, sources, options, dry_run=dry_run, user=user)


def _content(file):
    if isinstance(file, Path):
        return file.read_bytes()
    return file.replace(" / ", "\n").encode() if isinstance(file, str) else file


def load(kind, *files, **options):
    outcome = attempt(kind, *files, **options)
    assert outcome.ok, said(outcome)
    return outcome


def said(outcome, level="error"):
    return "\n".join(map(str, outcome.findings.of(level)))


def found(outcome, level="error"):
    return [(each.code, each.place.row) for each in outcome.findings.of(level)]


def tidy(name, stock=STOCK, **where):
    selection = Selection(Stock.objects.get(slug=stock) if stock else None)
    rows = json.loads(write_table(build_table(name, selection), "json"))
    return [row for row in rows if all(row[key] == value for key, value in where.items())]


def fish_by_year():
    """Counted and estimated together, also where gaps keep a season from having a total."""
    return {row["year"]: (row["counted"] or 0) + (row["estimated"] or 0) for row in tidy("counts")}


def sampled(by, **where):
    tally = Counter()
    for row in tidy("samples", **where):
        tally[row[by] or ""] += row["n"]
    return dict(tally)


def estimates(quantity, column="estimate"):
    rows = tidy("runs", quantity=quantity)
    return {row["year"]: row[column] for row in rows if row[column] is not None}


def days():
    return {str(day.date): day.total for day in DailyCount.objects.all()}


def workbook(merge=(), **sheets):
    out = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(out, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.lstrip("_"))
            for cells in merge:
                sheet.merge_range(cells, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return out.getvalue()
