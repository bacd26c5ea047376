"""Filters and ordering, made from a model's fields."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from django import forms
from django.db import models
from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError

from fishdb.lookup import find_stock
from fishdb.models import Fishery, Species, Stock, StockFishery

NAMED_BY: dict[Any, str] = {Stock: "slug", Species: "name"}
"""How the API refers to these. Other records go by their ids."""
LARGEST_ID = 2**63 - 1
_NOT_FILTERS = {"format", "page", "page_size"}


def stock_path(model: Any) -> str:
    """The lookup from a record to the one stock that it belongs to, if there is one."""
    owners = {f.name: f.related_model for f in model._meta.fields if f.is_relation and not f.null}
    if "stock" in owners:
        return "stock"
    paths = (f"{name}__{rest}" for name, owner in owners.items() if (rest := stock_path(owner)))
    return next(paths, "")


@extend_schema_field(int)
class WholeFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=-LARGEST_ID, max_value=LARGEST_ID, **kwargs)


@extend_schema_field(float)
class FloatFilter(filters.Filter):
    field_class = forms.FloatField


@extend_schema_field(bool)
class FlagFilter(filters.Filter):
    """The library's own takes any word that it does not know as no filter at all."""

    field_class = forms.TypedChoiceField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        words = [(word, word) for word in ("true", "false", "True", "False", "TRUE", "FALSE")]
        super().__init__(*args, choices=words, coerce=lambda w: w.lower() == "true", **kwargs)


class StockFilter(filters.CharFilter):
    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return qs
        stock = find_stock(value)
        if path := stock_path(qs.model):
            return qs.filter(**{path: stock})
        fisheries = StockFishery.objects.filter(stock=stock).values("fishery")
        return qs.filter(**{"pk__in" if qs.model is Fishery else "fishery__in": fisheries})


def _lookup(field: Any) -> str:
    if field.related_model in NAMED_BY:
        return f"{field.name}__{NAMED_BY[field.related_model]}"
    return str(field.attname)


def _filters_of(field: Any) -> Iterator[tuple[str, Any]]:
    name, lookup = field.name, _lookup(field)
    if field.null:
        yield f"{name}__isnull", FlagFilter(name, "isnull")
    if field.is_relation:
        yield name, (filters.CharFilter if field.related_model in NAMED_BY else WholeFilter)(lookup)
    elif field.choices:
        yield name, filters.ChoiceFilter(name, choices=field.choices)
    elif isinstance(field, models.BooleanField):
        yield name, FlagFilter(name)
    elif isinstance(field, models.CharField | models.TextField):
        yield name, filters.CharFilter(name)
    else:
        kinds = {
            models.IntegerField: WholeFilter,
            models.FloatField: FloatFilter,
            models.DateTimeField: filters.IsoDateTimeFilter,
            models.DateField: filters.DateFilter,
        }
        kind = next(kind for base, kind in kinds.items() if isinstance(field, base))
        yield name, kind(name)
        yield from ((f"{name}__{side}", kind(name, side)) for side in ("gte", "lte"))


@cache
def filterset_for(model: Any, names: Sequence[str] = ()) -> type[filters.FilterSet]:
    """With filters on the named fields, or on all."""
    fields = [
        field
        for field in model._meta.fields
        if not isinstance(field, models.JSONField | models.BinaryField)
        if not names or field.name in names
    ]
    declared = dict(pair for field in fields for pair in _filters_of(field))
    orders = {_lookup(field): field.name for field in fields}
    if path := stock_path(model):
        declared["stock"] = StockFilter(help_text="A stock's slug.")
        orders[f"{path}__slug"] = "stock"
    elif model is Fishery or "fishery" in declared:
        declared["stock"] = StockFilter(help_text="A stock's slug: all that its fisheries have.")
    declared["ordering"] = filters.OrderingFilter(fields=orders)
    meta = type("Meta", (), {"model": model, "fields": ()})
    return type(f"{model.__name__}Filters", (filters.FilterSet,), declared | {"Meta": meta})


class FilterBackend(filters.DjangoFilterBackend):
    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        return filterset_for(view.queryset.model, getattr(view, "filtered_by", ()))

    def filter_queryset(self, request: Any, queryset: Any, view: Any) -> Any:
        known = self.get_filterset_class(view).base_filters.keys()
        if unknown := request.query_params.keys() - known - _NOT_FILTERS:
            advice = f"There is no such filter. The filters are: {', '.join(known)}."
            raise ValidationError({name: [advice] for name in sorted(unknown)})
        rows = super().filter_queryset(request, queryset, view)
        # Without a last word on ties, a row could be on two pages or on none.
        return rows.order_by(*(rows.query.order_by or rows.model._meta.ordering), "pk")
