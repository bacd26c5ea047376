"""What else bore on a brood's return, such as fry that were released."""

from django.db import models

from fishdb.models.base import YEAR_VALIDATORS, NumberField, Record, unique
from fishdb.models.stocks import Stock


class Covariate(Record):
    stock = models.ForeignKey(Stock, models.PROTECT, related_name="covariates")
    name = models.SlugField(max_length=50, help_text="One word, the same in every year.")
    year = models.PositiveSmallIntegerField("brood year", validators=YEAR_VALIDATORS)
    value = NumberField()
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["stock", "name", "year"]
        verbose_name = "brood-year covariate"
        constraints = [unique("stock", "name", "year")]

    def __str__(self) -> str:
        return f"{self.stock}, {self.name}, {self.year}"
