"""Species, stocks, and the settings that say how a stock is assessed."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from fishdb.models.base import Record, YearSpan, check, in_order


class Species(Record):
    name = models.CharField(max_length=50, unique=True)
    common_name = models.CharField(max_length=80, help_text="As it stands in a report's sentences.")
    scientific_name = models.CharField(max_length=80, blank=True)
    code = models.PositiveSmallIntegerField(null=True, blank=True, unique=True)
    other_names = models.CharField(
        max_length=200, blank=True, help_text="Nicknames that files use, between commas."
    )
    usual_minimum_length = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Millimetres. A shorter fish is queried, not refused."
    )
    usual_maximum_length = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "species"
        constraints = [in_order("usual_minimum_length", "usual_maximum_length")]

    def __str__(self) -> str:
        return self.name


class Stock(Record):
    name = models.CharField(max_length=150, unique=True)
    slug = models.SlugField(
        max_length=100, unique=True, help_text="Its short name in addresses and commands."
    )
    species = models.ForeignKey(Species, models.PROTECT, related_name="stocks")
    place = models.CharField(
        max_length=150, blank=True, help_text="The river or lake, as captions should name it."
    )
    drainage = models.CharField(
        max_length=150,
        blank=True,
        help_text="Stocks of one species and drainage are added up and compared in reports.",
    )
    simulated = models.BooleanField(
        default=False, help_text="Made-up data, marked as such wherever it is shown."
    )
    credit = models.TextField(blank=True, help_text="Whose data these are. Printed in reports.")

    class Meta:
        ordering = ["name"]
        constraints = [
            check(
                "simulated_in_name",
                Q(simulated=False) | Q(name__icontains="simulated"),
                'The name of a simulated stock must hold the word "simulated".',
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.pk and self.fishery_links.exclude(fishery__simulated=self.simulated).exists():
            raise ValidationError({"simulated": "Simulated and real records may not be mixed."})


def month_days(text: str) -> list[tuple[int, int]]:
    """The months and days of a list such as "16 Jun, 1 Jul", in calendar order."""
    days = set()
    for part in filter(None, map(str.strip, text.split(","))):
        for pattern in ("%d %b", "%b %d", "%d %B", "%B %d"):
            try:
                # A year without 29 February, since the days must exist every year.
                day = datetime.datetime.strptime(f"{part} 0001", f"{pattern} %Y")
            except ValueError:
                continue
            days.add((day.month, day.day))
            break
        else:
            raise ValidationError(f'"{part}" is not a day such as 16 Jun.', code="invalid")
    return sorted(days)


def validate_month_days(text: str) -> None:
    month_days(text)


class StockSettings(YearSpan):
    """How a stock's samples are analysed. Years that no row covers take the defaults."""

    class Pooling(models.TextChoices):
        STRATIFIED = "stratified", "Stratify by time"
        POOLED = "pooled", "Pool the season"
        CHI_SQUARE = "chi_square", "Pool unless a chi-square test rejects"

    class Unsampled(models.TextChoices):
        MERGE = "merge", "Merge it with a neighbour"
        OMIT = "omit", "Leave it out and rescale the rest"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="settings")
    pooling = models.CharField(max_length=20, choices=Pooling, default=Pooling.STRATIFIED)
    unsampled_stratum = models.CharField(
        max_length=20,
        choices=Unsampled,
        default=Unsampled.MERGE,
        help_text="What to do with a stratum that has fish but fewer than two samples.",
    )
    finite_population = models.BooleanField("finite population correction", default=True)
    stratum_starts = models.CharField(
        max_length=300,
        blank=True,
        validators=[validate_month_days],
        help_text="The days on which a new stratum starts every year, such as 16 Jun, 1 Jul. "
        "A year with strata of its own uses those.",
    )
    stratum_days = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(366)],
        help_text="Or strata of equal length: this many days each.",
    )
    stratum_first_day = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(366)],
        help_text="The day of the year on which one of the equal strata starts.",
    )
    youngest_age = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Total age. Younger fish are left out of compositions."
    )
    oldest_age = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Total age. Older fish are left out of compositions."
    )
    shared_sample_covariance = models.BooleanField(
        default=True,
        help_text="In the SEs of the run by age, allow for harvests that borrow their ages from "
        "another sample. Turning it off simply adds variances, as some older reports did.",
    )
    impute_brood_cells = models.BooleanField(
        default=True, help_text="Fill small gaps in the brood table from averages, and mark them."
    )

    exclusive_within = ("stock_id",)

    class Meta:
        ordering = ["stock", "first_year"]
        verbose_name = verbose_name_plural = "stock settings"
        constraints = [
            *YearSpan.Meta.constraints,
            in_order("youngest_age", "oldest_age"),
            check(
                "one_kind_of_strata",
                Q(stratum_days__isnull=True, stratum_first_day__isnull=True)
                | Q(stratum_starts="", stratum_days__isnull=False, stratum_first_day__isnull=False),
                "Give either the stratum starts, or both the stratum days and their first day.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.stock} settings, {self.years}"

    def stratum_starts_in(self, year: int) -> list[datetime.date]:
        if self.stratum_days and self.stratum_first_day:
            eve = datetime.date(year - 1, 12, 31)
            first = (self.stratum_first_day - 1) % self.stratum_days + 1
            days = (eve + datetime.timedelta(day) for day in range(first, 367, self.stratum_days))
            return [day for day in days if day.year == year]
        return [datetime.date(year, month, day) for month, day in month_days(self.stratum_starts)]


def check_own_parts(record: Any) -> None:
    """Refuse a site or fishery that has nothing to do with the record's stock."""
    if record.stock_id is None:
        return
    if getattr(record, "site_id", None) and record.site.stock_id != record.stock_id:
        raise ValidationError({"site": f"{record.site} does not count {record.stock}."})
    if record.fishery_id and record.stock_id not in record.fishery.stock_ids:
        raise ValidationError(
            {"fishery": f"Add {record.fishery} to the fisheries of {record.stock} first."}
        )
