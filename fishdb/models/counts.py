"""Counting sites, their seasons, and the fish that passed them."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q

from fishdb.models.base import (
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    NumberField,
    Record,
    YearSpan,
    check,
    in_order,
    not_negative,
    unique,
    validate_date,
)
from fishdb.models.stocks import Stock


class Site(YearSpan):
    """Where one stock is counted. A weir that counts two stocks is a site of each."""

    class Kind(models.TextChoices):
        WEIR = "weir"
        SONAR = "sonar"
        TOWER = "tower"
        MARK_RECAPTURE = "mark_recapture", "Mark-recapture"
        SURVEY = "survey"
        OTHER = "other"

    class Role(models.TextChoices):
        COUNT = "count", "Its fish add to the stock's count"
        INDEX = "index", "An index only"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="sites")
    name = models.CharField(max_length=150)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.WEIR)
    role = models.CharField(
        max_length=20,
        choices=Role,
        default=Role.COUNT,
        help_text="In the years below, the stock's count is the sum of all sites that add to it.",
    )

    class Meta:
        ordering = ["stock", "name"]
        constraints = [*YearSpan.Meta.constraints, unique("stock", "name")]

    def __str__(self) -> str:
        return f"{self.name} ({self.stock})"


class Season(Record):
    """When a site operated in a year. Without one, the first and last counts stand for it."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="seasons")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    start_date = models.DateField(null=True, blank=True)
    end_date = models.DateField(null=True, blank=True)
    estimated_among_counted = NumberField(
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="For old records: how many of the fish entered as counted were estimates, "
        "on days no longer known.",
    )
    gaps_accepted = models.BooleanField(
        default=False,
        help_text="Use the total although some days were neither counted nor estimated. "
        "Tables will say so.",
    )
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["site", "-year"]
        constraints = [
            unique("site", "year"),
            in_order("start_date", "end_date"),
            *not_negative("estimated_among_counted"),
        ]

    def __str__(self) -> str:
        return f"{self.site}, {self.year}"

    def clean(self) -> None:
        self.check_year(self.year, "start_date", "end_date")


class Passage(Record):
    """Fish that passed a site, with those seen kept apart from those estimated."""

    class Method(models.TextChoices):
        INTERPOLATION = "interpolation", "Interpolation"
        RECENT_MEAN = "recent_mean", "Mean of recent years"
        REGRESSION = "regression", "Regression expansion"
        RUN_TIMING = "run_timing", "Run-timing model"
        FOOT_SURVEY = "foot_survey", "Foot survey"
        OTHER = "other", "Other (see the note)"

    counted = NumberField(
        null=True, blank=True, help_text="Leave empty if not counted; 0 means no fish passed."
    )
    estimated = NumberField(null=True, blank=True, help_text="Fish in addition to those counted.")
    estimated_se = NumberField(
        "SE of the estimate",
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="The variances of a season's estimates are added up.",
    )
    method = models.CharField(max_length=20, choices=Method, blank=True)

    class Meta:
        abstract = True
        constraints = [
            *not_negative("estimated_se"),
            check(
                "estimate_given",
                Q(estimated__isnull=False) | Q(estimated_se__isnull=True, method=""),
                "An SE or a method needs the number of fish estimated.",
            ),
        ]

    @property
    def total(self) -> float | None:
        if self.counted is None and self.estimated is None:
            return None
        return (self.counted or 0) + (self.estimated or 0)


class DailyCount(Passage):
    """One day's net passage, which is negative when more fish went down than up."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="daily_counts", db_index=False)
    date = models.DateField(validators=[validate_date])
    year = models.PositiveSmallIntegerField(editable=False)
    partial = models.BooleanField(
        "partly counted", default=False, help_text="Fish could pass unseen for part of the day."
    )

    class Meta:
        ordering = ["site_id", "date"]
        constraints = [*Passage.Meta.constraints, unique("site", "date")]
        indexes = [models.Index(fields=["site", "year"])]

    def __str__(self) -> str:
        return f"{self.site}, {self.date}"

    def derive(self) -> None:
        self.year = self.date.year

    def clean(self) -> None:
        # A count that turns up later must not be added to the estimate that stood in for it.
        by_model = self.method not in ("", self.Method.OTHER, self.Method.FOOT_SURVEY)
        if by_model and self.counted and self.estimated and not self.partial:
            raise ValidationError(
                "This day's estimate would be added to its count. Clear the estimate, its SE and "
                "its method, or mark the day as partly counted."
            )


class UndatedCount(Passage):
    """Fish before the first or after the last listed day: pre- and postseason estimates too."""

    class Period(models.TextChoices):
        BEFORE = "before", "Before the first listed day"
        AFTER = "after", "After the last listed day"

    site = models.ForeignKey(Site, models.PROTECT, related_name="undated_counts")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    period = models.CharField(max_length=10, choices=Period)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["site", "-year", "-period"]
        verbose_name = "pre- or postseason count"
        constraints = [
            *Passage.Meta.constraints,
            unique("site", "year", "period"),
            check(
                "has_fish",
                Q(counted__isnull=False) | Q(estimated__isnull=False),
                "Give the fish counted, the fish estimated, or both.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.site}, {self.year}, {self.get_period_display().lower()}"
