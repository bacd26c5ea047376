"""The tokens by which scripts log in to the API."""

import hashlib
import secrets
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone


def _digest(token: str) -> str:
    # A token is 256 random bits, so it needs none of a password's slow hashing.
    return hashlib.sha256(token.encode()).hexdigest()


class ApiToken(models.Model):
    """Only a digest is kept, so a copy of the database lets nobody in."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"API token of {self.user}"

    @classmethod
    def issue(cls, user: Any) -> str:
        """A new token, in place of the user's last."""
        token = secrets.token_hex(32)
        values = {"digest": _digest(token), "created_at": timezone.now()}
        cls.objects.update_or_create(user=user, defaults=values)
        return token

    @classmethod
    def owner_of(cls, token: str) -> Any:
        """The active user whose token this is, or None."""
        found = cls.objects.filter(digest=_digest(token), user__is_active=True)
        return next((each.user for each in found.select_related("user")), None)
