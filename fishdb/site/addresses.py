"""Turns away addresses that no database could look up."""

import re
from urllib.parse import unquote

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin


def _refuse(request: HttpRequest, reason: str) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": reason}, status=400)
    return HttpResponse(reason, content_type="text/plain; charset=utf-8", status=400)


class AddressMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if "\0" in unquote(request.get_full_path()):
            return _refuse(request, "The address holds a character that no name can have.")
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        # Not refused beforehand, since a long run of digits may be a fair thing to search for.
        long_number = re.search(r"\d{10}", unquote(request.get_full_path()))
        if isinstance(error, OverflowError) and long_number:
            return _refuse(request, "A number in the address is too large.")
        return None
