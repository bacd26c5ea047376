"""Making a report, issuing it, and what has changed since."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from fishdb.edits import Edit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.documents import build_report
from reports.issuing import changes_since, issue_report
from reports.models import IssuedReport, ReportKind
from reports.pages.downloads import may_view
from reports.pages.query import span_of, year_field
from reports.pages.record_links import may_see, next_steps
from reports.pages.responses import attachment
from reports.writers import CONTENT_TYPES

PDF = "application/pdf"
NUMBERS_SHOWN = 300


class ReportForm(forms.Form):
    stock = forms.ModelChoiceField(
        Stock.objects.select_related("species"), to_field_name="slug", empty_label="Choose one"
    )
    kind = forms.ChoiceField(choices=ReportKind.choices)
    first_year = year_field(
        "From year", "Empty: the latest year for an annual report, and all years for the others."
    )
    last_year = year_field("To year")

    def years(self) -> range | None:
        first, last = self.cleaned_data["first_year"], self.cleaned_data["last_year"]
        return span_of(first or last, last or first)


def _made(request: HttpRequest, form: ReportForm) -> HttpResponse:
    from reports.writers.pdf import write_pdf

    kind, stock, years = form.cleaned_data["kind"], form.cleaned_data["stock"], form.years()
    if "issue" not in request.POST:
        span = dict.fromkeys((years[0], years[-1])) if years else ()
        return attachment(
            write_pdf(build_report(kind, stock, years)), PDF, "pdf", stock.slug, kind, *span
        )
    if not request.user.has_perm("reports.add_issuedreport"):
        raise PermissionDenied
    return redirect("issued_report", issue_report(kind, stock, years, user=request.user).pk)


@may_view
def reports_page(request: HttpRequest, slug: str = "") -> HttpResponse:
    stock = get_object_or_404(Stock, slug=slug) if slug else None
    form = ReportForm(request.POST or None, initial={"stock": slug})
    if form.is_valid():
        try:
            return _made(request, form)
        except FishdbError as error:
            form.add_error(None, str(error))
    issued = IssuedReport.objects.select_related("stock", "issued_by").defer(*IssuedReport.BULKY)
    page = Paginator(issued.filter(stock=stock) if stock else issued, 30).get_page(
        request.GET.get("page")
    )
    steps = next_steps(request.user, stock) if stock else []
    context = {"stock": stock, "steps": steps, "tab": "reports", "form": form, "page": page}
    return render(request, "pages/reports.html", context)


def _edit(user: Any, edit: Edit) -> dict[str, Any]:
    """Of a record that the user may not see, only that there was an edit."""
    meta = edit.model._meta
    shown = {"when": edit.when, "who": edit.who}
    if not may_see(user, edit.model):
        return shown | {
            "subject": str(meta.verbose_name_plural).capitalize(),
            "deed": "edited a record",
        }
    route = f"admin:{meta.app_label}_{meta.model_name}_history"
    address = reverse(route, args=[edit.record_id]) if edit.record_id else ""
    return shown | {"subject": edit.subject, "deed": edit.deed, "address": address}


@may_view
def issued_page(request: HttpRequest, number: int) -> HttpResponse:
    stored = IssuedReport.objects.select_related("stock__species", "issued_by").defer(
        "pdf", "workbook"
    )
    report = get_object_or_404(stored, pk=number)
    changes = changes_since(report)
    context = {
        "stock": report.stock,
        "tab": "reports",
        "report": report,
        "changes": changes,
        "numbers": changes.numbers[:NUMBERS_SHOWN],
        "edits": [_edit(request.user, edit) for edit in changes.edits],
        "other_edits": [_edit(request.user, edit) for edit in changes.other_edits],
    }
    return render(request, "pages/issued.html", context)


@may_view
def issued_file(request: HttpRequest, number: int, format: str) -> HttpResponse:
    files = {"pdf": ("pdf", PDF), "xlsx": ("workbook", CONTENT_TYPES["xlsx"])}
    if format not in files:
        raise Http404
    report = get_object_or_404(IssuedReport.objects.select_related("stock"), pk=number)
    field, content_type = files[format]
    words = (
        report.stock.slug,
        report.kind,
        report.first_year,
        report.last_year,
        "issue",
        report.pk,
    )
    return attachment(getattr(report, field), content_type, format, *words)
