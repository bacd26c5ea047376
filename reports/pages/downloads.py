"""Any table or figure as a file."""

from typing import Any

from django.contrib.auth.decorators import permission_required
from django.http import Http404, HttpRequest, HttpResponse

from reports.figure import Figure
from reports.figures import FIGURES, build_figure
from reports.pages.parameters import parameters_of, selection_from
from reports.pages.responses import attachment, explaining
from reports.pages.screen import SCREENS, screen_svg
from reports.selection import Selection
from reports.tables import TABLES, build_table
from reports.writers import CONTENT_TYPES, write_table
from reports.writers.image import write_figure

IMAGE_TYPES = {"svg": "image/svg+xml", "png": "image/png"}
may_view = permission_required("fishdb.view_stock", raise_exception=True)


@may_view
@explaining
def table(request: HttpRequest, name: str, format: str) -> HttpResponse:
    if name not in TABLES or format not in ("csv", "xlsx", "json"):
        raise Http404
    selection = selection_from(request.GET.dict())
    content, about = write_table(build_table(name, selection), format), parameters_of(selection)
    return attachment(
        content, CONTENT_TYPES[format], format, about.get("stock"), name, about.get("years")
    )


def _figure(name: str, selection: Selection) -> Figure:
    if name not in FIGURES or (drawn := build_figure(name, selection)) is None:
        raise Http404
    return drawn


@may_view
@explaining
def figure(request: HttpRequest, name: str, format: Any) -> HttpResponse:
    if format not in IMAGE_TYPES:
        raise Http404
    selection = selection_from(request.GET.dict())
    content, about = write_figure(_figure(name, selection), format), parameters_of(selection)
    return attachment(
        content, IMAGE_TYPES[format], format, about.get("stock"), name, about.get("years")
    )


@may_view
@explaining
def screen_figure(request: HttpRequest, name: str, size: str) -> HttpResponse:
    if size not in SCREENS:
        raise Http404
    content = screen_svg(_figure(name, selection_from(request.GET.dict())), SCREENS[size])
    return attachment(content, IMAGE_TYPES["svg"], "svg", name)
