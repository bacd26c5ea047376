"""Commercial fish tickets, and yearly totals of reported harvest."""

from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows, has_dates
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.job import Job
from fishdb.importers.kinds import catches
from fishdb.importers.kinds.base import Export, Kind, export_by_fishery, from_file, of_stock, texts
from fishdb.importers.scope import by_stock
from fishdb.importers.table import Table
from fishdb.models import AnnualFigure, Fishery, FishTicket, Stock

TICKET = Field("number", "ticket, ticket number, fish ticket, fish ticket number, ticket no")


class FishTickets(Kind):
    name = "fish-tickets"
    about = "Commercial landings by statistical area"
    model = FishTicket
    needs = "the statistical area and the number of fish"
    fields = (
        *(usual.STOCK, usual.FISHERY, usual.SPECIES, *usual.DATES),
        Field("statistical_area", "stat area, stat area code, stat area number, area, district"),
        Field(
            "fish", "number of fish, num fish, number of animals, fish count, count, harvest, catch"
        ),
        TICKET,
        Field("pounds", "weight, lbs, landed weight, whole pounds, whole weight", has_unit=True),
        usual.NOTE,
    )
    template = (
        *("stock", "fishery", "year", "date", "number", "statistical_area", "species", "fish"),
        *("pounds", "note"),
    )

    def recognise(self, table: Table, job: Job) -> None:
        catches.recognise_columns(table, job, "fish")
        # With no other column of fish, "Number" is the fish and not the ticket.
        bare = table.has("number") and table.name_of(table.columns["number"]).lower() == "number"
        if bare and not catches.has_fish(table, "fish"):
            table.columns["fish"] = table.columns.pop("number")
            table.match(TICKET)

    def fits(self, table: Table) -> bool:
        return table.has("statistical_area") and catches.has_fish(table, "fish")

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for stock, rows in by_stock(table, job.directory, any_species=True).items():
            for row, year, date in dated_rows(
                table, catches.known_species(table, job, rows, stock)
            ):
                row.require("statistical_area", row.raw("statistical_area"))
                if table.has("fish"):
                    row.require("fish", row.raw("fish"))
                for species, field, named in catches.catches(row, job, stock, "fish"):
                    values = {
                        "fishery": catches.fishery_of(
                            row, job, stock, (Fishery.Kind.COMMERCIAL,), named
                        ),
                        **{
                            "year": year,
                            "date": date,
                            "species": species,
                            "fish": row.whole(field),
                        },
                        **{name: row.text(name) for name in ("number", "statistical_area")},
                        "pounds": row.number("pounds") if field == "fish" else None,
                    }
                    if row.ok:
                        yield Draft(FishTicket, row, values | texts(row, "note"))

    def export(self, stock: Stock | None) -> Export:
        return export_by_fishery(FishTicket.objects, self.template, stock)


class HarvestTotals(Kind):
    name = "harvest-totals"
    about = "Reported harvest by year and fishery"
    model = AnnualFigure
    needs = "the year and the harvest"
    fields = (
        *(usual.STOCK, usual.FISHERY, usual.SPECIES, *usual.DATES),
        Field("harvest", "reported harvest, fish, number of fish, catch, total harvest"),
        *(Field("se", "harvest se"), usual.SOURCE, usual.NOTE),
    )
    template = ("stock", "fishery", "year", "harvest", "se", "source", "note")

    def recognise(self, table: Table, job: Job) -> None:
        catches.recognise_columns(table, job, "harvest")

    def advice(self, table: Table, job: Job) -> str:
        return catches.fishery_advice(table, "harvest") if table.has("year") else ""

    def fits(self, table: Table) -> bool:
        return table.has("year") and not has_dates(table) and catches.has_fish(table, "harvest")

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        kinds = (Fishery.Kind.OTHER, *Fishery.Kind.values)
        for stock, rows in by_stock(table, job.directory).items():
            for row, year, _ in dated_rows(table, rows):
                for species, field, named in catches.catches(row, job, stock, "harvest"):
                    values: dict[str, Any] = {
                        "stock": stock,
                        "year": year,
                        "site": None,
                        "value": row.number(field),
                        "quantity": AnnualFigure.Quantity.REPORTED_HARVEST.value,
                        "se": row.number("se") if field == "harvest" else None,
                    }
                    if row.ok and species == stock.species:
                        values["fishery"] = catches.fishery_of(row, job, stock, kinds, named)
                        yield Draft(
                            AnnualFigure, row, values | texts(row, "source", "note"), from_file(row)
                        )

    def export(self, stock: Stock | None) -> Export:
        figures = AnnualFigure.objects.filter(quantity=AnnualFigure.Quantity.REPORTED_HARVEST)
        names = ("stock__slug", "fishery__name", "year", "value", "se", "source", "note")
        return self.template, of_stock(figures.exclude(value=None), stock).values_list(*names)
