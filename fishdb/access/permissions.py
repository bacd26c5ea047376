"""Permissions by name, and the one more that permits and fish tickets need."""

from typing import Any

from django.contrib.auth.backends import ModelBackend

from fishdb.models import FishTicket, Permit, PermitHarvest

CONFIDENTIAL = "fishdb.access_confidential"
CONFIDENTIAL_MODELS = (Permit, PermitHarvest, FishTicket)
VERBS = ("view", "add", "change", "delete")


def permission(verb: str, model: Any) -> str:
    return f"{model._meta.app_label}.{verb}_{model._meta.model_name}"


def viewing(model: type) -> tuple[str, str]:
    """Either lets one view a record, as everywhere in the admin."""
    return permission("view", model), permission("change", model)


def may_view(user: Any, model: type) -> bool:
    return any(map(user.has_perm, viewing(model)))


def withheld_from(user: Any) -> tuple[Any, ...]:
    """The confidential models that the user may not view."""
    return tuple(model for model in CONFIDENTIAL_MODELS if not may_view(user, model))


_GUARDED = frozenset(permission(verb, model) for verb in VERBS for model in CONFIDENTIAL_MODELS)


class Backend(ModelBackend):
    """No permission on a confidential model counts without `CONFIDENTIAL`.

    So whatever asks `has_perm` keeps the rule without having to know of it.
    """

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        held = super().get_all_permissions(user_obj, obj)
        return held if CONFIDENTIAL in held else held - _GUARDED
