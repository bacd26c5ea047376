"""A run table's ages, which may be proportions, percentages, sampled fish or the whole run."""

import math
from collections import Counter

from fishdb.importers.choice import choice
from fishdb.importers.drafts import Draft
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds import age_columns
from fishdb.importers.kinds.annual import Unit, annual_age, at_weir, harvest_of
from fishdb.importers.table import Row, Table
from fishdb.models import AnnualAge, Stock

LARGEST_SAMPLE = 1000
"""Up to this many fish, ages that add up to the run may still be a sample."""
_PERCENT, _ESCAPEMENT = "percent", "escapement"
_ONE, _SEVERAL = "one", "several"
"""Sums that fit a sample as well as shares or a small run, so that other years decide."""


def _year_unit(row: Row) -> str:
    """What one year's ages look like, by their sum. Empty if it does not tell."""
    values = [value or 0.0 for ages in age_columns.read_ages(row).values() for value in ages]
    total, whole = sum(values), all(value.is_integer() for value in values)
    escapement, harvest = row.number("escapement"), harvest_of(row)
    above = 0 if at_weir(row.table) else row.summed("harvest_above") or 0
    if not total:
        return ""
    if total < 1.05:
        if total < 0.95:
            row.warn("total_disagrees", f"The ages' proportions come to only {total:.2f}.")
        return _ONE if whole else Unit.PROPORTION
    if total < 102 and (age_columns.in_percent(row.table) or (total > 98 and not whole)):
        return _PERCENT
    run = (escapement or 0) + (harvest or 0) + above
    if math.isclose(total, run, rel_tol=0.02):
        return Unit.FISH if run > LARGEST_SAMPLE else _SEVERAL
    if total > LARGEST_SAMPLE and math.isclose(total, escapement or 0, rel_tol=0.02):
        return _ESCAPEMENT
    if whole and abs(total - 100) < 2:
        return _SEVERAL
    known = escapement is not None and (harvest is not None or not row.table.has("harvest", "run"))
    return Unit.SAMPLE if known or total < LARGEST_SAMPLE else ""


def age_unit(table: Table, rows: list[Row]) -> str:
    """What the age columns hold. A sample may match its run by chance, so most years decide."""
    looks = {row: _year_unit(row) for row in rows if not table.has("age_unit")}
    years = Counter(looks.values())
    counts = max((Unit.SAMPLE, Unit.FISH, _ESCAPEMENT), key=years.__getitem__)
    if counts == _ESCAPEMENT:
        raise Refusal(
            "age_unit",
            "These ages add up to the escapement, and not to the run. Map them to ignore, and "
            "import them as annual-ages with the component escapement.",
        )
    units = [unit for unit in (counts, _PERCENT, Unit.PROPORTION) if years[unit]]
    if Unit.SAMPLE in units and _PERCENT in units:
        units.remove(_PERCENT)  # Weighted samples of about 100 fish.
    if len(units) > 1 or (years[_SEVERAL] and Unit.PROPORTION in units):
        raise Refusal(
            "age_unit",
            "The ages are proportions in some years and not in others. Add a column age_unit, "
            "with fish, sample or proportion in each row.",
        )
    unit = units[0] if units else Unit.PROPORTION if years[_ONE] > years[_SEVERAL] else Unit.SAMPLE
    for row in (row for row in looks if (unit, looks[row]) == (Unit.FISH, Unit.SAMPLE)):
        row.warn("total_disagrees", "These ages are read as the run, but do not add up to it.")
    if any(years):
        table.say("note", "age_unit", f"The age columns are read as: {unit}.")
    return unit


def run_ages(row: Row, stock: Stock, year: int, unit: str) -> list[Draft]:
    ages = age_columns.read_ages(row)
    stated = row.table.has("age_unit") and choice(row, "age_unit", AnnualAge, field_name="unit")
    if not stated and not any(map(age_columns.added, ages.values())):
        return []  # A row of zeros is how such tables mark a year without samples.
    scale, unit = (0.01, Unit.PROPORTION) if unit == _PERCENT else (1, stated or unit)
    return [
        annual_age(row, stock, year, age, age_columns.added(values) * scale, unit)
        for age, values in ages.items()
        if any(value is not None for value in values)
    ]
