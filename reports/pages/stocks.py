"""A stock's pages: its runs over the years, and one season."""

import datetime
from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from assessment.assess import Assessment
from assessment.standing import in_progress, standing
from assessment.uncounted.review import daily_sites
from fishdb.models import Stock
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from reports.documents.in_season import in_season
from reports.pages.downloads import may_view
from reports.pages.panels import panels
from reports.pages.record_links import next_steps
from reports.pages.responses import attachment, explaining
from reports.pages.tiles import tiles
from reports.selection import Selection
from reports.tables import projection, sampling_plan
from reports.tables.season import chosen_year, in_words
from reports.writers.pdf import write_pdf

VIEWS = {
    "runs": (
        "Runs",
        ("figure:escapement", "figure:harvest", "runs", "history"),
        "counts, or a run table",
    ),
    "timing": ("Run timing", ("figure:run-timing", "timing", "counts"), "daily counts"),
    "ages": (
        "Ages and lengths",
        ("figure:age-trend", "figure:length-trend", "run-by-age", "sample-sizes"),
        "age-sex-length samples",
    ),
    "brood": ("Brood table", ("brood",), "counts, harvests and samples, or a brood table"),
}
"""Each tab's title, its panels, and the records that it needs."""


def select_stock(slug: str) -> Selection:
    return Selection(get_object_or_404(Stock.objects.select_related("species"), slug=slug))


def _standing(
    assessment: Assessment, year: int, as_of: datetime.date | None = None
) -> dict[str, Any]:
    found = standing(assessment, year, as_of)
    return {"headline": in_words(found), "tiles": tiles(found, assessment.runs[year])}


@may_view
def stock_page(request: HttpRequest, slug: str, view: str = "runs") -> HttpResponse:
    selection = select_stock(slug)
    assessment, (title, names, needs) = selection.assessment, VIEWS[view]
    context: dict[str, Any] = {
        "stock": selection.stock,
        "tab": view,
        "title": title,
        "needs": needs,
    }
    if view == "runs" and assessment.run_years:
        context["year"] = year = chosen_year(selection)
        context |= _standing(assessment, year)
    has_returns = (
        view != "brood"
        or assessment.broods.table.ages
        or assessment.records.figure_years("brood_return")
    )
    context["panels"] = panels(selection, *names) if has_returns else []
    context["steps"] = next_steps(request.user, assessment.stock)
    return render(request, "pages/stock.html", context)


def check_year(year: int) -> None:
    if not EARLIEST_YEAR <= year <= LATEST_YEAR:
        raise Http404


@may_view
def season_page(request: HttpRequest, slug: str, year: int | None = None) -> HttpResponse:
    whole = select_stock(slug)
    assessment = whole.assessment
    year = year or (chosen_year(whole) if assessment.years else datetime.date.today().year)
    check_year(year)
    selection, as_of = whole.during(range(year, year + 1)), _as_of(request, year)
    dated = replace(selection, as_of=as_of)
    asked = {name: text for name in sampling_plan.LIMITS if (text := request.GET.get(name))}
    plan = panels(replace(dated, choices=asked), "sampling-plan")
    outlook = projection.outlook_of(dated)
    # Once a season is over, its projection matters only on an earlier day, and comes last.
    current = outlook if as_of or in_progress(assessment, year) else None
    sections = {}
    if year in assessment.years:
        sections = {
            "Projection": panels(dated, *["projection"] * bool(current), "figure:projection"),
            "Counts": panels(selection, "figure:cumulative")
            + panels(dated, "comparison")
            + panels(selection, "counts", "estimated-counts"),
            "Sampling": panels(selection, "sampling") + plan + panels(selection, "sample-sizes"),
            "Composition": panels(selection, "composition"),
            "Harvest": panels(selection, "runs", "permits")
            + panels(selection, "exploitation") * bool(assessment.runs[year].run),
        }
        if not current:
            sections["Projection"] = sections.pop("Projection")
    context = {
        "stock": selection.stock,
        "tab": "season",
        "year": year,
        "as_of": as_of,
        "counted_daily": bool(daily_sites(assessment.counts, year)),
        "outlook": projection.in_words(current) if current else "",
        "has_pdf": bool(outlook),
        "plan": plan,
        "planned": sampling_plan.DEFAULTS | asked,
        "next_year": year + 1 if year == max(assessment.years, default=0) < LATEST_YEAR else None,
        "years": sorted({*assessment.years, year}, reverse=True),
        **(_standing(assessment, year, as_of) if sections else {}),
        "sections": {title: found for title, found in sections.items() if found},
        "steps": next_steps(request.user, assessment.stock, year),
    }
    return render(request, "pages/season.html", context)


@may_view
@explaining
def season_pdf(request: HttpRequest, slug: str, year: int) -> HttpResponse:
    check_year(year)
    as_of = _as_of(request, year)
    selection = replace(select_stock(slug), years=range(year, year + 1), as_of=as_of)
    pdf = write_pdf(in_season(selection))
    return attachment(pdf, "application/pdf", "pdf", slug, "in-season", as_of or year)


def _as_of(request: HttpRequest, year: int) -> datetime.date | None:
    """The form's date field allows only days of this year. Anything else is no date."""
    try:
        date = datetime.date.fromisoformat(request.GET.get("as_of", ""))
    except ValueError:
        return None
    return date if date.year == year else None
