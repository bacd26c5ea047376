"""The tidy table as CSV."""

import csv
import io

from fishdb.spreadsheet_text import protect
from reports.table import Result, Value
from reports.writers.tidy import values


def write(result: Result) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(protect(column.key) for column in result.tidy.columns)
    writer.writerows(map(_field, row) for row in values(result.tidy))
    return out.getvalue().encode()


def _field(value: Value) -> Value:
    if isinstance(value, bool):
        return "true" if value else "false"
    return protect(value) if isinstance(value, str) else value
