"""Delimited text a row at a time, for files with too many cells to hold."""

import csv
import re
from collections.abc import Iterator

from fishdb.importers.findings import Refusal
from fishdb.importers.reading.text import _delimiter


def lines(text: str) -> Iterator[str]:
    """With their endings. `splitlines` and `StringIO` would each copy the whole text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def stream_rows(text: str) -> Iterator[list[str]]:
    """Cells as they are written, with any space around them."""
    hint = re.match(r'"?sep=(.)"?\n', text)
    delimiter = hint[1] if hint else _delimiter(text)
    if delimiter not in text[:100_000]:
        delimiter = " "  # As R's write.table leaves it.
    mark = re.escape(delimiter)
    after_quote = re.compile(rf'(?<=[^"\s{mark}]") +(?={mark}|$)')
    tidy = (after_quote.sub("", line) if '" ' in line else line for line in lines(text))
    done = 0
    try:
        for row in csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True):
            yield [] if hint and not done else row
            done += 1
    except csv.Error as error:
        message = f"A quotation mark here is not closed, or stands inside a value ({error})."
        raise Refusal("quotes", message, done + 1) from None
