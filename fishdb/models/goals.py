"""Escapement goals."""

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Q

from fishdb.models.base import Record, YearSpan, check, in_order, unique
from fishdb.models.counts import Site
from fishdb.models.stocks import Species, Stock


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
    site = models.ForeignKey(
        Site,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The index in whose units the goal is set. Empty: the stock's escapement.",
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

    def clean(self) -> None:
        super().clean()
        if self.site and self.site.stock_id != self.stock_id:
            raise ValidationError({"site": f"{self.site} counts another stock."})


class ReferenceGoal(Record):
    """A goal set elsewhere, with the S_MSY behind it, for goal reviews to compare with."""

    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    system = models.CharField(max_length=150, help_text="The river or lake, and which run.")
    area = models.CharField(max_length=150, blank=True)
    kind = models.CharField("type", max_length=10, choices=EscapementGoal.Kind)
    s_msy = models.PositiveIntegerField("S_MSY", validators=[MinValueValidator(1)])
    lower = models.PositiveIntegerField("lower bound")
    upper = models.PositiveIntegerField(
        "upper bound", null=True, blank=True, help_text="Empty for a lower-bound goal."
    )
    basis = models.CharField(max_length=200, blank=True, help_text="The analysis behind the goal.")
    reference = models.CharField(max_length=200, blank=True, help_text="The report that set it.")
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["species", "area", "system"]
        constraints = [
            unique("species", "system"),
            in_order("lower", "upper"),
            check("s_msy", Q(s_msy__gt=0), "S_MSY must be above 0."),
        ]

    def __str__(self) -> str:
        return f"{self.system} {self.species} {self.kind}"
