"""Yearly figures for years whose detail is gone. A revision is an edit, so history keeps it."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from fishdb.models.base import (
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    NumberField,
    Record,
    check,
    not_negative,
    unique,
)
from fishdb.models.counts import Site
from fishdb.models.fisheries import Fishery
from fishdb.models.stocks import Stock, check_own_parts

OLDEST_AGE = 19


class Summary(Record):
    stock = models.ForeignKey(Stock, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    source = models.CharField(max_length=200, blank=True)
    adopted = models.BooleanField(
        default=False, help_text="Use this figure even where the detailed records give another."
    )
    reason = models.CharField(max_length=300, blank=True, help_text="Why it is adopted.")

    class Meta:
        abstract = True
        constraints = [
            check("reason", Q(adopted=False) | ~Q(reason=""), "Say why the figure is adopted."),
            *not_negative("value"),
        ]


class AnnualFigure(Summary):
    """One yearly number of a site, of a fishery, or of the whole stock."""

    class Quantity(models.TextChoices):
        COUNT = "count", "Season total at a site"
        REPORTED_HARVEST = "reported_harvest", "Harvest reported by a fishery"
        FISHERY_HARVEST = "fishery_harvest", "Final harvest of a fishery"
        OTHER_SPECIES = "other_species", "Other species reported by a fishery"
        ESCAPEMENT = "escapement", "Spawning escapement"
        HARVEST_BELOW = "harvest_below", "All harvest below the weir"
        HARVEST_ABOVE = "harvest_above", "All harvest above the weir"
        AGE_SAMPLE_SIZE = "age_sample_size", "Effective sample size of the run's ages"
        BROOD_RETURN = "brood_return", "Total return from this brood year"
        STOCK_SHARE = "stock_share", "The stock's share of a mixed harvest, 0 to 1"

    quantity = models.CharField(max_length=20, choices=Quantity)
    site = models.ForeignKey(Site, models.PROTECT, null=True, blank=True, related_name="+")
    fishery = models.ForeignKey(Fishery, models.PROTECT, null=True, blank=True, related_name="+")
    value = NumberField(
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="Leave empty and adopt it to withhold an unreliable figure.",
    )
    se = NumberField(
        "SE",
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="0 for a complete count; empty if not known.",
    )
    provisional = models.BooleanField(default=False, help_text="Tables will say so.")

    class Meta:
        ordering = ["stock", "-year", "quantity"]
        constraints = [
            *Summary.Meta.constraints,
            *not_negative("se"),
            unique("site", "year", name="one_a_site"),
            unique("stock", "year", "quantity", "fishery", name="one_a_fishery"),
            unique("stock", "year", "quantity", when=Q(site__isnull=True, fishery__isnull=True)),
            check(
                "withheld",
                Q(value__isnull=False) | Q(adopted=True, se__isnull=True),
                "Give a value. To withhold the figure instead, adopt it without a value or SE.",
            ),
            check(
                "share",
                ~Q(quantity="stock_share") | Q(value__isnull=True) | Q(value__lte=1),
                "A share runs from 0 to 1.",
            ),
            check(
                "site",
                Q(quantity="count", site__isnull=False)
                | (~Q(quantity="count") & Q(site__isnull=True)),
                "A season total needs its site, and other quantities take none.",
            ),
            check(
                "fishery",
                Q(quantity__in=["reported_harvest", "fishery_harvest", "other_species"])
                ^ Q(fishery__isnull=True),
                "A fishery's figure needs its fishery, and other quantities take none.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.site or self.fishery or self.stock}, {self.year}: {self.label}"

    @property
    def label(self) -> str:
        return self.get_quantity_display().lower()

    def clean(self) -> None:
        check_own_parts(self)


class AnnualAge(Summary):
    """One total age in one calendar year's run, escapement or harvest."""

    class Component(models.TextChoices):
        TOTAL_RUN = "total_run", "Total run"
        ESCAPEMENT = "escapement"
        HARVEST = "harvest"

    class Unit(models.TextChoices):
        FISH = "fish", "Fish in the run"
        PROPORTION = "proportion", "Proportion, 0 to 1"
        SAMPLE = "sample", "Fish in the aged sample"

    component = models.CharField(max_length=20, choices=Component, default=Component.TOTAL_RUN)
    total_age = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(OLDEST_AGE)]
    )
    value = NumberField(validators=NOT_NEGATIVE)
    unit = models.CharField(max_length=20, choices=Unit, default=Unit.FISH)
    imputed = models.BooleanField(default=False, help_text="Filled in, not sampled.")

    class Meta:
        ordering = ["stock", "-year", "component", "total_age"]
        verbose_name = "annual figure by age"
        verbose_name_plural = "annual figures by age"
        constraints = [
            *Summary.Meta.constraints,
            unique("stock", "year", "component", "total_age"),
            check("age", Q(total_age__range=(1, OLDEST_AGE)), f"Ages run from 1 to {OLDEST_AGE}."),
            check(
                "proportion",
                ~Q(unit="proportion") | Q(value__lte=1),
                "A proportion runs from 0 to 1.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.stock}, {self.year}, age {self.total_age}"

    def validate_constraints(self, exclude: "set[str] | None" = None) -> None:  # type: ignore[override]
        super().validate_constraints(exclude)
        others = AnnualAge.objects.filter(
            stock_id=self.stock_id or 0, year=self.year or 0, component=self.component
        )
        if other := others.exclude(pk=self.pk).exclude(unit=self.unit).first():
            raise ValidationError(f"This year's other ages are in another unit: {other.unit}.")
