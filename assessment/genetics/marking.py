"""Stores the verdicts of quality control on the fish's records."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from assessment.genetics.screening import Removal
from fishdb.importers.versions import Author, batches
from fishdb.models import Specimen


@transaction.atomic
def mark_fish(removals: Iterable[Removal], user: Any = None) -> int:
    """Returns how many were marked. A mark that is there already is never changed."""
    author, marked = Author(user, None, "Quality control"), 0
    by_id = {removal.record_id: removal for removal in removals}
    for ids in batches(list(by_id), 900):
        fish = list(Specimen.objects.select_for_update().filter(pk__in=ids, removed=""))
        for each in fish:
            each.removed = by_id[each.pk].reason
            each.note = f"{each.note}\n{by_id[each.pk].detail}".strip()
        author.update(Specimen, fish)
        marked += len(fish)
    return marked
