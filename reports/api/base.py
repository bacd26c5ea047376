"""What the views of results share."""

from collections.abc import Mapping
from contextlib import AbstractContextManager

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from fishdb.api.base import View
from fishdb.api.formats import file_renderer
from reports.pages.parameters import selection_from
from reports.selection import Selection, using_every_choice
from reports.writers import CONTENT_TYPES

PDF = file_renderer("pdf", "application/pdf")
XLSX = file_renderer("xlsx", CONTENT_TYPES["xlsx"])

SELECTION = [
    OpenApiParameter("stock", str, description="A stock's slug. Some tables take all without it."),
    OpenApiParameter("years", str, description="A year, or a span such as 2014-2017."),
    OpenApiParameter("as_of", OpenApiTypes.DATE, description="For what was known on a day."),
    OpenApiParameter("fit", int, description="A fit other than the stock's current one."),
]


class ResultView(View):
    writing = ""
    """The permission to do more than read."""

    def allows(self, request: Request) -> bool:
        needed = ["fishdb.view_stock"]
        if self.writing and request.method not in SAFE_METHODS:
            needed.append(self.writing)
        return request.user.has_perms(needed)


def selected(parameters: Mapping[str, str]) -> AbstractContextManager[Selection]:
    """Refuses a parameter that had no effect: a misspelt `stock` would give every stock."""
    return using_every_choice(selection_from(parameters))
