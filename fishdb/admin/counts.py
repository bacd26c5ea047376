"""Counting sites, their seasons and their counts."""

from django.contrib import admin

from fishdb.admin.base import RecordAdmin, section
from fishdb.admin.columns import number_column
from fishdb.models import DailyCount, Season, Site, UndatedCount

TOTAL = number_column("total", "total")
ESTIMATE = section("Fish not seen", "estimated", "estimated_se", "method")


class SiteRecordAdmin(RecordAdmin):
    subject = "Counts"
    search_fields = ["site__name", "site__stock__name", "=year", "note"]
    kept: tuple[str, ...] = ("site",)


@admin.register(DailyCount)
class DailyCountAdmin(SiteRecordAdmin):
    list_display = ["date", "site", "counted", "estimated", TOTAL, "method", "partly_counted"]
    list_filter = ["site__stock", "site", "year", "method", "partial"]
    search_fields = [*SiteRecordAdmin.search_fields, "^date"]
    ordering = ["-date", "site_id"]
    fieldsets = [
        section(None, "site", "date", "counted", "partial"),
        ESTIMATE,
        section(None, "note"),
    ]
    advanced = "date"

    @admin.display(ordering="partial")
    def partly_counted(self, count: DailyCount) -> str:
        return "yes" if count.partial else "no"


@admin.register(UndatedCount)
class UndatedCountAdmin(SiteRecordAdmin):
    list_display = ["site", "year", "period", "counted", "estimated", "estimated_se", "method"]
    list_filter = ["site__stock", "site", "year", "period"]
    fieldsets = [
        section(None, "site", "year", "period", "counted"),
        ESTIMATE,
        section(None, "source", "note"),
    ]
    kept = ("site", "period")
    advanced = "year"


@admin.register(Season)
class SeasonAdmin(SiteRecordAdmin):
    list_display = ["site", "year", "start_date", "end_date", "gaps_accepted", "source"]
    list_filter = ["site__stock", "site", "year", "gaps_accepted"]
    advanced = "year"


@admin.register(Site)
class SiteAdmin(RecordAdmin):
    subject = "Counts"
    list_display = ["name", "stock", "kind", "role", "first_year", "last_year"]
    list_filter = ["stock", "kind", "role"]
    search_fields = ["name", "stock__name"]
    fields = ["stock", "name", "kind", "role", ("first_year", "last_year"), "note"]
    kept = ("stock",)
