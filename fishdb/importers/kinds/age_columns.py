"""Columns headed by an age, in run tables and brood tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Container
from typing import TypeVar

from fishdb.importers.fields import REMARK
from fishdb.importers.findings import Refusal
from fishdb.importers.table import Row, Table
from fishdb.importers.values.ages import looks_gilbert_rich

_HEADING = re.compile(
    r"(?:(?:recruits?|returns?|run|pct|prop|count)[ _.]?)?(?:(?:total[ _]?)?age|[axrp])?[ _.-]?"
    r"(\d{1,2})(?:[._,](\d))?\+?(?:[ _](?:recruits?|returns?|run|fish|pct|prop))?",
    re.I,
)
K = TypeVar("K")
PREFIX = "age:"
OLDEST_TOTAL_AGE = 10
"""A heading such as 12 is age 1.2."""


def age_classes(names: dict[K, str], notation: str) -> dict[K, str]:
    """Takes age_4, x4 and "Age 4" for total ages, and 1.3, a1.3 or 13 for European ones.

    A class is named for its total age and its two parts, as in age:5:1.3.
    """
    found = {key: match for key, name in names.items() if (match := _HEADING.fullmatch(name))}
    ages = {key: (match[1], match[2]) for key, match in found.items()}
    pointed = {key: age for key, age in ages.items() if age[1]}
    if pointed and any(int(first) > 3 for first, second in ages.values() if not second):
        ages = pointed  # The others are the same fish again, by total age.
    elif not pointed and _lack_their_point([first for first, _ in ages.values()]):
        ages = {key: (first.zfill(2)[0], first[-1]) for key, (first, _) in ages.items()}
    european = notation != "gilbert-rich" and any(second for _, second in ages.values())
    classes = {}
    for key, (first, second) in ages.items():
        # Among European ages, a workbook's 1 is 1.0.
        total = int(first) + int(second or 0) + 1 if european else int(first)
        classes[key] = f"{PREFIX}{total}:{first}.{second or 0}"
    return classes


def total_age(age_class: str) -> int:
    return int(age_class.split(":")[1])


def recognise_ages(table: Table) -> None:
    names = {index: REMARK.sub("", table.name_of(index)).strip(" %") for index in table.free()}
    for index, name in age_classes(names, table.options.ages).items():
        if table.columns.setdefault(name, index) != index:
            table.rivals[f"age {table.headings[index]}"] = [table.columns[name], index]


def _lack_their_point(ages: list[str]) -> bool:
    if "8" in ages or "9" in ages:
        return False  # Total ages that run on into two figures.
    return any(int(age) > OLDEST_TOTAL_AGE or age[:-1] == "0" for age in ages)


def headings(table: Table) -> dict[str, str]:
    """By age class."""
    return {name: table.heading(name) for name in table.columns if name.startswith(PREFIX)}


def check_notation(table: Table, written: dict[str, str]) -> None:
    """`written` gives each age class as the file spells it."""
    pairs = Counter((int(name[-3]), int(name[-1])) for name in written)
    if not table.options.ages and looks_gilbert_rich(pairs):
        raise Refusal(
            "age_notation",
            f'Ages such as "{max(written.values())}" look like Gilbert-Rich notation. '
            "Say --ages gilbert-rich, or --ages european if they are not.",
        )
    if padded := [name for name, text in written.items() if re.search(r"(?<![\d.])0\d", text)]:
        message = f"Read as European age {padded[0][-3:]}. For total ages, leave out the 0."
        table.say("warning", "age_notation", message, padded[0])


def in_percent(table: Table) -> bool:
    return any(re.search("%|pct|percent", heading, re.I) for heading in headings(table).values())


def read_ages(row: Row, without: Container[str] = ()) -> dict[int, list[float | None]]:
    """By total age, the values of all its columns. A percentage is read as a fraction."""
    ages = defaultdict(list)
    for name in row.table.columns:
        if name.startswith(PREFIX) and name not in without:
            ages[total_age(name)].append(row.fraction(name))
    return dict(ages)


def added(values: list[float | None]) -> float:
    return sum(value or 0.0 for value in values)
