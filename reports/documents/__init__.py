"""The reports, each built as a document that a writer can print."""

from collections.abc import Callable

from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.document import Document
from reports.documents.annual import annual_report
from reports.selection import Selection

REPORTS: dict[str, Callable[[Selection], Document]] = {"annual": annual_report}


def build_report(kind: str, stock: Stock, years: range | None = None) -> Document:
    if kind not in REPORTS:
        raise FishdbError(f'There is no "{kind}" report. The kinds are: {", ".join(REPORTS)}.')
    return REPORTS[kind](Selection(stock, years))
