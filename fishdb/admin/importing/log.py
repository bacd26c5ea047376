"""Past imports: what they did, their files, and undoing them."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Prefetch, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import date, linebreaksbr
from django.urls import URLPattern, path
from django.utils.timezone import localtime

from fishdb.admin import columns, filters
from fishdb.admin.grids.long_forms import accepts_long_forms
from fishdb.admin.importing.access import hidden_kinds, may_download, may_read
from fishdb.admin.importing.attachment import attachment
from fishdb.admin.importing.forms import FLAGS
from fishdb.admin.importing.upload import preview_view
from fishdb.errors import FishdbError
from fishdb.importers.undo import lacking_to_undo, undo_import
from fishdb.models import Import, ImportedFile, Stock

NAMES_LISTED = 3


@admin.register(Import)
class ImportAdmin(admin.ModelAdmin):
    subject = "Imports and exports"
    change_list_template = "admin/importing/list.html"
    list_display = ["name", "when", "who", "file_names", "result", "undone"]
    list_filter = [("kind", filters.ValuesFilter)]
    search_fields = ["kind", "files__name", "created_by__username"]
    actions = None
    empty_value_display = columns.MISSING
    show_facets = admin.ShowFacets.NEVER

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Import]:
        names = Prefetch("files", ImportedFile.objects.defer("content").order_by("pk"))
        shown = Import.objects.exclude(kind__in=hidden_kinds(request.user))
        return shown.select_related("created_by", "undone_by").prefetch_related(names)

    @admin.display(description="import", ordering="id")
    def name(self, made_by: Import) -> str:
        return str(made_by)

    @admin.display(ordering="created_at")
    def when(self, made_by: Import) -> str:
        return date(localtime(made_by.created_at), "j M Y, H:i")

    @admin.display(ordering="created_by__username")
    def who(self, made_by: Import) -> str:
        return str(made_by.created_by or "Command line")

    @admin.display(description="files")
    def file_names(self, made_by: Import) -> str:
        names = [file.name for file in made_by.files.all()]
        more = len(names) - NAMES_LISTED
        return ", ".join(names[:NAMES_LISTED]) + (f" and {more:,} more" if more > 0 else "")

    @admin.display(description="summary")
    def result(self, made_by: Import) -> str:
        return linebreaksbr(made_by.summary, autoescape=True)

    @admin.display(ordering="undone_at")
    def undone(self, made_by: Import) -> str:
        return columns.day(made_by.undone_at and localtime(made_by.undone_at))

    def get_urls(self) -> list[URLPattern]:
        guard, name = self.admin_site.admin_view, "fishdb_import"
        return [
            # A wide sheet has three fields a column in its mapping step.
            path("preview/", accepts_long_forms(guard(preview_view)), name=f"{name}_preview"),
            path("<int:pk>/files/<int:file>/", guard(self.file_view), name=f"{name}_file"),
            path("<int:pk>/undo/", guard(self.undo_view), name=f"{name}_undo"),
            *super().get_urls(),
        ]

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST":
            raise PermissionDenied
        made_by = self._find(request, object_id)
        context = {
            "title": str(made_by),
            "stock": Stock.objects.filter(slug=made_by.options.get("stock", "")).first(),
            "may_read": may_read(request.user, made_by.kind),
            "may_download": may_download(request.user, made_by),
            "options": [(FLAGS.get(name, name), value) for name, value in made_by.options.items()],
        }
        return self._page(request, "detail", made_by, context)

    def file_view(self, request: HttpRequest, pk: int, file: int) -> HttpResponse:
        made_by = self._find(request, pk)
        if not may_download(request.user, made_by):
            raise PermissionDenied
        found = get_object_or_404(ImportedFile, made_by=made_by, pk=file)
        return attachment(found.name, bytes(found.content))

    def undo_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        made_by = self._find(request, pk)
        lacking = lacking_to_undo(request.user, made_by)
        if request.method != "POST":
            context = {"title": f"Undo import {pk}?", "lacking": lacking}
            return self._page(request, "undo", made_by, context)
        if lacking:
            raise PermissionDenied
        try:
            kept = undo_import(made_by, request.user)
        except FishdbError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"{made_by} was undone.")
            if kept:
                more = f" So do {len(kept) - 10:,} more." if len(kept) > 10 else ""
                messages.warning(request, " ".join(kept[:10]) + more)
        return redirect("admin:fishdb_import_change", pk)

    def _find(self, request: HttpRequest, pk: int | str) -> Import:
        if not self.has_view_permission(request):
            raise PermissionDenied
        made_by: Import | None = self.get_object(request, str(pk))
        if made_by is None:
            raise Http404
        return made_by

    def _page(
        self, request: HttpRequest, name: str, made_by: Import, context: dict[str, Any]
    ) -> HttpResponse:
        context = self.admin_site.each_context(request) | {"made_by": made_by} | context
        return render(request, f"admin/importing/{name}.html", context)
