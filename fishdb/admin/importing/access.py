"""Who may see a kind's data, and who may undo an import."""

from typing import Any

from fishdb.importers.drafts import IDENTITIES
from fishdb.importers.kinds import KINDS
from fishdb.importers.kinds.base import Kind
from fishdb.models import Import, Permit, PermitHarvest

MAY_IMPORT = "fishdb.add_import"
KIND_OF_MODEL: dict[type, str] = {kind.model: kind.name for kind in KINDS.values()}
"""Where several kinds make a model, the last is the one that holds all of its records."""
KIND_OF_MODEL[Permit] = KIND_OF_MODEL[PermitHarvest]
_OPPOSITES = {"+": "delete", "~": "change", "-": "add"}


def permission(verb: str, model: Any) -> str:
    return f"{model._meta.app_label}.{verb}_{model._meta.model_name}"


def viewing(model: type) -> tuple[str, str]:
    """Either lets one view a record, as everywhere in the admin."""
    return permission("view", model), permission("change", model)


def may_read(user: Any, kind: str) -> bool:
    """Governs stored files, previews and exports, any of which may hold personal details."""
    if kind not in KINDS:
        return bool(user.is_superuser)
    model = KINDS[kind].model
    # A file of permit harvests also names the holders, who are on the permits.
    shown = (model, Permit) if model is PermitHarvest else (model,)
    return all(any(map(user.has_perm, viewing(each))) for each in shown)


def readable_kinds(user: Any) -> list[Kind]:
    return [kind for kind in KINDS.values() if may_read(user, kind.name)]


def kind_of_list(request: Any, model: type) -> dict[str, str] | None:
    kind = KIND_OF_MODEL[model]
    return {"kind": kind} if may_read(request.user, kind) else None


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
