"""Age-sex-length (ASL) samples, as single fish or as tallies, and temporal strata."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import F, Q

from fishdb.models.base import (
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    DatedRecord,
    NumberField,
    Record,
    check,
    in_order,
    not_negative,
    unique,
    validate_date,
)
from fishdb.models.fisheries import Fishery
from fishdb.models.stocks import Stock, check_own_parts

MOST_WINTERS = 9


class Sex(models.TextChoices):
    FEMALE = "female"
    MALE = "male"
    UNKNOWN = "unknown"


class LengthType(models.TextChoices):
    MID_EYE_FORK = "mid_eye_fork", "Mid-eye to fork"
    FORK = "fork", "Snout to fork"
    TOTAL = "total", "Snout to tail tip"
    MID_EYE_HYPURAL = "mid_eye_hypural", "Mid-eye to hypural plate"
    POST_ORBIT_HYPURAL = "post_orbit_hypural", "Post-orbit to hypural plate"
    POST_ORBIT_FORK = "post_orbit_fork", "Post-orbit to fork"
    OTHER = "other"


class Sampled(models.Model):
    """Where sampled fish came from, and their sex and European age."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="+")
    fishery = models.ForeignKey(
        Fishery,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Empty for fish sampled at the weir or on the spawning grounds.",
    )
    sex = models.CharField(max_length=10, choices=Sex, default=Sex.UNKNOWN)
    freshwater_age = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(MOST_WINTERS)]
    )
    ocean_age = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(MOST_WINTERS)]
    )
    length_type = models.CharField(
        max_length=20, choices=LengthType, default=LengthType.MID_EYE_FORK
    )

    class Meta:
        abstract = True
        constraints = [
            check("sex", Q(sex__in=Sex.values), "Sex is female, male or unknown."),
            check(
                "winters",
                Q(freshwater_age__lte=MOST_WINTERS, ocean_age__lte=MOST_WINTERS),
                f"Each part of an age is at most {MOST_WINTERS}.",
            ),
        ]

    @property
    def age(self) -> str:
        """1.3, or x.3 when only a part could be read. Empty when neither could."""
        parts = (self.freshwater_age, self.ocean_age)
        if parts == (None, None):
            return ""
        return ".".join("x" if part is None else str(part) for part in parts)


class Fish(Sampled, DatedRecord):
    """One sampled fish. It is unaged unless both parts of its age were read."""

    age_error = models.CharField(
        "age error code", max_length=20, blank=True, help_text="Why the age could not be read."
    )
    length = NumberField(null=True, blank=True, help_text="Millimetres.")
    location = models.CharField(max_length=150, blank=True)
    card = models.CharField("scale card", max_length=40, blank=True)
    number = models.CharField("fish number", max_length=40, blank=True)

    class Meta:
        ordering = ["-year", "date", "id"]
        verbose_name = verbose_name_plural = "sampled fish"
        constraints = [
            *Sampled.Meta.constraints,
            check("length", Q(length__gt=0), "Leave the length empty if it was not measured."),
        ]
        indexes = [models.Index(fields=["stock", "year"])]

    def __str__(self) -> str:
        return f"{self.stock}, {self.date or self.year}, {self.sex}, {self.age or 'unaged'}"

    def clean(self) -> None:
        super().clean()
        check_own_parts(self)


class SampleTally(Sampled, Record):
    """Fish of one sex and age, for a sample whose single fish are gone.

    A year's sample may be tallied twice, by period and for the whole season. These are taken
    to be the same fish and are never added.
    """

    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    start_date = models.DateField(null=True, blank=True, help_text="Empty for the whole season.")
    end_date = models.DateField(null=True, blank=True, help_text="Empty: to the stratum's end.")
    fish = models.PositiveIntegerField()
    measured = models.PositiveIntegerField(
        null=True, blank=True, help_text="Fish behind the mean length, if not all of them."
    )
    mean_length = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    length_se = NumberField("SE of mean length", null=True, blank=True, validators=NOT_NEGATIVE)
    minimum_length = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    maximum_length = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-year", "start_date", "id"]
        verbose_name_plural = "sample tallies"
        constraints = [
            *Sampled.Meta.constraints,
            *not_negative("mean_length", "length_se"),
            in_order("start_date", "end_date"),
            in_order("minimum_length", "maximum_length"),
            check("measured", Q(measured__lte=F("fish")), "More were measured than sampled."),
            check(
                "period",
                Q(end_date__isnull=True) | Q(start_date__isnull=False),
                "An end date needs a start date.",
            ),
        ]
        indexes = [models.Index(fields=["stock", "year"])]

    def __str__(self) -> str:
        return f"{self.stock}, {self.year}, {self.fish} {self.sex}, {self.age or 'unaged'}"

    def clean(self) -> None:
        self.check_year(self.year, "start_date", "end_date")
        check_own_parts(self)


class Stratum(Record):
    """A period of one year's passage, lasting until the next starts.

    The first also takes in earlier fish and the last runs to the end, so no day is left out.
    """

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="strata")
    start_date = models.DateField(validators=[validate_date])
    year = models.PositiveSmallIntegerField(editable=False)

    class Meta:
        ordering = ["stock", "start_date"]
        verbose_name_plural = "strata"
        constraints = [unique("stock", "start_date")]

    def __str__(self) -> str:
        return f"{self.stock}, from {self.start_date}"

    def derive(self) -> None:
        self.year = self.start_date.year
