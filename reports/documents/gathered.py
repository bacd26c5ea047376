"""The tables and figures that a report prints where the records allow them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fishdb.errors import FishdbError
from reports.document import Block, Cite, Part
from reports.documents.prose import say
from reports.figure import Figure
from reports.figures import build_figure
from reports.selection import Selection
from reports.table import Result, Table
from reports.tables import TABLES, build_table
from reports.writers.json import records


def figures(selection: Selection, *names: str) -> list[Figure]:
    """Those with something to show. One named like a table becomes NAME-figure, to be cited."""
    return [
        replace(figure, name=f"{name}-figure") if figure.name in TABLES else figure
        for name in names
        if (figure := build_figure(name, selection))
    ]


def _named_apart(tables: Sequence[Table]) -> list[Table]:
    seen: Counter[str] = Counter()
    named = []
    for table in tables:
        seen[table.name] += 1
        number = seen[table.name]
        named.append(replace(table, name=f"{table.name}-{number}") if number > 1 else table)
    return named


class Gathered:
    """Those of the named tables that have rows, and why others could not be made."""

    def __init__(self, selection: Selection, *names: str) -> None:
        self.printed: dict[str, Sequence[Table]] = {}
        self.results: dict[str, Result] = {}
        self.refusals: list[str] = []
        for name in names:
            try:
                result = build_table(name, selection)
            except FishdbError as error:
                self.refusals.append(f"{error} ")
                continue
            if result.tidy.rows and (filled := [each for each in result.printed if each.rows]):
                self.results[name] = result
                self.printed[name] = _named_apart(filled)

    @property
    def tables(self) -> list[Table]:
        return [table for tables in self.printed.values() for table in tables]

    def rows(self, name: str) -> list[dict[str, Any]]:
        """A table's tidy rows, so that sentences quote its own numbers."""
        return records(self.results[name]) if name in self.results else []

    def sentences(self, words: Mapping[str, str]) -> Iterator[Part]:
        for name, tables in self.printed.items():
            yield from (Cite(tables[0].name), f" {words[name]}. ")

    def blocks(self, words: Mapping[str, str], lead: str = "") -> Iterator[Block]:
        if self.printed:
            yield say(lead, *self.sentences(words), *self.refusals)
            yield from self.tables
