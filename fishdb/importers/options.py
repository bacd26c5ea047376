"""What a user can say about an import. The command's flags and the page's fields come from here."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fishdb.errors import FishdbError


def pairs(texts: Iterable[str]) -> dict[str, str]:
    """From NAME=VALUE texts."""
    found = {}
    for text in texts:
        name, _, value = text.rpartition("=")
        if not name.strip():
            raise FishdbError(f'"{text}" should have the form NAME=VALUE.')
        found[name.strip()] = value.strip()
    return found


def _about(help: str, metavar: str, choices: tuple[str, ...] = ()) -> dict[str, Any]:
    return {"help": help, "choices": choices, "metavar": metavar}


def _option(default: Any, help: str, *choices: str, metavar: str = "") -> Any:
    return field(default=default, metadata=_about(help, metavar, choices))


@dataclass(frozen=True)
class Options:
    stock: str = _option("", "The stock, unless the file names it.", metavar="SLUG")
    species: str = _option("", "Picks rows from a file of several species.", metavar="NAME")
    site: str = _option(
        "", "The site or SWHS area. Picks rows if there are several.", metavar="NAME"
    )
    fishery: str = _option("", "The fishery, unless the file names it.", metavar="NAME")
    year: int | None = _option(
        None, "For dates without one. Other years are left out.", metavar="Y"
    )
    create: bool = _option(False, "Make a missing stock, site, fishery or species.")
    replace: bool = _option(False, "Let the file's values replace stored ones that differ.")
    append: bool = _option(
        False, "These are other fish or entries than those stored for their days."
    )
    sheet: str = _option("", "Read only this sheet of a workbook.", metavar="NAME")
    cells: str = _option("", "Read only this range of cells.", metavar="A4:AI87")
    map: dict[str, str] = field(
        default_factory=dict, metadata=_about("What a column holds, or ignore.", "COLUMN=FIELD")
    )
    where: dict[str, str] = field(
        default_factory=dict, metadata=_about("Take only rows with this value.", "COLUMN=VALUE")
    )
    count_type: dict[str, str] = field(
        default_factory=dict,
        metadata=_about("Whether a count type is counted, estimated or to ignore.", "TYPE=MEANING"),
    )
    counts: str = _option("", "What the numbers in a file of counts are.", "daily", "cumulative")
    date_order: str = _option("", "The order of day, month and year.", "mdy", "dmy", "ymd")
    decimal: str = _option("", "The decimal mark.", "point", "comma")
    ages: str = _option("", "The notation of ages.", "european", "gilbert-rich")
    single_digits: str = _option(
        "", "Whether an age of 3 is an error code, 3.0 or 0.3.", "codes", "freshwater", "ocean"
    )
    length_unit: str = _option("", "The unit of lengths.", "mm", "cm", "in")
    length_type: str = _option("", "How length was measured, such as fork.", metavar="TYPE")
    measure: str = _option("", "What an SWHS table's species columns hold.", "harvest", "catch")
    baseline: str = _option("", "The genetic baseline, if there are several.", metavar="NAME")
    scheme: str = _option("", "The scheme of reporting groups. Default: the first.", metavar="NAME")
    mixture: str = _option("", "The mixture's name, unless the file gives it.", metavar="NAME")
    encoding: str = _option("", "If not Unicode or Windows-1252.", metavar="NAME")
