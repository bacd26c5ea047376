"""Report texts, and the form that makes a stock's annual report."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fishdb.admin.base import RecordAdmin, section
from fishdb.errors import FishdbError
from fishdb.models import Stock
from fishdb.site.admin_site import PAGES
from reports.admin_data_check import DATA_CHECK
from reports.models import ReportKind, ReportText

PAGES.append(DATA_CHECK)

USUAL_SPAN = 4
LONG_TEXTS = {"introduction": 12, "discussion": 12, "acknowledgments": 4, "references": 6}


class YearsForm(forms.Form):
    """Offers the years from a stock's first record to its last."""

    def __init__(self, data: Any, years: Sequence[int]) -> None:
        super().__init__(data)
        first = next(year for year in years if year > years[-1] - USUAL_SPAN)
        for name, initial in (("first_year", first), ("last_year", years[-1])):
            self.fields[name] = forms.IntegerField(
                initial=initial, min_value=years[0], max_value=years[-1]
            )

    def clean(self) -> None:
        if not self.errors and not self.years:
            raise ValidationError("The last year cannot come before the first.")

    @property
    def years(self) -> range:
        return range(self.cleaned_data["first_year"], self.cleaned_data["last_year"] + 1)


def annual_pdf(stock: Stock, years: range) -> HttpResponse:
    from reports.documents import build_report
    from reports.writers.pdf import write_pdf

    pdf = write_pdf(build_report(ReportKind.ANNUAL.value, stock, years))
    span = f"{years[0]}-{years[-1]}" if len(years) > 1 else years[0]
    response = HttpResponse(pdf, content_type="application/pdf")
    name = f"{slugify(stock.slug)}-annual-{span}.pdf"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


@admin.register(ReportText)
class ReportTextAdmin(RecordAdmin):
    subject = "Reports"
    list_display = ["stock", "kind", "first_year", "last_year", "title", "number"]
    list_filter = ["stock"]
    search_fields = ["stock__name", "title", "authors", "number"]
    fieldsets = [
        section(
            None,
            *("stock", "kind", ("first_year", "last_year")),
            about="A report uses the text whose years take in the report's last year.",
        ),
        section("Cover", "title", "series", "number", "authors", "agency", "divisions", "notice"),
        section("Text", *LONG_TEXTS),
        section(None, "note"),
    ]
    kept = ("stock",)

    def formfield_for_dbfield(
        self, db_field: "models.Field[Any, Any]", request: HttpRequest, **kwargs: Any
    ) -> forms.Field | None:
        if rows := LONG_TEXTS.get(db_field.name):
            kwargs["widget"] = forms.Textarea(attrs={"rows": rows, "class": "vLargeTextField"})
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.annual_report_view)
        return [path("annual/<int:stock_id>/", view, name="annual_report"), *super().get_urls()]

    def annual_report_view(self, request: HttpRequest, stock_id: int) -> HttpResponse:
        from assessment.assess import Assessment

        if not self.admin_site.get_model_admin(Stock).has_view_permission(request):
            raise PermissionDenied
        stock = get_object_or_404(Stock, pk=stock_id)
        years = Assessment(stock).years
        data = request.POST if request.method == "POST" else None
        form = YearsForm(data, years) if years else None
        if form and form.is_valid():
            try:
                return annual_pdf(stock, form.years)
            except FishdbError as error:
                form.add_error(None, str(error))
        context = {
            **self.admin_site.each_context(request),
            "title": f"Annual report: {stock}",
            "stock": stock,
            "years": years,
            "form": form,
        }
        return render(request, "admin/reports/annual_report.html", context)
