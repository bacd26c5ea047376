"""What the model estimates for each year: abundance and ages."""

from reports.selection import Selection
from reports.table import (
    COUNT,
    DECIMAL,
    PROPORTION,
    SIGNIFICANT,
    Cell,
    Column,
    Result,
    Row,
    Table,
    Value,
)
from reports.tables.fitted import ESS, R_HAT
from reports.tables.parts import YEAR_COLUMN, fish
from reports.tables.state_space.view import Summary, cv, view_of

HEADS = {
    "total_run": "Total run",
    "escapement": "Escapement",
    "recruits": "Recruits",
    "harvest": "Harvest",
    "harvest_rate": "Harvest rate",
    "residual": "Residual",
}
WITH_CV = ("total_run", "escapement", "recruits")
QUANTITY = Column("quantity", "Quantity")
ESTIMATES = (
    *(Column(key, key.title(), SIGNIFICANT) for key in ("median", "lower", "upper")),
    *(Column("cv", "CV", PROPORTION), ESS, R_HAT),
)
CV_NOTE = "Estimates are posterior medians, and a CV is the posterior SD over the posterior mean."


def _estimates(row: Summary) -> list[Value]:
    # A residual's mean can lie at 0, where a CV means nothing.
    spread = None if row["variable"] == "residual" else cv(row)
    return [row["median"], row["q025"], row["q975"], spread, row["ess"], row["r_hat"]]


def abundance(selection: Selection) -> Result:
    """A fit's run, escapement, harvest and harvest rate by year, and recruits by brood year."""
    view = view_of(selection)
    series = {name: view.yearly(name) for name in HEADS}
    years = selection.among(year for each in series.values() for year in each)
    rows: list[list[Value]] = [
        [year, name, *_estimates(each[year])]
        for year in years
        for name, each in series.items()
        if year in each
    ]
    formats = {"harvest_rate": PROPORTION, "residual": DECIMAL}
    shown = [
        YEAR_COLUMN,
        *(Column(name, head, formats.get(name, COUNT)) for name, head in HEADS.items()),
        *(Column(f"{name}_cv", HEADS[name], PROPORTION, ("CV",)) for name in WITH_CV),
    ]
    printed = [
        Row(
            [
                year,
                *(each[year]["median"] if year in each else None for each in series.values()),
                *(cv(series[name][year]) if year in series[name] else None for name in WITH_CV),
            ]
        )
        for year in years
    ]
    caption = f"Annual abundance estimated by the spawner-recruit model for {view.subject}."
    notes = [
        CV_NOTE,
        "Recruits and residuals are by brood year. A dash is a value outside the model's years.",
    ]
    layout = Table("abundance", caption, shown, printed, notes)
    columns = [YEAR_COLUMN, QUANTITY, *ESTIMATES]
    return view.result("abundance", caption, columns, rows, layouts=[layout])


def fitted_ages(selection: Selection) -> Result:
    """A fit's run by year and total age, and the share of each brood that matured at each age."""
    view = view_of(selection)
    ages, rows, layouts = view.data.ages, [], []
    pooled = "Any younger or older fish are pooled with the youngest or oldest age."
    for variable, name, head, words, format in (
        ("run_by_age", "fitted-ages", "Year", "Total run by age", COUNT),
        ("brood_maturity", "fitted-maturity", "Brood year", "Age at maturity", PROPORTION),
    ):
        cells = view.of(variable)
        years = selection.among(year for year, _ in cells)
        printed = []
        for year in years:
            found = [cells[year, age] for age in ages]
            rows += [[variable, *row["labels"], *_estimates(row)] for row in found]
            printed.append(Row([year, *(row["median"] for row in found), *map(cv, found)]))
        if variable == "brood_maturity" and printed and view.of("maturity"):
            found = [view.one("maturity", age) for age in ages]
            means: list[Value | Cell] = [*(row["median"] for row in found), *map(cv, found)]
            printed.append(Row(["Mean (π)", *means], rule_above=True))
        span = "Fish" if format is COUNT else "Proportion of the brood"
        shown = [
            Column("year", head, YEAR_COLUMN.format),
            *(Column(f"age_{age}", f"Age {age}", format, (span,)) for age in ages),
            *(Column(f"cv_{age}", f"Age {age}", PROPORTION, ("CV",)) for age in ages),
        ]
        caption = f"{words} estimated by the spawner-recruit model for {view.subject}."
        notes = [CV_NOTE, "Medians need not add up to their total.", pooled]
        layouts.append(Table(name, caption, shown, printed, notes))
    caption = f"Ages estimated by the spawner-recruit model for {view.subject}."
    columns = [QUANTITY, YEAR_COLUMN, fish("total_age", "Total age"), *ESTIMATES]
    return view.result("fitted-ages", caption, columns, rows, layouts=layouts)
