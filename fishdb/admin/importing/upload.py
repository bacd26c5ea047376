"""Upload, preview as often as needed, then confirm or cancel."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fishdb.access.permissions import may_view
from fishdb.admin.importing import pending
from fishdb.admin.importing.access import MAY_IMPORT, readable_kinds
from fishdb.admin.importing.forms import OptionsForm, UploadForm
from fishdb.admin.importing.mapping import with_mapping
from fishdb.admin.importing.preview import Preview
from fishdb.errors import FishdbError
from fishdb.importers.pipeline import run_import
from fishdb.importers.reading import Source
from fishdb.models import Import

GONE = (
    "That upload is no longer waiting: it was imported already, cancelled, or is over a day old. "
    "Nothing more was done."
)
DIFFERS = (
    "Nothing was imported, since the options or the stored records changed after the preview. "
    "Check this new one."
)
UNACCEPTED = "Nothing was imported. Tick each kind of warning to accept it."


def upload_view(request: Any) -> HttpResponse:
    pending.purge()
    if request.method != "POST":
        form = UploadForm(request.user, initial=request.GET.dict())
    elif (form := UploadForm(request.user, request.POST, request.FILES)).is_valid():
        ids = pending.keep(request.user, form.cleaned_data["chosen_files"])
        return _show(request, OptionsForm(request.user, request.POST), ids)
    context = {"title": "Import files", "form": form, "kinds": readable_kinds(request.user)}
    return render(
        request, "admin/importing/upload.html", admin.site.each_context(request) | context
    )


def preview_view(request: Any) -> HttpResponse:
    if not request.user.has_perm(MAY_IMPORT):
        raise PermissionDenied
    if request.method != "POST":
        return redirect("admin:upload")
    pending.purge()
    ids = [int(pk) for pk in request.POST.getlist("upload") if pk.isdecimal() and len(pk) < 19]
    if "cancel" in request.POST:
        pending.discard(request.user, ids)
        messages.info(request, "The upload was discarded.")
        return redirect("admin:upload")
    form = OptionsForm(request.user, with_mapping(request.POST))
    if "confirm" in request.POST and form.is_valid():
        return _confirm(request, form, ids)
    return _show(request, form, ids)


def _confirm(request: Any, form: OptionsForm, ids: list[int]) -> HttpResponse:
    # The upload goes in the import's own transaction, so a second click waits and finds none.
    with transaction.atomic():
        if not (sources := pending.sources(request.user, ids, lock=True)):
            return _gone(request)
        preview = _run(request, form, sources, dry_run=False)
        objection = _objection(request, preview) if preview else ""
        stored = preview.outcome.stored if preview and not objection else None
        if stored:
            pending.discard(request.user, ids)
        else:
            transaction.set_rollback(True)
    if stored:
        messages.success(request, f"Imported. {stored.summary}")
        if _sees_imports(request):
            return redirect("admin:fishdb_import_change", stored.pk)
        return redirect("admin:upload")
    if objection:
        messages.error(request, objection)
    return _page(request, form, ids, sources, preview)


def _objection(request: Any, preview: Preview) -> str:
    if preview.fingerprint() != request.POST.get("previewed"):
        return DIFFERS
    if set(preview.warnings()) - set(request.POST.getlist("accept")):
        return UNACCEPTED
    return ""


def _run(request: Any, form: OptionsForm, sources: list[Source], dry_run: bool) -> Preview | None:
    if not form.is_valid():
        return None
    kind, options = form.cleaned_data["kind"], form.options()
    try:
        outcome = run_import(kind, sources, options, user=request.user, dry_run=dry_run)
    except FishdbError as error:
        form.add_error(None, str(error))
        return None
    return Preview(kind, options, outcome)


def _show(request: Any, form: OptionsForm, ids: list[int]) -> HttpResponse:
    if not (sources := pending.sources(request.user, ids)):
        return _gone(request)
    return _page(request, form, ids, sources, _run(request, form, sources, dry_run=True))


def _page(
    request: Any, form: OptionsForm, ids: list[int], sources: list[Source], preview: Preview | None
) -> HttpResponse:
    form.asked_for = preview.flags_asked_for() if preview else set()
    context = admin.site.each_context(request) | {
        "title": "Preview",
        "form": form,
        "uploads": ids,
        "names": [source.name for source in sources],
        "preview": preview,
    }
    return render(request, "admin/importing/preview.html", context)


def _sees_imports(request: Any) -> bool:
    return may_view(request.user, Import)


def _gone(request: Any) -> HttpResponse:
    messages.warning(request, GONE)
    return redirect("admin:fishdb_import_changelist" if _sees_imports(request) else "admin:upload")
