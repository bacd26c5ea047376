"""The tidy table as a JSON list of row objects."""

import datetime
import json

from reports.table import Result, Value
from reports.writers.tidy import values


def records(result: Result) -> list[dict[str, Value]]:
    keys = [column.key for column in result.tidy.columns]
    return [dict(zip(keys, map(_field, row), strict=True)) for row in values(result.tidy)]


def write(result: Result) -> bytes:
    return (json.dumps(records(result), ensure_ascii=False, indent=1) + "\n").encode()


def _field(value: Value) -> Value:
    return value.isoformat() if isinstance(value, datetime.date) else value
