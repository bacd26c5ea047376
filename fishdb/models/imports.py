"""Imports, with the files they read."""

from django.conf import settings
from django.db import models


def _user() -> "models.ForeignKey":
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )


class Import(models.Model):
    """One call of the importer. Every version of a record that it wrote points back here."""

    kind = models.CharField(max_length=40)
    options = models.JSONField(default=dict, blank=True)
    summary = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = _user()
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = _user()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import {self.pk} ({self.kind})"


class ImportedFile(models.Model):
    """A file exactly as it came. One without an import is an upload that awaits its preview."""

    made_by = models.ForeignKey(Import, models.PROTECT, null=True, related_name="files")
    name = models.TextField()
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)
    uploaded_by = _user()

    def __str__(self) -> str:
        return self.name
