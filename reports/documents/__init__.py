"""The reports, each built as a document that a writer can print."""

import datetime
from collections.abc import Callable, Mapping

from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.document import Document
from reports.documents.annual import annual_report
from reports.documents.goal_review import goal_review
from reports.documents.in_season import in_season
from reports.documents.stock_composition import stock_composition_report
from reports.selection import Selection

REPORTS: dict[str, Callable[[Selection], Document]] = {
    "annual": annual_report,
    "goal-review": goal_review,
    "in-season": in_season,
    "stock-composition": stock_composition_report,
}
DATED = ("in-season",)


def build_report(
    kind: str,
    stock: Stock,
    years: range | None = None,
    fit: Fit | None = None,
    choices: Mapping[str, str] | None = None,
    as_of: datetime.date | None = None,
) -> Document:
    if kind not in REPORTS:
        raise FishdbError(f'There is no "{kind}" report. The kinds are: {", ".join(REPORTS)}.')
    selection = Selection(stock, years, as_of, fit, choices or {})
    selection.check_date(kind, DATED)
    return REPORTS[kind](selection)
