"""Stocks, their settings and goals, and the fisheries that harvest them."""

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string

from fishdb.admin.base import RecordAdmin, RecordInline, section
from fishdb.admin.forms import RecordFormSet
from fishdb.models import EscapementGoal, Fishery, Site, Species, Stock, StockFishery, StockSettings

YEARS = ("first_year", "last_year")
SETTINGS = [
    section("Strata", "stratum_starts", "stratum_days", "stratum_first_day"),
    section("Compositions", "pooling", "unsampled_stratum"),
    section("Variances", "finite_population", "shared_sample_covariance"),
    section("Ages", "youngest_age", "oldest_age", "impute_brood_cells"),
]


class SiteInline(RecordInline):
    model = Site
    fields = ["name", "kind", "role", *YEARS]


class FisheryFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        fisheries = {row.fishery for row in self.kept_rows()}
        if len({fishery.key for fishery in fisheries}) < len(fisheries):
            raise ValidationError("Two of these fisheries have the same name.")


class FisheryInline(RecordInline):
    model = StockFishery
    formset = FisheryFormSet
    verbose_name, verbose_name_plural = "fishery", "fisheries"
    fields = ["fishery", "share_above_weir", "unreturned_factor", *YEARS]


class SettingsInline(RecordInline):
    model = StockSettings
    verbose_name = "set of settings"
    verbose_name_plural = "settings"
    template = "admin/edit_inline/stacked.html"
    fieldsets = [section(None, YEARS), *SETTINGS]


class GoalInline(RecordInline):
    model = EscapementGoal
    fields = ["kind", "lower", "upper", *YEARS]


@admin.register(Stock)
class StockAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["name", "slug", "species", "drainage", "results"]
    list_filter = ["species", "drainage", "simulated"]
    search_fields = ["name", "slug", "place", "drainage", "species__name"]
    prepopulated_fields = {"slug": ["name"]}
    fields = ["name", "slug", "species", "place", "drainage", "simulated", "credit", "note"]
    inlines = [GoalInline, SiteInline, FisheryInline, SettingsInline]

    def results(self, stock: Stock) -> str:
        return render_to_string("admin/fishdb/stock/results.html", {"stock": stock})


@admin.register(EscapementGoal)
class GoalAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["stock", "kind", "lower", "upper", "site", *YEARS, "source"]
    list_filter = ["stock", "kind"]
    search_fields = ["stock__name", "source"]
    fields = ["stock", "kind", ("lower", "upper"), "site", YEARS, "source", "note"]
    kept = ("stock", "kind")


@admin.register(StockSettings)
class SettingsAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["stock", *YEARS, "pooling", "stratum_starts", "finite_population"]
    list_filter = ["stock", "pooling"]
    search_fields = ["stock__name"]
    fieldsets = [section(None, "stock", YEARS), *SETTINGS, section(None, "note")]
    kept = ("stock",)


@admin.register(Fishery)
class FisheryAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["__str__", "kind", "area"]
    list_filter = ["kind", "area", "simulated"]
    search_fields = ["name", "area"]
    kept = ("area", "simulated")


@admin.register(StockFishery)
class StockFisheryAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["stock", "fishery", *YEARS, "share_above_weir", "unreturned_factor", "excluded"]
    list_filter = ["stock", "fishery"]
    search_fields = ["stock__name", "fishery__name", "fishery__area"]
    fieldsets = [
        section(None, "stock", "fishery", YEARS, "share_above_weir", "ages_from", "excluded"),
        section("Permits", "unreturned_factor", "unreturned_factor_se"),
        section("Fish tickets", "statistical_areas"),
        section(None, "note"),
    ]
    kept = ("stock",)


@admin.register(Species)
class SpeciesAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["name", "common_name", "scientific_name", "code", "other_names"]
    search_fields = ["name", "common_name", "scientific_name", "other_names"]
