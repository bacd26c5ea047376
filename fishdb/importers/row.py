"""One row of a table, read as fields."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from fishdb.importers.findings import Place
from fishdb.importers.reading.sheet import Cell, as_text
from fishdb.importers.values.numbers import Unreadable, is_missing, parse_number
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

if TYPE_CHECKING:
    from fishdb.importers.table import Table

T = TypeVar("T")
_YES, _NO = ("true", "yes", "y", "t", "x", "1"), ("false", "no", "n", "f", "0")


class Row:
    """Reading a cell never raises. A bad one is reported, reads as None, and clears `ok`."""

    __slots__ = ("cells", "index", "ok", "table")

    def __init__(self, table: "Table", index: int) -> None:
        self.table, self.index, self.cells, self.ok = table, index, table.sheet.rows[index], True

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def place(self, field: str = "") -> Place:
        return self.table.sheet.place(self.index, self.table.label(field))

    def error(self, code: str, message: str, field: str = "") -> None:
        self.ok = False
        self.table.findings.add("error", code, message, self.place(field), self.prose(field))

    def warn(self, code: str, message: str, field: str = "") -> None:
        self.table.findings.add("warning", code, message, self.place(field), self.prose(field))

    def raw(self, field: str) -> Cell | None:
        column = self.table.columns.get(field)
        if column is None or column >= len(self.cells) or is_missing(self.cells[column]):
            return None
        return self.cells[column]

    def prose(self, field: str) -> str:
        """Free text, in which even "NA" is meant as written."""
        return as_text(self.at(self.table.columns.get(field)))

    def text(self, field: str) -> str:
        return as_text(self.raw(field)) if field in self.table.columns else ""

    def read(self, field: str, parse: Callable[[Cell], T]) -> T | None:
        cell = self.raw(field)
        try:
            return None if cell is None else parse(cell)
        except Unreadable as problem:
            self.error(problem.code, str(problem), field)
            return None

    def number(self, field: str) -> float | None:
        return self.read(field, lambda cell: parse_number(cell, self.table.mark))

    def summed(self, field: str) -> float | None:
        """With any columns that are added to it. One blank among them leaves the sum unknown."""
        if not (others := self.table.addends.get(field)):
            return self.number(field)
        parts = {name: self.number(name) for name in (field, *others)}
        blank = [name for name, number in parts.items() if number is None]
        if blank and len(blank) < len(parts) and self.ok:
            message = f"This is blank, so the {field} is left unknown. If it was none, write 0."
            self.warn("blank_part", message, blank[0])
        return None if blank else sum(number or 0 for number in parts.values())

    def whole(self, field: str) -> int | None:
        number = self.number(field)
        if number is not None and not number.is_integer():
            self.error("not_whole", "This must be a whole number. Correct it.", field)
            return None
        return None if number is None else int(number)

    def fraction(self, field: str) -> float | None:
        """A share, which may be written as a percentage."""
        if self.text(field).endswith("%"):
            number = self.read(field, lambda c: parse_number(str(c)[:-1].strip(), self.table.mark))
            return None if number is None else number / 100
        return self.number(field)

    def year(self, field: str = "year") -> int | None:
        year = self.whole(field)
        if year is not None and not EARLIEST_YEAR <= year <= LATEST_YEAR:
            self.error("not_a_year", "Give the year with four digits.", field)
            return None
        return year

    def flag(self, field: str) -> bool | None:
        text = self.text(field).lower()
        if text and text not in (*_YES, *_NO):
            self.error("not_yes_or_no", "Write yes or no.", field)
        return text in _YES if text else None

    def require(self, field: str, value: object) -> bool:
        if value is None and self.ok:
            self.error(
                "missing_value", f"The {field.replace('_', ' ')} is missing. Fill it in.", field
            )
        return value is not None
