"""What the pages of every record share."""

import datetime
import re
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.contrib.admin.utils import NestedObjects
from django.db import IntegrityError, models
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse

from fishdb.access.permissions import withheld_from
from fishdb.admin import columns, filters
from fishdb.admin.forms import WIDGETS, RecordForm, RecordFormSet
from fishdb.admin.history import HistoryAdmin
from fishdb.admin.versioned import GONE, VERSION, with_version
from fishdb.site.admin_site import links_from_list


def foreign_keys(model: type[models.Model]) -> list[str]:
    return [field.name for field in model._meta.fields if field.is_relation]


def shown_with(model: type[models.Model]) -> list[str]:
    """The relations that a row needs to be shown. A site's name takes in its stock's."""
    return ["site__stock" if name == "site" else name for name in foreign_keys(model)]


def section(title: str | None, *fields: str | tuple[str, ...], about: str = "") -> Any:
    """A fieldset. Fields in a tuple share a line."""
    return (title, {"fields": fields, "description": about})


class RecordAdmin(HistoryAdmin):
    subject = ""
    """The heading under which the index lists these records."""
    kept: tuple[str, ...] = ()
    """Fields that "Save and add another" carries to the next form."""
    advanced = ""
    """The date or number that "Save and add another" moves on by one."""

    form = RecordForm
    formfield_overrides = WIDGETS
    empty_value_display = columns.MISSING
    show_facets = admin.ShowFacets.NEVER  # They cost a count for every stock and every year.

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[Any]:
        rows = super().get_queryset(request)
        related = shown_with(self.model)
        return rows.select_related(*related) if related else rows

    def get_autocomplete_fields(self, request: HttpRequest) -> list[str]:
        return foreign_keys(self.model)

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return [columns.for_field(self.model, name) for name in self.list_display]

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        return [filters.for_field(self.model, str(path)) for path in self.list_filter]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        # The note is inherited, and would otherwise come first.
        return sorted(super().get_fields(request, obj), key=lambda name: name == "note")

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        editable = obj is not None and self.has_change_permission(request, obj)
        return with_version(super().get_fieldsets(request, obj), editable)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """Django's autocomplete fails on an id from the address that is not a number."""
        initial = super().get_changeform_initial_data(request)
        for name in initial.keys() & foreign_keys(self.model):
            if not re.fullmatch(r"[0-9]{1,18}", str(initial[name])):
                del initial[name]
        return initial

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django would name every record in the way, confidential or not."""
        collector = NestedObjects(using="default", origin=objs)
        collector.collect(objs)
        hidden = withheld_from(request.user)
        if any(isinstance(each, hidden) for each in collector.protected):
            kinds = {str(each._meta.verbose_name_plural) for each in collector.protected}
            return [], {}, set(), [f"Some {kind}" for kind in sorted(kinds)]
        return super().get_deleted_objects(objs, request)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        links = {"page_links": links_from_list(request, self.model)}
        return super().changelist_view(request, links | (extra_context or {}))

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        if (
            object_id
            and request.POST.get(VERSION)
            and self.has_add_permission(request)
            and self.get_object(request, object_id) is None
        ):
            # It was deleted meanwhile. An add form keeps the typing, and says who did it.
            data: Any = request.POST.copy()
            data[GONE] = "yes"
            request.POST, object_id = data, None
            form_url = reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_add")
        try:
            return super().changeform_view(request, object_id, form_url, extra_context)
        except IntegrityError:
            # Each row was valid alone, as when two rows swap names.
            messages.error(
                request, "Nothing was saved: the records would clash. Change one at a time."
            )
            return HttpResponseRedirect(request.get_full_path())

    def response_add(
        self, request: HttpRequest, obj: Any, post_url_continue: str | None = None
    ) -> HttpResponse:
        return self._carry_on(request, obj, super().response_add(request, obj, post_url_continue))

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        return self._carry_on(request, obj, super().response_change(request, obj))

    def _carry_on(self, request: HttpRequest, obj: Any, response: HttpResponse) -> HttpResponse:
        if "_addanother" not in request.POST or "Location" not in response:
            return response
        values = {name: obj.serializable_value(name) for name in self.kept}
        if self.advanced and (last := getattr(obj, self.advanced)) is not None:
            step: Any = datetime.timedelta(days=1) if isinstance(last, datetime.date) else 1
            values[self.advanced] = last + step
        if query := urlencode({name: value for name, value in values.items() if value}):
            response["Location"] += ("&" if "?" in response["Location"] else "?") + query
        return response


class RecordInline(admin.TabularInline):
    form = RecordForm
    formset = RecordFormSet
    formfield_overrides = WIDGETS
    extra = 0
    show_change_link = True

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        editable = self.has_change_permission(request, obj)
        return with_version(super().get_fieldsets(request, obj), editable)

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[Any]:
        return super().get_queryset(request).select_related(*shown_with(self.model))

    def get_autocomplete_fields(self, request: HttpRequest) -> list[str]:
        return foreign_keys(self.model)
