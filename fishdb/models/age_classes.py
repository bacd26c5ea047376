"""A run and its harvest rate by European age, as older run reconstructions give them."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q

from fishdb.models.base import (
    FRACTION,
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    NumberField,
    Record,
    check,
    not_negative,
    unique,
)
from fishdb.models.stocks import Stock

MOST_WINTERS = 9


class AgeClassRun(Record):
    """Read by the harvest-by-age table alone. The brood table and fits read figures by age."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField(validators=YEAR_VALIDATORS)
    freshwater_age = models.PositiveSmallIntegerField(validators=[MaxValueValidator(MOST_WINTERS)])
    ocean_age = models.PositiveSmallIntegerField(validators=[MaxValueValidator(MOST_WINTERS)])
    total_run = NumberField(validators=NOT_NEGATIVE)
    harvest_rate = NumberField(
        validators=FRACTION, help_text="The share of this age's run that was taken, 0 to 1."
    )
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["stock", "-year", "freshwater_age", "ocean_age"]
        verbose_name = "run of an age class"
        verbose_name_plural = "runs of age classes"
        constraints = [
            unique("stock", "year", "freshwater_age", "ocean_age"),
            *not_negative("total_run"),
            check("harvest_rate", Q(harvest_rate__range=(0, 1)), "Give a share from 0 to 1."),
        ]

    def __str__(self) -> str:
        return f"{self.stock}, {self.year}, age {self.freshwater_age}.{self.ocean_age}"
