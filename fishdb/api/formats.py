"""What the API reads and writes: JSON, CSV, and files that are made already."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from rest_framework import parsers
from rest_framework.exceptions import ParseError
from rest_framework.renderers import BaseRenderer

from fishdb.spreadsheet_text import protect

CHUNK = 65_536


class JSONParser(parsers.JSONParser):
    """Refuses, at any depth, text that a database cannot hold."""

    def parse(self, *args: Any, **kwargs: Any) -> Any:
        try:
            data = super().parse(*args, **kwargs)
            text = json.dumps(data, ensure_ascii=False).encode()
        except (RecursionError, UnicodeError):
            raise ParseError("This JSON is nested too deeply, or is not valid Unicode.") from None
        if rb"\u0000" in text.replace(rb"\\", b""):
            raise ParseError("Text cannot hold the NUL character.")
        return data


def csv_chunks(names: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(protect, names))
    for row in rows:
        writer.writerow(_cell(row.get(name)) for name in names)
        if out.tell() > CHUNK:
            yield out.getvalue().encode()
            out.seek(0)
            out.truncate()
    yield out.getvalue().encode()


def _cell(value: Any) -> Any:
    if isinstance(value, bool | dict | list):
        return json.dumps(value, ensure_ascii=False)
    return protect(value) if isinstance(value, str) else value


class CSVRenderer(BaseRenderer):
    media_type, format = "text/csv", "csv"

    def render(self, data: Any, *args: Any, **kwargs: Any) -> bytes:
        if data is None or isinstance(data, bytes):
            return data or b""
        rows = data if isinstance(data, list) else [data]
        return b"".join(csv_chunks(list(rows[0]) if rows else [], rows))


class FileRenderer(BaseRenderer):
    charset = None

    def render(self, data: Any, *args: Any, **kwargs: Any) -> bytes:
        return bytes(data)


def file_renderer(format: str, media_type: str) -> type[FileRenderer]:
    return type("FileRenderer", (FileRenderer,), {"format": format, "media_type": media_type})
