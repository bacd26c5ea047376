"""Gathers the entries of one day into its record."""

import datetime
import math
from typing import Any

from fishdb.importers.choice import choice
from fishdb.importers.drafts import Draft
from fishdb.importers.kinds.base import from_file
from fishdb.importers.kinds.count_entries import Entry
from fishdb.importers.table import Row, Table
from fishdb.models import DailyCount, Site, UndatedCount

_NO_ESTIMATE = {"estimated": None, "estimated_se": None, "method": ""}


def _sum(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def day_draft(table: Table, site: Site, entries: list[Entry]) -> Draft:
    """One day, from all the rows that speak of it."""
    first = entries[0]
    row = first.row
    seen: dict[tuple[str, ...], Row] = {}
    for each in entries if len(entries) > 1 else ():
        earlier = seen.setdefault(each.part, each.row)
        if earlier is not each.row:
            message = f"This date is also in row {earlier.place().row}. The two are added up."
            each.row.warn("repeated_date", message, "date")

    values: dict[str, Any] = {"site": site, "year": first.year}
    values["counted"] = _sum([each.counted for each in entries])
    if not isinstance(first.when, datetime.date):
        return Draft(UndatedCount, row, values | {"period": first.when}, from_file(row))
    values["date"] = first.when
    if table.has("estimated", "is_estimate", "count_type"):
        values["estimated"] = _sum([each.estimated for each in entries])
    if table.has("estimated_se"):
        errors = [se for each in entries if (se := each.row.number("estimated_se")) is not None]
        values["estimated_se"] = (
            errors[0] if len(errors) == 1 else math.hypot(*errors) if errors else None
        )
    if table.has("method"):
        known = values.get("estimated") is not None and row.text("method")
        values["method"] = (
            choice(row, "method", DailyCount, DailyCount.Method.OTHER) if known else ""
        )
    if table.has("partial"):
        values["partial"] = any(each.row.flag("partial") for each in entries)
    if table.has("note"):
        values["note"] = " ".join(
            dict.fromkeys(filter(None, (e.row.prose("note") for e in entries)))
        )
    # A count that replaces another is the day's whole figure, so an old estimate must not be added.
    return Draft(DailyCount, row, values, _NO_ESTIMATE)
