"""What the views of results share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from fishdb.api.base import View
from fishdb.api.formats import file_renderer
from fishdb.errors import FishdbError
from reports.pages.parameters import selection_from
from reports.selection import Selection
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


class _Choices(Mapping[str, str]):
    """Remembers which were read."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given, self.unread = given, set(given)

    def __getitem__(self, name: str) -> str:
        self.unread.discard(name)
        return self.given[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.given)

    def __len__(self) -> int:
        return len(self.given)


@contextmanager
def selected(parameters: Mapping[str, str]) -> Iterator[Selection]:
    """Refuses a choice that had no effect: a misspelt `stock` would give every stock."""
    selection = selection_from(parameters)
    choices = _Choices(selection.choices)
    yield replace(selection, choices=choices)
    if choices.unread:
        raise FishdbError(f"This result makes no use of: {', '.join(sorted(choices.unread))}.")
