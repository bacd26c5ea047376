"""Freezing a report, and finding which of its numbers have changed since."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils import timezone

from assessment.assess import Assessment
from fishdb.edits import Edit, edits_since
from fishdb.errors import FishdbError
from fishdb.models import Stock
from fishdb.site.usage import version
from reports.document import Document
from reports.documents import build_report
from reports.models import IssuedReport
from reports.table import Result, Table
from reports.writers.printed import printed

Snapshot = dict[str, dict[str, Any]]
"""By table name: its label, its caption, and its printed cells by row and column."""


def _tables(document: Document) -> list[Table]:
    items = [*document.blocks, *(item for each in document.appendices for item in each.items)]
    return [item for item in items if isinstance(item, Table)]


def _cells(table: Table) -> dict[str, dict[str, str]]:
    heads = _numbered([" ".join((*column.span, column.head)).strip() for column in table.columns])
    rows, labels = printed(table).rows, []
    stub = [""] * table.stub
    for row in rows:
        # An empty label repeats the one above it.
        stub = [cell.text.strip() or above for cell, above in zip(row.cells, stub, strict=False)]
        labels.append(", ".join(filter(None, stub)))
    return {
        label: {
            head: cell.text
            for head, cell in list(zip(heads, row.cells, strict=True))[table.stub :]
            if cell.text
        }
        for label, row in zip(_numbered(labels), rows, strict=True)
    }


def _numbered(labels: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    result = []
    for label in labels:
        seen[label] += 1
        result.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return result


def snapshot(document: Document) -> Snapshot:
    labels = document.labels()
    return {
        table.name: {"label": labels[table.name], "caption": table.caption, "cells": _cells(table)}
        for table in _tables(document)
    }


def issue_report(
    kind: str,
    stock: Stock,
    years: range | None = None,
    *,
    choices: Mapping[str, str] | None = None,
    user: Any = None,
) -> IssuedReport:
    """Store the PDF, a workbook of its tables, and their numbers as printed."""
    from reports.writers import xlsx
    from reports.writers.pdf import write_pdf

    # Before the records are read, so that an edit made meanwhile is listed as a later one.
    started = timezone.now()
    if years is None and kind == "annual":
        latest = Assessment(stock).years[-1:]
        years = range(latest[0], latest[0] + 1) if latest else None
    document = build_report(kind, stock, years, choices=choices)
    labels = document.labels()
    workbook = xlsx.write(
        *(Result(replace(_headed(each), name=labels[each.name])) for each in _tables(document))
    )
    return IssuedReport.objects.create(
        stock=stock,
        kind=kind,
        first_year=years[0] if years else None,
        last_year=years[-1] if years else None,
        choices=dict(choices or {}),
        title=document.cover.title,
        pdf=write_pdf(document),
        workbook=workbook,
        numbers=snapshot(document),
        version=version(),
        issued_at=started,
        issued_by=user,
    )


def _headed(table: Table) -> Table:
    """A workbook's one row of headings must carry the spanning heads too."""
    heads = _numbered(
        [" ".join((*column.span, column.head)).strip() or column.key for column in table.columns]
    )
    return replace(
        table, columns=[replace(c, key=head) for c, head in zip(table.columns, heads, strict=True)]
    )


@dataclass(frozen=True)
class ChangedNumber:
    table: str
    row: str
    column: str
    issued: str
    now: str
    """Empty where a cell is not there."""


@dataclass
class Changes:
    numbers: list[ChangedNumber] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    """Those to the years of the changed numbers, or to what holds for many years."""
    other_edits: list[Edit] = field(default_factory=list)
    problem: str = ""
    """Why the report can no longer be made at all."""


def changes_since(report: IssuedReport) -> Changes:
    stocks = [report.stock, *(each.stock for each in Assessment(report.stock).companions)]
    edits = edits_since([stock.pk for stock in stocks], report.issued_at)
    try:
        now = snapshot(
            build_report(report.kind, report.stock, report.years, choices=report.choices)
        )
    except FishdbError as error:
        return Changes(edits=edits, problem=str(error))
    changes, years = Changes(), set()
    for name in {**report.numbers, **now}:
        then, current = (each.get(name, {"cells": {}}) for each in (report.numbers, now))
        title = then.get("label") or f"New: {current['caption']}"
        for row in {**then["cells"], **current["cells"]}:
            old, new = (each["cells"].get(row, {}) for each in (then, current))
            for column in {**old, **new}:
                if old.get(column) != new.get(column):
                    changes.numbers.append(
                        ChangedNumber(title, row, column, old.get(column, ""), new.get(column, ""))
                    )
                    years |= _years_in(f"{row} {column}") or _years_in(name)
    # A mean or a model's estimate belongs to no one year, so an edit to any year may be the cause.
    any_year = changes.numbers and not any(edit.year in years for edit in edits)
    for edit in edits:
        bears = changes.numbers and (any_year or edit.year is None or edit.year in years)
        (changes.edits if bears else changes.other_edits).append(edit)
    return changes


def _years_in(text: str) -> set[int]:
    return set(map(int, re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text)))
