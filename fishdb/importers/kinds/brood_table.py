"""A brood table: escapement and returns by age, a row a brood year or a row a cell."""

import math
from collections.abc import Iterator

from fishdb.importers import fields as usual
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import age_columns
from fishdb.importers.kinds.annual import ESCAPEMENT, PLACE, Quantity, Unit, annual_age, figure
from fishdb.importers.kinds.annual_exports import export_broods
from fishdb.importers.kinds.base import Export, Kind, map_flag
from fishdb.importers.kinds.brood_returns import Returns
from fishdb.importers.kinds.brood_rows import returns_by_row
from fishdb.importers.scope import by_stock, rows_of_one_site
from fishdb.importers.table import Row, Table
from fishdb.models import AnnualAge, Stock


class BroodTable(Kind):
    name = "brood-table"
    about = "Escapement and returns by brood year"
    model = AnnualAge
    needs = "the brood year, the escapement, and returns by age or in total"
    fields = (
        *(usual.STOCK, usual.SPECIES, PLACE),
        Field("brood_year", "brood, by, byr, brood yr, year, yr"),
        Field("escapement", f"brood year escapement, escapement, {ESCAPEMENT}"),
        *(Field("total_age", "age, age class, european age"), Field("returns"), Field("imputed")),
        Field(
            "total_return",
            "recruits, recruit, recruitment, total returns, total recruits, return, total, sum, "
            "rec, r",
        ),
    )
    template = ("stock", "brood_year", "escapement", "age_4", "age_5", "age_6", "total_return")

    def recognise(self, table: Table, job: Job) -> None:
        age_columns.recognise_ages(table)
        if table.has("returns") and not table.has("total_age", "total_return"):
            table.columns["total_return"] = table.columns.pop("returns")
        elif table.has("total_age") and table.has("total_return") and not table.has("returns"):
            table.columns["returns"] = table.columns.pop("total_return")

    def fits(self, table: Table) -> bool:
        returns = table.has("total_return", "returns") or bool(age_columns.headings(table))
        return table.has("brood_year") and table.has("escapement") and returns

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        age_columns.check_notation(table, age_columns.headings(table))
        _refuse_run_table(table)
        block = rows_of_one_site(table, _first_block(table))
        for stock, rows in by_stock(table, job.directory, block).items():
            broods = [(row, row.year("brood_year")) for row in rows]
            years = [
                (row, year) for row, year in broods if row.require("brood_year", year) and year
            ]
            returns = Returns(table, years)
            years = [(row, year) for row, year in years if job.options.year in (None, year)]
            drafts = list(returns_by_row(table, stock, years)) if table.has("total_age") else []
            for row, year in years:
                if not table.has("total_age"):
                    drafts += _wide(row, stock, year, returns)
                if (escapement := row.number("escapement")) is not None:
                    drafts.append(figure(row, stock, year, Quantity.ESCAPEMENT, escapement))
            faulty = {row.place().row for row in rows if not row.ok}
            yield from (draft for draft in drafts if draft.row not in faulty)

    def export(self, stock: Stock | None) -> Export:
        return export_broods(stock)


def _first_block(table: Table) -> list[Row]:
    """Working sheets often have a second table, of proportions say, below a gap."""
    rows = list(table.rows())
    for position, row in enumerate(rows[1:], 1):
        if row.index > rows[position - 1].index + 1 and not row.text("brood_year").isdigit():
            row.warn(
                "second_table", "All from here down is left out. Pick another block with --cells."
            )
            return rows[:position]
    return rows


def _refuse_run_table(table: Table) -> None:
    """Its ages are those of the year's run, which are other broods' fish."""
    heading = table.heading("brood_year")
    if simplify(heading) in ("year", "yr") and table.columns["brood_year"] not in table.mapped:
        unused = {simplify(table.headings[index]) for index in table.free()}
        recruits = simplify(table.heading("total_return")).startswith(("r", "totalrec"))
        if unused & {"totalrun", "run", "harvest", "catch", "totalharvest"} and not recruits:
            raise Refusal(
                "looks_like_runs",
                "With a harvest or run beside it, this looks like a table by calendar year. "
                f"Import it as run-table, or add {map_flag(heading, 'brood_year')}.",
            )


def _wide(row: Row, stock: Stock, year: int, returns: Returns) -> Iterator[Draft]:
    ages, total = returns.of(row, year), row.number("total_return")
    listed = sum(map(age_columns.added, ages.values()))
    whole = all(age_columns.added(values).is_integer() for values in ages.values())
    one = 0.95 < listed < 1.05 and (not whole or (total or 0) > 2)
    if one or (total and total > 200 and 99 < listed < 101):
        raise Refusal(
            "age_unit", "The ages are proportions. Give numbers of fish.", row.place().row
        )
    adds_up = total is not None and math.isclose(total, listed, rel_tol=0.001, abs_tol=len(ages))
    to_come = [age for age in ages if year + age > returns.latest]
    blank = [age for age, values in ages.items() if None in values]
    for age, values in ages.items():
        # A blank is no fish only where the row's total shows it, and the year has come.
        if age not in blank or (adds_up and age not in to_come):
            yield annual_age(row, stock, year + age, age, age_columns.added(values), Unit.FISH)
        elif any(values):
            row.warn(
                "partial_age", f"Some columns of total age {age} are blank, so it is left unknown."
            )
    if total is None:
        return
    if (adds_up and set(blank) & set(to_come)) or (total == 0 and year > returns.last_brood):
        row.warn(
            "incomplete_brood",
            "This brood has ages still to come, so its total is left out.",
            "total_return",
        )
    else:
        if ages and not blank and not adds_up:
            row.warn(
                "total_disagrees", f"The ages come to {listed:,.0f}, which is used.", "total_return"
            )
        yield figure(row, stock, year, Quantity.BROOD_RETURN, total)
