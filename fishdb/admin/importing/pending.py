"""Uploads that await their confirmation. Only their uploader can reach them."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fishdb.importers.reading import Source
from fishdb.models import ImportedFile

LIFETIME = datetime.timedelta(days=1)


def _waiting() -> QuerySet[ImportedFile]:
    return ImportedFile.objects.filter(made_by=None).defer("content").order_by("pk")


def purge() -> None:
    stale = _waiting().filter(uploaded_at__lt=timezone.now() - LIFETIME)
    # Deleting nothing would still wait for the write lock, which a long import may hold.
    if stale.exists():
        stale.delete()


@transaction.atomic
def keep(user: Any, files: Iterable[Any]) -> list[int]:
    return [
        ImportedFile.objects.create(name=file.name, content=file.read(), uploaded_by=user).pk
        for file in files
    ]


def sources(user: Any, ids: list[int], *, lock: bool = False) -> list[Source]:
    """All of the files, or none if any is gone."""
    files = _waiting().filter(uploaded_by=user, pk__in=ids)
    rows = (files.select_for_update() if lock else files).values_list("name", "content")
    found = [Source(name, bytes(content)) for name, content in rows]
    return found if len(found) == len(set(ids)) else []


def discard(user: Any, ids: list[int]) -> None:
    _waiting().filter(uploaded_by=user, pk__in=ids).delete()
