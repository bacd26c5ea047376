"""Notices that a record changed between being read and being saved, and says who changed what.

Hand out `version_of(record)` with a record. When it comes back with an edit, read the record
again with `locked` and ask `find_conflict`, in the transaction that will save it.
"""

import hashlib
from dataclasses import dataclass
from typing import Any, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection
from django.db.models import Model, QuerySet
from django.utils import dateformat, timezone

M = TypeVar("M", bound=Model)
NO_RECORD = ""
"""The version of a record that does not exist."""


@dataclass(frozen=True)
class Conflict:
    events: tuple[str, ...]
    """A sentence for each thing that was done to the record, oldest first."""
    seen: Any = None
    """The record as the editor saw it, if history has that version."""

    def __str__(self) -> str:
        return " ".join(self.events)


def version_of(record: Model | None) -> str:
    """A fingerprint of the stored values. It takes no query, and sees writes that skip history."""
    if record is None or record.pk is None:
        return NO_RECORD
    values = [field.to_python(getattr(record, field.attname)) for field in record._meta.fields]
    texts = [None if value is None else str(value) for value in values]
    return f"{record.pk}-{hashlib.sha256(repr(texts).encode()).hexdigest()[:16]}"


def locked(records: QuerySet[M]) -> QuerySet[M]:
    """The records, held against other writers until the transaction ends."""
    return records.select_for_update(of=("self",)) if connection.in_atomic_block else records


def find_conflict(model: Any, version: str, current: Model | None) -> Conflict | None:
    """What happened since `version` was handed out. `current` is None if the record is gone."""
    if version == version_of(current):
        return None
    number = version.partition("-")[0]
    ids = [int(number)] if number.isdecimal() and len(number) < 19 else []
    ids += [current.pk] if current else []
    history = model.history.filter(id__in=ids).select_related("history_user", "history_import")
    entries = list(history.order_by("history_id"))
    matches = [
        position
        for position, entry in enumerate(entries)
        if entry.history_type != "-" and version_of(entry.instance) == version
    ]
    start = matches[-1] + 1 if matches else 0
    seen = before = entries[start - 1].instance if matches else None
    events = []
    for entry in entries[start:]:
        if done := deed(entry, before):
            when = dateformat.format(timezone.localtime(entry.history_date), "j M Y, H:i")
            who = entry.history_user or entry.history_import or "Someone"
            events.append(f"{who} {done} ({when}).")
        before = entry.instance
    return Conflict(tuple(events) or ("Someone changed this record.",), seen)


def deed(entry: Any, before: Any) -> str:
    """What a version in the history did to the record `before` it, to follow who did it."""
    if entry.history_type == "-":
        return "deleted this record"
    after = entry.instance
    fields = [field for field in after._meta.fields if field.editable and not field.primary_key]
    if entry.history_type == "+" or before is None:
        given = [
            f for f in fields if not f.is_relation and getattr(after, f.name) != f.get_default()
        ]
        values = ", ".join(f"{field.verbose_name} {_shown(after, field)}" for field in given)
        return f"added this record with {values}" if values else "added this record"
    changes = [
        f"{field.verbose_name} from {_shown(before, field)} to {_shown(after, field)}"
        for field in fields
        if getattr(before, field.attname) != getattr(after, field.attname)
    ]
    return f"changed {', '.join(changes)}" if changes else ""


def _shown(record: Model, field: Any) -> str:
    try:
        value = getattr(record, field.name)
        if value is None or value == "":
            return "empty"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return f"{value:.15g}"
        return f"“{dict(field.flatchoices).get(value, value) if field.choices else value}”"
    except ObjectDoesNotExist:
        return "a record since deleted"
