"""Annual figures and ages, as the rows of run tables and brood tables give them."""

import math
from typing import Any

from fishdb.importers.choice import choice
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds import age_columns
from fishdb.importers.kinds.base import from_file
from fishdb.importers.table import Row, Table
from fishdb.models import AnnualAge, AnnualFigure, Stock

Quantity, Unit = AnnualFigure.Quantity, AnnualAge.Unit
ESCAPEMENT = (
    "esc, spawners, spawner, spawning escapement, total escapement, total spawners, "
    "natural spawners total, escapement estimate, s"
)
PLACE = Field("site", "river, stream, stream name, waterbody, system, location, location id")


def figure(row: Row, stock: Stock, year: int, quantity: Any, value: float, **more: Any) -> Draft:
    values = {"stock": stock, "year": year, "quantity": quantity.value, "value": value}
    return Draft(
        AnnualFigure, row, {**values, "site": None, "fishery": None, **more}, from_file(row)
    )


def annual_age(
    row: Row, stock: Stock, year: int, age: int, value: float, unit: str, **more: Any
) -> Draft:
    values = {"stock": stock, "year": year, "component": AnnualAge.Component.TOTAL_RUN.value}
    values |= {"total_age": age, "value": value, "unit": str(unit), **more}
    return Draft(AnnualAge, row, values, from_file(row))


def at_weir(table: Table) -> bool:
    """Whether the escapement is the count at the weir, before the harvest above it."""
    net = table.has("weir_count") or "spawn" in table.heading("escapement").lower()
    return table.has("harvest_above") and not net


def harvest_of(row: Row) -> float | None:
    """The harvest below the weir."""
    harvest, run, escapement = map(row.summed, ("harvest", "run", "escapement"))
    if harvest is not None and "total" in row.table.heading("harvest").lower():
        harvest -= row.summed("harvest_above") or 0
    if run is None or escapement is None:
        return harvest
    if not at_weir(row.table):
        escapement += row.summed("harvest_above") or 0
    if harvest is None and run < escapement:
        row.error("invalid", "The run is smaller than the escapement. Correct one.", "run")
    elif harvest is not None and not math.isclose(
        run, escapement + harvest, rel_tol=0.005, abs_tol=1
    ):
        row.warn(
            "total_disagrees", f"Escapement and harvest come to {escapement + harvest:,.0f}.", "run"
        )
    return run - escapement if harvest is None else harvest


def age_unit(table: Table, rows: list[Row]) -> str:
    """What the age columns hold, from what each year's add up to."""
    kinds = set()
    for row in rows if not table.has("age_unit") else ():
        values = [value or 0.0 for ages in age_columns.read_ages(row).values() for value in ages]
        escapement, harvest = row.number("escapement") or 0, harvest_of(row)
        run = escapement + (harvest or 0)
        if not (total := sum(values)):
            continue
        whole = all(value.is_integer() for value in values)
        percent = age_columns.in_percent(table)
        if total < 1.05:
            kinds.add(Unit.PROPORTION.value)
            if total < 0.95:
                row.warn("total_disagrees", f"The ages' proportions come to only {total:.2f}.")
        elif total < 102 and (percent or (total > 98 and not whole)):
            kinds.add("percent")
        elif run > 1000 and abs(total - run) < 0.02 * run:
            kinds.add(Unit.FISH.value)
        elif escapement > 1000 and abs(total - escapement) < 0.02 * escapement:
            raise Refusal(
                "age_unit",
                "These ages add up to the escapement, and not to the run. Map them to ignore, and "
                "import them as annual-ages with the component escapement.",
                row.place().row,
            )
        elif run or total < 5000:
            kinds.add(Unit.SAMPLE.value if not whole or abs(total - 100) >= 2 else "about 100")
    kinds = kinds - {"about 100"} or kinds
    if Unit.FISH in kinds and Unit.SAMPLE in kinds:
        kinds.remove(Unit.SAMPLE)  # Years whose run is not given.
    elif Unit.SAMPLE in kinds:
        kinds -= {"percent"}
    if len(kinds) > 1:
        raise Refusal(
            "age_unit",
            "The ages are proportions in some years and not in others. Add a column age_unit, "
            "with fish, sample or proportion in each row.",
        )
    unit = next(iter(kinds), "about 100").replace("about 100", Unit.SAMPLE)
    if kinds:
        table.say("note", "age_unit", f"The age columns are read as: {unit}.")
    return unit


def run_ages(row: Row, stock: Stock, year: int, unit: str) -> list[Draft]:
    ages = age_columns.read_ages(row)
    stated = row.table.has("age_unit") and choice(row, "age_unit", AnnualAge, field_name="unit")
    if not stated and not any(map(age_columns.added, ages.values())):
        return []  # A row of zeros is how such tables mark a year without samples.
    scale, unit = (0.01, Unit.PROPORTION) if unit == "percent" else (1, stated or unit)
    return [
        annual_age(row, stock, year, age, age_columns.added(values) * scale, unit)
        for age, values in ages.items()
        if any(value is not None for value in values)
    ]
