"""Earlier versions of records, and bringing back deleted ones."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import ObjectDoesNotExist, PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST
from simple_history.admin import SimpleHistoryAdmin
from simple_history.template_utils import HistoricalRecordContextHelper

from fishdb.admin import columns

ORPHANED = "This record belongs to another that was deleted. Restore that one first."


class ChangeWriter(HistoricalRecordContextHelper):
    """Old and new values in full, as the lists show them."""

    def prepare_delta_change_value(self, change: Any, value: Any) -> Any:
        if value is None or value == "":
            return columns.MISSING
        if isinstance(value, float):
            return f"{value:,.15g}"
        return dict(self.model._meta.get_field(change.field).flatchoices).get(value, value)


class HistoryAdmin(SimpleHistoryAdmin):
    change_list_template = "admin/records/change_list.html"
    object_history_list_template = "admin/records/history_list.html"

    def get_urls(self) -> list[URLPattern]:
        name, guard = f"{self.opts.app_label}_{self.opts.model_name}", self.admin_site.admin_view
        restore = guard(require_POST(self.restore_view))
        return [
            path("deleted/", guard(self.deleted_view), name=f"{name}_deleted"),
            path("deleted/<int:version>/restore/", restore, name=f"{name}_restore"),
            *super().get_urls(),
        ]

    def get_history_queryset(self, *args: Any) -> QuerySet[Any]:
        return super().get_history_queryset(*args).select_related("history_import")

    def get_historical_record_context_helper(self, request: HttpRequest, version: Any) -> Any:
        return ChangeWriter(self.model, version, max_displayed_delta_change_chars=2000)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        return self._past(super().history_view, request, object_id, extra_context)

    @transaction.atomic
    def history_form_view(
        self, request: HttpRequest, object_id: str, version_id: str, extra_context: Any = None
    ) -> HttpResponse:
        # The library hides the button from those who may only view, but takes their POST.
        if request.method == "POST" and not self.has_change_permission(request):
            raise PermissionDenied
        if not version_id.isdecimal():
            raise Http404
        return self._past(super().history_form_view, request, object_id, version_id, extra_context)

    def _past(
        self, view: Callable[..., HttpResponse], request: HttpRequest, object_id: str, *args: Any
    ) -> HttpResponse:
        if not unquote(object_id).isdecimal():
            raise Http404
        try:
            return view(request, object_id, *args)
        except ObjectDoesNotExist:
            messages.error(request, ORPHANED)
            return self._go_to("deleted")

    def deletions(self) -> QuerySet[Any]:
        """The last version of each record that is gone."""
        versions = self.model.history
        later = versions.filter(id=OuterRef("id"), history_id__gt=OuterRef("history_id"))
        return versions.filter(~Exists(later), history_type="-")

    def deleted_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        related = [field.name for field in self.opts.fields if field.is_relation]
        versions = self.deletions().select_related("history_user", "history_import")
        # Not a join, which would hide a row whose parent is gone too.
        versions = versions.prefetch_related(*related)
        page = Paginator(versions, 50).get_page(request.GET.get("page"))
        context = {
            **self.admin_site.each_context(request),
            "title": f"Deleted {self.opts.verbose_name_plural}",
            "opts": self.opts,
            "page": page,
            "rows": [(version, self._describe(version, related)) for version in page],
            "may_restore": self.has_add_permission(request),
        }
        return render(request, "admin/records/deleted.html", context)

    def _describe(self, version: Any, related: list[str]) -> str:
        record = version.instance
        try:
            for name in related:
                setattr(record, name, getattr(version, name))
            return str(record)
        except ObjectDoesNotExist:
            return f"Number {record.pk}, of a record that was deleted too"

    @transaction.atomic
    def restore_view(self, request: HttpRequest, version: int) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        record = get_object_or_404(self.deletions(), history_id=version).instance
        try:
            for field in self.opts.fields:
                getattr(record, field.name)  # Raises if it points to a record that is gone.
            record.full_clean()
        except ObjectDoesNotExist:
            messages.error(request, ORPHANED)
        except ValidationError as error:
            messages.error(request, f"It cannot be restored. {' '.join(error.messages)}")
        else:
            record._change_reason = "Restored"
            record.save()
            messages.success(request, f"{record} was restored.")
            return self._go_to("change", record.pk)
        return self._go_to("deleted")

    def _go_to(self, page: str, *args: Any) -> HttpResponse:
        return redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_{page}", *args)
