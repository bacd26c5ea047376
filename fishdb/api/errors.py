"""Our own errors, and the database's, as answers."""

from collections import Counter
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.db.models import ProtectedError
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from fishdb.errors import FishdbError


class Clash(exceptions.APIException):
    status_code = 409


class Stale(exceptions.APIException):
    status_code = 412


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, FishdbError):
        error = exceptions.ParseError(str(error))
    elif isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    elif isinstance(error, ProtectedError):
        # By kind and not by name, since they may be confidential.
        kinds = Counter(each._meta.verbose_name_plural for each in error.protected_objects)
        users = ", ".join(f"{kind} ({count:,})" for kind, count in kinds.items())
        error = Clash(f"This cannot be deleted while these refer to it: {users}.")
    elif isinstance(error, IntegrityError):
        error = Clash("Nothing was saved: the record would clash with another.")
    return views.exception_handler(error, context)
