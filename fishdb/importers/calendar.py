"""Gives rows their dates and years, and picks out those dated in the wrong year."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fishdb.importers.findings import Refusal
from fishdb.importers.table import Row, Table
from fishdb.importers.values.dates import Day, day_order, month_number, parse_day
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

STRAY_SHARE, MAIN_SHARE = 0.02, 0.6
"""A year with one row, or this few, is a slip in a file that is so largely of one other year."""


class Dated(NamedTuple):
    row: Row
    year: int
    date: datetime.date | None


def has_dates(table: Table) -> bool:
    return table.has("date", "day_of_year") or (table.has("month") and table.has("day"))


class DayReader:
    """Reads one column of dates."""

    def __init__(self, table: Table, rows: Sequence[Row], field: str = "date") -> None:
        self.field = field
        cells = (cell for row in rows if (cell := row.raw(field)) is not None)
        try:
            order = table.options.date_order or day_order(cells)
        except Refusal as refusal:
            # Going on would only give errors that follow from this one.
            raise Refusal(refusal.code, f"In column {table.label(field)}: {refusal}") from None
        self.parse = lambda cell: parse_day(cell, order)

    def day(self, row: Row) -> Day | None:
        if self.field == "date" and not row.table.has("date") and row.table.has("month"):
            month, day = month_number(row.text("month")) or row.whole("month"), row.whole("day")
            return None if month is None or day is None else Day(None, month, day)
        return row.read(self.field, self.parse)

    def date(self, row: Row, year: int | None) -> datetime.date | None:
        """The row's date, in `year` if it names none."""
        day = self.day(row)
        return day and on_day(row, day, year if day.year is None else day.year, self.field)


def on_day(row: Row, day: Day, year: int | None, field: str = "date") -> datetime.date | None:
    if year is None:
        row.error("no_year", "This date has no year. Fill in the year, or give --year.", field)
        return None
    try:
        if EARLIEST_YEAR <= year <= LATEST_YEAR:
            return datetime.date(year, day.month, day.day)
    except (ValueError, OverflowError):
        pass
    row.error("not_a_date", f"There is no such day in {year}, or no such year. Correct it.", field)
    return None


def year_elsewhere(table: Table) -> int | None:
    """The year that the user gave, or the only one in the sheet's name or titles."""
    if table.options.year:
        return table.options.year
    for where, text in (("name", table.sheet.name), ("title", table.titles)):
        if len(years := set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text))) == 1:
            year = int(years.pop())
            table.say("note", "year_from_title", f"The year {year} is from the sheet's {where}.")
            return year
    return None


def day_in(row: Row, reader: DayReader, year: int | None) -> Day | None:
    if row.table.has("date") or (row.table.has("month") and row.table.has("day")):
        return reader.day(row)
    if (ordinal := row.whole("day_of_year")) is None or year is None:
        return None
    if not 1 <= ordinal <= 366:
        row.error("not_a_date", "A day of the year is 1 to 366.", "day_of_year")
        return None
    date = datetime.date(year, 1, 1) + datetime.timedelta(ordinal - 1)
    return Day(date.year, date.month, date.day)


def _main_year(reader: DayReader, rows: Sequence[Row]) -> int | None:
    """The year of nearly all the dates, if there is one."""
    years = Counter(day.year for row in rows if (day := reader.day(row)))
    return next((y for y, n in years.items() if n >= (1 - STRAY_SHARE) * years.total()), None)


def _typed_without_year(table: Table, reader: DayReader, rows: Sequence[Row]) -> bool:
    """A spreadsheet gives "13 Jun" the year in which it was typed."""
    named = re.fullmatch(r"(19|20)\d\d", table.sheet.name)
    if not table.has("date") or not (named or table.has("year")):
        return False
    typed = {day.year for row in rows if (day := reader.day(row))}
    if len(typed) != 1 or (year := typed.pop()) is None:
        return False
    if named and not table.has("year") and year != int(named[0]):
        raise Refusal(
            "year_disagrees",
            f"The sheet is named {named[0]}, but its dates are of {year}. Correct one of them.",
        )
    if len({row.year() for row in rows} - {None, year}) < 2:
        return False
    message = f"Every date is of {year}, so its year is taken from the year column."
    table.say("warning", "year_from_column", message, "date")
    return True


def _dated(table: Table, rows: Sequence[Row], undated: bool) -> Iterator[Dated]:
    reader = DayReader(table, rows)
    main = _main_year(reader, rows) if undated and not table.has("year") else None
    elsewhere = cache(lambda: table.options.year or main or year_elsewhere(table))
    yearless = _typed_without_year(table, reader, rows)
    for row in rows:
        year = row.year()
        day = day_in(row, reader, year or (elsewhere() if table.has("day_of_year") else None))
        if day and yearless:
            day = day._replace(year=None)
        if row.ok and year is None:
            year = day.year if day and day.year is not None else elsewhere()
            if year is None and not table.has("year") and (day or not table.has("date")):
                raise Refusal("no_year", "Nothing here gives the year. Give it with --year.")
        if day and day.year not in (None, year) and row.ok:
            row.error(
                "year_disagrees", f"The year column says {year}. Correct one of them.", "date"
            )
        date = on_day(row, day, year) if day and row.ok else None
        row.require("date" if has_dates(table) else "year", year)
        # A faulty row goes on under a stand-in year, so that its other errors are found too.
        yield Dated(row, year or 0, date)


def dated_rows(table: Table, rows: Sequence[Row], *, keep_strays: bool = False) -> list[Dated]:
    """The rows of the years wanted. A stray is left out.

    With `keep_strays` it is kept undated in the main year instead, as is a row without a date.
    """
    dated = list(_dated(table, rows, keep_strays))
    years = Counter(each.year for each in dated if each.row.ok)
    main, wanted = max(years, key=years.__getitem__, default=0), table.options.year
    strays = set()
    if not table.has("year") and years[main] >= MAIN_SHARE * len(dated) and wanted in (None, main):
        strays = {
            y for y, n in years.items() if y != main and n <= max(1, STRAY_SHARE * len(dated))
        }
    kept, today = [], datetime.date.today()
    for each in dated:
        row = each.row
        if row.ok and each.year in strays:
            fate = f"kept in {main} without a date" if keep_strays else "left out"
            advice = f"Correct it, or import it with --year {each.year} if it is right."
            row.warn(
                "stray_year", f"This file is of {main}, so the row is {fate}. {advice}", "date"
            )
            kept += [Dated(row, main, None)] * keep_strays
        elif row.ok and wanted and each.year != wanted:
            row.warn("other_year", f"This row is not of {wanted}, and is left out.", "date")
        else:
            if each.date and each.date > today:
                row.warn("future_date", "This date is in the future.", "date")
            kept.append(each)
    return kept
