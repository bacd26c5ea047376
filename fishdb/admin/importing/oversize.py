"""Turns away an upload by its declared size, before any of it is parsed or stored."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import TooManyFilesSent
from django.http import HttpResponse, HttpResponseRedirect
from django.views.decorators.csrf import csrf_exempt

from fishdb.importers.reading import limits


def limit_in_words() -> str:
    return (
        f"One upload takes up to {limits.FILE_BYTES / limits.MEGABYTE:,.0f} MB in "
        f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Zip them, or import them in parts."
    )


def refuses_oversize(admin_view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """The CSRF middleware would read the whole body first, so it is told to pass.

    The view must come from `AdminSite.admin_view`, which checks the token itself.
    """

    @csrf_exempt
    def view(request: Any) -> HttpResponse:
        if request.method == "POST" and _too_much(request):
            messages.error(request, f"That is too much. {limit_in_words()}")
            return HttpResponseRedirect(request.get_full_path())
        return admin_view(request)

    return view


def _too_much(request: Any) -> bool:
    declared = str(request.META.get("CONTENT_LENGTH", ""))
    if declared.isdecimal() and int(declared) > limits.FILE_BYTES:
        return True
    try:
        len(request.FILES)
    except TooManyFilesSent:
        return True
    return False
