"""Imports, with the files they read."""

from django.conf import settings
from django.db import models


class Import(models.Model):
    """One call of the importer. Every version of a record that it wrote points back here."""

    kind = models.CharField(max_length=40)
    options = models.JSONField(default=dict, blank=True)
    summary = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import {self.pk} ({self.kind})"
