"""List columns: numbers with commas, short dates, and a dash for what is missing."""

import datetime
from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.db import models
from django.utils.dateformat import format as format_date

MISSING = "–"
_LABELS = {"year", "first_year", "last_year", "code"}  # Numbers that count nothing.


def number(value: float | None) -> str:
    return MISSING if value is None else f"{value:,.4f}".rstrip("0").removesuffix(".")


def day(value: datetime.date | None) -> str:
    return MISSING if value is None else format_date(value, "j M Y")


def number_column(name: str, heading: str, ordering: str | None = None) -> Callable[[Any], str]:
    # The style sheet aligns a column to the right by this ending of its name.
    return _column(name, number, heading, ordering, ending="_numeric")


def for_field(model: type[models.Model], name: Any) -> Any:
    """The column for an entry of `list_display`: unchanged unless it is a number or a date."""
    field = next((field for field in model._meta.fields if field.name == name), None)
    if isinstance(field, models.DateField):
        return _column(name, day, str(field.verbose_name), name)
    if isinstance(field, models.FloatField | models.IntegerField) and name not in _LABELS:
        return number_column(name, str(field.verbose_name), name)
    return name


def _column(
    name: str, show: Callable[[Any], str], heading: str, ordering: str | None, ending: str = ""
) -> Callable[[Any], str]:
    @admin.display(description=heading, ordering=ordering)
    def column(record: Any) -> str:
        return show(getattr(record, name))

    column.__name__ = name + ending
    return column
