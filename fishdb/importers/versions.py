"""Writes many records and their history at once, by copying rows inside the database."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import connection
from django.utils import timezone

from fishdb.models import Import
from fishdb.models.base import Record

T = TypeVar("T")
BATCH = 2000


def batches(items: Sequence[T], size: int = BATCH) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


@dataclass(frozen=True)
class Author:
    """Who is making changes, through which import, and why."""

    user: Any
    made_by: Import | None
    reason: str | None = None

    def create(self, model: type[Record], records: Sequence[Record]) -> None:
        model._default_manager.bulk_create(records)
        self._record(model, [record.pk for record in records], "+")

    def update(self, model: type[Record], records: Sequence[Record]) -> None:
        names = [field.attname for field in model._meta.fields if not field.primary_key]
        # One statement a record is far quicker than bulk_update's expression a value.
        for record in records:
            values = {name: getattr(record, name) for name in names}
            model._default_manager.filter(pk=record.pk).update(**values)
        self._record(model, [record.pk for record in records], "~")

    def delete(self, model: type[Record], ids: Sequence[int]) -> None:
        self._record(model, ids, "-")
        # The ORM's delete would write the history a second time, one row after another.
        self._run(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}", [], ids)

    def _record(self, model: type[Record], ids: Sequence[int], change: str) -> None:
        quote = connection.ops.quote_name
        history = model.history.model._meta
        kept = {field.column for field in history.fields}
        columns = ", ".join(quote(str(f.column)) for f in model._meta.fields if f.column in kept)
        about = {
            "history_date": connection.ops.adapt_datetimefield_value(timezone.now()),
            "history_type": change,
            "history_user_id": self.user and self.user.pk,
            "history_import_id": self.made_by and self.made_by.pk,
            "history_change_reason": self.reason,
        }
        about = {name: value for name, value in about.items() if value is not None}
        self._run(
            f"INSERT INTO {quote(history.db_table)} ({columns}, {', '.join(about)}) "
            f"SELECT {columns}{', %s' * len(about)} FROM {quote(model._meta.db_table)}",
            list(about.values()),
            ids,
        )

    def _run(self, statement: str, parameters: list[Any], ids: Sequence[int]) -> None:
        with connection.cursor() as cursor:
            for batch in batches(ids, 900):
                among = ", ".join(["%s"] * len(batch))
                cursor.execute(f"{statement} WHERE id IN ({among})", [*parameters, *batch])
