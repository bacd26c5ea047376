"""Permits, fish tickets and the sport harvest survey."""

from typing import Any

from django.contrib import admin

from fishdb.admin.base import RecordAdmin, RecordInline, section
from fishdb.admin.forms import RecordForm
from fishdb.admin.revisions import RevisedAdmin
from fishdb.models import FishTicket, Permit, PermitHarvest, PermitTotal, SurveyEstimate

SEARCHED = ["fishery__name", "fishery__area", "=year", "note"]


class HarvestLineForm(RecordForm):
    """A line on its permit's page, which takes the permit's fishery and year."""

    moved = False

    def clean(self) -> dict[str, Any] | None:
        if permit := self.cleaned_data.get("permit"):
            line, place = self.instance, (permit.fishery_id, permit.year)
            self.moved = bool(line.pk) and (line.fishery_id, line.year) != place
            line.fishery_id, line.year = place
        return super().clean()

    def has_changed(self) -> bool:
        return self.moved or super().has_changed()


class HarvestLineInline(RecordInline):
    model = PermitHarvest
    form = HarvestLineForm
    verbose_name, verbose_name_plural = "harvest line", "harvest"
    fields = ["date", "species", "fish"]
    extra = 2


@admin.register(Permit)
class PermitAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = ["number", "year", "fishery", "returned", "holder", "community"]
    list_filter = ["fishery", "year", "returned", "community"]
    search_fields = ["number", "holder", "community", *SEARCHED]
    inlines = [HarvestLineInline]
    kept = ("fishery", "year")


class PermitHarvestForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "fishery" in self.fields:
            self.fields["fishery"].required = False
            self.fields["fishery"].help_text = "Needed only when there is no permit."

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if not given.get("fishery"):
            if given.get("permit"):
                given["fishery"] = given["permit"].fishery
            else:
                self.add_error("fishery", "Give the permit, or at least the fishery.")
        return super().clean()


@admin.register(PermitHarvest)
class PermitHarvestAdmin(RecordAdmin):
    subject = "Harvests"
    form = PermitHarvestForm
    list_display = ["year", "date", "fishery", "permit", "species", "fish"]
    list_filter = ["fishery", "year", "species"]
    search_fields = ["permit__number", "species__name", *SEARCHED]
    fields = ["permit", "fishery", "date", "year", "species", "fish", "note"]
    kept = ("permit", "fishery", "species")
    advanced = "date"


@admin.register(PermitTotal)
class PermitTotalAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = ["fishery", "year", "issued", "returned", "percent_returned_numeric", "source"]
    list_filter = ["fishery", "year"]
    search_fields = ["source", *SEARCHED]
    kept = ("fishery", "source")
    advanced = "year"

    @admin.display(description="return rate")
    def percent_returned_numeric(self, total: PermitTotal) -> str | None:
        return None if total.rate is None else f"{total.rate:.1%}"


@admin.register(FishTicket)
class FishTicketAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = [
        "year", "date", "number", "fishery", "statistical_area", "species", "fish", "pounds",
    ]  # fmt: skip
    list_filter = ["fishery", "year", "species", "statistical_area"]
    search_fields = ["number", "statistical_area", "species__name", *SEARCHED]
    fieldsets = [
        section(None, "fishery", "date", "year", "number", "statistical_area"),
        section("Landed", "species", "fish", "pounds", "note"),
    ]
    # A day has many tickets, so the date stays.
    kept = ("fishery", "date", "statistical_area", "species")


@admin.register(SurveyEstimate)
class SurveyEstimateAdmin(RevisedAdmin):
    subject = "Harvests"
    list_display = ["fishery", "year", "measure", "species", "value", "se", "source"]
    list_filter = ["fishery", "year", "measure", "species"]
    search_fields = ["species__name", "source", *SEARCHED]
    fields = ["fishery", "year", "measure", "species", "value", "se", "source", "note"]
    kept = ("fishery", "measure", "species", "source")
    advanced = "year"
