"""Fisheries, and how each bears on the stocks it harvests."""

from functools import cached_property

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.text import slugify

from fishdb.models.base import FRACTION, NumberField, Record, YearSpan, check, unique
from fishdb.models.stocks import Stock

RESERVED_KEYS = (
    "escapement",
    "inriver_run",
    "total_run",
    "unsampled_harvest",
    "above_weir",
    "below_weir",
)
"""Names that result tables use for a stock's other components."""


class Fishery(Record):
    """Harvest records belong to a fishery and a species, so several stocks can share them."""

    class Kind(models.TextChoices):
        COMMERCIAL = "commercial"
        SUBSISTENCE = "subsistence"
        PERSONAL_USE = "personal_use", "Personal use"
        SPORT = "sport"
        OTHER = "other"

    area = models.CharField(max_length=150, help_text="The waters fished.")
    name = models.CharField(max_length=100, help_text="Its heading in tables, such as Sport.")
    kind = models.CharField(max_length=20, choices=Kind)
    simulated = models.BooleanField(default=False)

    class Meta:
        ordering = ["area", "name"]
        verbose_name_plural = "fisheries"
        constraints = [unique("area", "name")]

    def __str__(self) -> str:
        unsaid = self.simulated and "simulated" not in f"{self.name} {self.area}".lower()
        return f"{self.name} ({self.area}{', simulated' if unsaid else ''})"

    @property
    def key(self) -> str:
        """Its name in tidy tables."""
        return slugify(self.name, allow_unicode=True).replace("-", "_")

    @cached_property
    def stock_ids(self) -> set[int]:
        return set(self.stock_links.values_list("stock_id", flat=True))

    def clean(self) -> None:
        if self.name and self.key in (*RESERVED_KEYS, ""):
            raise ValidationError({"name": "Result tables cannot use this name. Choose another."})
        if self.pk:
            for stock in Stock.objects.filter(fishery_links__fishery=self):
                self.check_fits(stock)

    def check_fits(self, stock: Stock) -> None:
        """Refuse to serve a stock of the other sort, or one with a fishery of the same name."""
        if stock.simulated != self.simulated:
            raise ValidationError("Simulated and real records may not be mixed.")
        for other in Fishery.objects.filter(stock_links__stock_id=stock.pk or 0):
            if other.key == self.key and other.pk != self.pk:
                raise ValidationError(f"{stock} has a fishery of this name already: {other}.")


class StockFishery(YearSpan):
    """A fishery's part in a stock's run. In these years the run is not known without it."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="fishery_links")
    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="stock_links")
    share_above_weir = NumberField(
        default=0,
        validators=FRACTION,
        help_text="The share of the harvest, 0 to 1, taken from fish that were already counted.",
    )
    unreturned_factor = NumberField(
        "factor for unreturned permits",
        default=0,
        validators=FRACTION,
        help_text="What an unreturned permit took, as a share of what a returned one did. "
        "0 uses the reported harvest as it is.",
    )
    unreturned_factor_se = NumberField(
        "SE of that factor", default=0, validators=FRACTION, help_text="0 treats it as known."
    )
    statistical_areas = models.CharField(
        max_length=300,
        blank=True,
        help_text="Only fish tickets from these areas count, between commas. Empty: all.",
    )
    ages_from = models.ForeignKey(
        Fishery,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Whose samples stand in when this harvest has none. Empty: the weir's.",
    )
    excluded = models.BooleanField(
        "left out of the run",
        default=False,
        help_text="Keep this harvest on record but out of the run, as when the stock's share of "
        "it is not known. Tables will say so.",
    )

    exclusive_within = ("stock_id", "fishery_id")

    class Meta:
        ordering = ["stock", "fishery", "first_year"]
        verbose_name = "fishery of a stock"
        verbose_name_plural = "fisheries of stocks"
        constraints = [
            *YearSpan.Meta.constraints,
            *(
                check(field, Q(**{f"{field}__range": (0, 1)}), "Give a share from 0 to 1.")
                for field in ("share_above_weir", "unreturned_factor", "unreturned_factor_se")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.fishery.name} harvest of {self.stock}, {self.years}"

    @property
    def areas(self) -> list[str]:
        return self.statistical_areas.replace("-", "").replace(",", " ").split()

    def takes_area(self, statistical_area: str) -> bool:
        """Whether tickets from an area count. 259-22 and 25922 are the same area."""
        return not self.areas or statistical_area.replace("-", "").strip() in self.areas

    def clean(self) -> None:
        super().clean()
        if hasattr(self, "stock") and hasattr(self, "fishery"):
            self.fishery.check_fits(self.stock)
