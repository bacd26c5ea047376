"""What describes genotypes: markers, mixtures, collections and reporting groups."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import DayReader
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.genetics.markers import MarkerBook
from fishdb.importers.genetics.units import BaselineDrafts
from fishdb.importers.job import Job
from fishdb.importers.kinds.base import Export, Kind, of_stock, texts
from fishdb.importers.kinds.plain import Plain
from fishdb.importers.scope import by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import Collection, Fishery, GroupMember, Marker, Mixture, Stock

_GROUP = Field("group", "reporting group, repunit, reporting unit, group name, region")


class Markers(Plain):
    def __init__(self) -> None:
        super().__init__("markers", Marker, {"name": "marker, locus", "kind": "type"})

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for draft in super().drafts(table, job):
            row, stock = Row(table, (draft.row or 0) - table.sheet.top - 1), draft.values["stock"]
            if (MarkerBook, stock) not in job.shared:
                job.shared[MarkerBook, stock] = MarkerBook(stock, job)
            [marker] = job.shared[MarkerBook, stock].named([draft.values["name"]])
            # A blank cell leaves a stored marker as it is.
            draft.values = {
                name: v for name, v in draft.values.items() if row.raw(name) is not None
            }
            draft.values |= {"stock": stock, "name": marker.name}
            draft.extras = {"position": marker.position}
            yield draft


class Mixtures(Plain):
    def __init__(self) -> None:
        aliases = {"name": "mixture, collection", "harvest_se": "se", "stratum": "week, period"}
        aliases |= {"start_date": "start, from", "end_date": "end, to"}
        super().__init__("mixtures", Mixture, aliases)

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for draft in super().drafts(table, job):
            values = draft.values
            if values["year"] is None and not table.has("year"):
                del values["year"]
            if job.options.fishery and "fishery" not in values:
                kinds = (Fishery.Kind.OTHER, *Fishery.Kind.values)
                values["fishery"] = job.directory.fishery(
                    values["stock"], job.options.fishery, kinds
                )
            yield draft


def _baselines(table: Table, job: Job) -> Iterator[tuple[BaselineDrafts, list[Row]]]:
    for stock, rows in by_stock(table, job.directory).items():
        named = defaultdict(list)
        for row in rows:
            named[job.options.baseline or row.prose("baseline")].append(row)
        for name, own in named.items():
            yield BaselineDrafts(stock, name, own[0].place(), job), own


class Collections(Kind):
    name, about, model = "collections", "A baseline's collections, and their pooling", Collection
    needs = "a collection's code and something about it"
    fields = (
        usual.STOCK,
        Field("baseline"),
        Field("code", "collection code, collection, silly, silly code"),
        Field("population", "population name, population no, population number, pop"),
        Field("place", "location"),
        *(usual.YEAR, usual.DATE, Field("latitude", "lat"), Field("longitude", "long, lon")),
        Field("sampled", "n initial, n"),
        Field("other_species", "n alternate"),
        Field("incomplete", "n missing"),
        Field("duplicates", "n duplicate"),
        *(usual.SOURCE, usual.NOTE, _GROUP),
    )
    template = tuple(field.name for field in fields[:-1])

    def fits(self, table: Table) -> bool:
        return table.has("code") and len(table.columns) > 1

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for parts, rows in _baselines(table, job):
            days = DayReader(table, rows, "date")
            for row in rows:
                code, values = row.prose("code"), self._values(row, days)
                if row.require("code", code or None) and row.ok:
                    parts.collection(code, row.prose("population"), row.place(), **values)
                    if group := row.prose("group"):
                        parts.member(job.options.scheme, code, group, row.place())
            parts.carry_groups()
            yield from parts.drafts

    def _values(self, row: Row, days: DayReader) -> dict[str, Any]:
        values: dict[str, Any] = {"year": row.year()}
        values["date"] = days.date(row, values["year"]) if row.table.has("date") else None
        values |= {name: row.number(name) for name in ("latitude", "longitude")}
        values |= {
            n: row.whole(n) for n in ("sampled", "other_species", "incomplete", "duplicates")
        }
        values = {name: value for name, value in values.items() if row.table.has(name)}
        if values.get("date") and not row.table.has("year"):
            values["year"] = values["date"].year
        return values | texts(row, "place", "source", "note")

    def export(self, stock: Stock | None) -> Export:
        rows = of_stock(Collection.objects.order_by("pk"), stock, "baseline__stock")
        names = ("baseline__stock__slug", "baseline__name", "code", "population__name")
        return self.template, rows.values_list(*names, *self.template[4:])


class ReportingGroups(Kind):
    name, about, model = "reporting-groups", "Populations by reporting group", GroupMember
    needs = "a population and its group"
    fields = (
        *(usual.STOCK, Field("baseline"), Field("scheme")),
        Field("population", "population name, pop name, pop, collection, collection code, silly"),
        *(_GROUP, usual.NOTE),
    )
    template = tuple(field.name for field in fields)

    def fits(self, table: Table) -> bool:
        return table.has("population") and table.has("group")

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for parts, rows in _baselines(table, job):
            known = {*parts.pooled, *parts.populations}
            for row in rows:
                name, group = row.prose("population"), row.prose("group")
                row.require("population", name or None)
                row.require("group", group or None)
                if row.ok and parts.pooled and name not in known:
                    message = (
                        f"The baseline has no such population. It has: {choices(known, name)}."
                    )
                    row.error("unknown_population", message, "population")
                if row.ok:
                    scheme = job.options.scheme or row.prose("scheme")
                    parts.member(scheme, name, group, row.place(), **texts(row, "note"))
            for scheme, left in parts.left_out().items():
                message = f"The file leaves these out of {scheme}: {choices(left)}."
                table.say("warning", "not_in_file", message)
            yield from parts.drafts

    def export(self, stock: Stock | None) -> Export:
        # A population whose collections have all been pooled into others has no part to play.
        members = GroupMember.objects.filter(population__in=Collection.objects.values("population"))
        rows = of_stock(members, stock, "scheme__baseline__stock")
        names = ("scheme__baseline__stock__slug", "scheme__baseline__name", "scheme__name")
        return self.template, rows.values_list(*names, "population__name", "group", "note")
