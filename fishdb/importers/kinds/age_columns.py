"""Columns headed by an age, in run tables and brood tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Container

from fishdb.importers.fields import REMARK
from fishdb.importers.findings import Refusal
from fishdb.importers.table import Row, Table
from fishdb.importers.values.ages import looks_gilbert_rich

_HEADING = re.compile(
    r"(?:(?:recruits?|returns?|run|pct|prop|count)[ _.]?)?(?:(?:total[ _]?)?age|[axrp])?[ _.-]?"
    r"(\d{1,2})(?:[._,](\d))?\+?(?:[ _](?:recruits?|returns?|run|fish|pct|prop))?",
    re.I,
)
PREFIX = "age:"
OLDEST_TOTAL_AGE = 10
"""A heading such as 12 is age 1.2."""


def recognise_ages(table: Table) -> None:
    """Takes age_4, x4 and "Age 4" for total ages, and 1.3, a1.3 or 13 for European ones."""
    names = {index: REMARK.sub("", table.name_of(index)).strip(" %") for index in table.free()}
    found = {index: match for index, name in names.items() if (match := _HEADING.fullmatch(name))}
    ages = {index: (match[1], match[2]) for index, match in found.items()}
    pointed = {index: age for index, age in ages.items() if age[1]}
    if pointed and any(int(first) > 3 for first, second in ages.values() if not second):
        ages = pointed  # The others are the same fish again, by total age.
    elif not pointed and _lack_their_point([first for first, _ in ages.values()]):
        ages = {index: (first.zfill(2)[0], first[-1]) for index, (first, _) in ages.items()}
    paired = any(second for _, second in ages.values())
    for index, (first, second) in ages.items():
        # Among European ages, a workbook's 1 is 1.0.
        total = int(first) + int(second or 0) + 1 if paired else int(first)
        total = int(first) if table.options.ages == "gilbert-rich" else total
        name = f"{PREFIX}{total}:{first}.{second or 0}"
        if table.columns.setdefault(name, index) != index:
            table.rivals[f"age {table.headings[index]}"] = [table.columns[name], index]


def _lack_their_point(ages: list[str]) -> bool:
    if "8" in ages or "9" in ages:
        return False  # Total ages that run on into two figures.
    return any(int(age) > OLDEST_TOTAL_AGE or age[:-1] == "0" for age in ages)


def check_notation(table: Table) -> None:
    names = [name for name in table.columns if name.startswith(PREFIX)]
    pairs = Counter((int(name[-3]), int(name[-1])) for name in names)
    if not table.options.ages and looks_gilbert_rich(pairs):
        raise Refusal(
            "age_notation",
            f'Ages such as "{table.heading(names[0])}" look like Gilbert-Rich notation. '
            "Say --ages gilbert-rich, or --ages european if they are not.",
        )
    if padded := [name for name in names if re.search(r"(?<![\d.])0\d", table.heading(name))]:
        message = f"Read as European age {padded[0][-3:]}. For total ages, leave out the 0."
        table.say("warning", "age_notation", message, padded[0])


def in_percent(table: Table) -> bool:
    headings = [table.heading(name) for name in table.columns if name.startswith(PREFIX)]
    return any(re.search("%|pct|percent", heading, re.I) for heading in headings)


def has_ages(table: Table) -> bool:
    return any(name.startswith(PREFIX) for name in table.columns)


def read_ages(row: Row, without: Container[str] = ()) -> dict[int, list[float | None]]:
    """By total age, the values of all its columns. A percentage is read as a fraction."""
    ages = defaultdict(list)
    for name in row.table.columns:
        if name.startswith(PREFIX) and name not in without:
            ages[int(name.split(":")[1])].append(row.fraction(name))
    return dict(ages)


def added(values: list[float | None]) -> float:
    return sum(value or 0.0 for value in values)
