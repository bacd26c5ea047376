"""Sampled fish, tallies and strata."""

import re
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from fishdb.admin.base import RecordAdmin, section
from fishdb.admin.forms import RecordForm
from fishdb.models import Fish, SampleTally, Stratum

EUROPEAN_AGE = re.compile(r"\A([0-9x])\.([0-9x])\Z", re.IGNORECASE)


def winters(age: str) -> list[int | None]:
    """The freshwater and ocean parts of an age, with None for a part not read."""
    return [int(part) if part.isdigit() else None for part in (age or "x.x").split(".")]


class SampleForm(RecordForm):
    age = forms.RegexField(
        EUROPEAN_AGE,
        required=False,
        strip=True,
        widget=forms.TextInput(attrs={"size": 5}),
        help_text="1.3, or x.3 if partly read.",
        error_messages={"invalid": "Write the age as 1.3, or x.3 if only a part could be read."},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.setdefault("age", self.instance.age)

    def clean_age(self) -> str:
        age: str = self.cleaned_data["age"]
        self.instance.freshwater_age, self.instance.ocean_age = winters(age)
        return age


class SampleAdmin(RecordAdmin):
    subject = "Samples"
    form = SampleForm
    list_filter = ["stock", "year", "fishery", "sex", "freshwater_age", "ocean_age"]
    search_fields = ["stock__name", "fishery__name", "=year", "note"]
    search_help_text = "An age such as 1.3 can be searched for too."

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        ages, words = Q(), []
        for word in search_term.split():
            if EUROPEAN_AGE.match(word):
                freshwater, ocean = winters(word)
                ages |= Q(freshwater_age=freshwater, ocean_age=ocean)
            else:
                words.append(word)
        return super().get_search_results(request, queryset.filter(ages), " ".join(words))

    @admin.display(description="sampled from", ordering="fishery")
    def sampled_from(self, sample: Fish | SampleTally) -> str:
        return sample.fishery.name if sample.fishery else "Escapement"

    @admin.display(description="age", ordering="ocean_age")
    def european_age(self, sample: Fish | SampleTally) -> str:
        return sample.age or "unaged"


@admin.register(Fish)
class FishAdmin(SampleAdmin):
    list_display = [
        "stock", "year", "date", "sampled_from", "sex", "european_age", "length", "card", "number",
    ]  # fmt: skip
    search_fields = [*SampleAdmin.search_fields, "card", "=number", "location"]
    fieldsets = [
        section(None, "stock", "fishery", ("date", "year"), "location", ("card", "number")),
        section("The fish", "sex", ("age", "age_error"), ("length", "length_type"), "note"),
    ]
    # A day has many fish, so the date stays.
    kept = ("stock", "fishery", "date", "location", "card", "length_type")


@admin.register(SampleTally)
class SampleTallyAdmin(SampleAdmin):
    list_display = [
        "stock", "year", "start_date", "sampled_from", "sex", "european_age", "fish", "mean_length",
    ]  # fmt: skip
    fieldsets = [
        section(None, "stock", "fishery", "year", ("start_date", "end_date")),
        section("The tally", "sex", "age", "fish"),
        section(
            "Lengths, in millimetres",
            ("mean_length", "length_se"),
            ("minimum_length", "maximum_length"),
            ("measured", "length_type"),
        ),
        section(None, "source", "note"),
    ]
    kept = ("stock", "fishery", "year", "start_date", "end_date", "sex", "length_type", "source")


@admin.register(Stratum)
class StratumAdmin(RecordAdmin):
    subject = "Samples"
    list_display = ["stock", "year", "start_date"]
    list_filter = ["stock", "year"]
    search_fields = ["stock__name", "=year", "note"]
    kept = ("stock",)
    advanced = "start_date"
