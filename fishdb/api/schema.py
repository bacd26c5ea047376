"""The OpenAPI schema, with the errors that any route can answer."""

from typing import Any

from drf_spectacular import openapi

_ERRORS = {
    "400": "The request is wrong. `detail` says why, or each field at fault has its messages.",
    "401": "No login, or a token that is not valid.",
    "403": "The user lacks the permission.",
    "404": "There is no such thing, page or format.",
}
_WRITE_ERRORS = {"409": "It clashes with other records, or with someone's change."}
_CHANGE_ERRORS = {"412": "The record has changed since the version in If-Match."}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            errors = _ERRORS | (_WRITE_ERRORS if self.method != "GET" else {})
            errors |= _CHANGE_ERRORS if self.method in ("PUT", "PATCH", "DELETE") else {}
            for status, meaning in errors.items():
                content = {"application/json": {"schema": {"type": "object"}}}
                operation["responses"][status] = {"description": meaning, "content": content}
        return operation
