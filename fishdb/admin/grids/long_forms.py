"""Lets one view take more fields than DATA_UPLOAD_MAX_NUMBER_FIELDS allows the rest."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

from django.core.exceptions import TooManyFieldsSent
from django.http import HttpResponse, QueryDict
from django.views.decorators.csrf import csrf_exempt

MOST_FIELDS = 50_000


def accepts_long_forms(admin_view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """The CSRF middleware would read the form under the usual limit, so it is told to pass.

    The view must come from `AdminSite.admin_view`, which checks the token itself.
    """

    @csrf_exempt
    def view(request: Any) -> HttpResponse:
        if request.method == "POST" and request.content_type == "application/x-www-form-urlencoded":
            text = request.body.decode(errors="replace")
            try:
                pairs = parse_qsl(text, keep_blank_values=True, max_num_fields=MOST_FIELDS)
            except ValueError as error:
                raise TooManyFieldsSent(f"A grid takes at most {MOST_FIELDS} fields.") from error
            request.POST = QueryDict(mutable=True)
            for name, value in pairs:
                request.POST.appendlist(name, value)
        return admin_view(request)

    return view
