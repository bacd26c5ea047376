"""What every view of the API shares."""

from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import IsAuthenticated
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView
from rest_framework.viewsets import GenericViewSet

from fishdb.api.formats import csv_chunks


class Permitted(IsAuthenticated):
    def has_permission(self, request: Request, view: Any) -> bool:
        return super().has_permission(request, view) and view.allows(request)


class View(APIView):
    permission_classes = [Permitted]

    def allows(self, request: Request) -> bool:
        raise NotImplementedError

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # Otherwise the last would win, and part of an answer would pass for the whole.
        if twice := [name for name, values in request.query_params.lists() if len(values) > 1]:
            raise ValidationError({name: ["Give this only once."] for name in twice})

    def handle_exception(self, exc: Exception) -> Response:
        """An error is JSON whatever was asked for, so that it is never read as data."""
        self.request.accepted_renderer = JSONRenderer()
        self.request.accepted_media_type = JSONRenderer.media_type
        return super().handle_exception(exc)


class ViewSet(View, GenericViewSet):
    lookup_value_regex = "[0-9]{1,18}"

    def listing(self, rows: QuerySet[Any]) -> Any:
        """A page of JSON, or all of the rows as CSV."""
        if self.request.accepted_renderer.format != "csv":
            page = self.get_serializer(self.paginate_queryset(rows), many=True)
            return self.get_paginated_response(page.data)
        serializer: Any = self.get_serializer()
        written = map(serializer.to_representation, rows.iterator(2_000))
        chunks = csv_chunks(list(serializer.fields), written)
        return StreamingHttpResponse(chunks, content_type="text/csv; charset=utf-8")

    def list(self, request: Request) -> Any:
        return self.listing(self.filter_queryset(self.get_queryset()))

    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(self.get_serializer(self.get_object()).data)


class StrictSerializer(serializers.Serializer):
    """A misspelt field is an error, and not a value silently lost."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            raise ValidationError({name: ["There is no such field."] for name in sorted(unknown)})
        return super().to_internal_value(data)
