"""What an import would do to stored records, and when two values count as the same."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model

from fishdb.importers.drafts import Draft

Stored = dict[str, Any]


@dataclass
class Plan:
    new: list[Draft] = field(default_factory=list)
    changed: list[Draft] = field(default_factory=list)
    unchanged: list[Draft] = field(default_factory=list)
    removed: list[int] = field(default_factory=list)


def plain(value: Any) -> Any:
    """A value as it comes from the database, and as it survives a text file."""
    if isinstance(value, Model | Draft):
        return value.pk
    if isinstance(value, memoryview):
        return bytes(value)
    return value.replace("\r\n", "\n").strip() if isinstance(value, str) else value


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float | int):
        # Spreadsheets keep fifteen digits.
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)


def key_of(values: dict[str, Any], names: Iterable[str]) -> tuple[Any, ...]:
    return tuple(plain(values.get(name)) for name in names)
