"""Statewide Harvest Survey estimates, with their SEs beside them or stacked below."""

from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.choice import choice
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import catches
from fishdb.importers.kinds.base import Export, Kind, from_file, stock_slugs, texts
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.scope import at_site, by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import Fishery, Species, Stock, SurveyEstimate

Measure = SurveyEstimate.Measure
_STATISTICS = {
    **dict.fromkeys(("estimate", "estimates", "est"), "value"),
    **dict.fromkeys(("se", "ses", "standarderror", "standarderrors", "stderr"), "se"),
}
_OF_FISH = (Measure.HARVEST, Measure.CATCH)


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
        for index in range(len(table.headings)) if table.has("year") else ():
            words = {simplify(as_text(row[index])) for row in rows if index < len(row)}
            if words & set(_STATISTICS) and index not in table.mapped:
                table.columns = {name: i for name, i in table.columns.items() if i != index}
                table.columns["statistic"] = index
        if not table.has("harvest", "catch"):
            catches.recognise_columns(table, job, "value")

    def fits(self, table: Table) -> bool:
        return table.has("year") and (
            catches.has_fish(table, "value") or table.has(*Measure.values[:3])
        )

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        if "catch" in table.titles.lower() and not (
            job.options.measure or table.has("catch", "measure")
        ):
            raise Refusal(
                "which_measure", "The title speaks of catch. Say --measure catch or harvest."
            )
        rows = at_site(table, list(table.rows()), job.options.site)
        if len(areas := {simplify(r.text("site")): r.text("site") for r in rows}) > 1:
            raise Refusal(
                "which_site",
                f"Pick an area with --site: {choices(areas.values(), job.options.stock)}.",
            )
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
        for row, year, _ in dated_rows(table, catches.known_species(table, job, rows, stock)):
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
            for measure, species, field, se_field in self._cells(row, job, stock):
                parts = found.setdefault((fishery, year, measure, species), {})
                for part, column in ((statistic, field), ("se", se_field)):
                    number = row.number(column)
                    # Tables of SEs repeat the number of responses, which has none.
                    if number is None or (measure, part) == (Measure.RESPONSES, "se"):
                        continue
                    first, _, earlier = parts.setdefault(part, (row, column, number))
                    if earlier != number:
                        message = (
                            f"Row {first.place().row} gives {earlier:g}. Pick rows with --where."
                        )
                        row.error("conflicting_rows", message, column)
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
        self, row: Row, job: Job, stock: Stock
    ) -> Iterator[tuple[str, Species | None, str, str]]:
        """Measure, species, and the fields of the number and of its SE."""
        measure = job.options.measure or Measure.HARVEST.value
        if row.table.has("measure"):
            measure = choice(row, "measure", SurveyEstimate) or measure
        if measure in _OF_FISH:
            for species, field, _ in catches.catches(row, job, stock, "value"):
                yield measure, species, field, "se" if field == "value" else ""
        else:
            yield measure, None, "value", "se"
        named = job.directory.names.find(row.text("species"))
        for each in (each for each in Measure if row.table.has(each.value)):
            species_of = (named.species if named else stock.species) if each in _OF_FISH else None
            plain_se = each == Measure.HARVEST and not row.table.has("harvest_se")
            yield each.value, species_of, each.value, "se" if plain_se else f"{each.value}_se"

    def export(self, stock: Stock | None) -> Export:
        slugs = stock_slugs(stock)
        names = ["species__name" if name == "species" else name for name in self.template[2:]]
        rows = SurveyEstimate.objects.filter(fishery__in=slugs).values_list(
            "fishery_id", "fishery__name", *names
        )
        return self.template, ((slugs[row[0]], *row[1:]) for row in rows)
