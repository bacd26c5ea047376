"""Turning rows into validated records, with their history."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.db.models import BooleanField
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from fishdb.demo.files import Row
from fishdb.demo.kinds import Kind
from fishdb.errors import FishdbError
from fishdb.models import (
    Baseline,
    Fishery,
    GroupingScheme,
    Import,
    Permit,
    Population,
    Site,
    Species,
    Stock,
)
from fishdb.models.base import Record, YearSpan

BOOLEANS = {"true": True, "false": False}
SCOPES = {
    "site": ("stock",),
    "permit": ("fishery", "year"),
    "baseline": ("stock",),
    "population": ("stock", "baseline"),
    "scheme": ("stock", "baseline"),
}
"""The columns that, with its name, tell which record is meant."""


class Writer:
    """Writes one folder's rows, in which other records go by name instead of by id."""

    def __init__(self, made_by: Import, fisheries: Iterable[Fishery]) -> None:
        self.history = {"history_import": made_by}
        self.named: dict[tuple[Any, ...], Record] = {}
        for record in (*Species.objects.all(), *fisheries):
            self._remember(record)

    def write(self, kind: Kind, rows: list[Row]) -> None:
        try:
            # A span of years is checked against those stored, so each must go in before the next.
            batches = [[row] for row in rows] if issubclass(kind.model, YearSpan) else [rows]
            for batch in batches:
                self._write(kind, batch)
        except IntegrityError as error:
            raise FishdbError(f"The demo's {kind.name} cannot be stored: {error}") from error

    def _write(self, kind: Kind, rows: list[Row]) -> None:
        versions: dict[Any, list[Record]] = {}
        for position, row in enumerate(rows):
            identity = tuple(row.get(column) for column in kind.identity) or position
            versions.setdefault(identity, []).append(self._build(kind, row))
        originals = [first for first, *_ in versions.values()]
        bulk_create_with_history(originals, kind.model, custom_historical_attrs=self.history)
        fields = [field.name for field in kind.model._meta.fields if not field.primary_key]
        for first, *revisions in versions.values():
            self._remember(first)
            for revision in revisions:
                revision.pk = first.pk
                bulk_update_with_history(
                    [revision],
                    kind.model,
                    fields,
                    default_change_reason="Revised in its source",
                    custom_historical_attrs=self.history,
                )

    def _build(self, kind: Kind, row: Row) -> Record:
        fields = {field.name: field for field in kind.model._meta.fields}
        record = kind.model()
        try:
            for column, value in row.items():
                field = fields.get(column)
                if field is None:
                    # A site's records name its stock only to tell which site is meant.
                    if column not in ("stock", "baseline"):
                        raise ValidationError(f"There is no field {column}.")
                elif field.is_relation:
                    setattr(record, column, self._find(column, row))
                elif isinstance(field, BooleanField):
                    setattr(record, column, field.to_python(BOOLEANS.get(value, value)))
                else:
                    setattr(record, column, field.to_python(value))
            record.derive()
            # The database holds the constraints and keys. Asking it first, row by row, is slow.
            record.clean_fields([name for name, field in fields.items() if field.is_relation])
            record.clean()
        except ValidationError as error:
            problem = " ".join(error.messages)
            raise FishdbError(
                f"A row of the demo's {kind.name} is wrong: {problem} {row}"
            ) from error
        return record

    def _find(self, column: str, row: Row) -> Record:
        scope = SCOPES.get(column, ())
        target = "fishery" if column == "ages_from" else column
        key = (target, *(str(row.get(part)) for part in (*scope, column)))
        if key not in self.named:
            raise ValidationError(f"There is no {target} named {row[column]}.")
        return self.named[key]

    def _remember(self, record: Record) -> None:
        match record:
            case Species():
                self.named["species", record.name] = record
            case Stock():
                self.named["stock", record.slug] = record
            case Fishery():
                self.named["fishery", record.name] = record
            case Site():
                self.named["site", record.stock.slug, record.name] = record
            case Baseline():
                self.named["baseline", record.stock.slug, record.name] = record
            case Population() | GroupingScheme():
                column = "population" if isinstance(record, Population) else "scheme"
                owner = record.baseline
                self.named[column, owner.stock.slug, owner.name, record.name] = record
            case Permit():
                self.named["permit", record.fishery.name, str(record.year), record.number] = record
