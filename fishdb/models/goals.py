"""Escapement goals."""

from django.db import models

from fishdb.models.base import YearSpan, in_order
from fishdb.models.stocks import Stock


class EscapementGoal(YearSpan):
    class Kind(models.TextChoices):
        """In order of precedence, for a year with more than one goal."""

        OEG = "OEG", "Optimal escapement goal (OEG)"
        BEG = "BEG", "Biological escapement goal (BEG)"
        SEG = "SEG", "Sustainable escapement goal (SEG)"
        INFORMAL = "informal", "Informal goal"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="goals")
    kind = models.CharField("type", max_length=10, choices=Kind)
    lower = models.PositiveIntegerField("lower bound")
    upper = models.PositiveIntegerField(
        "upper bound", null=True, blank=True, help_text="Empty for a lower-bound goal."
    )
    source = models.CharField(max_length=200, blank=True)

    exclusive_within = ("stock_id", "kind")

    class Meta:
        ordering = ["stock", "first_year"]
        constraints = [*YearSpan.Meta.constraints, in_order("lower", "upper")]

    def __str__(self) -> str:
        return f"{self.stock} {self.kind} of {self.bounds}, {self.years}"

    @property
    def bounds(self) -> str:
        if self.upper is None:
            return f"at least {self.lower:,}"
        return f"{self.lower:,}–{self.upper:,}"
