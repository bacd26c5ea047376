"""A sheet with its headings understood, and its rows read as fields."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from fishdb.importers.asides import is_caption, is_footnote, is_statistic, is_total, is_units
from fishdb.importers.fields import IGNORE, Field, field_named, simplify
from fishdb.importers.findings import Findings, Level, Refusal
from fishdb.importers.options import Options
from fishdb.importers.reading.sheet import Cell, Sheet, as_text, column_letters
from fishdb.importers.row import Row
from fishdb.importers.values.numbers import decimal_mark

__all__ = ["Row", "Table"]

_TEXT = re.compile(
    r"(date|note|name|site|fishery|card|number|permit|holder|community|source|area|reason|error)$"
)
"""Fields whose punctuation says nothing about the decimal mark."""
_LABELS = (
    *("date", "year", "brood_year", "month", "day", "site", "fishery", "species", "permit"),
    *("number", "statistical_area", "holder", "community", "sex", "age"),
)
"""The fields in which a row of totals may say so."""


class Table:
    """`columns` gives each field's column. A kind adds those that only it can recognise."""

    def __init__(
        self,
        sheet: Sheet,
        header: int,
        fields: Sequence[Field],
        options: Options,
        findings: Findings,
        headings: Sequence[str] = (),
    ) -> None:
        self.sheet, self.header, self.options, self.findings = sheet, header, options, findings
        self.headings = list(headings) or [as_text(cell) for cell in sheet.rows[header]]
        self.columns: dict[str, int] = {}
        self.mapped: dict[int, str] = {}
        """What the user said of columns, as a field's name where it is one."""
        self.rivals: dict[str, list[int]] = {}
        """Fields that several columns fit equally well."""
        self.addends: dict[str, list[str]] = {}
        """The columns that are added to a field's own."""
        self.total_rows: list[Row] = []
        for heading, name in options.map.items():
            if (index := self.find(heading)) is not None:
                field = field_named(name, fields)
                self.mapped[index] = field.name if field else name
        for field in fields:
            self.match(field)

    def match(self, field: Field) -> None:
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

    def drop(self, *fields: str) -> None:
        """Leave columns unused after all, unless the user named them."""
        for field in fields:
            if self.columns.get(field) not in self.mapped:
                self.columns.pop(field, None)
            if not set(self.rivals.get(field, ())) & set(self.mapped):
                self.rivals.pop(field, None)

    def add_up(self, field: str) -> None:
        """Several columns that the user mapped to this field are its parts."""
        if all(index in self.mapped for index in self.rivals.get(field, [-1])):
            self.columns[field], *others = self.rivals.pop(field)
            parts = {f"{field}+{index}": index for index in others}
            self.columns |= parts
            self.addends[field] = list(parts)

    def name_of(self, index: int) -> str:
        """What the user called a column, or else its heading."""
        return self.mapped.get(index, self.headings[index])

    def has(self, *fields: str) -> bool:
        return any(field in self.columns for field in fields)

    def heading(self, field: str) -> str:
        return self.headings[self.columns[field]] if field in self.columns else ""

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
        used = [index for field, index in self.columns.items() if not _TEXT.search(field)]
        cells = (row[i] for row in self.sheet.rows[self.header + 1 :] for i in used if i < len(row))
        return decimal_mark(cells, self.sheet.delimiter)

    def rows(self) -> Iterator[Row]:
        """The rows of data: no blank rows, totals, footnotes or repeated headings."""
        filters = []
        for heading, value in self.options.where.items():
            if (index := self.find(heading)) is None:
                raise Refusal("bad_option", f'There is no column "{heading}" for --where.')
            filters.append((index, value.casefold()))
        used, leftovers = list(self.columns.values()), []
        # In a file that names its stocks, as exports do, a name is a name whatever words it has.
        labels = [self.columns[f] for f in _LABELS if self.has(f) and not self.has("stock")]
        self.total_rows = []
        heading_row = self.sheet.rows[self.header]
        when = [self.columns[f] for f in ("date", "year", "brood_year") if self.has(f)]
        above: list[Cell] = []
        for number in range(self.header + 1, len(self.sheet.rows)):
            row = Row(self, number)
            filled = [cell for cell in row.cells if cell != ""]
            if not filled or is_units(filled):
                continue
            if row.cells == heading_row:
                self._refuse_second_table(row, above)
                continue
            if self.has("date") and row.text("date") == self.heading("date") != "":
                self._refuse_second_table(row, [" ".join(map(as_text, filled))])
            above = filled
            if is_total(filled[0], map(row.at, labels)) or any(
                is_statistic(row.at(index)) for index in when
            ):
                self.total_rows.append(row)
                self.findings.add("note", "total_row", "Left out as a total.", row.place())
            elif len(self.headings) > 1 and is_footnote(row.cells[0], filled):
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

    def _refuse_second_table(self, headings: Row, above: list[Cell]) -> None:
        """What tells stacked tables apart, such as a species or site, is in their captions only."""
        ends_itself = self.total_rows and any(map(str.isdigit, self.columns))
        if above and is_caption(above, self.titles) and not ends_itself:
            sheet, last = self.sheet, len(self.headings) - 1
            cells = (
                f"{column_letters(sheet.left)}{sheet.top + 1}:"
                f"{column_letters(sheet.left + last)}{sheet.top + headings.index - 1}"
            )
            raise Refusal(
                "second_table",
                f'Another table, "{as_text(above[0])}", begins here. Import one at a time, as with '
                f"--cells {cells}.",
                headings.place().row,
            )

    def _fits(self, row: Row) -> bool:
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
