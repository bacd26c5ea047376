"""Markers, baselines, mixtures and genotyped fish. Genotypes come from files, and are not typed."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join

from fishdb import genotypes
from fishdb import models as m
from fishdb.admin.base import RecordAdmin, section
from fishdb.admin.columns import MISSING, number_column


def _table(headings: Iterable[str], rows: list[Iterable[Any]]) -> str:
    def cells(tag: str, row: Iterable[Any]) -> str:
        return format_html_join("", "<{0}>{1}</{0}>", ((tag, cell) for cell in row))

    body = format_html_join("", "<tr>{}</tr>", ((cells("td", row),) for row in rows))
    table = format_html("<table><tr>{}</tr>{}</table>", cells("th", headings), body)
    return table if rows else MISSING


def _genotype_table(stock_id: int, columns: dict[str, Any]) -> str:
    """A row for each marker that any of the genotypes was run for."""
    rows: list[Iterable[Any]] = []
    for marker in m.Marker.objects.filter(stock_id=stock_id).order_by("position"):
        texts = [
            genotypes.spell(each, marker.position, marker.alleles) for each in columns.values()
        ]
        if any(texts):
            rows.append([marker.name, *(text or MISSING for text in texts)])
    return _table(["Marker", *columns], rows)


class GeneticsAdmin(RecordAdmin):
    subject = "Genetics"
    further: tuple[str, ...] = ()
    """Relations of relations that a row's names need."""

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        return rows.select_related(*self.further) if self.further else rows


class WithFishAdmin(GeneticsAdmin):
    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request).annotate(fish=Count("specimens"))
        return rows.order_by(*self.opts.ordering or ())


FISH = number_column("fish", "genotyped fish", "fish")


@admin.register(m.Marker)
class MarkerAdmin(GeneticsAdmin):
    list_display = ["name", "stock", "kind", "known_alleles", "used"]
    list_filter = ["stock", "kind", "used"]
    search_fields = ["name", "stock__name", "note"]
    readonly_fields = ["known_alleles"]
    kept = ("stock", "kind")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.display(description="alleles")
    def known_alleles(self, marker: m.Marker) -> str:
        return ", ".join(marker.alleles) or MISSING


@admin.register(m.Baseline)
class BaselineAdmin(GeneticsAdmin):
    list_display = ["name", "stock", "source"]
    list_filter = ["stock"]
    search_fields = ["name", "stock__name", "source", "note"]


@admin.register(m.Population, m.GroupingScheme)
class PartOfBaselineAdmin(GeneticsAdmin):
    further = ("baseline__stock",)
    list_display = ["name", "baseline"]
    list_filter = ["baseline__stock", "baseline"]
    search_fields = ["name", "baseline__name", "baseline__stock__name", "note"]
    kept = ("baseline",)


@admin.register(m.Collection)
class CollectionAdmin(WithFishAdmin):
    further = ("baseline__stock",)
    list_display = ["code", "baseline", "population", "place", "year", "date", "sampled", FISH]
    list_filter = ["baseline__stock", "baseline", "year"]
    search_fields = ["code", "place", "population__name", "=year", "note"]
    readonly_fields = ["counts"]
    fieldsets = [
        section(None, "baseline", "code", "population"),
        section("Where and when", "place", ("date", "year"), ("latitude", "longitude")),
        section(
            "If its fish are not stored",
            *("sampled", ("other_species", "incomplete", "duplicates"), "counts"),
        ),
        section(None, "source", "note"),
    ]
    kept = ("baseline", "source")

    @admin.display(description="allele counts")
    def counts(self, collection: m.Collection) -> str:
        rows: list[Iterable[Any]] = []
        for marker in collection.baseline.stock.markers.all() if collection.allele_counts else ():
            if counts := collection.allele_counts.get(str(marker.position)):
                pairs = zip(marker.alleles, counts, strict=False)
                rows.append([marker.name, ", ".join(f"{allele}: {n:,}" for allele, n in pairs)])
        return _table(["Marker", "Copies of each allele"], rows)


@admin.register(m.GroupMember)
class GroupMemberAdmin(GeneticsAdmin):
    further = ("scheme__baseline__stock",)
    list_display = ["population", "group", "scheme"]
    list_filter = ["scheme__baseline__stock", "scheme", "group"]
    search_fields = ["population__name", "group", "scheme__name", "note"]
    kept = ("scheme", "group")


@admin.register(m.Mixture)
class MixtureAdmin(WithFishAdmin):
    list_display = ["name", "stock", "fishery", "year", "stratum", "start_date", "harvest", FISH]
    list_filter = ["stock", "year", "fishery"]
    search_fields = ["name", "stock__name", "fishery__name", "=year", "note"]
    fieldsets = [
        section(None, "stock", "name", "fishery", ("year", "stratum"), ("start_date", "end_date")),
        section(None, ("harvest", "harvest_se"), "note"),
    ]
    kept = ("stock", "fishery", "year")
    advanced = "stratum"


@admin.register(m.Specimen)
class SpecimenAdmin(GeneticsAdmin):
    further = ("sampled_fish__stock",)
    list_display = ["name", "stock", "collection", "mixture", "loci_scored", "removed"]
    list_filter = ["stock", "collection", "mixture", "removed"]
    search_fields = ["name", "collection__code", "mixture__name", "note"]
    readonly_fields = ["alleles"]
    fieldsets = [
        section(None, "stock", "name", "collection", "mixture", "sampled_fish", "removed", "note"),
        section(None, "alleles"),
    ]

    @admin.display(description="loci scored")
    def loci_scored(self, fish: m.Specimen) -> int:
        return genotypes.scored(fish.genotype)

    @admin.display(description="genotype")
    def alleles(self, fish: m.Specimen) -> str:
        return _genotype_table(fish.stock_id, {"Alleles": fish.genotype}) if fish.pk else MISSING


@admin.register(m.Rerun)
class RerunAdmin(GeneticsAdmin):
    further = ("specimen__stock",)
    list_display = ["specimen", "specimen__stock", "loci_scored"]
    list_filter = ["specimen__stock"]
    search_fields = ["specimen__name", "note"]
    readonly_fields = ["alleles"]
    fieldsets = [section(None, "specimen", "note", "alleles")]

    @admin.display(description="loci scored")
    def loci_scored(self, rerun: m.Rerun) -> int:
        return genotypes.scored(rerun.genotype)

    @admin.display(description="genotype")
    def alleles(self, rerun: m.Rerun) -> str:
        if not rerun.pk:
            return MISSING
        runs = {"First run": rerun.specimen.genotype, "Rerun": rerun.genotype}
        return _genotype_table(rerun.specimen.stock_id, runs)


@admin.register(m.NettingCpue)
class NettingCpueAdmin(GeneticsAdmin):
    list_display = ["stock", "date", "cpue"]
    list_filter = ["stock", "year"]
    search_fields = ["stock__name", "=year", "note"]
    kept = ("stock",)
    advanced = "date"
