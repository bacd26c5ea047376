"""Annual figures and ages, as the rows of run tables and brood tables give them."""

import math
from typing import Any

from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.kinds.base import from_file
from fishdb.importers.table import Row, Table
from fishdb.models import AnnualAge, AnnualFigure, Stock

Quantity, Unit = AnnualFigure.Quantity, AnnualAge.Unit
ESCAPEMENT = (
    "esc, spawners, spawner, spawning escapement, total escapement, total spawners, "
    "natural spawners total, escapement estimate, s"
)
PLACE = Field("site", "river, stream, stream name, waterbody, system, location, location id")
INDEX = "index_"
FIGURES = {
    "escapement": Quantity.ESCAPEMENT,
    "harvest": Quantity.HARVEST_BELOW,
    "harvest_above": Quantity.HARVEST_ABOVE,
    "age_sample_size": Quantity.AGE_SAMPLE_SIZE,
}
"""By a run table's field."""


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
