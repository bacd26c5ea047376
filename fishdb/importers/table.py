"""A sheet with its headings understood, and its rows read as fields."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from fishdb.importers.fields import IGNORE, Field, field_named, simplify
from fishdb.importers.findings import Findings, Level, Place, Refusal
from fishdb.importers.options import Options
from fishdb.importers.reading.sheet import Cell, Sheet, as_text, column_letters
from fishdb.importers.values.numbers import Unreadable, decimal_mark, is_missing, parse_number
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

T = TypeVar("T")
_TOTAL = re.compile(
    r"((grand|season|annual|sub|year|\d+[- ]\w+)[- ]?)?(totals?|sum|average|avg|mean)\b[^a-z]*$",
    re.I,
)
_YES, _NO = ("true", "yes", "y", "t", "x", "1"), ("false", "no", "n", "f", "0")


class Table:
    """`columns` gives each field's column. A kind adds those that only it can recognise."""

    def __init__(
        self,
        sheet: Sheet,
        header: int,
        fields: Sequence[Field],
        options: Options,
        findings: Findings,
    ) -> None:
        self.sheet, self.header, self.options, self.findings = sheet, header, options, findings
        self.headings = [as_text(cell) for cell in sheet.rows[header]]
        self.columns: dict[str, int] = {}
        self.mapped: dict[int, str] = {}
        """What the user said of columns, as a field's name where it is one."""
        self.rivals: dict[str, list[int]] = {}
        """Fields that several columns fit equally well."""
        self.total_rows: list[Row] = []
        for heading, name in options.map.items():
            if (index := self.find(heading)) is not None:
                field = field_named(name, fields)
                self.mapped[index] = field.name if field else name
        for field in fields:
            self._match(field)

    def _match(self, field: Field) -> None:
        ranks = {index: -1 for index, name in self.mapped.items() if name == field.name}
        for index in self.free():
            if index not in self.mapped and (rank := field.rank(self.headings[index])) is not None:
                ranks[index] = rank
        best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1:
            self.rivals[field.name] = best
        elif best:
            self.columns[field.name] = best[0]

    def find(self, heading: str) -> int | None:
        """A column by its heading, or else by its letter."""
        for same in (str, simplify):
            found = [
                i for i, each in enumerate(self.headings) if each and same(each) == same(heading)
            ]
            if found:
                return found[0]
        letters = [column_letters(self.sheet.left + index) for index in range(len(self.headings))]
        return letters.index(heading) if heading in letters else None

    def free(self) -> list[int]:
        """The columns that have a heading and no use yet."""
        taken = {*self.columns.values(), *(i for i, name in self.mapped.items() if name == IGNORE)}
        return [index for index, each in enumerate(self.headings) if each and index not in taken]

    def name_of(self, index: int) -> str:
        """What the user called a column, or else its heading."""
        return self.mapped.get(index, self.headings[index])

    def has(self, *fields: str) -> bool:
        return any(field in self.columns for field in fields)

    def label(self, field: str) -> str:
        if (index := self.columns.get(field)) is None:
            return ""
        return f'{column_letters(self.sheet.left + index)} "{self.headings[index]}"'.removesuffix(
            ' ""'
        )

    def say(self, level: Level, code: str, message: str, field: str = "") -> None:
        self.findings.add(level, code, message, self.sheet.place(column=self.label(field)))

    @cached_property
    def titles(self) -> str:
        return " ".join(as_text(cell) for row in self.sheet.rows[: self.header] for cell in row)

    @cached_property
    def mark(self) -> str:
        if self.options.decimal:
            return "." if self.options.decimal == "point" else ","
        used = [index for field, index in self.columns.items() if field not in ("date", "note")]
        cells = (row[i] for row in self.sheet.rows[self.header + 1 :] for i in used if i < len(row))
        return decimal_mark(cells, self.sheet.delimiter)

    def rows(self) -> Iterator["Row"]:
        """The rows of data: no blank rows, totals, footnotes or repeated headings."""
        filters = []
        for heading, value in self.options.where.items():
            if (index := self.find(heading)) is None:
                raise Refusal("bad_option", f'There is no column "{heading}" for --where.')
            filters.append((index, value.casefold()))
        used, leftovers = list(self.columns.values()), []
        heading_row = self.sheet.rows[self.header]
        for number in range(self.header + 1, len(self.sheet.rows)):
            row = Row(self, number)
            filled = [cell for cell in row.cells if cell != ""]
            if not filled or row.cells == heading_row:
                continue
            if isinstance(filled[0], str) and _TOTAL.match(filled[0]):
                self.total_rows.append(row)
            elif self._is_footnote(row, filled):
                self.findings.add(
                    "note", "footnote", "Left out as a note.", row.place(), str(filled[0])
                )
            elif all(row.at(index) == "" for index in used):
                leftovers.append(number)
            elif all(as_text(row.at(i)).casefold() == value for i, value in filters) and self._fits(
                row
            ):
                yield row
        if leftovers:
            message = f"This and {len(leftovers) - 1:,} later rows are empty in every column used."
            self.findings.add("note", "empty_rows", message, self.sheet.place(leftovers[0]))

    def _is_footnote(self, row: "Row", filled: list[Cell]) -> bool:
        """Words alone at the start of a row. A comma in them may have split them up."""
        first = row.cells[0]
        if not isinstance(first, str) or len(self.headings) < 2:
            return False
        if re.match(r"(notes?|sources?)\s*:|[*#†]|[a-z][)]? [A-Z]", first, re.I) and " " in first:
            return len(filled) == 1 or not re.match(r"[a-z] ", first, re.I)
        return len(filled) == 1 and len(re.findall(r"[^\W\d]{2,}", first)) > 1

    def _fits(self, row: "Row") -> bool:
        """An unquoted comma in a line of text shifts every cell after it."""
        width = len(self.headings)
        if self.sheet.delimiter and len(row.cells) > width and any(row.cells[width:]):
            row.error(
                "ragged_row",
                f"This row has {len(row.cells)} cells under {width} headings. Put quotes around "
                f'any value that holds "{self.sheet.delimiter}".',
            )
        elif self.sheet.delimiter and len(row.cells) <= max(self.columns.values(), default=0):
            row.warn("short_row", "This row ends early. The rest of it is taken as blank.")
        return row.ok


class Row:
    """Reading a cell never raises. A bad one is reported, reads as None, and clears `ok`."""

    __slots__ = ("cells", "index", "ok", "table")

    def __init__(self, table: Table, index: int) -> None:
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
        cell = self.at(self.table.columns.get(field))
        return None if is_missing(cell) else cell

    def prose(self, field: str) -> str:
        """Free text, in which even "NA" is meant as written."""
        return as_text(self.at(self.table.columns.get(field)))

    def text(self, field: str) -> str:
        return as_text(self.raw(field))

    def read(self, field: str, parse: Callable[[Cell], T]) -> T | None:
        cell = self.raw(field)
        try:
            return None if cell is None else parse(cell)
        except Unreadable as problem:
            self.error(problem.code, str(problem), field)
            return None

    def number(self, field: str) -> float | None:
        return self.read(field, lambda cell: parse_number(cell, self.table.mark))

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
