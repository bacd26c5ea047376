"""Annual figures by age, as they are stored."""

from collections.abc import Mapping, Sequence

from fishdb.models import AnnualAge
from reports.selection import Selection
from reports.table import COUNT, DECIMAL, Cell, Column, Result, Row, Table
from reports.tables.parts import (
    COMPONENT,
    NOTE,
    YEAR_COLUMN,
    Remarks,
    fish,
    in_years,
    tidy,
    without_empty_columns,
)

Unit = AnnualAge.Unit
COLUMNS = [
    *(YEAR_COLUMN, COMPONENT, fish("total_age", "Total age")),
    *(Column("value", "Value", DECIMAL), Column("unit", "Unit"), Column("imputed", "Imputed")),
    *(Column("source", "Source"), NOTE),
]
UNITS = {
    Unit.FISH: "numbers of fish",
    Unit.PROPORTION: "proportions",
    Unit.SAMPLE: "counts in a sample",
}


def _layout(selection: Selection, part: str, stored: Mapping[int, Sequence[AnnualAge]]) -> Table:
    ages = sorted({row.total_age for rows in stored.values() for row in rows})
    remarks, printed = Remarks(), []
    for year, rows in stored.items():
        format = DECIMAL if rows[0].unit == Unit.PROPORTION else COUNT
        cells = {row.total_age: Cell(row.value, format, row.note, row.imputed) for row in rows}
        whole = getattr(selection.assessment.runs[year], part)
        remarks.add(year, *whole.value_caveats)
        printed.append(Row([year, whole.value, *map(cells.get, ages)]))
    notes = [
        in_years(f"The figures by age are {words}.", years)
        for unit, words in UNITS.items()
        if (years := [year for year, rows in stored.items() if rows[0].unit == unit])
    ]
    if any(row.imputed for rows in stored.values() for row in rows):
        notes.append("Shaded values are imputed.")
    head = AnnualAge.Component(part).label
    columns = [
        *(YEAR_COLUMN, fish(part, head)),
        *(fish(f"age_{age}", str(age), "Total age") for age in ages),
    ]
    name = f"annual-ages-{part}".replace("_", "-")
    caption = f"{head} by total age for {selection.subject(stored)}."
    return without_empty_columns(Table(name, caption, columns, printed, [*notes, *remarks.notes]))


def annual_ages(selection: Selection) -> Result:
    """Stored figures by total age, for the harvest, the escapement and the run."""
    stored = selection.assessment.broods.stored
    years = selection.among(year for year, _ in stored)
    parts = {
        part: {year: stored[year, part] for year in years if (year, part) in stored}
        for part in reversed(AnnualAge.Component.values)
    }
    long = (
        [getattr(row, column.key) for column in COLUMNS]
        for by_year in parts.values()
        for rows in by_year.values()
        for row in rows
    )
    caption = f"Annual figures by total age for {selection.subject(years)}."
    layouts = [_layout(selection, part, by_year) for part, by_year in parts.items() if by_year]
    return Result(tidy("annual-ages", caption, COLUMNS, long), layouts)
