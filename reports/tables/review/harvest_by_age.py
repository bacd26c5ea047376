"""Harvest and escapement by European age, from the run and its harvest rates."""

from collections import defaultdict
from dataclasses import astuple

from assessment.stats import harvest_by_age as stats
from assessment.stats.ages import Age
from fishdb.models import AgeClassRun, AnnualFigure
from reports.selection import Selection
from reports.table import COUNT, Column, Format, Result, Row, Table, Value
from reports.tables.parts import YEAR_COLUMN, tidy

SHARE = Format("number", 3)
QUANTITIES = [
    Column("run", "Total run", COUNT),
    Column("harvest_rate", "Harvest rate (percent)", Format("percent")),
    Column("harvest", "Harvest", COUNT),
    Column("harvest_proportion", "Proportions of the harvest", SHARE),
    Column("mixed_harvest_proportion", "Proportions of the harvest of all stocks", SHARE),
    Column("escapement", "Escapement", COUNT),
    Column("escapement_proportion", "Proportions of the escapement", SHARE),
]
NOTES = {
    "harvest": "Each age's run times its harvest rate. Totals may differ from the harvest on "
    "record.",
    "mixed_harvest_proportion": "Each age's proportion of this stock's harvest, times the stock's "
    "share of the mixed harvest.",
    "escapement_proportion": "Each age's escapement is its run less its harvest.",
}


def harvest_by_age(selection: Selection) -> Result:
    """Harvest and escapement by European age, from stored runs and harvest rates by age."""
    records = selection.assessment.records
    stored: dict[int, dict[Age, tuple[float, float]]] = defaultdict(dict)
    for row in AgeClassRun.objects.filter(stock=records.stock):
        stored[row.year][Age(row.freshwater_age, row.ocean_age)] = row.total_run, row.harvest_rate
    years = selection.among(stored)
    splits = {}
    for year in years:
        share = records.figure(year, AnnualFigure.Quantity.STOCK_SHARE)
        by_age, total = stats.harvest_by_age(stored[year], share.value if share else None)
        splits[year] = {str(age): split for age, split in by_age.items()} | {"all": total}

    ages = [str(age) for age in sorted({age for year in years for age in stored[year]})]
    subject, layouts = selection.subject(years), []
    for quantity in QUANTITIES:
        key, format = quantity.key, quantity.format
        values = {
            year: [getattr(splits[year].get(age), key, None) for age in (*ages, "all")]
            for year in years
        }
        if key == "escapement" or all(row[-1] is None for row in values.values()):
            continue
        columns = [
            YEAR_COLUMN,
            *(Column(f"age_{age}", age, format, ("Age",)) for age in ages),
            Column("all", "All", format),
        ]
        rows = [Row([year, *row]) for year, row in values.items()]
        name, caption = f"harvest-by-age-{key}", f"{quantity.head} by age for {subject}."
        notes = [NOTES[key]] if key in NOTES else []
        layouts.append(Table(name.replace("_", "-"), caption, columns, rows, notes))
    long: list[list[Value]] = [
        [year, age, *astuple(each)] for year in years for age, each in splits[year].items()
    ]
    columns = [YEAR_COLUMN, Column("age", "Age"), *QUANTITIES]
    caption = f"Run, harvest and escapement by age for {subject}."
    return Result(tidy("harvest-by-age", caption, columns, long), layouts)
