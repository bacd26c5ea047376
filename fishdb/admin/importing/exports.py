"""Every kind's empty template and its records, as files."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render

from fishdb.admin.importing.access import may_read, readable_kinds
from fishdb.admin.importing.attachment import attachment
from fishdb.errors import FishdbError
from fishdb.importers.exporting import FORMATS, GENEPOP, export_records, template
from fishdb.importers.kinds import KINDS
from fishdb.models import Stock


class StockForm(forms.Form):
    stock = forms.ModelChoiceField(Stock.objects.all(), required=False, empty_label="All stocks")


def exports_view(request: Any) -> HttpResponse:
    form = StockForm(request.GET)
    try:
        if name := request.GET.get("template"):
            return attachment(f"template-{name}", template(*_asked(request, name)))
        if (name := request.GET.get("export")) and form.is_valid():
            kind, format = _asked(request, name)
            stock = form.cleaned_data["stock"]
            content = export_records(kind, stock, format)
            return attachment(f"{stock.slug}-{name}" if stock else name, content)
    except FishdbError as error:
        messages.error(request, str(error))
    chosen = request.GET.get("kind")
    context = admin.site.each_context(request) | {
        "title": "Templates and exports",
        "form": form,
        "kinds": sorted(readable_kinds(request.user), key=lambda kind: kind.name != chosen),
        "chosen": chosen,
        "formats": sorted(FORMATS, reverse=True),
    }
    return render(request, "admin/importing/exports.html", context)


def _asked(request: Any, name: str) -> tuple[str, str]:
    """The kind and format of a name such as counts.csv."""
    kind, _, format = name.rpartition(".")
    if kind not in KINDS or format not in (*FORMATS, GENEPOP):
        raise Http404
    if not may_read(request.user, kind):
        raise PermissionDenied
    return kind, format
