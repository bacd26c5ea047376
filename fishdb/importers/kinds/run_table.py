"""A run table: escapement, harvest, indices and ages, a row a year."""

import re
from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import IGNORE, Field, simplify, words
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import age_columns
from fishdb.importers.kinds.annual import (
    ESCAPEMENT,
    FIGURES,
    INDEX,
    PLACE,
    Quantity,
    at_weir,
    figure,
    harvest_of,
)
from fishdb.importers.kinds.annual_exports import export_runs
from fishdb.importers.kinds.base import Export, Kind, map_flag
from fishdb.importers.kinds.errors_beside import recognise_errors, standard_error
from fishdb.importers.kinds.run_ages import age_unit, run_ages
from fishdb.importers.scope import by_stock, rows_of_one_site
from fishdb.importers.table import Table
from fishdb.models import AnnualFigure, Site, Stock

_LABELS = ("stock", "species", "year", "site", "run")
_PART_OF_HARVEST = re.compile(
    r"(?!.*\d)(?!.*\b(rate|cv|se|sd|%|pct|percent|prop\w*|index|effort|permits?"
    r"|sources?|notes?|method|type|code|year|total)\b)"
    r"(.+ (harvest|catch)( .*)?|(harvest|catch) .+"
    r"|commercial|sport|subsistence|personal use|recreational|tribal)"
)
_COUNTS = ("w", "weir", "sonar", "tower", "count", "s", "e")
"""Headings that mean the escapement where there is no other series."""


class RunTable(Kind):
    name = "run-table"
    about = "Escapement, harvest, indices and ages by year"
    model = AnnualFigure
    needs = "the year and the escapement"
    fields = (
        *(usual.STOCK, usual.SPECIES, usual.YEAR, PLACE),
        Field("escapement", f"{ESCAPEMENT}, annual count"),
        Field("escapement_cv", "cv escapement, cv e, cv esc", has_unit=True),
        Field(
            "harvest",
            "harvest below, harvest below weir, hbelow, hb, total harvest, total catch, "
            "harvest total, harvest, catch, harv",
        ),
        Field("harvest_cv", "cv harvest, cv h", has_unit=True),
        Field("harvest_above", "habove, ha, harvest above weir"),
        Field("harvest_above_cv"),
        Field("weir_count"),
        Field("run", "total run, run size, total run size"),
        Field("age_sample_size", "efn, effective sample size, ess, number aged, n aged"),
        Field("age_unit"),
    )
    template = (
        *("stock", "year", "escapement", "escapement_cv", "harvest", "harvest_cv"),
        *("age_4", "age_5", "age_6"),
    )

    def recognise(self, table: Table, job: Job) -> None:
        age_columns.recognise_ages(table)
        table.add_up("harvest")
        table.add_up("harvest_above")
        for index in table.free():
            if re.fullmatch(
                r"index[_. ].+(?<![_. ]cv)(?<![_. ]se)", name := table.name_of(index), re.I
            ):
                table.columns[INDEX + name[len(INDEX) :]] = index
        series = _unnamed_series(table)
        lone = len(series) == 1 and simplify(table.headings[series[0]]) in _COUNTS
        if lone and not table.has("escapement", "weir_count"):
            table.columns["escapement"] = series[0]
        for index in table.free():
            # In the notation of stock-recruit models, beside S.
            if simplify(table.name_of(index)) == "n" and table.heading("escapement") == "S":
                table.columns.setdefault("run", index)
        recognise_errors(table, (field for field in table.columns if field not in _LABELS))

    def advice(self, table: Table, job: Job) -> str:
        names = [table.headings[index] for index in _unnamed_series(table)]
        if not table.has("year"):
            return ""
        if not names:
            return "Name the escapement with --map COLUMN=escapement."
        flags = [map_flag(names[0], "escapement"), *map(_index_flag, names[1:])]
        return (
            f"If {names[0]} is the escapement{' and the others are indices' * (len(names) > 1)}, "
            f"add: {' '.join(flags)}"
        )

    def fits(self, table: Table) -> bool:
        indexed = any(field.startswith(INDEX) for field in table.columns)
        return table.has("year") and (table.has("escapement", "weir_count") or indexed)

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        indices = [
            f for f in table.columns if f.startswith(INDEX) and not f.endswith(("_cv", "_se"))
        ]
        age_columns.check_notation(table, age_columns.headings(table))
        _refuse_other_columns(table)
        if not table.has("harvest", "run"):
            table.say("warning", "no_column", "No column gives the harvest. Name one with --map.")
        for name in (table.headings[index] for index in _unnamed_series(table)):
            message = f"{name} is left out. If it is an index, add {_index_flag(name)}."
            table.say("warning", "unused_series", message)
        for stock, rows in by_stock(table, job.directory, rows_of_one_site(table)).items():
            dated = dated_rows(table, rows)
            unit = age_unit(table, [each.row for each in dated])
            for row, year, _ in dated:
                drafts = []
                for field in (*FIGURES, "weir_count", *indices):
                    value = harvest_of(row) if field == "harvest" else row.summed(field)
                    if value is None:
                        continue
                    quantity = FIGURES.get(field, Quantity.COUNT)
                    more: dict[str, Any] = {"se": standard_error(row, field, value)}
                    if field in indices:
                        more["site"] = job.directory.site(
                            stock, field[len(INDEX) :], Site.Role.INDEX
                        )
                    elif field == "weir_count" or (field == "escapement" and at_weir(table)):
                        quantity = Quantity.COUNT
                        more["site"] = job.directory.site(stock, job.options.site)
                    drafts.append(figure(row, stock, year, quantity, value, **more))
                drafts += run_ages(row, stock, year, unit)
                yield from drafts if row.ok else ()

    def export(self, stock: Stock | None) -> Export:
        return export_runs(stock)


def _unnamed_series(table: Table) -> list[int]:
    """The unused columns that have a CV or SE beside them."""
    names = {index: simplify(table.name_of(index)) for index in table.free()}
    return [
        index
        for index, name in names.items()
        if {f"{name}cv", f"cv{name}", f"{name}se", f"se{name}"} & set(names.values())
    ]


def _index_flag(heading: str) -> str:
    return map_flag(heading, INDEX + heading)


def _refuse_other_columns(table: Table) -> None:
    """Those which show that the figures taken would be only a part, or of other years."""
    unused = {words(table.headings[index]): table.headings[index] for index in table.free()}
    if age_columns.headings(table) and not table.has("harvest", "run"):
        for heading in (unused[each] for each in unused if re.search("recruit|brood|^r s$", each)):
            raise Refusal(
                "looks_like_broods",
                f'"{heading}" suggests that the ages are by brood year. Import it as brood-table, '
                f"or add {map_flag(heading, IGNORE)}.",
            )
    parts = [heading for each, heading in unused.items() if _PART_OF_HARVEST.fullmatch(each)]
    whole = table.heading("harvest")
    settled = table.columns.get("harvest") in table.mapped or "total" in whole.lower()
    if parts and not settled and (whole or not table.has("run")):
        flags = " ".join(map_flag(heading, "harvest") for heading in filter(None, (whole, *parts)))
        raise Refusal(
            "harvest_in_parts",
            f"Say which columns add up to the harvest, as in: {flags}. One that is taken above "
            "the weir is harvest_above.",
        )
