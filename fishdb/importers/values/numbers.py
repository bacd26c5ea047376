"""Numbers, however they are punctuated, and the marks that mean there is none."""

import datetime
import math
import re
from collections.abc import Iterable

from fishdb.importers.reading.sheet import Cell

MISSING = frozenset(
    (
        *("", ".", "-", "--", "---", "–", "—", "−", "?", "na", "n/a", "n.a.", "#n/a", "nd", "n/d"),
        *(
            "n.d.",
            "nan",
            "null",
            "none",
            "unk",
            "no data",
            "missing",
            "no count",
            "not counted",
            "nc",
        ),
    )
)

_PLAIN = re.compile(r"[-+]?\d+")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:\{group}\d{{3}})+(?:\{mark}\d+)?"
        rf"|(?:\d+(?:\{mark}\d*)?|\{mark}\d+)(?:[eE][-+]?\d+)?)"
    )
    for mark, group in (".,", ",.")
}


class Unreadable(ValueError):
    """A cell that cannot be read. The message says what to do about it."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that the unambiguous numbers use. Empty if they leave it open."""
    shown: set[str] = set()
    for cell in set(cells):
        if isinstance(cell, str) and not _PLAIN.fullmatch(cell) and not _EITHER.fullmatch(cell):
            shown.update(mark for mark, form in _FORMS.items() if form.fullmatch(cell))
    if len(shown) == 1:
        return shown.pop()
    # Semicolons are what Excel writes where the comma is the decimal mark.
    return "" if shown or delimiter == ";" else "."


def parse_number(cell: Cell, mark: str) -> float:
    """`mark` settles only the likes of 1,234. Every other form speaks for itself."""
    if isinstance(cell, datetime.date):
        raise Unreadable(
            "not_a_number", "This is a date. Format the cell as a number and retype it."
        )
    number = cell if isinstance(cell, float) else _from_text(cell.replace("−", "-"), mark)
    if not math.isfinite(number):
        raise Unreadable("not_a_number", "This number is too large.")
    return number


def _from_text(text: str, mark: str) -> float:
    if _PLAIN.fullmatch(text):
        return float(text)
    if text.endswith("%"):
        raise Unreadable("not_a_number", "A percentage cannot stand here. Give the number itself.")
    if _SPACED.fullmatch(text):
        return float(re.sub(r"[^-\d.]", "", text.replace(",", ".")))
    if either := _EITHER.fullmatch(text):
        if not mark:
            raise Unreadable(
                "ambiguous_number",
                f'"{either[1]}" could mark decimals or thousands. Say which mark is the decimal '
                "one, with --decimal point or --decimal comma.",
            )
    else:
        mark = next((each for each, form in _FORMS.items() if form.fullmatch(text)), "")
        if not mark:
            raise Unreadable("not_a_number", "This is not a number. Correct it, or leave it blank.")
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))
