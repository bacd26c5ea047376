"""Columns of counts that no fixed heading names: years, species and sites."""

import datetime
import re

from fishdb.importers.calendar import has_dates
from fishdb.importers.fields import simplify
from fishdb.importers.job import Job
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.table import Table
from fishdb.models import Species, Stock
from fishdb.models.base import EARLIEST_YEAR

_YEAR = re.compile(r"(?:x|y|yr|year)?[ _]?(\d{4})(?:[.,]0+)?(?:[ _](?:daily|count))?", re.I)
_OF_ALL = ("counted", "count", "total", "cumulative", "upstream", "downstream")


def recognise(table: Table, job: Job) -> None:
    if not table.has("date", "month") and table.has("day"):
        table.columns["date"] = table.columns.pop("day")
    if (years := _years(table)) and not table.has("year", "counted", "count"):
        _take_years(table, years)
    elif table.columns.get("count") not in table.mapped:
        _take_named(table, job)
    if table.has("counted", "count", "total"):
        table.drop("upstream", "downstream")


def _years(table: Table) -> dict[int, str]:
    found = {i: match[1] for i in table.free() if (match := _YEAR.fullmatch(table.name_of(i)))}
    if len(found) > 1 and all(year.endswith("00") for year in found.values()):
        return {}  # Hours of the day: 1800, 1900, 2000.
    latest = datetime.date.today().year + 1
    return {i: year for i, year in found.items() if EARLIEST_YEAR <= int(year) <= latest}


def _take_years(table: Table, years: dict[int, str]) -> None:
    first = min(years)
    for index, year in years.items():
        # A gap in the headings ends the block. Another may lie beyond it.
        if "" in table.headings[first:index] and year in table.columns:
            break
        if table.columns.setdefault(year, index) != index:
            table.rivals[f"year {year}"] = [table.columns[year], index]
    table.drop("total", "note")
    if not has_dates(table) and first > 0 and not table.headings[first - 1]:
        table.columns["date"] = first - 1


def _species_columns(table: Table, job: Job) -> dict[int, Species]:
    names = job.directory.names
    free = [] if table.has("species") else table.free()
    return {index: each for index in free if (each := names.in_heading(table.name_of(index)))}


def _wanted(job: Job) -> Species | None:
    if named := job.directory.names.find(job.options.species):
        return named.species
    stock = Stock.objects.filter(slug=job.options.stock).first()
    return stock.species if stock else job.directory.names.in_words(job.options.stock)


def _take_named(table: Table, job: Job) -> None:
    """With a column for each species or site, that of the one wanted is the count."""
    site = simplify(job.options.site)
    found = [index for index in table.free() if site and simplify(table.name_of(index)) == site]
    if columns := _species_columns(table, job):
        wanted = _wanted(job)
        found = [index for index, species in columns.items() if species == wanted]
    if columns or found:
        # These would be of all species or sites together, or of any one of them.
        table.drop(*_OF_ALL, *["estimated"] * (len(columns) > 1 or not found))
    if len(found) == 1:
        table.columns["count"] = found[0]
    elif found:
        table.rivals["count"] = found


def advice(table: Table, job: Job) -> str:
    if not has_dates(table):
        if any("week" in heading.lower() for heading in table.headings):
            return "Weekly counts cannot be split into days. Season totals go in as a run-table."
        return ""
    if (columns := _species_columns(table, job)) and not _wanted(job):
        return f"Pick one of {', '.join(map(str, columns.values()))} with --species."
    flags = [map_flag(table.headings[index], "count") for index in table.free()[:6]]
    return f"Say which is the day's count: {' or '.join(flags)}." if flags else ""
