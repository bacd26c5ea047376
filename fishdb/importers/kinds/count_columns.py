"""Columns of counts that no fixed heading names: years, species and sites."""

import re

from fishdb.importers.calendar import has_dates
from fishdb.importers.contents import take_by_content, take_sites
from fishdb.importers.fields import simplify, words
from fishdb.importers.job import Job
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.kinds.count_entries import COUNTED, DOWN, ESTIMATED, UP, meaning_of
from fishdb.importers.kinds.count_grids import like_a_day, take_days
from fishdb.importers.kinds.year_columns import year_headings
from fishdb.importers.table import Table
from fishdb.importers.values.numbers import is_missing
from fishdb.models import Species, Stock

_OF_SPECIES = {"count": "", "total": "total", "cumulative": "a?c?cum|cumulative"}
"""By field, the word beside a species' name. The first that a file has is used."""
_OF_ALL = ("counted", "count", "total", "cumulative", "upstream", "downstream")


def recognise(table: Table, job: Job) -> None:
    table.add_up("count")
    if not table.has("date", "month") and table.has("day"):
        table.columns["date"] = table.columns.pop("day")
    if not has_dates(table) and take_days(table):
        table.drop(*_OF_ALL, "estimated", "note")
    elif (years := year_headings(table) or _named_years(table, job)) and not table.has(
        "year", "counted", "count"
    ):
        _take_years(table, years)
    elif table.columns.get("count") not in table.mapped:
        _take_named(table, job)
    if table.has("counted", "count", "total"):
        table.drop("upstream", "downstream")


def inspect(table: Table) -> None:
    if "expand" in table.heading("count").lower() and table.columns["count"] not in table.mapped:
        # An expansion stands for the raw count only where it is given for every row.
        rows, plain = list(table.rows()), {"count", "dailycount", "rawcount"}
        for index in (i for i in table.free() if simplify(table.headings[i]) in plain):
            if any(row.raw("count") is None and not is_missing(row.at(index)) for row in rows):
                table.rivals["count"] = [table.columns["count"], index]
    take_sites(table)
    take_by_content(
        table, "direction", lambda ways: bool(ways & DOWN and ways & UP) and ways <= UP | DOWN
    )
    take_by_content(
        table, "count_type", lambda types: set(map(meaning_of, types)) == {COUNTED, ESTIMATED}
    )


def _named_years(table: Table, job: Job) -> dict[int, str]:
    """Headings such as "Sockeye 2018", or else "2018 Cum"."""
    parts = {
        index: (year[0], name.replace(year[0], ""))
        for index in table.free()
        if (year := re.search(r"(?<!\d)(19|20)\d\d(?!\d)", name := table.name_of(index)))
    }
    names, wanted = job.directory.names, _wanted(job) if parts else None
    own = {
        i: year for i, (year, rest) in parts.items() if wanted and names.in_heading(rest) == wanted
    }
    return own or {
        index: year
        for index, (year, rest) in parts.items()
        if re.fullmatch(_OF_SPECIES["cumulative"], words(rest))
    }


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


def _species_columns(table: Table, job: Job, also: str = "") -> dict[int, Species]:
    names = job.directory.names
    free = [] if table.has("species") else table.free()
    return {i: each for i in free if (each := names.in_heading(table.name_of(i), also))}


def _wanted(job: Job) -> Species | None:
    if named := job.directory.wanted:
        return named.species
    stock = Stock.objects.filter(slug=job.options.stock).first()
    return stock.species if stock else job.directory.names.in_words(job.options.stock)


def _take_named(table: Table, job: Job) -> None:
    """With a column for each species or site, that of the one wanted is the count."""
    site = simplify(job.options.site)
    found = [index for index in table.free() if site and simplify(table.name_of(index)) == site]
    field, columns = "count", {}
    for name, word in _OF_SPECIES.items():
        if columns := _species_columns(table, job, word):
            field, wanted = name, _wanted(job)
            found = [index for index, species in columns.items() if species == wanted]
            break
    if columns or found:
        # These would be of all species or sites together, or of any one of them.
        table.drop(*_OF_ALL, *["estimated"] * (len(columns) > 1 or not found))
    if len(found) == 1:
        table.columns[field] = found[0]
    elif found:
        table.rivals[field] = found


def advice(table: Table, job: Job) -> str:
    headings = [table.headings[index] for index in table.free()]
    if sum(map(like_a_day, headings)) > 1:
        return "Days across the top need a column of years. Months cannot be split into days."
    if not has_dates(table):
        if any("week" in heading.lower() for heading in table.headings):
            return "Weekly counts cannot be split into days. Season totals go in as a run-table."
        if table.has("year") and table.has(*_OF_ALL):
            return "Name any column of dates with --map. Season totals go in as a run-table."
        return ""
    if columns := _species_columns(table, job):
        listed = ", ".join(map(str, columns.values()))
        if not (wanted := _wanted(job)):
            return f"Pick one of {listed} with --species."
        return f"It has {listed}. If a column is {wanted}, name it with --map COLUMN=count."
    flags = ", ".join(map_flag(heading, "count") for heading in headings[:6])
    return f"Say which is the day's count, or all that add up to it: {flags}." if flags else ""
