"""Records whose file simply has a column for each field."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import models
from django.db.models import Model, QuerySet

from fishdb.importers import fields as usual
from fishdb.importers.calendar import DayReader
from fishdb.importers.choice import choice
from fishdb.importers.drafts import IDENTITIES, Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.job import Job
from fishdb.importers.kinds.base import Export, Kind, from_file, stock_slugs
from fishdb.importers.scope import by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import Fishery, Site, Species, Stock, StockFishery
from fishdb.models.base import FRACTION, Record


class Plain(Kind):
    def __init__(
        self, name: str, model: type[Record], aliases: Mapping[str, str] | None = None
    ) -> None:
        self.name, self.model = name, model
        noun = str(model._meta.verbose_name_plural)
        self.about = noun[0].upper() + noun[1:]
        stored = [field for field in model._meta.fields if not field.primary_key]
        stored = [field for field in stored if field.editable or field.name == "year"]
        self.stored = sorted(
            stored, key=lambda field: (not field.is_relation, field.name == "note")
        )
        names = [field.name for field in self.stored]
        self.of_stock = bool({"stock", "site", "fishery"} & set(names))
        self.template = list(dict.fromkeys(["stock"] * self.of_stock + names))
        known = {field.name: field for field in (usual.STOCK, usual.YEAR, usual.NOTE, usual.SOURCE)}
        known = {name: field for name, field in known.items() if name not in (aliases or {})}
        self.fields = [
            known.get(name) or Field(name, (aliases or {}).get(name, ""), has_unit=True)
            for name in self.template
        ]
        if self.of_stock and "species" not in names:
            self.fields.append(usual.SPECIES)  # To pick the stock's rows from a region's list.
        self.required = [
            field.name
            for field in self.stored
            if not (
                field.blank
                or field.has_default()
                or field.name in ("stock", "site", "fishery", "year")
            )
        ]
        self.needs = f"these columns: {', '.join(self.required or self.template[1:3])}"

    def fits(self, table: Table) -> bool:
        return all(map(table.has, self.required)) and len(table.columns) >= min(
            2, len(self.required) or 2
        )

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        rows = list(table.rows())
        groups: Mapping[Any, list[Row]] = (
            by_stock(table, job.directory, rows) if self.of_stock else {None: rows}
        )
        dates = {
            f.name: DayReader(table, rows, f.name)
            for f in self.stored
            if isinstance(f, models.DateField)
        }
        key = IDENTITIES[self.model].key
        for stock, own in groups.items():
            for row in own:
                year = row.year() or job.options.year
                values: dict[str, Any] = {
                    name: reader.date(row, year)
                    for name, reader in dates.items()
                    if table.has(name)
                }
                year = year or next((date.year for date in values.values() if date), None)
                for field in self.stored:
                    if field.name == "year":
                        values["year"] = year
                        if not field.null:
                            row.require("year", year)
                    elif field.name not in dates and (table.has(field.name) or field.name in key):
                        values[field.name] = self._value(row, field, job, stock)
                for name in self.required:
                    row.require(name, row.raw(name))
                if row.ok:
                    yield Draft(
                        self.model,
                        row,
                        values,
                        from_file(row) if "source" in self.template else None,
                    )

    def _value(self, row: Row, field: Any, job: Job, stock: Any) -> Any:
        name = field.name
        if field.is_relation:
            return self._related(row, field, job, stock)
        if field.choices:
            return choice(row, name, self.model) or field.get_default()
        if isinstance(field, models.CharField | models.TextField):
            return row.prose(name)
        if isinstance(field, models.BooleanField):
            value: Any = row.flag(name)
        elif isinstance(field, models.IntegerField):
            value = row.whole(name)
        else:
            value = row.fraction(name) if FRACTION[1] in field.validators else row.number(name)
        return field.get_default() if value is None else value

    def _related(self, row: Row, field: Any, job: Job, stock: Any) -> Model | None:
        text = row.text(field.name)
        if field.related_model is Stock:
            return stock
        if field.related_model is Species:
            named = job.directory.names.find(text)
            if named is None:
                row.error("unknown_species", "Add this species first, or correct it.", field.name)
            return named.species if named else None
        text = text or getattr(job.options, field.name, "")
        if not text and field.null:
            return None
        if field.related_model is Site:
            return job.directory.site(stock, text)
        return self._fishery(job, stock, text)

    def _fishery(self, job: Job, stock: Stock, name: str) -> Fishery:
        return job.directory.fishery(stock, name, (Fishery.Kind.OTHER, *Fishery.Kind.values))

    def export(self, stock: Stock | None) -> Export:
        names = [field.name for field in self.stored]
        labels: dict[Any, str] = {Stock: "slug", Site: "name", Fishery: "name", Species: "name"}
        paths = [
            f"{f.name}__{labels[f.related_model]}" if f.is_relation else f.name for f in self.stored
        ]
        rows: QuerySet[Any] = self.model._default_manager.order_by("pk")
        if "stock" in names or "site" in names:
            path = "stock" if "stock" in names else "site__stock"
            rows = rows.filter(**{path: stock}) if stock else rows
            paths = list(dict.fromkeys([f"{path}__slug", *paths]))
        elif "fishery" in names:
            slugs = stock_slugs(stock)
            found = rows.filter(fishery__in=slugs).values_list("fishery_id", *paths)
            return self.template, ((slugs[row[0]], *row[1:]) for row in found)
        elif stock and "species" in names and self.model is not Stock:
            rows = rows.filter(species=stock.species)
        elif stock and self.model is not Species:
            rows = rows.filter(
                **{"pk" if self.model is Stock else "stock_links__stock": stock.pk}
            ).distinct()
        return self.template, rows.values_list(*paths)


class StockFisheries(Plain):
    """These rows make the links, so their fisheries are found by area and name instead."""

    def _fishery(self, job: Job, stock: Stock, name: str) -> Fishery:
        return next(
            (each for each in Fishery.objects.all() if simplify(str(each)) == simplify(name)), None
        ) or super()._fishery(job, stock, name)

    def export(self, stock: Stock | None) -> Export:
        links = StockFishery.objects.select_related("stock", "fishery", "ages_from")
        rows = [
            [getattr(link, name) for name in self.template]
            for link in (links.filter(stock=stock) if stock else links)
        ]
        return self.template, (
            [row[0].slug, *(str(v) if isinstance(v, Fishery) else v for v in row[1:])]
            for row in rows
        )
