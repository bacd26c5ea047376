"""Interviews with subsistence users, singly or as a year's summary."""

from django.db import models

from fishdb.models.base import (
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    DatedRecord,
    NumberField,
    Record,
    in_order,
    unique,
)
from fishdb.models.stocks import Stock


class Interview(DatedRecord):
    stock = models.ForeignKey(Stock, models.PROTECT, related_name="interviews")
    residency = models.CharField(max_length=100, blank=True)
    usual_location = models.CharField(max_length=100, blank=True)
    fishes_elsewhere = models.BooleanField(null=True, blank=True)
    other_areas = models.CharField(max_length=300, blank=True, help_text="Between commas.")
    years_fished = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["-year", "date", "id"]

    def __str__(self) -> str:
        return f"{self.stock} interview, {self.date or self.year}"


class InterviewSummary(Record):
    """A year's interviews when the single ones are gone. The answers are interview tallies."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="interview_summaries")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    interviews = models.PositiveIntegerField()
    first_date = models.DateField(null=True, blank=True)
    last_date = models.DateField(null=True, blank=True)
    mean_years_fished = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    median_years_fished = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    fewest_years_fished = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    most_years_fished = NumberField(null=True, blank=True, validators=NOT_NEGATIVE)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["stock", "-year"]
        verbose_name_plural = "interview summaries"
        constraints = [
            unique("stock", "year"),
            in_order("first_date", "last_date"),
            in_order("fewest_years_fished", "most_years_fished"),
        ]

    def __str__(self) -> str:
        return f"{self.stock} interviews, {self.year}"

    def clean(self) -> None:
        self.check_year(self.year, "first_date", "last_date")


class InterviewTally(Record):
    """How many people gave one answer in a year."""

    class Question(models.TextChoices):
        RESIDENCY = "residency"
        USUAL_LOCATION = "usual_location", "Usual fishing place"
        FISHES_ELSEWHERE = "fishes_elsewhere", "Also fishes elsewhere"
        OTHER_AREAS = "other_areas", "Other places fished"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="interview_tallies")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    question = models.CharField(max_length=20, choices=Question)
    answer = models.CharField(max_length=100)
    people = models.PositiveIntegerField()

    class Meta:
        ordering = ["stock", "-year", "question", "id"]
        verbose_name_plural = "interview tallies"
        constraints = [unique("stock", "year", "question", "answer")]

    def __str__(self) -> str:
        return f"{self.stock}, {self.year}, {self.get_question_display()}: {self.answer}"
