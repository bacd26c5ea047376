"""A run table: escapement, harvest, indices and ages, a row a year."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import age_columns
from fishdb.importers.kinds.base import Export, Kind, from_file, of_stock
from fishdb.importers.kinds.plain import choice
from fishdb.importers.scope import by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import AnnualAge, AnnualFigure, Site, Stock

Quantity, Unit = AnnualFigure.Quantity, AnnualAge.Unit
INDEX = "index_"
LARGEST_CV = 3
_FIGURES = {
    "escapement": Quantity.ESCAPEMENT,
    "harvest": Quantity.HARVEST_BELOW,
    "harvest_above": Quantity.HARVEST_ABOVE,
    "age_sample_size": Quantity.AGE_SAMPLE_SIZE,
}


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


class RunTable(Kind):
    name = "run-table"
    about = "Escapement, harvest, indices and ages by year"
    model = AnnualFigure
    needs = "the year and the escapement"
    fields = (
        *(usual.STOCK, usual.SPECIES, usual.YEAR),
        Field("escapement", "esc, spawners, spawning escapement"),
        Field("escapement_cv", "cv escapement, cv e, cv esc"),
        Field("harvest", "harvest below, hbelow, hb, total harvest, catch"),
        Field("harvest_cv", "cv harvest, cv h"),
        Field("harvest_above", "habove, ha"),
        Field("harvest_above_cv"),
        Field("weir_count"),
        Field("run", "total run"),
        Field("age_sample_size", "efn, effective sample size, ess"),
        Field("age_unit"),
    )
    template = (
        *("stock", "year", "escapement", "escapement_cv", "harvest", "harvest_cv"),
        *("age_4", "age_5", "age_6"),
    )

    def recognise(self, table: Table, job: Job) -> None:
        age_columns.recognise_ages(table)
        for index in table.free():
            if re.fullmatch(
                rf"{INDEX}.+(?<![_. ]cv)(?<![_. ]se)", name := table.name_of(index), re.I
            ):
                table.columns[INDEX + name[len(INDEX) :]] = index
        # An error column follows its number's column, whatever that is called: DS.cv, cv.w.
        for field, index in list(table.columns.items()):
            bases = (simplify(field), simplify(table.headings[index]))
            for error in ("cv", "se"):
                names = {name for base in bases for name in (base + error, error + base)}
                for other in table.free():
                    if simplify(table.name_of(other)) in names:
                        table.columns.setdefault(f"{field}_{error}", other)

    def fits(self, table: Table) -> bool:
        indexed = any(field.startswith(INDEX) for field in table.columns)
        return table.has("year") and (table.has("escapement", "weir_count") or indexed)

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        indices = [
            f for f in table.columns if f.startswith(INDEX) and not f.endswith(("_cv", "_se"))
        ]
        if not table.has("harvest", "run"):
            table.say("warning", "no_column", "No column gives the harvest. Name one with --map.")
        for stock, rows in by_stock(table, job.directory).items():
            dated = dated_rows(table, rows)
            unit = _age_unit(table, [each.row for each in dated])
            for row, year, _ in dated:
                drafts = []
                for field in (*_FIGURES, "weir_count", *indices):
                    value = _harvest(row) if field == "harvest" else row.number(field)
                    if value is None:
                        continue
                    quantity = _FIGURES.get(field, Quantity.COUNT)
                    more: dict[str, Any] = {"se": _se(row, field, value)}
                    if field in indices:
                        more["site"] = job.directory.site(
                            stock, field[len(INDEX) :], Site.Role.INDEX
                        )
                    elif field == "weir_count" or (field == "escapement" and _at_weir(table)):
                        quantity = Quantity.COUNT
                        more["site"] = job.directory.site(stock, job.options.site)
                    drafts.append(figure(row, stock, year, quantity, value, **more))
                drafts += _ages(row, stock, year, unit)
                yield from drafts if row.ok else ()

    def export(self, stock: Stock | None) -> Export:
        """The stored annual figures. The season total of a lone site is `weir_count`."""
        years: dict[tuple[str, int], dict[str, Any]] = defaultdict(dict)
        names = {quantity.value: field for field, quantity in _FIGURES.items()}
        figures = of_stock(AnnualFigure.objects.exclude(value=None), stock)
        counting = Site.objects.filter(role=Site.Role.COUNT).values_list("stock_id", flat=True)
        sites = list(counting)
        for each in figures.select_related("stock", "site"):
            field = names.get(each.quantity)
            if each.site and each.site.role == Site.Role.INDEX:
                field = INDEX + each.site.name
            elif each.site and sites.count(each.stock_id) == 1:
                field = "weir_count"
            if field:
                years[each.stock.slug, each.year][field] = each.value
                if each.se is not None:
                    years[each.stock.slug, each.year][f"{field}_se"] = each.se
        ages = of_stock(AnnualAge.objects.filter(component=AnnualAge.Component.TOTAL_RUN), stock)
        for age in ages.select_related("stock"):
            years[age.stock.slug, age.year] |= {
                f"age_{age.total_age}": age.value,
                "age_unit": age.unit,
            }
        # Both columns are always there, since `escapement` alone can mean the count at the weir.
        fields = ["escapement", "weir_count", "harvest"]
        fields += sorted({field for row in years.values() for field in row} - set(fields))
        return ["stock", "year", *fields], (
            [*key, *map(years[key].get, fields)] for key in sorted(years)
        )


def _at_weir(table: Table) -> bool:
    return table.has("harvest_above") and not table.has("weir_count")


def _harvest(row: Row) -> float | None:
    harvest, run, escapement = map(row.number, ("harvest", "run", "escapement"))
    if run is None or escapement is None:
        return harvest
    if harvest is None and run < escapement:
        row.error("invalid", "The run is smaller than the escapement. Correct one.", "run")
    elif harvest is not None and not math.isclose(
        run, escapement + harvest, rel_tol=0.005, abs_tol=1
    ):
        row.warn(
            "total_disagrees", f"Escapement and harvest come to {escapement + harvest:,.0f}.", "run"
        )
    return run - escapement if harvest is None else harvest


def _se(row: Row, field: str, value: float) -> float | None:
    cv = row.fraction(f"{field}_cv")
    if cv is not None and cv > LARGEST_CV:
        row.error(
            "invalid", "Give a CV as a fraction, such as 0.05, or add a % sign.", f"{field}_cv"
        )
    return row.number(f"{field}_se") if cv is None else cv * value


def _age_unit(table: Table, rows: list[Row]) -> str:
    """What the age columns hold, from what each year's add up to."""
    kinds = set()
    for row in rows if not table.has("age_unit") else ():
        values = [value or 0.0 for ages in age_columns.read_ages(row).values() for value in ages]
        run = (row.number("escapement") or 0) + (_harvest(row) or 0)
        if not (total := sum(values)):
            continue
        whole = all(value.is_integer() for value in values)
        if abs(total - 1) < 0.05:
            kinds.add(Unit.PROPORTION.value)
        elif abs(total - 100) < 2 and not whole:
            kinds.add("percent")
        elif run > 1000 and abs(total - run) < 0.02 * run:
            kinds.add(Unit.FISH.value)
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


def _ages(row: Row, stock: Stock, year: int, unit: str) -> list[Draft]:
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
