"""Tables, figures and documents as bytes. Each writer's library is loaded only when it is used."""

from importlib import import_module

from fishdb.errors import FishdbError
from reports.formatting import listing
from reports.table import Result

CONTENT_TYPES = {
    "text": "text/plain; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html; charset=utf-8",
}
FORMATS = tuple(CONTENT_TYPES)


def write_table(result: Result, format: str) -> bytes:
    if format not in FORMATS:
        raise FishdbError(f"There is no format {format!r}. The formats are {listing(FORMATS)}.")
    return import_module(f"reports.writers.{format}").write(result)
