"""Finds the headings among a sheet's titles, and joins those that take two rows."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from fishdb.importers.reading.sheet import Cell, Sheet, as_text
from fishdb.importers.table import Table
from fishdb.importers.values.numbers import is_missing

HEADING_SEARCH = 60
"""How many rows may lie above the headings."""


def joined(upper: Sequence[Cell], lower: Sequence[Cell]) -> list[str]:
    """Such as "Coho Daily" and "Coho Cum". Empty unless the lower row is all words."""
    words = [cell for cell in lower if not is_missing(cell)]
    if not words or not all(isinstance(c, str) and not re.search(r"\d", c) for c in words):
        return []
    headings, span = [], ""
    for above, below in zip_longest(map(as_text, upper), map(as_text, lower), fillvalue=""):
        span = above or (span if below else "")
        headings.append(span if below == span else f"{span} {below}".strip())
    return headings


def best_table(
    sheet: Sheet, make: Callable[[int, Sequence[str]], Table], fits: Callable[[Table], bool]
) -> Table | None:
    """The first row that will do as headings, or else the one that comes nearest."""
    misfits: list[Table] = []
    for index, row in enumerate(sheet.rows[:HEADING_SEARCH]):
        if all(cell == "" for cell in row):
            continue
        tables = [make(index, ())]
        below = sheet.rows[index + 1] if index + 1 < len(sheet.rows) else []
        if (headings := joined(row, below)) and fits(both := make(index + 1, headings)):
            tables = [both, *tables, make(index + 1, ())]
        if fitting := [each for each in tables if fits(each) and not _is_data(each, misfits)]:
            return max(fitting, key=lambda table: len(table.columns))
        misfits += tables
    return max(misfits, key=_nearness, default=None)


def _is_data(table: Table, above: list[Table]) -> bool:
    """A row such as "Sockeye, 1996, 17260" must not stand in for headings that fell short."""
    has_numbers = any(table.headings[index].isdigit() for index in table.free())
    if not has_numbers or any(map(str.isdigit, table.columns)):  # Years may head columns.
        return False
    return any(_nearness(each)[0] >= _nearness(table)[0] for each in above)


def _nearness(table: Table) -> tuple[int, int]:
    """Numbers in a row of data can pass for ages or years, so only words count."""
    words = {i for i, heading in enumerate(table.headings) if any(map(str.isalpha, heading))}
    return len(words.intersection(table.columns.values())) + len(table.rivals), len(words)
