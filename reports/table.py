"""A table as data: what every writer reads, and what every definition in `tables` returns."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Value = str | int | float | bool | datetime.date | None
"""None is "not available". It is never printed as 0."""


@dataclass(frozen=True)
class Format:
    """How a value is rounded and spelled when printed. The value itself stays unrounded."""

    kind: Literal["text", "year", "number", "percent", "significant", "day", "date"]
    digits: int = 0
    floor: bool = False
    """Print a positive value that would round to zero as "<0.01"."""


TEXT = Format("text")
YEAR = Format("year")
COUNT = Format("number")
DECIMAL = Format("number", 2)
PROPORTION = Format("number", 2, floor=True)
P_VALUE = Format("number", 3, floor=True)
PERCENT = Format("percent", 1)
"""A fraction, printed times 100 and without the sign, which belongs in the head."""
SIGNIFICANT = Format("significant", 3)
DAY = Format("day")
"""26 Jul"""
DATE = Format("date")
"""26 Jul 2018"""


@dataclass(frozen=True)
class Column:
    key: str
    """The column's name in CSV and JSON."""
    head: str = ""
    format: Format = TEXT
    span: tuple[str, ...] = ()
    """Spanning heads above this column, outermost first. Neighbours with the same one share it."""
    footnote: str = ""


class Trace(NamedTuple):
    """What a cell is about, so that a web page can link to it: a stock, a season or a number."""

    stock: str
    year: int | None = None
    quantity: str = ""


@dataclass(frozen=True)
class Cell:
    """A value that needs more than its column gives it. Plain values stand in rows as they are."""

    value: Value
    format: Format | None = None
    footnote: str = ""
    """The footnote's text. Writers letter footnotes in order of first use and print each once."""
    shaded: bool = False
    trace: Trace | None = None


BLANK = Cell("")
"""A cell that does not apply, left empty. A missing value is None and prints as a dash."""


@dataclass(frozen=True)
class Row:
    cells: Sequence[Value | Cell]
    rule_above: bool = False
    keep_with_next: bool = False
    """Do not end a page after this row."""


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    source: str = ""
    stub: int = 1
    """How many leading columns label a row. They repeat when a wide table is split."""


@dataclass(frozen=True)
class Result:
    """One named table of results: tidy for programs, and laid out for people.

    CSV and JSON carry `tidy`. Text, web pages and PDF show `printed`, which is the tidy table
    itself unless the definition arranges the same values differently, say ages across the page.
    """

    tidy: Table
    layouts: Sequence[Table] = field(default=())

    @property
    def printed(self) -> Sequence[Table]:
        return self.layouts or (self.tidy,)
