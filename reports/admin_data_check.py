"""The page that lists what the data check finds."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import admin
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fishdb import models
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from fishdb.site.admin_site import Page

PER_PAGE = 200


class CheckChooser(forms.Form):
    stock = forms.ModelChoiceField(
        models.Stock.objects.all(), required=False, empty_label="All stocks"
    )
    year = forms.IntegerField(required=False, min_value=EARLIEST_YEAR, max_value=LATEST_YEAR)
    # Not a ChoiceField, since the choices show counts that are known only after the check.
    kind = forms.CharField(required=False, widget=forms.Select)


def data_check_view(request: HttpRequest) -> HttpResponse:
    from assessment.checks import check_stocks
    from assessment.checks.finding import Code
    from reports.data_check import address

    chooser = CheckChooser(request.GET)
    found: list[Any] = []
    if chooser.is_valid():
        chosen, year = chooser.cleaned_data["stock"], chooser.cleaned_data["year"]
        stocks = [chosen] if chosen else list(models.Stock.objects.select_related("species"))
        checked = check_stocks(stocks, range(year, year + 1) if year else None)
        found = [(stock, each) for stock, findings in checked.items() for each in findings]
    kinds = {finding.place.model for _, finding in found}
    viewable = {k for k in kinds if admin.site.get_model_admin(k).has_view_permission(request)}
    visible = [(stock, each) for stock, each in found if each.place.model in viewable]
    counts = Counter(each.code for _, each in visible)
    chooser.fields["kind"].widget.choices = [
        ("", f"All kinds ({len(visible)})"),
        *((code.value, f"{code.label} ({counts[code]})") for code in Code),
    ]
    kind = chooser.cleaned_data.get("kind")
    wanted = [(stock, each) for stock, each in visible if not kind or each.code == kind]
    page = Paginator(wanted, PER_PAGE).get_page(request.GET.get("page"))
    context = {
        **admin.site.each_context(request),
        "title": "Data check",
        "chooser": chooser,
        "page": page,
        "withheld": len(found) - len(visible),
        "rows": [
            {
                "stock": stock,
                "finding": each,
                "address": address(each.place),
                "record": getattr(
                    each.place.model._meta,
                    "verbose_name" if each.place.pk else "verbose_name_plural",
                ),
            }
            for stock, each in page
        ],
    }
    return render(request, "admin/reports/data_check.html", context)


DATA_CHECK = Page(
    "data_check",
    "Data check",
    "Reports",
    data_check_view,
    ("fishdb.view_stock", "fishdb.change_stock"),
    lists=(models.Stock, models.DailyCount, models.Fish, models.SampleTally, models.AnnualFigure),
    filters={"stock__id__exact": "stock", "site__stock__id__exact": "stock", "year": "year"},
)
