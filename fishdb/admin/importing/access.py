"""Who may see a kind's data."""

from typing import Any

from fishdb.access.permissions import CONFIDENTIAL, may_view, withheld_from
from fishdb.importers.kinds import KINDS
from fishdb.importers.kinds.base import Kind
from fishdb.models import Import, Permit, PermitHarvest

MAY_IMPORT = "fishdb.add_import"
KIND_OF_MODEL: dict[type, str] = {kind.model: kind.name for kind in KINDS.values()}
"""Where several kinds make a model, the last is the one that holds all of its records."""
KIND_OF_MODEL[Permit] = KIND_OF_MODEL[PermitHarvest]


def may_read(user: Any, kind: str) -> bool:
    """Governs stored files, previews and exports, any of which may hold personal details."""
    if kind not in KINDS:
        return bool(user.is_superuser)
    model = KINDS[kind].model
    # A file of permit harvests also names the holders, who are on the permits.
    shown = (model, Permit) if model is PermitHarvest else (model,)
    return all(may_view(user, each) for each in shown)


def may_download(user: Any, made_by: Import) -> bool:
    """Whatever a file was imported as, its other sheets and columns may name permit holders."""
    trusted = made_by.created_by_id == user.pk or user.has_perm(CONFIDENTIAL)
    return trusted and may_read(user, made_by.kind)


def hidden_kinds(user: Any) -> list[str]:
    """Those whose imports are not even listed, since a file's name can give away a holder's."""
    withheld = withheld_from(user)
    return [kind.name for kind in KINDS.values() if kind.model in withheld]


def readable_kinds(user: Any) -> list[Kind]:
    return [kind for kind in KINDS.values() if may_read(user, kind.name)]


def kind_of_list(request: Any, model: type) -> dict[str, str] | None:
    kind = KIND_OF_MODEL[model]
    return {"kind": kind} if may_read(request.user, kind) else None
