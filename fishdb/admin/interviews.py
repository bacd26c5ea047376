"""Interviews with subsistence users."""

from django.contrib import admin

from fishdb.admin.base import RecordAdmin, section
from fishdb.models import Interview, InterviewSummary, InterviewTally


@admin.register(Interview)
class InterviewAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = [
        "stock", "year", "date", "residency", "usual_location", "fishes_elsewhere", "years_fished",
    ]  # fmt: skip
    list_filter = ["stock", "year", "residency", "fishes_elsewhere"]
    search_fields = ["stock__name", "=year", "residency", "usual_location", "other_areas", "note"]
    fieldsets = [
        section(None, "stock", "date", "year"),
        section(
            "Answers",
            *("residency", "usual_location", "fishes_elsewhere", "other_areas", "years_fished"),
        ),
        section(None, "note"),
    ]
    kept = ("stock", "date")


@admin.register(InterviewSummary)
class InterviewSummaryAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = ["stock", "year", "interviews", "first_date", "last_date", "mean_years_fished"]
    list_filter = ["stock", "year"]
    search_fields = ["stock__name", "=year", "source", "note"]
    fieldsets = [
        section(None, "stock", "year", "interviews", ("first_date", "last_date")),
        section(
            "Years fished",
            ("mean_years_fished", "median_years_fished"),
            ("fewest_years_fished", "most_years_fished"),
        ),
        section(None, "source", "note"),
    ]
    kept = ("stock", "source")
    advanced = "year"


@admin.register(InterviewTally)
class InterviewTallyAdmin(RecordAdmin):
    subject = "Harvests"
    list_display = ["stock", "year", "question", "answer", "people"]
    list_filter = ["stock", "year", "question"]
    search_fields = ["stock__name", "=year", "answer", "note"]
    kept = ("stock", "year", "question")
