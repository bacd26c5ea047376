"""Columns headed by an age, in run tables and brood tables."""

import re
from collections import defaultdict

from fishdb.importers.fields import without_remark
from fishdb.importers.table import Row, Table

_HEADING = re.compile(
    r"(?:(?:total[ _]?)?age|a|x|r|p|pct|prop|count_age)?[ _.-]?(\d{1,2})(?:[._,](\d))?\+?", re.I
)
PREFIX = "age:"


def recognise_ages(table: Table) -> None:
    """Takes age_4, x4 and "Age 4" for total ages, and 1.3 or a1.3 for European ones."""
    names = {index: without_remark(table.name_of(index)).strip(" %") for index in table.free()}
    found = {index: match for index, name in names.items() if (match := _HEADING.fullmatch(name))}
    european = any(match[2] for match in found.values())
    for index, match in found.items():
        # Among European ages, a workbook's 1 is 1.0.
        total = int(match[1]) + int(match[2] or 0) + 1 if european else int(match[1])
        name = f"{PREFIX}{total}:{match[1]}.{match[2] or 0}"
        if table.columns.setdefault(name, index) != index:
            table.rivals[f"age {table.headings[index]}"] = [table.columns[name], index]


def has_ages(table: Table) -> bool:
    return any(name.startswith(PREFIX) for name in table.columns)


def read_ages(row: Row) -> dict[int, list[float | None]]:
    """By total age, the values of all its columns. A percentage is read as a fraction."""
    ages = defaultdict(list)
    for name in row.table.columns:
        if name.startswith(PREFIX):
            ages[int(name.split(":")[1])].append(row.fraction(name))
    return dict(ages)


def added(values: list[float | None]) -> float:
    return sum(value or 0.0 for value in values)
