"""Takes an import back."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Model
from django.utils import timezone

from fishdb.access.permissions import permission
from fishdb.errors import FishdbError
from fishdb.importers.drafts import IDENTITIES
from fishdb.importers.plan import plain
from fishdb.importers.versions import Author, batches
from fishdb.models import Fishery, Import, Marker, Site, Species, Stock, StockFishery
from fishdb.models.base import Record

_OPPOSITES = {"+": "delete", "~": "change", "-": "add"}


def lacking_to_undo(user: Any, made_by: Import) -> list[str]:
    """What undoing would do that the user could not do by hand, in words."""
    lacking = []
    for model in IDENTITIES:
        versions = model.history.filter(history_import=made_by)
        for change, verb in _OPPOSITES.items():
            if (
                not user.has_perm(permission(verb, model))
                and versions.filter(history_type=change).exists()
            ):
                lacking.append(f"{verb} {model._meta.verbose_name_plural}")
    return lacking


@transaction.atomic
def undo_import(made_by: Import, user: Any = None) -> list[str]:
    """Remove what it added and restore what it changed. Returns notes on records that had to stay.

    It is refused if any of those records has been edited since, because that edit would be lost.
    """
    made_by = Import.objects.select_for_update().get(pk=made_by.pk)
    if user is not None and (lacking := lacking_to_undo(user, made_by)):
        raise FishdbError(f"To undo {made_by} you need permission to {', '.join(lacking)}.")
    if made_by.undone_at:
        raise FishdbError(f"{made_by} was undone already.")
    author = Author(user, None, f"Undoing import {made_by.pk}")
    kept: list[str] = []
    try:
        for model in reversed(IDENTITIES):
            versions = model.history.filter(history_import=made_by).order_by()
            for ids in batches(sorted(set(versions.values_list("id", flat=True))), 900):
                if model is Marker:
                    _undo_markers(list(ids), made_by, author)
                else:
                    kept += _undo(model, list(ids), made_by, author)
    except IntegrityError as error:
        raise FishdbError(
            f"{made_by} cannot be undone: it would clash with later records."
        ) from error
    made_by.undone_at, made_by.undone_by = timezone.now(), user
    made_by.save()
    return kept


def _undo_markers(ids: list[int], made_by: Import, author: Author) -> None:
    """Markers and their alleles stay, since any version of a genotype may refer to them."""
    markers = Marker.objects.in_bulk(ids)
    before, restored = {}, {}
    for version in Marker.history.filter(id__in=ids).order_by("history_id"):
        if version.history_import_id != made_by.pk:
            before[version.id] = version
        elif earlier := before.get(version.id):
            # Whether a marker is haploid decides how its genotypes are read.
            diploid = Marker.Kind.HAPLOID not in (earlier.kind, version.kind)
            for name in ("used", "note", *["kind"] * diploid):
                old, marker = getattr(earlier, name), markers[version.id]
                if old != getattr(version, name) == getattr(marker, name):
                    setattr(marker, name, old)
                    restored[marker.pk] = marker
    author.update(Marker, list(restored.values()))


def _undo(model: type[Record], ids: list[int], made_by: Import, author: Author) -> list[str]:
    tracked = {field.attname for field in model.history.model._meta.fields}
    names = [field.attname for field in model._meta.fields if field.attname in tracked]
    before: dict[int, dict[str, Any] | None] = {}
    after: dict[int, dict[str, Any] | None] = {}
    versions = model.history.filter(id__in=ids).order_by("history_id")
    for row in versions.values(*names, "history_type", "history_import_id"):
        state = None if row["history_type"] == "-" else {name: row[name] for name in names}
        if row["history_import_id"] == made_by.pk:
            after[row["id"]] = state
        elif row["id"] not in after:
            before[row["id"]] = state
    now = {row["id"]: row for row in model._default_manager.filter(pk__in=ids).values(*names)}

    # A stock or site that has been set up since is no obstacle: it simply stays.
    setting = model in (Species, Stock, Site, Fishery, StockFishery)
    edited = {pk for pk in ids if pk in now and not _equal(now[pk], after[pk])}
    if blocking := [pk for pk in edited if not setting or before.get(pk)]:
        records = model._default_manager.filter(pk__in=blocking[:5])
        raise FishdbError(
            f"{made_by} cannot be undone, since {len(blocking):,} of its records have been changed "
            f"since: {'; '.join(map(str, records))}. Undo those changes first."
        )
    added = [pk for pk in ids if pk in now and not before.get(pk)]
    needed = _in_use(model, added) | edited
    author.delete(model, [pk for pk in added if pk not in needed])
    earlier = {pk: model(**state) for pk in ids if (state := before.get(pk))}
    author.update(model, [record for pk, record in earlier.items() if pk in now])
    author.create(
        model, [record for pk, record in earlier.items() if after[pk] is None and pk not in now]
    )
    return [
        f"{record} stays, being in use." for record in model._default_manager.filter(pk__in=needed)
    ]


def _equal(first: dict[str, Any], second: dict[str, Any] | None) -> bool:
    return second is not None and all(plain(first[name]) == plain(second[name]) for name in first)


def _referred_to(by: type[Model], field: str, ids: list[int]) -> set[int]:
    rows = by._default_manager.filter(**{f"{field}__in": ids}).order_by()
    return set(rows.values_list(field, flat=True).distinct())


def _in_use(model: type[Record], ids: list[int]) -> set[int]:
    used: set[int] = set()
    for relation in model._meta.get_fields(include_hidden=True):
        field = getattr(relation, "field", None)
        if relation.auto_created and field is not None and getattr(field, "db_constraint", False):
            used |= _referred_to(field.model, field.name, ids)
    if model is StockFishery:
        # Nothing points to a link, but without it the stock would lose the fishery's harvests.
        links = dict(StockFishery.objects.filter(pk__in=ids).values_list("pk", "fishery_id"))
        for other in IDENTITIES:
            if other is not StockFishery and any(f.name == "fishery" for f in other._meta.fields):
                busy = _referred_to(other, "fishery", list(links.values()))
                used.update(pk for pk, fishery in links.items() if fishery in busy)
    return used
