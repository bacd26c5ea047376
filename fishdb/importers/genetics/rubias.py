"""The layout of the R package rubias: a row a fish, and two columns a locus."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.asides import is_total, is_units
from fishdb.importers.choice import choice
from fishdb.importers.fields import IGNORE, Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.genetics.locus_columns import locus_columns
from fishdb.importers.genetics.panel import Entry, Panel, PanelBuilder
from fishdb.importers.headings import HEADING_SEARCH
from fishdb.importers.job import Job
from fishdb.importers.reading import limits
from fishdb.importers.reading.sheet import Cell, Sheet, as_text, column_letters, tidy_text
from fishdb.importers.table import Row, Table
from fishdb.models import Specimen
from fishdb.spreadsheet_text import unprotect

FIELDS = (
    Field("sample_type"),
    Field("repunit", "reporting group, reporting unit, group"),
    Field("collection", "collection code, mixture, mixture collection, silly, silly code"),
    Field("indiv", "individual, fish id, sample id, id, fish"),
    Field("population"),
    Field("year", "sample year"),
    usual.FISHERY,
    Field("stratum"),
    Field("harvest"),
    Field("harvest_se"),
    Field("card", "scale card, card number"),
    Field("number", "fish number"),
    Field("removed"),
)
_TYPES = {"reference": True, "baseline": True, "mixture": False}


class _Described(Table):
    """The columns that are not loci. They keep the letters that they have in the file."""

    whole: Table

    def label(self, field: str) -> str:
        return self.whole.label(field)


def _tidy(cell: Cell) -> Cell:
    return unprotect(tidy_text(cell)) if isinstance(cell, str) else cell


def read_rubias(
    sheet: Sheet, rows: Iterator[Sequence[Cell]], job: Job, reference: bool, unit: str
) -> Panel | None:
    """`reference` and `unit` hold where the file does not say. None if it has no such headings."""
    top = list(islice(rows, HEADING_SEARCH))
    head = replace(sheet, rows=[])
    for row in top:
        head.rows.append([_tidy(cell) for cell in row])
        whole = Table(head, len(head.rows) - 1, FIELDS, job.options, job.findings)
        if whole.has("indiv") or "indiv" in whole.rivals:
            break
    else:
        return None
    loci = locus_columns(whole.headings, whole.free())
    _check_columns(whole, loci, job)
    if not unit and not whole.has("collection"):
        raise Refusal("missing_column", "A baseline needs the column collection.")

    kept = list(whole.columns.values())
    described = replace(head, rows=[[] for _ in head.rows])
    builder = PanelBuilder(sheet.place(), list(loci), job.findings)
    genotype, numbers = itemgetter(*chain.from_iterable(loci.values())), []
    for number, cells in _fish_rows(whole, chain(top[whole.header + 1 :], rows), job):
        described.rows.extend([] for _ in range(number - len(described.rows)))
        described.rows.append([_tidy(cells[index]) for index in kept])
        builder.add(genotype(cells))
        numbers.append(number)
    options = replace(job.options, map={})
    table = _Described(described, whole.header, FIELDS, options, job.findings, list(whole.columns))
    table.whole = whole
    panel = builder.finish([_entry(Row(table, number), reference, unit) for number in numbers])
    named = [index for index, entry in enumerate(panel.entries) if entry.name and entry.unit]
    if len(named) < len(panel.entries):  # The others have had their error.
        panel.entries, panel.calls = [panel.entries[index] for index in named], panel.calls[named]
    return panel


def _check_columns(table: Table, loci: dict[str, tuple[int, int]], job: Job) -> None:
    paired = set(chain.from_iterable(loci.values()))
    used = {index: field for field, index in table.columns.items()}
    for index, heading in enumerate(table.headings):
        if heading and index not in paired:
            job.outcome.columns[heading] = used.get(index, "")
    job.mapped.update(each for each in job.options.map if table.find(each) is not None)
    for field, indexes in table.rivals.items():
        letters = [column_letters(table.sheet.left + index) for index in indexes]
        message = f"Columns {' and '.join(letters)} could each be the {field}. Leave one out."
        raise Refusal("ambiguous_column", message)
    for index, name in table.mapped.items():
        if index not in used and name != IGNORE:
            known = ", ".join(field.name for field in FIELDS)
            raise Refusal("bad_option", f'"{name}" is not a field here. The fields are: {known}.')
    if not loci:
        raise Refusal("missing_column", "There are no loci. Each has two columns, X and X.1.")
    if lone := [table.headings[index] for index in table.free() if index not in paired]:
        message = f"Columns not used, since a locus needs two (X and X.1): {', '.join(lone)}."
        table.say("warning", "unused_columns", message)


def _fish_rows(
    table: Table, rows: Iterator[Sequence[Cell]], job: Job
) -> Iterator[tuple[int, Sequence[Cell]]]:
    filters = []
    for heading, value in job.options.where.items():
        if (index := table.find(heading)) is None:
            raise Refusal("bad_option", f'There is no column "{heading}" for --where.')
        filters.append((index, value.casefold()))
    width, name = len(table.headings), table.columns["indiv"]
    needed = max(index for index, heading in enumerate(table.headings) if heading) + 1
    for number, cells in enumerate(rows, table.header + 1):
        limits.check_grid(number, 0)
        filled = list(islice((cell for cell in cells if _tidy(cell) != ""), 2))
        if not filled:
            continue
        place = table.sheet.place(number)
        if len(filled) == 1 and _tidy(cells[0]) != "" and (name or len(cells) == 1):
            job.findings.add("warning", "footnote", "Left out as a note.", place, str(filled[0]))
        elif _is_aside(cells, name):
            job.findings.add("note", "total_row", "Left out as a total, or as units.", place)
        elif len(cells) < needed or any(map(_tidy, cells[width:])):
            message = f"This row has {len(cells):,} cells under {width:,} headings. Correct it."
            job.findings.add("error", "ragged_row", message, place)
        elif _tidy(cells[name]) != table.headings[name] and all(
            as_text(_tidy(cells[index])).casefold() == value for index, value in filters
        ):
            yield number, cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]


def _is_aside(cells: Sequence[Cell], name: int) -> bool:
    if name < len(cells) and _tidy(cells[name]) != "":
        return False
    filled = [cell for cell in map(_tidy, cells) if cell != ""]
    return is_units(filled) or is_total(filled[0], ())


def _name(row: Row, field: str) -> str:
    """Only R's own mark is missing: a creek may be called Nd or Unknown."""
    text = row.prose(field).replace("\xa0", " ")
    return "" if text == "NA" else text


def _entry(row: Row, reference: bool, unit: str) -> Entry:
    table = row.table
    if stated := simplify(_name(row, "sample_type")):
        if stated not in _TYPES:
            row.error("unknown_choice", "Write reference or mixture.", "sample_type")
        reference = _TYPES.get(stated, reference)
    name, unit = _name(row, "indiv"), _name(row, "collection") if table.has("collection") else unit
    row.require("indiv", name or None)
    row.require("collection", unit or None)
    readers: dict[str, Any] = {"year": row.year, "stratum": row.whole}
    readers |= dict.fromkeys(("harvest", "harvest_se"), row.number)
    readers |= dict.fromkeys(("population", "fishery", "card", "number"), row.text)
    readers["removed"] = lambda field: choice(row, field, Specimen)
    details = {field: read(field) for field, read in readers.items() if table.has(field)}
    return Entry(row.place(), name, unit, reference, _name(row, "repunit"), details)
