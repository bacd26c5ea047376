"""Workbooks with a sheet for each site, which say so only in the sheets' names."""

import re

from fishdb.importers.directory import choices
from fishdb.importers.fields import words
from fishdb.importers.findings import Refusal
from fishdb.importers.species import SpeciesNames
from fishdb.importers.table import Table
from fishdb.importers.values.dates import month_number

_NO_PLACE = re.compile(
    r"(sheet|table|page|part|week)\d*|data|daily|counts?|passage|asl|samples?|salmon|fish|season"
    r"|escapement|harvest|catch|commercial|subsistence|sport|personal|use"
)
_A_PLACE = re.compile(r"\b(river|creek|lake|fork|bank|site|upper|lower|weir|sonar|tower|dam)\b")


def _place(sheet: str, names: SpeciesNames) -> str:
    """What is left of a sheet's name without its year, month, species and kind of record."""
    left = [
        word
        for word in words(re.sub(r"(19|20)\d\d", " ", sheet)).split()
        if not (_NO_PLACE.fullmatch(word) or month_number(word) or names.in_heading(word))
    ]
    return " ".join(left) if any(map(str.isalpha, "".join(left))) else ""


def sheets_of_one_site(tables: list[Table], names: SpeciesNames, *, may_pool: bool) -> list[Table]:
    """Without those of other sites than the one named. Samples may be pooled, but not counts."""
    unnamed = [table for table in tables if not table.has("site", "stock")]
    places = {table: place for table in unnamed if (place := _place(table.sheet.name, names))}
    if len(set(places.values())) < 2:
        return tables
    first = next(iter(places))
    site = _place(first.options.site, names)
    others = [table for table, place in places.items() if not f"{place} ".startswith(f"{site} ")]
    if site and len(others) < len(places):
        for table in others:
            table.say("note", "other_site", "This sheet is of another site, and is left out.")
        return [table for table in tables if table not in others]
    listed = choices(table.sheet.name for table in places)
    sites = {place for place in places.values() if _A_PLACE.search(place)}
    if len(sites) > 1 and not (may_pool or first.options.site):
        raise Refusal(
            "which_site",
            f"The sheets are of several sites: {listed}. Pick one with --site. If they are all of "
            "one site, give its name.",
        )
    message = f"Taken together: the sheets {listed}. If they are of several sites, give --site."
    first.say("warning", "several_sites", message)
    return tables
