"""The values that a published figure had before it was revised."""

import itertools
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from fishdb.admin import columns
from fishdb.admin.base import RecordAdmin, section


class RevisedAdmin(RecordAdmin):
    readonly_fields = ["earlier_revisions"]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        revisions = [section("Revisions", "earlier_revisions")] if obj else []
        return [*super().get_fieldsets(request, obj), *revisions]

    @admin.display(description="Earlier revisions")
    def earlier_revisions(self, record: Any) -> str:
        versions = record.history.select_related("history_user", "history_import")
        # An edit that leaves the figure and its source alone is no revision.
        runs = itertools.groupby(versions.order_by("history_id"), _figure)
        earlier = [(*figure, next(run)) for figure, run in runs][-2::-1]
        if not earlier:
            return "None"
        table = render_to_string("admin/records/revisions.html", {"revisions": earlier})
        # The admin would turn each line end of the template into a line break.
        return mark_safe(table.replace("\n", ""))


def _figure(version: Any) -> tuple[str, str, str]:
    se = getattr(version, "se", None)
    return columns.number(version.value), columns.number(se), version.source
