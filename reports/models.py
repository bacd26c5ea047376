"""What staff write for a report, and the reports that were issued."""

from django.conf import settings
from django.db import models

from fishdb.models import Stock
from fishdb.models.base import YearSpan


class ReportKind(models.TextChoices):
    ANNUAL = "annual", "Annual report"
    GOAL_REVIEW = "goal-review", "Goal review"
    STOCK_COMPOSITION = "stock-composition", "Stock composition"


class ReportText(YearSpan):
    """The cover and the written sections of a stock's reports that end in these years."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="report_texts")
    kind = models.CharField(max_length=20, choices=ReportKind, default=ReportKind.ANNUAL)
    title = models.CharField(max_length=300, blank=True, help_text="Empty: a standard title.")
    series = models.CharField(max_length=100, blank=True)
    number = models.CharField(max_length=30, blank=True)
    authors = models.TextField(blank=True, help_text="One to a line.")
    agency = models.CharField(max_length=200, blank=True)
    divisions = models.CharField(max_length=200, blank=True)
    notice = models.TextField(blank=True, help_text="The agency's equal-opportunity statement.")
    introduction = models.TextField(
        blank=True, help_text="Plain text; a blank line ends a paragraph."
    )
    discussion = models.TextField(blank=True)
    acknowledgments = models.TextField(blank=True)
    references = models.TextField(
        blank=True, help_text="One to a line. Those of the methods are added."
    )

    exclusive_within = ("stock_id", "kind")

    class Meta:
        ordering = ["stock", "kind", "first_year"]
        constraints = YearSpan.Meta.constraints

    def __str__(self) -> str:
        return f"{self.stock} {self.get_kind_display().lower()} text, {self.years}"


class IssuedReport(models.Model):
    """A report as it went out. Nothing in it is ever changed."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="issued_reports")
    kind = models.CharField(max_length=20, choices=ReportKind)
    first_year = models.PositiveSmallIntegerField(null=True)
    last_year = models.PositiveSmallIntegerField(null=True)
    choices = models.JSONField(default=dict)
    title = models.TextField()
    pdf = models.BinaryField()
    workbook = models.BinaryField()
    numbers = models.JSONField(help_text="Every table's cells, as printed.")
    version = models.CharField(max_length=40, help_text="Of fishdb.")
    issued_at = models.DateTimeField()
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    BULKY = ("pdf", "workbook", "numbers")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @property
    def years(self) -> range | None:
        if self.first_year and self.last_year:
            return range(self.first_year, self.last_year + 1)
        return None
