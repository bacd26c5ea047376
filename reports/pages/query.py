"""The query page. Its address holds the whole question, so that it can be shared."""

from dataclasses import replace
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fishdb.errors import FishdbError
from fishdb.models import Species, Stock
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from reports.pages.downloads import may_view
from reports.pages.panels import downloads_of, panels
from reports.query import KEYS, QUANTITIES, Query
from reports.selection import Selection

STOCKS_A_PAGE = 6
GOALS = {
    "": "Any",
    "below": "Under the goal",
    "met": "Goal met",
    "within": "Within the goal",
    "above": "Over the goal",
}


def year_field(label: str, help_text: str = "") -> forms.IntegerField:
    return forms.IntegerField(
        label=label,
        help_text=help_text,
        required=False,
        min_value=EARLIEST_YEAR,
        max_value=LATEST_YEAR,
    )


def span_of(first: int | None, last: int | None) -> range | None:
    if first and last and last < first:
        raise FishdbError("The last year cannot come before the first.")
    return range(first or EARLIEST_YEAR, (last or LATEST_YEAR) + 1) if first or last else None


class QueryForm(forms.Form):
    def __init__(self, data: Any) -> None:
        super().__init__(data)
        species = (
            Species.objects.filter(stocks__isnull=False).distinct().values_list("name", "name")
        )
        boxes: dict[str, Any] = {"required": False, "widget": forms.CheckboxSelectMultiple}
        self.fields |= {
            "stocks": forms.MultipleChoiceField(
                choices=list(Stock.objects.values_list("slug", "name")),
                help_text="None ticked: all real stocks.",
                **boxes,
            ),
            "quantities": forms.MultipleChoiceField(
                choices=list(QUANTITIES.items()), help_text="None ticked: escapement.", **boxes
            ),
            "species": forms.ChoiceField(choices=[("", "Any"), *species], required=False),
            "goal": forms.ChoiceField(label="Result", choices=list(GOALS.items()), required=False),
            "first_year": year_field("From year"),
            "last_year": year_field("To year"),
            "from": forms.CharField(
                label="Counted from", required=False, help_text="Such as 1 Jun."
            ),
            "to": forms.CharField(
                label="Counted through", required=False, help_text="Such as 15 Jul."
            ),
            "least": forms.IntegerField(
                label="At least", required=False, help_text="Fish, in the first column."
            ),
            "most": forms.IntegerField(label="At most", required=False),
        }

    def selection(self) -> Selection:
        values = self.cleaned_data
        choices = {
            key: ",".join(value) if isinstance(value, list) else str(value)
            for key in KEYS
            if (value := values[key]) not in (None, "", [])
        }
        return Selection(None, span_of(values["first_year"], values["last_year"]), choices=choices)


@may_view
def query_page(request: HttpRequest) -> HttpResponse:
    form = QueryForm(request.GET or None)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            selection = form.selection()
            slugs = list(Query(selection).stocks().values_list("slug", flat=True))
        except FishdbError as error:
            form.add_error(None, str(error))
        else:
            page = Paginator(slugs, STOCKS_A_PAGE).get_page(request.GET.get("page"))
            shown = replace(selection, choices={**selection.choices, "stocks": ",".join(page)})
            context |= {
                "page": page,
                "asked": True,
                "panels": panels(shown, "figure:query", "query") if slugs else [],
                "everything": downloads_of("table", "query", selection, "csv", "xlsx"),
            }
    return render(request, "pages/query.html", context)
