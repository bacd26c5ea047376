"""The reports, each built as a document that a writer can print."""

from collections.abc import Callable, Mapping

from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.document import Document
from reports.documents.annual import annual_report
from reports.documents.goal_review import goal_review
from reports.selection import Selection

REPORTS: dict[str, Callable[[Selection], Document]] = {
    "annual": annual_report,
    "goal-review": goal_review,
}


def build_report(
    kind: str,
    stock: Stock,
    years: range | None = None,
    fit: Fit | None = None,
    choices: Mapping[str, str] | None = None,
) -> Document:
    if kind not in REPORTS:
        raise FishdbError(f'There is no "{kind}" report. The kinds are: {", ".join(REPORTS)}.')
    return REPORTS[kind](Selection(stock, years, fit=fit, choices=choices or {}))
