"""List filters as drop-downs, which stay short with hundreds of stocks and decades of years."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import get_fields_from_path
from django.db import models
from django.http import HttpRequest

TEMPLATE = "admin/records/filter.html"


class RelatedFilter(admin.RelatedFieldListFilter):
    template = TEMPLATE

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> list[Any]:
        # The related model's own list knows what to fetch so that a name costs no query.
        rows = model_admin.admin_site.get_model_admin(field.related_model).get_queryset(request)
        return [(row.pk, str(row)) for row in rows]


class ChoicesFilter(admin.ChoicesFieldListFilter):
    template = TEMPLATE


class BooleanFilter(admin.BooleanFieldListFilter):
    template = TEMPLATE


class ValuesFilter(admin.AllValuesFieldListFilter):
    template = TEMPLATE


class YearFilter(ValuesFilter):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lookup_choices = self.lookup_choices.reverse()


def for_field(model: type[models.Model], path: str) -> tuple[str, type[admin.FieldListFilter]]:
    field = get_fields_from_path(model, path)[-1]
    if field.is_relation:
        return path, RelatedFilter
    if isinstance(field, models.BooleanField):
        return path, BooleanFilter
    if getattr(field, "choices", None):
        return path, ChoicesFilter
    return path, YearFilter if field.name == "year" else ValuesFilter
