"""The annual report's spawner-recruit section, for a stock that has a fit."""

from collections.abc import Iterator
from dataclasses import replace

from assessment.fits.store import current_fit
from reports.document import Block
from reports.documents.frame import section
from reports.documents.prose import state
from reports.documents.state_space import goals, methods, results
from reports.formatting import year_span
from reports.selection import Selection
from reports.tables.state_space.view import MODEL, view_of

TITLE = "Spawner-Recruit Analysis"


def _whole_fit(selection: Selection) -> Selection | None:
    """The fit is shown in all its years, and without the alternatives to it unless asked."""
    fit = selection.fit or current_fit(selection.assessment.stock, MODEL)
    choices = {"compare": "none", **selection.choices}
    return replace(selection, years=None, fit=fit, choices=choices) if fit else None


def model_methods(selection: Selection) -> Iterator[Block]:
    if chosen := _whole_fit(selection):
        view = view_of(chosen)
        blocks = [*methods.process(view), *methods.observations(view), *methods.fitting(chosen)]
        yield from section(TITLE, [*blocks, *methods.reference_points(view)], 2)


def model_results(selection: Selection, years: list[int]) -> Iterator[Block]:
    if not (chosen := _whole_fit(selection)):
        return
    view = view_of(chosen)
    covered = view.data.years
    scope = f"These results are from {view.name}, which covers {year_span(covered)}. "
    if left_out := year_span(year for year in years if year not in covered):
        scope += f"It does not include {left_out}. "
    if covered[-1] > years[-1]:
        scope += f"It draws on records from after {years[-1]}, the last year of this report. "
    blocks = [
        state(view, scope),
        *section("Productivity, Capacity, and Yield", results.productivity(chosen), 3),
        *section("Abundance and Harvest Rates", results.abundance(chosen, tables=False), 3),
        *section("Age at Maturity", results.ages(chosen, tables=False), 3),
        *section("Escapement Goals", goals.profiles(chosen), 3),
        *section("Convergence", results.convergence(chosen), 3),
    ]
    yield from section(TITLE, blocks, 2)
