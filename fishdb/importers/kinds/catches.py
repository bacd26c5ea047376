"""What files of harvests share: fish by species, in a column each or in rows."""

import re
from collections import Counter
from collections.abc import Iterator

from fishdb.importers.job import Job
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.scope import left_out
from fishdb.importers.table import Row, Table
from fishdb.models import Fishery, Species, Stock

SPECIES_COLUMN, FISHERY_COLUMN = "species:", "fishery:"
_NOT_FISH = re.compile(r"page|table|total|permit|effort|days|week|\b(id|se|cv)\b", re.I)


def recognise_columns(table: Table, job: Job, field: str) -> None:
    """Columns headed by a species, and several mapped to `field`, which are a fishery each."""
    if all(index in table.mapped for index in table.rivals.get(field, [-1])):
        for index in table.rivals.pop(field):
            table.columns[f"{FISHERY_COLUMN}{table.headings[index]}"] = index
    if table.has("species") or table.columns.get(field) in table.mapped:
        return
    names = job.directory.names
    found = {i: each for i in table.free() if (each := names.in_heading(table.name_of(i)))}
    for index, species in found.items():
        alike = (table.name_of(other) for other in found if found[other] == species)
        if any(names.outranks(other, table.name_of(index)) for other in alike):
            continue
        table.drop(field)  # It would be of all species together.
        name = f"{SPECIES_COLUMN}{species.name}"
        if table.columns.setdefault(name, index) != index:
            table.rivals[f"{species.name} harvest"] = [table.columns[name], index]


def fishery_advice(table: Table, field: str) -> str:
    """The flags for a table that may have a column of numbers for each fishery."""
    rows = table.sheet.rows[table.header + 1 : table.header + 20]
    flags = [
        map_flag(table.headings[index], field)
        for index in table.free()
        if not _NOT_FISH.search(table.headings[index])
        and any(re.fullmatch(r"[\d,.]+", as_text(row[index])) for row in rows if index < len(row))
    ]
    return f"If each of these is a fishery's fish, add: {' '.join(flags)}" if flags else ""


def has_fish(table: Table, field: str) -> bool:
    return any(
        name == field or name.startswith((SPECIES_COLUMN, FISHERY_COLUMN)) for name in table.columns
    )


def known_species(table: Table, job: Job, rows: list[Row], stock: Stock) -> list[Row]:
    """Without the rows of other things, such as effort, listed among the species."""
    names, kept = job.directory.names, []
    unknown: Counter[str] = Counter()
    for row in rows:
        text = row.text("species")
        if not text or names.find(text):
            kept.append(row)
        elif names.resembles(text, stock.species):
            row.error(
                "unknown_species", f"Is this {stock.species}? Give the species' name.", "species"
            )
        else:
            unknown[text] += 1
    left_out(table, "species", unknown, "warning")
    return kept


def catches(row: Row, job: Job, stock: Stock, field: str) -> Iterator[tuple[Species, str, str]]:
    """Each filled cell of fish in a row: its species, its field, and any fishery it names."""
    names, wanted = job.directory.names, job.directory.wanted
    for name in row.table.columns:
        if name.startswith(SPECIES_COLUMN) and not name.endswith(("_se", "_cv")):
            named = names.find(name.removeprefix(SPECIES_COLUMN))
        elif name == field or name.startswith(FISHERY_COLUMN):
            named = names.find(row.text("species"))
        else:
            continue
        if row.raw(name) is None:
            continue
        if row.table.has("species") and not row.require("species", named):
            return
        species = named.species if named else stock.species
        if wanted is None or species == wanted.species:
            yield species, name, name.removeprefix(FISHERY_COLUMN) * name.startswith(FISHERY_COLUMN)


def fishery_of(
    row: Row, job: Job, stock: Stock, kinds: tuple[str, ...], named: str = ""
) -> Fishery:
    name = named or job.options.fishery or row.text("fishery") or job.options.site
    return job.directory.fishery(stock, name, kinds)
