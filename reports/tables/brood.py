"""The brood table."""

from assessment.broods import Broods
from assessment.stats.brood import Brood
from reports.formatting import year_span
from reports.selection import Selection
from reports.table import (
    BLANK,
    DECIMAL,
    PROPORTION,
    YEAR,
    Cell,
    Column,
    Result,
    Row,
    Table,
    Value,
)
from reports.tables.parts import Remarks, fish, tidy, without_empty_columns

BROOD_YEAR = Column("brood_year", "Brood year", YEAR)
ESCAPEMENT = fish("escapement", "Escapement")
TOTALS = [
    fish("total_return", "Total return"),
    Column("return_per_spawner", "Return per spawner", DECIMAL),
]


def _totals(broods: Broods, brood: Brood) -> tuple[float | None, float | None]:
    total = broods.total_return(brood)
    return total, total / brood.escapement if total is not None and brood.escapement else None


def _total_cell(total: float | None, brood: Brood) -> Cell:
    if total is None:
        return Cell(None, footnote="The brood is incomplete.")
    # Stored cells are rounded, so they may miss a stored total by a fish each.
    differs = brood.total is not None and abs(total - brood.total) > len(brood.cells)
    return Cell(total, footnote="The total on record, not the sum of the ages." * differs)


def brood(selection: Selection) -> Result:
    """Returns by brood year and total age, with imputed cells marked."""
    broods, runs = selection.assessment.broods, selection.assessment.runs
    table = broods.table
    years = selection.among(each.year for each in table.broods)
    rows: list[list[Value]] = []
    printed, remarks = [], Remarks()
    for each in (each for each in table.broods if each.year in years):
        totals, shares = _totals(broods, each), each.proportions
        spawners = runs[each.year].escapement
        remarks.add(each.year, *spawners.value_caveats)
        ending = (*totals, " ".join(spawners.value_caveats))
        for age, cell in each.cells.items():
            returns = (age, cell.value, cell.imputed, each.year + age, shares.get(age))
            rows.append([each.year, each.escapement, *returns, *ending])
        if not each.cells:
            rows.append([each.year, each.escapement, None, totals[0], False, None, None, *ending])
        cells: list[Value | Cell] = [each.year, each.escapement]
        cells += [Cell(cell.value, shaded=cell.imputed) for cell in each.cells.values()]
        cells += [shares.get(age) for age in table.ages]
        printed.append(Row([*cells, _total_cell(totals[0], each), totals[1]]))

    notes = [
        "A brood returns at each age in its brood year plus that age. A dash is a value that is "
        "not known or is still to come."
    ]
    if any(each.imputed for each in table.broods if each.year in years):
        notes.append("Shaded values are imputed.")
    if table.mean_maturity:
        means = [table.mean_maturity[age] for age in table.ages]
        blanks = [BLANK] * (len(table.ages) + 1)
        printed.append(Row(["Mean", *blanks, *means, BLANK, BLANK], rule_above=True))
        notes.append(
            "The mean is over complete broods with nothing imputed: "
            f"{year_span(table.maturity_years)}."
        )
    if adopted := [
        year for year in broods.returns if broods.adopted(year) and broods.sampled(year)
    ]:
        notes.append(
            f"Returns in {year_span(adopted)} are adopted figures, and may differ from the run by "
            "age that the samples give."
        )
    columns = [
        *(BROOD_YEAR, ESCAPEMENT),
        *(fish(f"age_{age}", str(age), "Return at age") for age in table.ages),
        *(
            Column(f"share_{age}", str(age), PROPORTION, ("Proportion at age",))
            for age in table.ages
        ),
        *TOTALS,
    ]
    long_columns = [
        *(BROOD_YEAR, ESCAPEMENT, fish("total_age", "Total age"), fish("returns", "Returns")),
        *(Column("imputed", "Imputed"), Column("return_year", "Return year", YEAR)),
        *(Column("proportion", "Proportion", PROPORTION), *TOTALS),
        Column("escapement_note", "Note on the escapement"),
    ]
    caption = f"Brood table for {selection.subject()}, brood years {year_span(years) or 'none'}."
    return Result(
        tidy("brood", caption, long_columns, rows),
        [without_empty_columns(Table("brood", caption, columns, printed, notes + remarks.notes))],
    )
