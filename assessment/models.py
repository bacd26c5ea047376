"""Model fits, stored with all that went into them, and each stock's settings for a model."""

from django.conf import settings as django_settings
from django.core.exceptions import ValidationError
from django.db import models

from fishdb.errors import FishdbError
from fishdb.models import Stock
from fishdb.models.base import Record, unique


class ModelSettings(Record):
    """The settings and priors in which a stock's fits of one model differ from the defaults."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="model_settings")
    model = models.CharField(max_length=40)
    values = models.JSONField(
        default=dict, blank=True, help_text='Such as {"residuals": "independent"}.'
    )

    class Meta:
        ordering = ["stock", "model"]
        verbose_name = verbose_name_plural = "model settings"
        constraints = [unique("stock", "model")]

    def __str__(self) -> str:
        return f"{self.stock}, {self.model} settings"

    def clean(self) -> None:
        from assessment.fits.registry import analysis_named  # It needs these models.

        if not isinstance(self.values, dict):
            raise ValidationError({"values": "Give settings as names and values."})
        try:
            self.values = analysis_named(self.model).parse(self.values)
        except FishdbError as error:
            raise ValidationError(str(error)) from None


class Fit(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="fits")
    model = models.CharField(max_length=40)
    label = models.CharField(max_length=100, blank=True)
    trial = models.BooleanField(
        default=False, help_text="An alternative for comparison. Reports use the latest other fit."
    )
    seed = models.PositiveIntegerField()
    overrides = models.JSONField(default=dict, help_text="The settings chosen for this fit alone.")
    settings = models.JSONField()
    inputs = models.JSONField()
    fingerprint = models.CharField(max_length=64)
    versions = models.JSONField(default=dict)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    stage = models.CharField(max_length=100, blank=True)
    progress = models.FloatField(default=0)
    error = models.TextField(blank=True)
    summary = models.JSONField(default=dict)
    problems = models.JSONField(default=list, help_text="Why it is not taken to have converged.")

    task_id = models.CharField(max_length=64, blank=True)
    worker = models.CharField(max_length=300, blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        django_settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["status"])]

    def __str__(self) -> str:
        return f"Fit {self.pk}" + (f" ({self.label})" if self.label else "")

    @property
    def active(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    @property
    def converged(self) -> bool:
        return self.status == self.Status.DONE and not self.problems


class FitArray(models.Model):
    """One variable's draws, or one bulky input or result, in NumPy's compressed format."""

    class Role(models.TextChoices):
        INPUT = "input"
        DRAWS = "draws"
        RESULT = "result"

    fit = models.ForeignKey(Fit, models.PROTECT, related_name="arrays")
    role = models.CharField(max_length=10, choices=Role)
    name = models.CharField(max_length=60)
    coordinates = models.JSONField(default=list, help_text="Each axis's name and labels, in order.")
    content = models.BinaryField()

    class Meta:
        constraints = [unique("fit", "role", "name")]

    def __str__(self) -> str:
        return f"{self.name} of fit {self.fit_id}"
