"""The covers and texts of reports."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest

from fishdb.admin.base import RecordAdmin, section
from fishdb.site.admin_site import PAGES
from reports.admin_data_check import DATA_CHECK
from reports.models import ReportText

PAGES.append(DATA_CHECK)

LONG_TEXTS = {"introduction": 12, "discussion": 12, "acknowledgments": 4, "references": 6}


@admin.register(ReportText)
class ReportTextAdmin(RecordAdmin):
    subject = "Reports"
    list_display = ["stock", "kind", "first_year", "last_year", "title", "number"]
    list_filter = ["stock"]
    search_fields = ["stock__name", "title", "authors", "number"]
    fieldsets = [
        section(
            None,
            *("stock", "kind", ("first_year", "last_year")),
            about="A report uses the text whose years take in the report's last year.",
        ),
        section("Cover", "title", "series", "number", "authors", "agency", "divisions", "notice"),
        section("Text", *LONG_TEXTS),
        section(None, "note"),
    ]
    kept = ("stock",)

    def formfield_for_dbfield(
        self, db_field: "models.Field[Any, Any]", request: HttpRequest, **kwargs: Any
    ) -> forms.Field | None:
        if rows := LONG_TEXTS.get(db_field.name):
            kwargs["widget"] = forms.Textarea(attrs={"rows": rows, "class": "vLargeTextField"})
        return super().formfield_for_dbfield(db_field, request, **kwargs)
