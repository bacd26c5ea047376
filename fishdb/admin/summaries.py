"""Yearly figures for years whose detail is gone."""

from django.contrib import admin

from fishdb.admin.base import section
from fishdb.admin.revisions import RevisedAdmin
from fishdb.models import AnnualAge, AnnualFigure

ADOPTION = section("Use in place of the detailed records", "adopted", "reason")


@admin.register(AnnualFigure)
class AnnualFigureAdmin(RevisedAdmin):
    subject = "Annual figures"
    list_display = ["stock", "year", "quantity", "part", "value", "se", "status", "source"]
    list_filter = ["stock", "year", "quantity", "fishery", "adopted", "provisional"]
    search_fields = ["stock__name", "=year", "site__name", "fishery__name", "source", "note"]
    fieldsets = [
        section(None, "stock", "year", "quantity", "site", "fishery"),
        section("The figure", "value", "se", "provisional", "source", "note"),
        ADOPTION,
    ]
    kept = ("stock", "quantity", "site", "fishery", "source")
    advanced = "year"

    @admin.display(description="site or fishery")
    def part(self, figure: AnnualFigure) -> str | None:
        part = figure.site or figure.fishery
        return part.name if part else None

    def status(self, figure: AnnualFigure) -> str:
        return ", ".join(name for name in ("adopted", "provisional") if getattr(figure, name))


@admin.register(AnnualAge)
class AnnualAgeAdmin(RevisedAdmin):
    subject = "Annual figures"
    list_display = ["stock", "year", "component", "total_age", "value", "unit", "source"]
    list_filter = ["stock", "year", "component", "total_age", "imputed", "adopted"]
    search_fields = ["stock__name", "=year", "source", "note"]
    fieldsets = [
        section(None, "stock", "year", "component", "total_age"),
        section("The figure", "value", "unit", "imputed", "source", "note"),
        ADOPTION,
    ]
    kept = ("stock", "year", "component", "unit", "source")
    advanced = "total_age"
