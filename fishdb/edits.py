"""The edits made to the records of some stocks since a moment."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Q

from fishdb.conflicts import deed
from fishdb.models import Fishery, Stock, StockFishery
from fishdb.models.base import Record

MOST_OF_A_KIND = 200
_PATHS = {
    "stock": "stock",
    "site": "site__stock",
    "baseline": "baseline__stock",
    "scheme": "scheme__baseline__stock",
    "specimen": "specimen__stock",
}


@dataclass(frozen=True)
class Edit:
    model: type[Record]
    record_id: int | None
    """None for the line that stands for more edits than are listed."""
    year: int | None
    subject: str
    deed: str
    when: datetime.datetime
    who: str


def _scope(model: type[Record], stock_ids: Sequence[int]) -> Q | None:
    """A model's records that bear on the stocks. None if it has nothing to do with any stock."""
    fisheries = StockFishery.objects.filter(stock__in=stock_ids).values("fishery")
    names = {field.name for field in model._meta.fields if field.is_relation}
    if model in (Stock, Fishery):
        return Q(id__in=stock_ids if model is Stock else fisheries)
    if path := next((path for name, path in _PATHS.items() if name in names), None):
        return Q(**{f"{path}__in": stock_ids})
    return Q(fishery__in=fisheries) if "fishery" in names else None


def edits_since(stock_ids: Sequence[int], moment: datetime.datetime) -> list[Edit]:
    found = [
        edit
        for model in apps.get_models()
        if issubclass(model, Record) and (scope := _scope(model, stock_ids))
        for edit in _edits(model, scope, moment)
    ]
    return sorted(found, key=lambda edit: edit.when, reverse=True)


def _edits(model: type[Record], scope: Q, moment: datetime.datetime) -> Iterator[Edit]:
    later = model.history.filter(scope, history_date__gt=moment).order_by("-history_id")
    ids = list(later.values_list("id", flat=True)[: MOST_OF_A_KIND + 1])
    if not ids:
        return
    relations = [field.name for field in model._meta.fields if field.is_relation]
    fetched = ["site__stock" if name == "site" else name for name in relations]
    versions = model.history.filter(id__in=ids[:MOST_OF_A_KIND]).order_by("history_id")
    before: dict[int, Any] = {}
    for version in versions.select_related("history_user", "history_import").prefetch_related(
        *fetched
    ):
        if version.history_date > moment and (done := deed(version, before.get(version.id))):
            who = str(version.history_user or version.history_import or "Someone")
            year = getattr(version, "year", None)
            yield Edit(
                model, version.id, year, _name(version, relations), done, version.history_date, who
            )
        before[version.id] = version.instance
    if len(ids) > MOST_OF_A_KIND:
        more = f"made {later.count() - MOST_OF_A_KIND:,} more edits, which are not listed"
        yield Edit(
            model,
            None,
            None,
            str(model._meta.verbose_name_plural).capitalize(),
            more,
            moment,
            "People or imports",
        )


def _name(version: Any, relations: list[str]) -> str:
    record = version.instance
    try:
        for name in relations:
            setattr(record, name, getattr(version, name))
        return str(record)
    except ObjectDoesNotExist:
        return f"Number {record.pk}, of a record that was deleted too"
