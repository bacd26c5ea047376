"""Small pieces that many table definitions use."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean

from assessment.amount import Amount, briefly
from assessment.stats.estimate import Estimate
from reports.formatting import listing, year_span
from reports.table import COUNT, YEAR, Cell, Column, Format, Row, Table, Trace, Value

STOCK = Column("stock", "Stock")
SITE = Column("site", "Site")
YEAR_COLUMN = Column("year", "Year", YEAR)
COMPONENT = Column("component", "Component")
NOTE = Column("note", "Note")


def tidy(
    name: str, caption: str, columns: Sequence[Column], rows: Iterable[Sequence[Value]]
) -> Table:
    return Table(name, caption, columns, [Row(row) for row in rows])


def without_empty_columns(table: Table) -> Table:
    """For print, where a column of nothing but unexplained dashes only takes room."""

    def filled(index: int) -> bool:
        cells = (row.cells[index] for row in table.rows)
        said = (c.footnote or c.value if isinstance(c, Cell) else c for c in cells)
        return any(each not in (None, "") for each in said)

    kept = [i for i in range(len(table.columns)) if i < table.stub or filled(i) or not table.rows]
    rows = [replace(row, cells=[row.cells[index] for index in kept]) for row in table.rows]
    return replace(table, columns=[table.columns[index] for index in kept], rows=rows)


def fish(key: str, head: str, *span: str) -> Column:
    return Column(key, head, COUNT, span)


def pair(estimate: Estimate | Amount | None) -> tuple[float | None, float | None]:
    """A value and its SE."""
    return (estimate.value, estimate.se) if estimate else (None, None)


def note(amount: Amount) -> str:
    return " ".join(amount.remarks)


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]


def _as_clause(sentence: str) -> str:
    """With a small first letter, unless it starts with an abbreviation."""
    return sentence if sentence[1].isupper() else sentence[0].lower() + sentence[1:]


def in_years(sentence: str, years: Iterable[int]) -> str:
    """The sentence, led by the years in which it holds."""
    return f"In {year_span(years)}, {_as_clause(sentence)}"


class Remarks:
    """Gathers the caveats of a table's amounts, so that each is printed once with its years."""

    def __init__(self, *, reasons: bool = False) -> None:
        self._reasons = reasons
        self._years: dict[str, set[int]] = defaultdict(set)

    def add(self, year: int, *caveats: str) -> None:
        for caveat in caveats:
            self._years[caveat if self._reasons else briefly(caveat)].add(year)

    def cell(
        self, year: int, amount: Amount, format: Format | None = None, trace: Trace | None = None
    ) -> Cell:
        """The amount's value, or a dash with a footnote on what it lacks."""
        self.add(year, *amount.caveats)
        return Cell(amount.value, format, note(amount) if amount.missing else "", trace=trace)

    @property
    def notes(self) -> list[str]:
        """In order of year. Short caveats of the same years share a sentence."""
        groups: dict[tuple[tuple[int, ...], str], list[str]] = defaultdict(list)
        for caveat, years in self._years.items():
            alone = caveat if re.search(r"[,:;]|\. ", caveat) else ""
            groups[tuple(sorted(years)), alone].append(caveat)
        return [
            in_years(f"{listing(_as_clause(each).removesuffix('.') for each in caveats)}.", years)
            for (years, _), caveats in sorted(groups.items())
        ]
