"""Every table and figure."""

from dataclasses import replace
from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fishdb.api.formats import CSVRenderer, file_renderer
from fishdb.api.pagination import Pagination
from fishdb.errors import FishdbError
from reports import figures, tables
from reports.api.base import SELECTION, XLSX, ResultView, selected
from reports.table import Cell, Result, Table
from reports.writers import write_table
from reports.writers.image import write_figure
from reports.writers.json import records
from reports.writers.tidy import values

WHERE = "where."
_ARRANGING = ("ordering", "page", "page_size")


class EntrySerializer(serializers.Serializer):
    name = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    url = serializers.URLField()


class TableSerializer(serializers.Serializer):
    name = serializers.CharField()
    caption = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField(), help_text="With every caveat.")
    columns = serializers.ListField(child=serializers.CharField())
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = serializers.ListField(child=serializers.DictField())


def _entries(request: Request, route: str, names: Any, describe: Any) -> Response:
    urls = {name: request.build_absolute_uri(reverse(route, [name])) for name in names}
    return Response([{"name": n, "description": describe(n), "url": urls[n]} for n in names])


class TableList(ResultView):
    @extend_schema(operation_id="tables_list", responses=EntrySerializer(many=True))
    def get(self, request: Request) -> Response:
        """The tables that there are."""
        return _entries(request, "api:table", tables.TABLES, tables.describe)


class FigureList(ResultView):
    @extend_schema(operation_id="figures_list", responses=EntrySerializer(many=True))
    def get(self, request: Request) -> Response:
        """The figures that there are."""
        return _entries(request, "api:figure", figures.FIGURES, figures.describe)


def _holds(value: Any, text: str) -> bool:
    if isinstance(value, int | float) and not isinstance(value, bool):
        try:
            return value == float(text)
        except ValueError:
            return False
    return ("" if value is None else str(value)).lower() == text.lower()


def _arranged(table: Table, where: dict[str, str], ordering: str) -> Table:
    """The rows that hold the wanted values, sorted with missing values last."""
    keys = [column.key for column in table.columns]

    def place(key: str) -> int:
        if key not in keys:
            raise FishdbError(f'There is no column "{key}". The columns are: {", ".join(keys)}.')
        return keys.index(key)

    rows = list(zip(values(table), table.rows, strict=True))
    for key, text in where.items():
        at = place(key)
        rows = [row for row in rows if _holds(row[0][at], text)]
    for key in reversed(ordering.split(",") if ordering else []):
        at = place(key.removeprefix("-"))
        known = [(row[0][at], row) for row in rows if row[0][at] is not None]
        known.sort(key=lambda pair: _rank(pair[0]), reverse=key.startswith("-"))
        rows = [row for _, row in known] + [row for row in rows if row[0][at] is None]
    return replace(table, rows=[row for _, row in rows])


def _rank(value: Any) -> tuple[bool, Any]:
    """A column may mix numbers with words such as "all"."""
    return (False, value) if isinstance(value, int | float) else (True, str(value))


def _notes(result: Result) -> list[str]:
    notes: list[str] = []
    for table in (result.tidy, *result.layouts):
        cells = [cell for row in table.rows for cell in row.cells if isinstance(cell, Cell)]
        notes += [*table.notes, *(each.footnote for each in table.columns)]
        notes += [cell.footnote for cell in cells]
    return list(dict.fromkeys(filter(None, notes)))


class TableView(ResultView):
    renderer_classes = [JSONRenderer, CSVRenderer, XLSX]

    @extend_schema(
        parameters=[
            OpenApiParameter("name", str, "path", enum=list(tables.TABLES)),
            *SELECTION,
            OpenApiParameter("ordering", str, description="Columns, such as -year,stock."),
            OpenApiParameter("page", int),
            OpenApiParameter("page_size", int, description="Without it or `page`, all rows."),
        ],
        responses={
            (200, "application/json"): TableSerializer,
            (200, CSVRenderer.media_type): str,
            (200, XLSX.media_type): bytes,
        },
    )
    def get(self, request: Request, name: str) -> Response:
        """A table, tidy and unrounded.

        `where.COLUMN=VALUE` keeps some rows. Other parameters are the table's own choices.
        """
        if name not in tables.TABLES:
            raise Http404
        given: dict[str, Any] = request.query_params.dict()
        where = {k.removeprefix(WHERE): given.pop(k) for k in list(given) if k.startswith(WHERE)}
        ordering, *paging = (given.pop(key, "") for key in _ARRANGING)
        with selected(given) as selection:
            whole = result = tables.build_table(name, selection)
        notes = _notes(whole)
        if where or ordering:
            result = Result(replace(_arranged(whole.tidy, where, ordering), notes=notes))
        if (format := request.accepted_renderer.format) != "json":
            return Response(write_table(result, format))
        rows: Any = records(result)
        page = {"count": len(rows), "next": None, "previous": None, "results": rows}
        if any(paging):
            pages = Pagination()
            page = pages.get_paginated_response(pages.paginate_queryset(rows, request)).data
        columns = [column.key for column in whole.tidy.columns]
        about = {"name": name, "caption": whole.tidy.caption, "notes": notes, "columns": columns}
        return Response(about | page)


class FigureView(ResultView):
    renderer_classes = [file_renderer("svg", "image/svg+xml"), file_renderer("png", "image/png")]

    @extend_schema(
        parameters=[OpenApiParameter("name", str, "path", enum=list(figures.FIGURES)), *SELECTION],
        responses=bytes,
    )
    def get(self, request: Request, name: str) -> Response:
        """A figure. Other parameters are its own choices."""
        if name not in figures.FIGURES:
            raise Http404
        format: Any = request.accepted_renderer.format
        with selected(request.query_params.dict()) as selection:
            if (figure := figures.build_figure(name, selection)) is None:
                raise NotFound("There is nothing to draw.")
            return Response(write_figure(figure, format))
