"""Columns headed by a year, in tables of counts and of survey estimates."""

import datetime
import re

from fishdb.importers.table import Table
from fishdb.models.base import EARLIEST_YEAR

_YEAR = re.compile(
    r"(?:x|y|yr|year)?[ _]?(\d{4})(?:[.,]0+)?"
    r"(?:[ _](?:daily|count|number|fish)| ?\(?[a-rt-z*†]\)?)?",
    re.I,
)
"""A year as a heading, perhaps with a footnote mark."""


def year_headings(table: Table) -> dict[int, str]:
    found = {i: match[1] for i in table.free() if (match := _YEAR.fullmatch(table.name_of(i)))}
    if len(found) > 1 and all(year.endswith("00") for year in found.values()):
        return {}  # Hours of the day: 1800, 1900, 2000.
    latest = datetime.date.today().year + 1
    return {i: year for i, year in found.items() if EARLIEST_YEAR <= int(year) <= latest}


def year_columns(table: Table) -> dict[int, str]:
    return {int(field): field for field in table.columns if field.isdigit()}
