"""What writing and restoring must agree on."""

import base64
import datetime
import uuid
from typing import Any

from django.apps.registry import Apps
from django.db.models import BinaryField, Model

FORMAT = 1
MANIFEST = "manifest.json"
LEFT_OUT = ("sessions", "axes")
"""Who is logged in, and who failed to, is no part of an office's records."""


def entry_name(table: str) -> str:
    return f"tables/{table}.jsonl"


def stored_models(apps: Apps) -> list[type[Model]]:
    """With the tables that link them."""
    models = apps.get_models(include_auto_created=True)
    stored = (
        each for each in models if not each._meta.proxy and each._meta.app_label not in LEFT_OUT
    )
    return sorted(stored, key=lambda model: model._meta.db_table)


def has_blobs(model: type[Model]) -> bool:
    return any(isinstance(field, BinaryField) for field in model._meta.fields)


def as_json(value: Any) -> str:
    """For what JSON has no type for. Each field's own `to_python` reads these back."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, uuid.UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold {type(value).__name__}.")
