"""Whether the site can do its work, for monitors, and what users are told when it cannot."""

import logging
from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.db import InterfaceError, InternalError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from fishdb.models import Stock

logger = logging.getLogger(__name__)
UNAVAILABLE = (
    "Nothing was saved: the database is busy, out of disk space, read-only or out of reach. "
    "Go back to keep what you typed, and try again. The log has the cause."
)
POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        Stock.objects.exists()
    except DatabaseError:
        logger.exception("The database does not answer")
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


class SafetyMiddleware:
    """Lets pages load only our own scripts, and explains a database that refuses."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        # A read-only PostgreSQL gives an InternalError.
        if not isinstance(error, OperationalError | InterfaceError | InternalError):
            return None
        logger.error("The database refused %s %s: %s", request.method, request.path, error)
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": UNAVAILABLE}, status=503)
        # Without the request, since finding its user would need the database.
        return HttpResponse(
            render_to_string("pages/problem.html", {"problem": UNAVAILABLE}), status=503
        )
