"""Columns that have no usual heading, and are known by what they hold."""

import re
from collections.abc import Callable

from fishdb.importers.fields import simplify, words
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.species import SpeciesNames
from fishdb.importers.table import Table
from fishdb.importers.values.numbers import is_missing

MOST_LABELS = 40
"""A column with more values than this holds measurements or prose."""
_PLACE = re.compile(r"(project|creek|lake|system|facility|tributary|dam)( name)?")
_NOT_SPECIES = re.compile(r"other|incidental|bycatch|note|comment|colou?r|\b(tag|mark|flesh)")


def labels(table: Table, index: int) -> set[str]:
    """The values in a column, or none if they are too many to be labels."""
    found, heading = set(), table.sheet.rows[table.header][index : index + 1]
    for row in table.sheet.rows[table.header + 1 :]:
        if index < len(row) and not is_missing(row[index]) and row[index] not in heading:
            found.add(row[index])
            if len(found) > MOST_LABELS:
                return set()
    return set(map(as_text, found))


def take_by_content(table: Table, field: str, fits: Callable[[set[str]], bool]) -> None:
    """If no heading gave the field, the first unused column whose simplified values fit does."""
    if table.has(field) or field in table.rivals:
        return
    for index in table.free():
        if index not in table.mapped and fits(set(map(simplify, labels(table, index)))):
            _take(table, field, index)
            return


def take_species(table: Table, names: SpeciesNames) -> None:
    """Left unused, a column of species would add all of them to one stock."""
    if table.has("species") or any(map(names.in_heading, table.headings)):
        return
    for index in table.free():
        heading, values = words(table.headings[index]), labels(table, index)
        if index in table.mapped or _NOT_SPECIES.search(heading):
            continue
        known = [value for value in values if names.find(value)]
        if "species" not in heading:
            # Lengths look like codes, and colours and initials like nicknames.
            known = [value for value in known if names.in_words(value)]
        if len(known) > len(values) / 2:
            _take(table, "species", index)
            return


def take_sites(table: Table) -> None:
    """A project or a creek is no site's name, but several of them must not be added unseen."""
    for index in () if table.has("site") else table.free():
        if _PLACE.fullmatch(words(table.name_of(index))) and len(labels(table, index)) > 1:
            _take(table, "site", index)
            return


def _take(table: Table, field: str, index: int) -> None:
    table.columns[field] = index
    table.say("note", "by_content", f'Read as "{field}", by what it holds.', field)
