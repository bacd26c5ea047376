"""What fisheries took: permits, fish tickets and the sport harvest survey."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q

from fishdb.models.base import (
    FRACTION,
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    DatedRecord,
    NumberField,
    Record,
    check,
    not_negative,
    unique,
)
from fishdb.models.fisheries import Fishery
from fishdb.models.stocks import Species


class Permit(Record):
    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="permits")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    number = models.CharField(max_length=40)
    returned = models.BooleanField(default=False, help_text="Its harvest report came back.")
    holder = models.CharField(max_length=150, blank=True)
    community = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["-year", "number"]
        constraints = [unique("fishery", "year", "number")]
        permissions = [("access_confidential", "Can access single permits and fish tickets")]

    def __str__(self) -> str:
        return f"Permit {self.number}, {self.year}"


class PermitHarvest(DatedRecord):
    """One line of a permit's harvest report."""

    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="permit_harvests")
    permit = models.ForeignKey(
        Permit, models.PROTECT, null=True, blank=True, related_name="harvests"
    )
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    fish = models.PositiveIntegerField()

    class Meta:
        ordering = ["-year", "date", "id"]
        indexes = [models.Index(fields=["fishery", "species", "year"])]

    def __str__(self) -> str:
        return f"{self.fish} {self.species}, {self.date or self.year}"

    def derive(self) -> None:
        if self.permit:
            self.fishery_id = self.fishery_id or self.permit.fishery_id
            self.year = self.year or self.permit.year
        super().derive()

    def clean(self) -> None:
        super().clean()
        if not self.permit:
            return
        self.check_year(self.permit.year, "date")
        if (self.fishery_id, self.year) != (self.permit.fishery_id, self.permit.year):
            raise ValidationError(f"{self.permit} is of another fishery or year.")
        if not self.permit.returned:
            raise ValidationError(f"Mark {self.permit} as returned before adding its harvest.")


class PermitTotal(Record):
    """A year's permit returns, used in place of single permits. Its harvest is an annual figure."""

    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="permit_totals")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    issued = models.PositiveIntegerField(null=True, blank=True)
    returned = models.PositiveIntegerField(null=True, blank=True)
    return_rate = NumberField(
        null=True, blank=True, validators=FRACTION, help_text="0 to 1, if the numbers are gone."
    )
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["fishery", "-year"]
        constraints = [
            unique("fishery", "year"),
            check(
                "returned_of_issued",
                Q(returned__lte=F("issued"), issued__gt=0),
                "Permits must be issued, and no more can be returned than were issued.",
            ),
            check("rate", Q(return_rate__range=(0, 1)), "Give a return rate from 0 to 1."),
            check(
                "numbers_or_rate",
                Q(issued__isnull=False, returned__isnull=False, return_rate__isnull=True)
                | Q(returned__isnull=True, return_rate__isnull=False),
                "Give the permits issued and returned, or else the return rate.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.fishery} permits, {self.year}"

    @property
    def rate(self) -> float | None:
        if self.issued and self.returned is not None:
            return self.returned / self.issued
        return self.return_rate


class FishTicket(DatedRecord):
    """One species on one commercial landing receipt."""

    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="fish_tickets")
    number = models.CharField(max_length=40, blank=True)
    statistical_area = models.CharField(max_length=20)
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    fish = models.PositiveIntegerField()
    pounds = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["-year", "date", "id"]
        constraints = not_negative("pounds")
        indexes = [models.Index(fields=["fishery", "species", "year"])]

    def __str__(self) -> str:
        return f"Ticket {self.number or 'without a number'}, {self.date or self.year}"


class SurveyEstimate(Record):
    """One figure of the Statewide Harvest Survey (SWHS)."""

    class Measure(models.TextChoices):
        HARVEST = "harvest"
        CATCH = "catch"
        ANGLER_DAYS = "angler_days", "Angler-days"
        RESPONSES = "responses"

    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="survey_estimates")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    measure = models.CharField(max_length=20, choices=Measure, default=Measure.HARVEST)
    species = models.ForeignKey(
        Species,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For harvest and catch. Effort is for all species together.",
    )
    value = NumberField(validators=NOT_NEGATIVE)
    se = NumberField("SE", null=True, blank=True, validators=NOT_NEGATIVE)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["fishery", "-year", "measure"]
        verbose_name = "SWHS estimate"
        constraints = [
            unique("fishery", "year", "measure", "species"),
            unique("fishery", "year", "measure", when=Q(species__isnull=True), name="one_effort"),
            *not_negative("value", "se"),
            check(
                "species_for_fish",
                Q(measure__in=["harvest", "catch"], species__isnull=False)
                | Q(measure__in=["angler_days", "responses"], species__isnull=True),
                "Harvest and catch need a species; angler-days and responses take none.",
            ),
        ]

    def __str__(self) -> str:
        measure = f"{self.species or ''} {self.get_measure_display().lower()}".strip()
        return f"{self.fishery}, {measure}, {self.year}"
