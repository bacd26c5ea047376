"""Bringing one stock's fits and reports up to date, in the background."""

import logging
from typing import Any

from django_tasks import task

from assessment.assess import Assessment
from assessment.fits import store
from assessment.fits.registry import MODELS
from assessment.fits.running import run_fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.issuing import changes_since, issue_report
from reports.models import ReportKind

logger = logging.getLogger(__name__)
FITTED_UNASKED = "spawner-recruit"
"""Tried for every stock. Other models are fitted again only where someone has fitted them."""
REPORT_OF = {
    "spawner-recruit": ReportKind.GOAL_REVIEW.value,
    "stock-composition": "stock-composition",
    "seasonal-composition": "stock-composition",
}


def _refit(stock: Stock, model: str, notes: list[str], failures: list[str]) -> None:
    current = store.current_fit(stock, model)
    if not (store.out_of_date(current) if current else model == FITTED_UNASKED):
        return
    try:
        fit = run_fit(store.fit_again(current) if current else store.new_fit(stock, model))
    except FishdbError as error:
        (failures if current else notes).append(f"{model}: {error}")
        return
    said = f"{model}: {fit} is {fit.status}. {fit.error} {' '.join(fit.problems)}".strip()
    (notes if fit.converged else failures).append(said)


def _report(stock: Stock, kind: str) -> int:
    """The id of the latest such report if none of its numbers has changed, or else of a new one."""
    year = Assessment(stock).years[-1] if kind == ReportKind.ANNUAL else None
    issued = stock.issued_reports.filter(kind=kind, first_year=year, last_year=year).first()
    if issued and not ((changes := changes_since(issued)).numbers or changes.problem):
        return issued.pk
    return issue_report(kind, stock).pk


@task(priority=-10)  # A fit that someone is watching goes first.
def refresh_stock(stock_id: int) -> dict[str, Any]:
    stock = Stock.objects.select_related("species").get(pk=stock_id)
    notes: list[str] = []
    failures: list[str] = []
    for model in MODELS:
        _refit(stock, model, notes, failures)
    kinds = [ReportKind.ANNUAL.value] if Assessment(stock).years else []
    kinds += [kind for model, kind in REPORT_OF.items() if store.current_fit(stock, model)]
    reports = []
    for kind in dict.fromkeys(kinds):
        try:
            reports.append(_report(stock, kind))
        except FishdbError as error:
            failures.append(f"{kind}: {error}")
    for failure in failures:  # With --no-wait, nobody else is told.
        logger.info("The refresh of %s failed in part. %s", stock.slug, failure)
    return {"notes": notes, "failures": failures, "reports": reports}
