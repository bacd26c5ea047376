"""A response that a browser saves and never shows."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def attachment(name: str, content: bytes) -> HttpResponse:
    name = re.split(r"[/\\]", name)[-1]
    name = "".join(c if c.isprintable() and c not in '"<>:|?*' else "_" for c in name)
    headers = {
        "Content-Disposition": content_disposition_header(True, name[-150:].strip(" .") or "file"),
        "X-Content-Type-Options": "nosniff",
        "Content-Security-Policy": "sandbox",
    }
    return HttpResponse(content, content_type="application/octet-stream", headers=headers)
