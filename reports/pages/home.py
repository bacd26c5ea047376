"""Every stock at a glance, and the form that adds one."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from assessment.assess import Assessment
from assessment.ledger import Ledger
from assessment.outlook import Outlook, Projector
from assessment.runs import YearRun
from assessment.standing import in_progress
from assessment.stats.past_seasons import YEARS_BACK
from fishdb.models import Site, Stock
from reports.formatting import show
from reports.pages.downloads import may_view
from reports.table import COUNT
from reports.tables.projection import chance

STOCKS_A_PAGE = 25
TREND_YEARS = 15
BAR, HEIGHT = 8, 28


@dataclass(frozen=True)
class Glance:
    stock: Stock
    latest: YearRun | None
    """The latest year with an escapement."""
    so_far: float | None
    """The count of a season under way."""
    last_year: int | None
    bars: list[dict[str, Any]]
    trend_words: str
    outlook: Outlook | None = None

    @property
    def goal_chance(self) -> str:
        return chance(self.outlook.chance_lower) if self.outlook else ""


def _bars(runs: list[YearRun], last: int) -> list[dict[str, Any]]:
    top = max((run.escapement.value or 0 for run in runs), default=0) or 1
    heights = {run.year: max(round(HEIGHT * (run.escapement.value or 0) / top), 1) for run in runs}
    return [
        {
            "x": BAR * (run.year - last + TREND_YEARS - 1),
            "y": HEIGHT - heights[run.year],
            "height": heights[run.year],
            "below": run.goal_status == "below",
        }
        for run in runs
    ]


def _glance(assessment: Assessment) -> Glance:
    years = assessment.run_years
    latest = next((y for y in reversed(years) if assessment.runs[y].escapement.estimate), None)
    recent = [assessment.runs[y] for y in years if latest and latest - TREND_YEARS < y <= latest]
    known = [run for run in recent if run.escapement.estimate]
    so_far = None
    if years and in_progress(assessment, years[-1]):
        sites = assessment.records.counting_sites(years[-1])
        so_far = sum(assessment.counts.season(site, years[-1]).recorded or 0 for site in sites)
    words = "; ".join(f"{run.year}: {show(run.escapement.value, COUNT)}" for run in known)
    return Glance(
        assessment.stock,
        known[-1] if known else None,
        so_far,
        years[-1] if years else None,
        _bars(known, latest or 0),
        words,
    )


def _glances(assessments: list[Assessment]) -> list[Glance]:
    """Single days are read only for the stocks with a season under way, and for all at once."""
    glances = [_glance(each) for each in assessments]
    years = {g.stock: g.last_year for g in glances if g.last_year and g.so_far is not None}
    ledger = Ledger(list(years), min(years.values(), default=0) - YEARS_BACK)
    for index, assessment in enumerate(assessments):
        if year := years.get(assessment.stock):
            projector = Projector(assessment, year, ledger)
            if projector.dates:
                glances[index] = replace(glances[index], outlook=projector.on(projector.dates[-1]))
    return glances


@may_view
def home(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "").replace("\x00", "").strip()
    stocks = Stock.objects.select_related("species").order_by("simulated", "name")
    for word in search.split()[:10]:
        fields = (
            "name",
            "slug",
            "place",
            "drainage",
            "species__common_name",
            "species__other_names",
        )
        stocks = stocks.filter(Q(*((f"{f}__icontains", word) for f in fields), _connector=Q.OR))
    page = Paginator(stocks, STOCKS_A_PAGE).get_page(request.GET.get("page"))
    glances = _glances(Assessment.of_many(list(page)))
    context = {"stock_search": search, "page": page, "glances": glances}
    return render(request, "pages/home.html", context)


class StockForm(forms.ModelForm):
    site = forms.CharField(
        max_length=150, label="Counting site", help_text="Its weir, sonar or tower."
    )
    kind = forms.ChoiceField(label="Kind of site", choices=Site.Kind.choices)

    class Meta:
        model = Stock
        fields = ["name", "species", "place"]
        help_texts = {"name": "The river and the species, as a rule."}

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        stem = slug = slugify(name)[:90] or "stock"
        taken, copy = (
            set(Stock.objects.filter(slug__startswith=stem).values_list("slug", flat=True)),
            1,
        )
        while slug in taken:
            copy += 1
            slug = f"{stem}-{copy}"
        self.instance.slug = slug
        return name


@permission_required(("fishdb.add_stock", "fishdb.add_site"), raise_exception=True)
@transaction.atomic
def new_stock(request: HttpRequest) -> HttpResponse:
    form = StockForm(request.POST or None)
    if form.is_valid():
        stock = form.save()
        Site.objects.create(
            stock=stock, name=form.cleaned_data["site"], kind=form.cleaned_data["kind"]
        )
        messages.success(request, f"{stock} was added.")
        return redirect("stock", stock.slug)
    return render(request, "pages/stock_new.html", {"form": form})
