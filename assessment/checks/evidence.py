"""What a validator reads: a stock's results, and the single records that those leave out."""

import datetime
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from assessment.assess import Assessment
from fishdb.models import DailyCount, Fish, StockFishery


class SingleRecords:
    """Read once for all the stocks, like the ledger."""

    def __init__(self, stock_ids: list[int]) -> None:
        self.stock_ids = stock_ids

    @cached_property
    def day_ids(self) -> dict[tuple[int, datetime.date], int]:
        days = DailyCount.objects.filter(site__stock_id__in=self.stock_ids).order_by()
        return {(site, date): pk for pk, site, date in days.values_list("pk", "site_id", "date")}

    @cached_property
    def fishery_links(self) -> dict[int, list[StockFishery]]:
        """By fishery, every stock whose run it adds to, checked or not."""
        links = defaultdict(list)
        for link in StockFishery.objects.filter(excluded=False).select_related("stock"):
            links[link.fishery_id].append(link)
        return links

    @cached_property
    def measured_fish(self) -> dict[int, list[Any]]:
        """By stock, the fish with both a whole age and a length."""
        rows = Fish.objects.filter(
            stock_id__in=self.stock_ids,
            length__isnull=False,
            freshwater_age__isnull=False,
            ocean_age__isnull=False,
        )
        fields = ("year", "date", "freshwater_age", "ocean_age", "length", "length_type")
        fish = defaultdict(list)
        for row in rows.order_by("id").values_list("id", "stock_id", *fields, named=True):
            fish[row.stock_id].append(row)
        return fish


@dataclass(frozen=True)
class Evidence:
    results: Assessment
    singles: SingleRecords
