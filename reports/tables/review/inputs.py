"""What the simple goal analyses share: their choices, their broods and their refusals."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from assessment.fits.analysis import Setting
from fishdb.errors import FishdbError
from reports.formatting import year_span
from reports.selection import Selection
from reports.tables.parts import Remarks


def chosen(selection: Selection, setting: Setting) -> Any:
    given = {name.replace("-", "_"): text for name, text in selection.choices.items()}
    return setting.parse(given.get(setting.name))


@contextmanager
def refusing(selection: Selection, analysis: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise FishdbError(f"There is no {analysis} for {selection.stock}. {error}") from None


def complete_broods(selection: Selection) -> tuple[dict[int, tuple[float, float]], list[str]]:
    """Escapement and total return by brood year, and the notes that must go with them."""
    assessment = selection.assessment
    found, imputed, remarks = {}, [], Remarks()
    for brood in assessment.broods.table.broods:
        total = assessment.broods.total_return(brood)
        if total is None or brood.escapement is None or not selection.among([brood.year]):
            continue
        found[brood.year] = brood.escapement, total
        remarks.add(brood.year, *assessment.runs[brood.year].escapement.value_caveats)
        if brood.imputed and total == brood.total:
            imputed.append(brood.year)
    notes = [f"The return is partly imputed for {broods_of(imputed)}."] if imputed else []
    if any(map(assessment.records.excluded_links, assessment.run_years)):
        notes.append("Returns leave out the harvests that are kept out of the run.")
    return found, [*notes, *remarks.notes]


def broods_of(years: Collection[int]) -> str:
    return f"the brood{'s' * (len(years) > 1)} of {year_span(years)}"
