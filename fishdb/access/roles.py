"""The ready-made roles, as groups that follow the models."""

from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User

from fishdb import models as m
from fishdb.access.permissions import CONFIDENTIAL, VERBS, permission
from fishdb.models.base import Record

JUDGEMENTS = (
    *(m.Species, m.Stock, m.StockSettings, m.Site, m.Fishery, m.StockFishery, m.Stratum),
    *(m.EscapementGoal, m.ReferenceGoal, m.AnnualFigure, m.AnnualAge, m.AgeClassRun, m.Covariate),
)
"""What a biologist decides. This app's other records are observations, which technicians enter."""


def _all_on(*models: type) -> set[str]:
    return {permission(verb, model) for verb in VERBS for model in models}


def roles() -> dict[str, set[str]]:
    """Each group's permissions."""
    records = [model for model in apps.get_models() if issubclass(model, Record)]
    observed = [each for each in records if each._meta.app_label == "fishdb"]
    viewer = {permission("view", model) for model in (*records, m.Import)}
    technician = viewer | _all_on(*set(observed) - set(JUDGEMENTS)) | {"fishdb.add_import"}
    biologist = technician | _all_on(*records) | {"assessment.add_fit", "reports.add_issuedreport"}
    return {
        "viewer": viewer,
        "technician": technician,
        "biologist": biologist,
        "administrator": biologist | _all_on(User, Group) | {CONFIDENTIAL},
        "confidential": {CONFIDENTIAL},
    }


def update_roles(using: str, **kwargs: Any) -> None:
    """Give each role what it lacks. Nothing is taken away, so an office's own grants stay."""
    # Django makes an app's permissions only when that app's turn comes, which may be after ours.
    for config in apps.get_app_configs():
        create_permissions(config, verbosity=0, using=using, apps=kwargs.get("apps", apps))
    rows = Permission.objects.using(using).values_list("content_type__app_label", "codename", "pk")
    known = {f"{app}.{codename}": pk for app, codename, pk in rows}
    for name, permissions in roles().items():
        group, _ = Group.objects.using(using).get_or_create(name=name)
        group.permissions.add(*(known[each] for each in permissions & known.keys()))
