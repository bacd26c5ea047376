"""A long brood table, with a row for each brood year and age."""

from collections import defaultdict
from collections.abc import Iterator

from fishdb.importers.drafts import Draft
from fishdb.importers.fields import simplify
from fishdb.importers.kinds.age_columns import PREFIX, added, age_classes, check_notation, total_age
from fishdb.importers.kinds.annual import Quantity, Unit, annual_age, figure
from fishdb.importers.table import Row, Table
from fishdb.models import Stock


def _classes(table: Table, ages: set[str]) -> dict[str, str]:
    if simplify(table.heading("total_age")) == "totalage" and all(map(str.isdecimal, ages)):
        return {age: f"{PREFIX}{age}:" for age in ages}
    classes = age_classes({age: age for age in ages}, table.options.ages)
    check_notation(table, {name: age for age, name in classes.items()})
    return classes


def returns_by_row(table: Table, stock: Stock, broods: list[tuple[Row, int]]) -> Iterator[Draft]:
    """European ages of one total age, such as 1.3 and 2.2, are added."""
    classes = _classes(table, {row.text("total_age") for row, _ in broods} - {""})
    cells: dict[tuple[int, int], dict[str, Row]] = defaultdict(dict)
    for row, year in broods:
        if name := classes.get(row.text("total_age")):
            first = cells[year, total_age(name)].setdefault(name, row)
            if first.number("returns") != row.number("returns"):
                message = f"This brood year and age are also in row {first.place().row}. Keep one."
                row.error("conflicting_rows", message, "returns")
        elif row.text("total_age"):
            message = "Write every age like 1.3, or every age as a total such as 5."
            row.error("not_an_age", message, "total_age")
        else:
            field = "total_return" if row.text("total_return") else "returns"
            if (total := row.number(field)) is not None:
                yield figure(row, stock, year, Quantity.BROOD_RETURN, total)
    for (year, age), parts in cells.items():
        rows = list(parts.values())
        fish = [row.number("returns") for row in rows]
        if None not in fish:
            flags = [row.flag("imputed") for row in rows]
            imputed = {"imputed": any(flags)} if table.has("imputed") else {}
            yield annual_age(rows[0], stock, year + age, age, added(fish), Unit.FISH, **imputed)
        elif any(fish):
            message = f"Some rows of total age {age} are blank, so it is left unknown."
            rows[fish.index(None)].warn("partial_age", message, "returns")
