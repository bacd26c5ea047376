"""A cell that holds one of a field's choices."""

from django.db.models import Model

from fishdb.importers.fields import simplify
from fishdb.importers.table import Row


def choice(
    row: Row, field: str, model: type[Model], otherwise: str = "", field_name: str = ""
) -> str:
    """A choice by its stored value or by its label."""
    text = simplify(row.text(field))
    options = list(getattr(model._meta.get_field(field_name or field), "flatchoices", ()))
    for value, label in options:
        if text in (simplify(value), simplify(str(label))):
            return str(value)
    if text and not otherwise:
        row.error(
            "unknown_choice", f"Write one of: {', '.join(value for value, _ in options)}.", field
        )
    return str(otherwise) if text else ""
