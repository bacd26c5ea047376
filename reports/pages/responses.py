"""What the views share in answering."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fishdb.errors import FishdbError

View = Callable[..., HttpResponse]


def explaining(view: View) -> View:
    """Show the user's mistake as a page, not as a server error."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return view(request, *args, **kwargs)
        except FishdbError as error:
            return render(request, "pages/problem.html", {"problem": str(error)}, status=400)

    return guarded


def attachment(content: bytes, content_type: str, extension: str, *words: object) -> HttpResponse:
    name = f"{slugify('-'.join(str(word) for word in words if word))}.{extension}"
    response = HttpResponse(bytes(content), content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response
