"""Text files: their encoding, and delimited or Fish Counts JSON cells."""

import codecs
import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from fishdb.importers.findings import Findings, Place, Refusal
from fishdb.importers.reading import limits
from fishdb.importers.reading.sheet import Cell, Sheet, Source, tidy_text
from fishdb.spreadsheet_text import unprotect

DELIMITERS = "\t;,|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile("[\udc80-\udcff]")
_NOT_A_TABLE = "This is not a CSV, TSV, Excel or Fish Counts JSON file. Save it as one of those."


def decode(source: Source, encoding: str, findings: Findings) -> str:
    """The file's text, with every kind of line ending made a newline."""
    content = source.content
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    if not encoding:
        start = content[:2000]
        if start.count(0) > len(start) / 4:
            encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        try:
            text = content.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text = _windows_text(content)
            message = "Read as Windows-1252. If accented letters look wrong, give --encoding."
            findings.add("note", "encoding", message, Place(source.name))
    except LookupError:
        raise Refusal("bad_option", f'There is no encoding named "{encoding}".') from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise Refusal("encoding", f"{_NOT_A_TABLE} If it is, give --encoding.", line) from None
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08]", text[:4000]) or text.startswith("%PDF"):
        raise Refusal("unreadable", _NOT_A_TABLE)
    return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text


def _windows_text(content: bytes) -> str:
    """Text pasted together may be UTF-8 but for a few characters."""
    kept = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(kept))
    if len(content) - len(kept) <= strays:
        return content.decode("cp1252")
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252"), kept)


def read_text(name: str, text: str) -> Sheet:
    start = text[:200].lstrip()
    if start.startswith(("{", "[")) and re.match(r'[{\[]\s*["{\[\]}]', start):
        return Sheet(name, "", _fish_counts(text))
    if re.match(r"<(!doctype|html|table|\?xml)", start, re.IGNORECASE):
        raise Refusal(
            "unreadable", "This is a web page or XML. Open it and save it as CSV or XLSX."
        )
    limits.check_grid(text.count("\n"), 0)
    top = 0
    if hint := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text, top = hint[1], text[hint.end() :], 1
    else:
        delimiter = _delimiter(text)
    limits.check_grid(0, text.count(delimiter))

    # Most cells repeat, so sharing them saves both time and memory.
    seen: dict[str, Cell] = {}
    rows: list[list[Cell]] = []
    try:
        for row in _reader(text, delimiter):
            for raw in row:
                if raw not in seen:
                    seen[raw] = unprotect(tidy_text(raw))
            rows.append([seen[raw] for raw in row])
    except csv.Error as error:
        message = f"A quotation mark here is not closed, or stands inside a value ({error})."
        raise Refusal("quotes", message, top + len(rows) + 1) from None
    return Sheet(name, "", rows, delimiter, top)


def _reader(text: str, delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    # Space after a closing quote is harmless, but a strict reader would refuse it.
    text = re.sub(
        rf'(?<=[^"\s{re.escape(delimiter)}]") +(?={re.escape(delimiter)}|$)', "", text, flags=re.M
    )
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(text: str) -> str:
    """The one that gives most lines the same number of cells. A comma may be a decimal mark."""

    def agreement(delimiter: str) -> int:
        try:
            rows = list(islice(_reader(text[:100_000], delimiter, strict=False), 200))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(DELIMITERS, key=agreement)
    return best if agreement(best) else ","


def _fish_counts(text: str) -> list[list[Cell]]:
    """ADF&G's export, with headings in COLUMNS and rows in DATA, or a list of objects."""
    try:
        document = json.loads(text, parse_constant=str, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise Refusal("unreadable", f"This JSON is damaged: {error}.") from None
    if isinstance(document, list) and all(isinstance(row, dict) for row in document):
        names = list({name: None for row in document for name in row})
        document = {"columns": names, "data": [[row.get(n) for n in names] for row in document]}
    parts = {k.lower(): v for k, v in document.items()} if isinstance(document, dict) else {}
    headings, data = parts.get("columns"), parts.get("data")
    if not (isinstance(headings, list) and isinstance(data, list)):
        raise Refusal("unreadable", "This JSON has no COLUMNS and DATA, as Fish Counts files do.")
    limits.check_grid(len(data), len(data) * len(headings))
    for number, row in enumerate(data, 2):
        if not isinstance(row, list) or len(row) != len(headings):
            raise Refusal("ragged_row", f"This row should hold {len(headings)} values.", number)
    return [
        [v if isinstance(v, float) else "" if v is None else tidy_text(str(v)) for v in row]
        for row in (headings, *data)
    ]
