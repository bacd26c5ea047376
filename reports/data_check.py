"""The data check's findings as a table, each with the address of its record."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

from django.urls import reverse

from assessment.checks.finding import Finding, Place
from fishdb.models import DailyCount, Stock
from reports.table import YEAR, Column, Result, Row, Table

COLUMNS = (
    Column("stock", "Stock"),
    Column("year", "Year", YEAR),
    Column("code", "Code"),
    Column("message", "Finding"),
    Column("url", "Record"),
)


def address(place: Place) -> str:
    opts, lookup = place.model._meta, dict(place.lookup)
    page = f"admin:{opts.app_label}_{opts.model_name}"
    if place.pk:
        return reverse(f"{page}_change", args=[place.pk])
    if place.model is DailyCount and (date := lookup.pop("date", None)):
        # A day with no record has no page, but has a row waiting in the grid.
        return f"{reverse('admin:season_grid')}?{urlencode(lookup)}#row-{date}"
    filters = {}
    for name, value in lookup.items():
        if value is None:
            filters[f"{name}__isnull"] = "True"
        else:
            filters[f"{name}__id__exact" if opts.get_field(name).is_relation else name] = str(value)
    return f"{reverse(f'{page}_changelist')}?{urlencode(filters)}"


def findings_table(found: Mapping[Stock, Sequence[Finding]]) -> Result:
    rows = [
        Row([stock.slug, each.year, each.code.value, each.message, address(each.place)])
        for stock, findings in found.items()
        for each in findings
    ]
    notes = [
        f"{stock.slug} is simulated data." for stock in found if stock.simulated and found[stock]
    ]
    caption = f"Data check: {len(rows) or 'no'} finding{'' if len(rows) == 1 else 's'}."
    return Result(Table("data-check", caption, COLUMNS, rows, notes, stub=2))
