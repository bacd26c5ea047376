"""Permits and the harvest reported on them."""

import re
from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.contents import take_by_content
from fishdb.importers.directory import PERMIT_KINDS, choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.job import Job
from fishdb.importers.kinds import catches
from fishdb.importers.kinds.base import Export, Kind, stock_slugs, texts
from fishdb.importers.scope import at_site, by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import Fishery, Permit, PermitHarvest, Stock

FISH = Field(
    "fish", "harvest, number of fish, number harvested, kept, count, quantity, catch, number"
)
_NOT_RETURNED = {"notreturned", "unreturned", "notreported", "noreport"}
_RETURNED = {"returned", "reported", "received", "fished", "didnotfish", "dnf"}


def _returned(row: Row) -> bool:
    """By yes or no, a status, or the date on which it came back."""
    text = row.text("returned")
    if simplify(text) in _RETURNED | _NOT_RETURNED:
        return simplify(text) in _RETURNED
    return bool(re.search(r"\d[-/]\w", text) or row.flag("returned"))


def _fished_here(table: Table, rows: list[Row]) -> set[Row]:
    here = at_site(table, rows, table.options.site)
    if len(places := {row.text("site") for row in here} - {""}) > 1 and not table.options.site:
        message = f"Added together: {choices(places)}. To pick one, give --site."
        table.say("warning", "several_sites", message, "site")
    return set(here)


class Permits(Kind):
    name = "permits"
    about = "Subsistence and personal use permits, and their dated harvests"
    model = PermitHarvest
    pools_sites = True
    needs = "a column of fish for each species, or species and fish, or permit and returned"
    fields = (
        *(usual.STOCK, usual.FISHERY, usual.SPECIES, *usual.DATES, FISH),
        Field("permit", "permit number, permit no, permit id, permit num"),
        Field("returned", "permit returned, reported, date returned, return date"),
        Field("site", "location, harvest location, location fished, area fished, area"),
        Field("holder", "permit holder, name"),
        Field("community", "city, town, residence"),
        *(Field("permit_note"), usual.NOTE),
    )
    template = (
        *("stock", "fishery", "year", "permit", "returned", "holder", "community", "permit_note"),
        *("date", "species", "fish", "note"),
    )

    def recognise(self, table: Table, job: Job) -> None:
        catches.recognise_columns(table, job, "fish")

    def inspect(self, table: Table, job: Job) -> None:
        super().inspect(table, job)
        take_by_content(table, "returned", lambda said: bool(said & _NOT_RETURNED))

    def advice(self, table: Table, job: Job) -> str:
        return catches.fishery_advice(table, "fish") if table.has("year") else ""

    def fits(self, table: Table) -> bool:
        return catches.has_fish(table, "fish") or (table.has("permit") and table.has("returned"))

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for index in table.free():
            if simplify(heading := table.headings[index]) in ("permitsissued", "permitsreturned"):
                message = f'"{heading}" is left out. It goes in as permit-totals.'
                table.say("warning", "permit_totals", message)
        for stock, rows in by_stock(table, job.directory, any_species=True).items():
            rows = catches.known_species(table, job, rows, stock)
            # A permit is the fishery's wherever it fished, so a site picks only the harvests.
            fished = _fished_here(table, rows)
            permits: dict[tuple[Any, ...], Draft] = {}
            for row, year, date in dated_rows(table, rows, keep_strays=True):
                permit = None
                if row.text("permit"):
                    fishery = catches.fishery_of(row, job, stock, PERMIT_KINDS)
                    own = self._permit(row, fishery, year)
                    permit = permits.setdefault(tuple(own.values.values()), own)
                    if permit is own and row.ok:
                        yield permit
                for species, field, named in catches.catches(row, job, stock, "fish"):
                    values = {
                        "fishery": catches.fishery_of(row, job, stock, PERMIT_KINDS, named),
                        **{
                            "year": year,
                            "date": date,
                            "species": species,
                            "fish": row.whole(field),
                        },
                        **({"permit": permit} if table.has("permit") else {}),
                    }
                    # Lists of permits often show 0 for those that never came back.
                    unreported = permit and not permit.values["returned"] and not values["fish"]
                    if row.ok and not unreported and row in fished:
                        yield Draft(PermitHarvest, row, values | texts(row, "note"))

    def _permit(self, row: Row, fishery: Fishery, year: int) -> Draft:
        """A permit that reports its harvest was returned, unless a column says otherwise."""
        returned = _returned(row) if row.table.has("returned") else True
        values = {
            "fishery": fishery,
            "year": year,
            "number": row.text("permit"),
            "returned": returned,
        }
        values |= texts(row, "holder", "community")
        if row.table.has("permit_note"):
            values["note"] = row.prose("permit_note")
        return Draft(Permit, row, values)

    def export(self, stock: Stock | None) -> Export:
        slugs = stock_slugs(stock)
        about = ("number", "returned", "holder", "community", "note")
        place = ("fishery_id", "fishery__name", "year")
        lines = PermitHarvest.objects.filter(fishery__in=slugs).values_list(
            *place, *(f"permit__{name}" for name in about), "date", "species__name", "fish", "note"
        )
        idle = Permit.objects.filter(fishery__in=slugs, harvests=None).values_list(*place, *about)
        rows: list[Any] = [*lines, *((*row, None, None, None, None) for row in idle)]
        return self.template, ((slugs[row[0]], *row[1:]) for row in rows)
