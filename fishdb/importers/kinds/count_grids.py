"""Counts in a grid of days by years, either way round."""

import re
from collections.abc import Callable, Iterator

from fishdb.importers.calendar import DayReader, day_in, on_day
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds.count_entries import Entry, lump_named
from fishdb.importers.kinds.year_columns import year_columns
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.table import Row, Table
from fishdb.importers.values.dates import Day, day_order, month_number, parse_day
from fishdb.importers.values.numbers import Unreadable

_ACROSS = "day:"
_DAY = re.compile(r"^(\d|[a-z]{3,9}\W+\d)|^ \w+ \d", re.I)


def take_days(table: Table) -> bool:
    """Whether days stand across the top, beside a column of years."""
    days = [index for index in table.free() if _is_day(table.headings[index])]
    side = table.columns.get("year", 0)
    if len(days) < 2 or not (table.has("year") or table.headings[0] == ""):
        return False
    # A title may give a year and two dates as well, but has no years under it.
    below = (row for row in table.sheet.rows[table.header + 1 :] if side < len(row) and row[side])
    if not re.match(r"(19|20)\d\d(?![-/\d])", next((as_text(row[side]) for row in below), "")):
        return False
    table.columns["year"] = side
    for index in table.free():
        # A misspelled day among the others must be an error, and not just an unused column.
        heading = table.headings[index]
        if days[0] <= index <= days[-1] or lump_named(heading):
            table.columns[f"{_ACROSS}{index}"] = index
    return True


def _is_day(heading: str) -> bool:
    return like_a_day(heading) and bool(re.search(r"(?<!\d)\d\d?(?!\d)", heading))


def like_a_day(heading: str) -> bool:
    """Also a month, or a day that the calendar lacks."""
    months = map(month_number, re.findall(r"[A-Za-z]+", heading))
    return bool(re.match(r"[\d-]+[/-]\d", heading)) or any(months)


def day_columns(table: Table) -> list[str]:
    return [field for field in table.columns if field.startswith(_ACROSS)]


def grid_entries(table: Table, rows: list[Row]) -> Iterator[Entry]:
    rows = _first_block(table, rows)
    return _years_across(table, rows) if year_columns(table) else _days_across(table, rows)


def _years_across(table: Table, rows: list[Row]) -> Iterator[Entry]:
    lumps = {row: lump_named(row.text("date")) for row in rows}
    reader = DayReader(table, [row for row in rows if not lumps[row]])
    for year, field in year_columns(table).items():
        if table.options.year in (None, year):
            cells = [(row, field, lumps[row]) for row in rows]
            yield from _season(cells, year, lambda row, _, year: day_in(row, reader, year))


def _days_across(table: Table, rows: list[Row]) -> Iterator[Entry]:
    headings = {field: table.heading(field) for field in day_columns(table)}
    lumps = {field: lump_named(heading) for field, heading in headings.items()}
    order, days = table.options.date_order or day_order(headings.values()), {}
    for field in (field for field in headings if not lumps[field]):
        try:
            days[field] = parse_day(headings[field], order)
        except Unreadable as problem:
            raise Refusal(problem.code, f"In column {table.label(field)}: {problem}") from None
    for row in rows:
        year = row.year()
        if row.require("year", year) and year and table.options.year in (None, year):
            cells = [(row, field, lump) for field, lump in lumps.items()]
            yield from _season(cells, year, lambda _, field, year: days[field])


def _season(
    cells: list[tuple[Row, str, str]], year: int, day_of: Callable[[Row, str, int], Day | None]
) -> Iterator[Entry]:
    """A cell is a row, a field and any lump period. Blank ones around a season are padding."""
    numbers = [row.number(field) for row, field, _ in cells]
    filled = [at for at, fish in enumerate(numbers) if fish is not None and not cells[at][2]]
    for at, ((row, field, lump), fish) in enumerate(zip(cells, numbers, strict=True)):
        if lump:
            if fish is not None:
                yield Entry(row, year, lump, field, fish)
        elif filled and filled[0] <= at <= filled[-1]:
            day = day_of(row, field, year)
            if fish is None and (day is None or day[1:] == (2, 29)):
                continue
            if row.require("date", day) and day and (date := on_day(row, day, year, field)):
                yield Entry(row, year, date, field, fish)


def _first_block(table: Table, rows: list[Row]) -> list[Row]:
    """A total ends the table, unless it is a subtotal and new days or years follow it."""
    side = ("date", "month", "day") if year_columns(table) else ("year",)
    for total in table.total_rows:
        above = [row for row in rows if row.index < total.index]
        if len(above) == len(rows):
            break
        following = rows[len(above)]
        label = tuple(map(following.text, side))
        seen = {tuple(map(row.text, side)) for row in above}
        if label in seen or not _DAY.search(" ".join(label)):
            message = "All below this total is left out. Pick another block with --cells."
            total.warn("below_total", message)
            return above
    return rows
