"""Reads the records of one stock, or of many, in a fixed number of queries."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from django.db.models import Avg, Count, F, Max, Min, Model, Q, QuerySet, Sum

from fishdb import models

M = TypeVar("M", bound=Model)
Totals = Mapping[str, Any]

_RECORDED = Q(counted__isnull=False) | Q(estimated__isnull=False)


def _group(rows: Iterable[Any], *fields: str) -> defaultdict[Any, list[Any]]:
    groups, listed = defaultdict(list), list(rows)
    getter = itemgetter if listed and isinstance(listed[0], dict) else attrgetter
    for key, row in zip(map(getter(*fields), listed), listed, strict=True):
        groups[key].append(row)
    return groups


class Ledger:
    """Each kind of record is read when first wanted, for all the stocks, and then kept.

    With `since`, the bulky records of earlier years are not read.
    """

    def __init__(self, stocks: Sequence[models.Stock], since: int = 0) -> None:
        self.stock_ids = [stock.pk for stock in stocks]
        self.since = since

    def _of_stocks(self, model: type[M]) -> QuerySet[M]:
        return model._default_manager.filter(stock_id__in=self.stock_ids)

    def _of_sites(self, model: type[M]) -> QuerySet[M]:
        ids = [site.pk for sites in self.sites.values() for site in sites]
        return model._default_manager.filter(site_id__in=ids, year__gte=self.since).order_by()

    def _of_fisheries(self, model: type[M]) -> QuerySet[M]:
        ids = {link.fishery_id for links in self.links.values() for link in links}
        return model._default_manager.filter(fishery_id__in=ids, year__gte=self.since).order_by()

    @cached_property
    def sites(self) -> dict[int, list[models.Site]]:
        return _group(self._of_stocks(models.Site).order_by("name"), "stock_id")

    @cached_property
    def settings(self) -> dict[int, list[models.StockSettings]]:
        return _group(self._of_stocks(models.StockSettings), "stock_id")

    @cached_property
    def goals(self) -> dict[int, list[models.EscapementGoal]]:
        return _group(self._of_stocks(models.EscapementGoal), "stock_id")

    @cached_property
    def links(self) -> dict[int, list[models.StockFishery]]:
        return _group(self._of_stocks(models.StockFishery).select_related("fishery"), "stock_id")

    @cached_property
    def figures(self) -> dict[int, list[models.AnnualFigure]]:
        """Of all years, since those of one can show that another lacks a harvest."""
        figures = self._of_stocks(models.AnnualFigure)
        return _group(figures.select_related("fishery", "site").order_by(), "stock_id")

    @cached_property
    def annual_ages(self) -> dict[int, list[models.AnnualAge]]:
        return _group(self._of_stocks(models.AnnualAge).order_by("year", "total_age"), "stock_id")

    @cached_property
    def strata(self) -> dict[tuple[int, int], list[models.Stratum]]:
        return _group(self._of_stocks(models.Stratum), "stock_id", "year")

    @cached_property
    def tallies(self) -> dict[int, list[models.SampleTally]]:
        return _group(self._of_stocks(models.SampleTally), "stock_id")

    @cached_property
    def fish_years(self) -> dict[int, list[Totals]]:
        rows = self._of_stocks(models.Fish).order_by().values("stock_id", "year").distinct()
        return _group(rows, "stock_id")

    @cached_property
    def fish(self) -> dict[tuple[int, int, int | None], list[Totals]]:
        """By stock, year and fishery, single fish added up by day, sex and age."""
        classes = ("fishery_id", "year", "date", "sex", "freshwater_age", "ocean_age")
        rows = (
            self._of_stocks(models.Fish)
            .order_by()
            .values("stock_id", *classes, "length_type")
            .annotate(
                fish=Count("id"),
                measured=Count("length"),
                mean=Avg("length"),
                squares=Sum(F("length") * F("length")),
                minimum=Min("length"),
                maximum=Max("length"),
            )
        )
        return _group(rows, "stock_id", "year", "fishery_id")

    @cached_property
    def seasons(self) -> dict[tuple[int, int], models.Season]:
        return {(each.site_id, each.year): each for each in self._of_sites(models.Season)}

    @cached_property
    def undated(self) -> dict[tuple[int, int], list[models.UndatedCount]]:
        return _group(self._of_sites(models.UndatedCount), "site_id", "year")

    @cached_property
    def daily_totals(self) -> dict[int, dict[int, Totals]]:
        """By site and year, the sums over days that were counted or estimated."""
        rows = (
            self._of_sites(models.DailyCount)
            .filter(_RECORDED)
            .values("site_id", "year")
            .annotate(
                counted_fish=Sum("counted", default=0.0),
                estimated_fish=Sum("estimated", default=0.0),
                variance=Sum(F("estimated_se") * F("estimated_se"), default=0.0),
                without_se=Count("estimated", filter=Q(estimated_se=None) & ~Q(estimated=0)),
                partial_days=Count("id", filter=Q(partial=True, estimated=None)),
                days=Count("id"),
                first=Min("date"),
                last=Max("date"),
            )
        )
        totals: dict[int, dict[int, Totals]] = defaultdict(dict)
        for row in rows:
            totals[row["site_id"]][row["year"]] = row
        return totals

    @cached_property
    def blank_days(self) -> dict[tuple[int, int], list[datetime.date]]:
        """By site and year, the days entered as neither counted nor estimated."""
        days = defaultdict(list)
        blank = self._of_sites(models.DailyCount).filter(counted=None, estimated=None)
        for site_id, date in blank.order_by("date").values_list("site_id", "date"):
            days[site_id, date.year].append(date)
        return days

    @cached_property
    def days(self) -> dict[tuple[int, int], list[Any]]:
        """By site and year, the daily counts as light named tuples, in date order."""
        fields = ("counted", "estimated", "estimated_se", "method", "partial", "note")
        rows = self._of_sites(models.DailyCount).order_by("site_id", "date")
        return _group(
            rows.values_list("site_id", "year", "date", *fields, named=True), "site_id", "year"
        )

    @cached_property
    def permit_totals(self) -> dict[tuple[int, int], models.PermitTotal]:
        return {(row.fishery_id, row.year): row for row in self._of_fisheries(models.PermitTotal)}

    @cached_property
    def permits(self) -> dict[tuple[int, int], Totals]:
        rows = self._of_fisheries(models.Permit).values("fishery_id", "year")
        counted = rows.annotate(issued=Count("id"), back=Count("id", filter=Q(returned=True)))
        return {(row["fishery_id"], row["year"]): row for row in counted}

    @cached_property
    def permit_harvests(self) -> dict[tuple[int, int], list[Totals]]:
        rows = self._of_fisheries(models.PermitHarvest).values("fishery_id", "year", "species_id")
        return _group(rows.annotate(total=Sum("fish")), "fishery_id", "year")

    @cached_property
    def tickets(self) -> dict[tuple[int, int], list[Totals]]:
        rows = self._of_fisheries(models.FishTicket).values(
            "fishery_id", "year", "species_id", "statistical_area"
        )
        return _group(rows.annotate(total=Sum("fish")), "fishery_id", "year")

    @cached_property
    def surveys(self) -> dict[tuple[int, int], list[models.SurveyEstimate]]:
        return _group(self._of_fisheries(models.SurveyEstimate), "fishery_id", "year")
