"""The page on which a season's gaps are estimated, and an estimate is accepted."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.uncounted import accepting
from assessment.uncounted.review import Opening, Review, daily_sites
from fishdb.errors import FishdbError
from reports.formatting import year_span
from reports.pages.downloads import may_view
from reports.pages.panels import downloads_of, panels
from reports.pages.responses import explaining
from reports.pages.stocks import check_year, select_stock
from reports.tables.gaps import method_name, rest_of_season, review_of, title_of

MAY_ACCEPT = "assessment.add_fit"


class MethodSettings(forms.Form):
    """Only lays the fields out. They are read as the command's `--set` is."""

    base_years = forms.CharField(help_text="For the regression: years and spans, between commas.")
    recent_years = forms.CharField(help_text="How many go into the mean. Default: 5.")
    ends = forms.ChoiceField(
        label="Ends to estimate", choices=[("", "Those that were cut short"), ("both", "Both")]
    )
    survey = forms.CharField(label="Fish in the foot survey")
    survey_cv = forms.CharField(label="CV of the survey", help_text="Such as 0.3.")
    survey_area = forms.ChoiceField(
        label="Area surveyed", choices=[("", "Below the weir"), ("whole", "The whole river")]
    )
    survey_seen = forms.CharField(label="Share of fish seen", help_text="Default: 1.")


def _section(review: Review, opening: Opening) -> dict[str, Any]:
    offers, rest = review.offers[opening.gap], rest_of_season(review, opening)
    share = review.record.usual_share(opening.gap)
    return {
        "opening": opening,
        "title": title_of(review, opening),
        "usual": None if share is None else f"{share:.1%}",
        "on_record": method_name(opening.method).lower(),
        "offers": [
            {
                "method": method,
                "name": method_name(method),
                "filled": each,
                "years": year_span(each.years),
                "total": rest + each.fish,
                "accepted": opening.basis == accepting.describe(each),
            }
            for method, each in offers.estimates.items()
        ],
        "refusals": [(method_name(method), why) for method, why in offers.refusals.items()],
    }


def _act(request: HttpRequest, review: Review) -> str:
    gap, version = request.POST.get("gap"), request.POST.get("version", "")
    if not gap:
        raise FishdbError("Say which gap.")
    review = Review(review.counts, review.site, review.year, {**review.choices, "gap": gap})
    if "take_back" in request.POST:
        (opening,) = accepting.take_back(review, request.user, version)
        return f"{title_of(review, opening)}: the estimate was taken back."
    ((opening, method),) = accepting.accept(
        review, request.POST.get("method") or None, request.user, version
    )
    return f"{title_of(review, opening)}: the {method_name(method).lower()} was accepted."


@may_view
@explaining
def gaps_page(request: HttpRequest, slug: str, year: int) -> HttpResponse:
    check_year(year)
    may_accept = request.user.has_perm(MAY_ACCEPT)
    if request.method == "POST" and not may_accept:
        raise PermissionDenied
    selection = select_stock(slug).during(range(year, year + 1))
    counts = selection.assessment.counts
    sites = daily_sites(counts, year)
    site = {"site": request.GET.get("site") or (sites[0].name if sites else "")}
    given = {
        k: text for k in MethodSettings.base_fields if (text := request.GET.get(k, "").strip())
    }
    selection = replace(selection, choices=site | given)
    context: dict[str, Any] = {"stock": selection.stock, "tab": "season", "year": year}
    context |= site | {"sites": sites, "may_accept": may_accept, "unfolded": bool(given)}
    context["form"] = MethodSettings(initial=dict(given), use_required_attribute=False)
    try:
        review = review_of(selection)
        context |= {
            "version": review.version,
            "season": counts.season(review.site, year),
            "panels": panels(selection, "figure:gap-estimates"),
            "downloads": downloads_of("table", "gap-estimates", selection, "csv", "xlsx"),
            "gaps": [_section(review, each) for each in review.openings],
        }
        if request.method == "POST":
            messages.success(request, _act(request, review))
            return redirect(request.get_full_path())
    except FishdbError as error:
        return render(request, "pages/gaps.html", context | {"problem": str(error)}, status=400)
    return render(request, "pages/gaps.html", context)
