"""Statewide Harvest Survey estimates, with their SEs beside them or stacked below."""

import re
from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.choice import choice
from fishdb.importers.contents import take_by_content
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import catches
from fishdb.importers.kinds.base import Export, Kind, export_by_fishery, from_file, texts
from fishdb.importers.kinds.errors_beside import recognise_errors, standard_error
from fishdb.importers.kinds.year_columns import year_columns, year_headings
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.scope import by_stock, rows_of_one_site
from fishdb.importers.table import Row, Table
from fishdb.models import Fishery, Species, Stock, SurveyEstimate

Measure = SurveyEstimate.Measure
_STATISTICS = {
    **dict.fromkeys(("estimate", "estimates", "est"), "value"),
    **dict.fromkeys(("se", "ses", "standarderror", "standarderrors", "stderr"), "se"),
}
_OF_FISH = (Measure.HARVEST, Measure.CATCH)
_CATCH = "catch:"
_ESTIMATES = ("value", "harvest", "catch", "angler_days", catches.SPECIES_COLUMN)
"""How the fields that hold an estimate begin."""


class Swhs(Kind):
    name = "swhs"
    about = "Sport harvest, catch and angler-days from the Statewide Harvest Survey"
    model = SurveyEstimate
    needs = "the year, and a column of harvest, catch or angler-days, or one for each species"
    fields = (
        *(usual.STOCK, usual.FISHERY, usual.SPECIES, usual.YEAR),
        Field("site", "area fished, site name, location, area, water, waterbody"),
        *(Field("statistic"), Field("measure"), Field("value", "estimate")),
        Field("se", "standard error"),
        Field("harvest", "sport harvest, kept, harvest estimate"),
        Field("harvest_se", "se harvest"),
        Field("catch", "sport catch, catch estimate"),
        Field("catch_se", "se catch"),
        Field("angler_days", "days fished, effort, angler days estimate, effort estimate"),
        Field("angler_days_se", "se angler days, days fished se, effort se"),
        Field("responses", "responses used"),
        *(usual.SOURCE, usual.NOTE),
    )
    template = ("stock", "fishery", "year", "measure", "species", "value", "se", "source", "note")

    def recognise(self, table: Table, job: Job) -> None:
        # The column that tells estimates from SEs has no usual heading, so it is known by content.
        rows = table.sheet.rows[table.header + 1 :]
        for index in range(len(table.headings)) if table.has("year", "site", "species") else ():
            words = {simplify(as_text(row[index])) for row in rows if index < len(row)}
            if words & set(_STATISTICS) and index not in table.mapped:
                table.columns = {name: i for name, i in table.columns.items() if i != index}
                table.columns["statistic"] = index
        if not table.has("year"):
            table.columns |= {year: index for index, year in year_headings(table).items()}
        if not table.has("harvest", "catch"):
            catches.recognise_columns(table, job, "value")
            for index in table.free():
                if species := job.directory.names.in_heading(table.name_of(index), "catch"):
                    table.columns.setdefault(f"{_CATCH}{species.name}", index)
        estimates = [name for name in table.columns if name.startswith(_ESTIMATES)]
        estimates = [name for name in estimates if not name.endswith("_se")]
        if len(estimates) > 1:
            table.drop("se")  # It is of the estimate to its left.
        recognise_errors(table, estimates)

    def inspect(self, table: Table, job: Job) -> None:
        super().inspect(table, job)
        take_by_content(table, "measure", lambda said: bool(said) and said <= set(_OF_FISH))

    def fits(self, table: Table) -> bool:
        if year_columns(table):
            return table.has("site", "species", "measure", "statistic")
        dated = table.has("year") or table.options.year or re.search(r"\d{4}", table.titles)
        return bool(dated) and any(
            name.startswith((*_ESTIMATES, catches.FISHERY_COLUMN)) for name in table.columns
        )

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        if "catch" in table.titles.lower() and not (
            job.options.measure or table.has("catch", "measure")
        ):
            raise Refusal(
                "which_measure", "The title speaks of catch. Say --measure catch or harvest."
            )
        rows = rows_of_one_site(table)
        areas = {simplify(row.text("site")): row.text("site") for row in rows if row.text("site")}
        area = job.options.site or next(iter(areas.values()), "")
        effort = [row for row in rows if table.has("measure") and not row.text("species")]
        for stock, own in by_stock(
            table, job.directory, [r for r in rows if r not in effort], any_species=True
        ).items():
            own += [row for row in effort if row.text("stock") in ("", stock.slug)]
            yield from self._of_stock(table, job, stock, own, area)

    def _of_stock(
        self, table: Table, job: Job, stock: Stock, rows: list[Row], area: str
    ) -> Iterator[Draft]:
        found: dict[tuple[Any, ...], dict[str, tuple[Row, str, float]]] = {}
        for row, year in _years(table, catches.known_species(table, job, rows, stock)):
            statistic = (
                _STATISTICS.get(simplify(row.text("statistic")), "")
                if table.has("statistic")
                else "value"
            )
            if not statistic:
                row.error("unknown_statistic", "Write estimate or standard error.", "statistic")
                continue
            name = job.options.fishery or row.text("fishery")
            fishery = job.directory.fishery(stock, name, (Fishery.Kind.SPORT,), area)
            for measure, species, field in self._cells(row, job, stock, year):
                parts = found.setdefault((fishery, year, measure, species), {})
                value = row.number(field)
                se = standard_error(row, field, value or 0)
                if se is None and field in ("value", "harvest"):
                    se = row.number("se")
                for part, number in ((statistic, value), ("se", se)):
                    # Tables of SEs repeat the number of responses, which has none.
                    if number is None or (measure, part) == (Measure.RESPONSES, "se"):
                        continue
                    first, _, earlier = parts.setdefault(part, (row, field, number))
                    if earlier != number:
                        message = (
                            f"Row {first.place().row} gives {earlier:g}. Pick rows with --where."
                        )
                        row.error("conflicting_rows", message, field)
        for (fishery, year, measure, species), parts in found.items():
            if "value" in parts:
                row, _, value = parts["value"]
                values = {"fishery": fishery, "year": year, "measure": measure, "species": species}
                values |= {"value": value, "se": parts["se"][2] if "se" in parts else None}
                if row.ok:
                    yield Draft(
                        SurveyEstimate, row, values | texts(row, "source", "note"), from_file(row)
                    )
            elif parts and parts["se"][2]:
                parts["se"][0].warn(
                    "lone_se", "This SE has no estimate, and is left out.", parts["se"][1]
                )

    def _cells(
        self, row: Row, job: Job, stock: Stock, year: int
    ) -> Iterator[tuple[str, Species | None, str]]:
        """Measure, species, and the field of the number."""
        table, names = row.table, job.directory.names
        measure = job.options.measure or Measure.HARVEST.value
        if table.has("measure"):
            measure = choice(row, "measure", SurveyEstimate) or measure
        named = names.find(row.text("species"))
        own = named.species if named else stock.species
        if table.has(str(year)):
            own = named.species if named else names.in_title(table.titles) or own
            yield measure, own if measure in _OF_FISH else None, str(year)
        elif measure in _OF_FISH:
            for species, field, _ in catches.catches(row, job, stock, "value"):
                yield measure, species, field
        else:
            yield measure, None, "value"
        for field in table.columns:
            if field.startswith(_CATCH) and (named := names.find(field.removeprefix(_CATCH))):
                yield Measure.CATCH.value, named.species, field
        for each in (each for each in Measure if table.has(each.value)):
            yield each.value, own if each in _OF_FISH else None, each.value

    def export(self, stock: Stock | None) -> Export:
        return export_by_fishery(SurveyEstimate.objects, self.template, stock)


def _years(table: Table, rows: list[Row]) -> list[tuple[Row, int]]:
    """The survey's own site puts the years across, and says what they are of in the title."""
    if not (across := year_columns(table)):
        return [(row, year) for row, year, _ in dated_rows(table, rows)]
    if re.search("days fished|angler.days|effort|standard error", table.titles, re.I):
        message = "The title speaks of effort or errors. Give such a table a row for each year."
        raise Refusal("which_measure", message)
    return [(row, year) for row in rows for year in across if table.options.year in (None, year)]
