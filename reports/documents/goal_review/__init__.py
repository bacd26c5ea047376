"""The escapement goal review."""

from collections.abc import Iterator
from dataclasses import replace

from assessment.fits.store import current_fit
from fishdb.errors import FishdbError
from reports.document import Appendix, Block, Cite, Document, Paragraph
from reports.documents.frame import frame, section
from reports.documents.gathered import Gathered
from reports.documents.goal_review.support import SIMPLE, divided
from reports.documents.goal_review.unfitted import unfitted_review
from reports.documents.prose import full_name, say, state
from reports.documents.state_space import goals, methods, results
from reports.formatting import year_span
from reports.selection import Selection, stock_name
from reports.table import Table
from reports.tables import build_table
from reports.tables.state_space.view import MODEL, view_of

RECORDS = {
    "escapement-series": "gives each measure of escapement",
    "annual-ages": "gives the yearly figures by age",
    "covariates": "gives the covariates on record",
    "harvest-by-age": "reconstructs the harvest by age",
    "excluded-harvests": "lists harvests that were left out of the run",
    "surrogate-ages": "derives surrogate age counts",
}
CHECK = (
    "Simpler analyses serve as a check. They ignore errors of measurement, so their estimates "
    "differ from the state-space model's, which are the ones used elsewhere in this report. "
)


def _abstract(selection: Selection, asked: range | None) -> Iterator[Block]:
    view, stock = view_of(selection), selection.assessment.stock
    years = view.data.years
    yield state(
        view,
        "This report reviews the escapement goal of ",
        *full_name(stock),
        ". An age-structured state-space Ricker model was fitted to records of escapement, "
        f"harvest, and age in {year_span(years)}. ",
        f"The review covers the years of that fit, although {year_span(asked)} was asked for. "
        if asked and asked != years
        else "",
        results.s_msy_sentence(view),
        goals.goal_sentences(selection),
        goals.range_sentence(selection),
    )
    words = (stock.species.common_name, stock.place, "escapement goal", "spawner-recruit analysis")
    yield Paragraph(f"Keywords: {', '.join(filter(None, words))}")


def _methods(selection: Selection, records: Gathered) -> Iterator[Block]:
    view = view_of(selection)
    data = say(
        Cite("fit-inputs"),
        " and ",
        Cite("fit-input-ages"),
        " hold the data exactly as the model was given them, and ",
        Cite("fit-settings"),
        " its settings. ",
        "Further tables show the records as they stand now. " * bool(records.printed),
        *records.sentences(RECORDS),
        " ".join(view.warnings),
    )
    yield from section("Data", [data], 2)
    yield from section("Process Model", methods.process(view), 2)
    yield from section("Observation Model", methods.observations(view), 2)
    yield from section("Model Fitting", methods.fitting(selection), 2)
    yield from section("Reference Points and Profiles", methods.reference_points(view), 2)


def _results(selection: Selection, simple: Gathered) -> Iterator[Block]:
    parts = {
        "Abundance and Harvest Rates": results.abundance(selection),
        "Age at Maturity": results.ages(selection),
        "Productivity, Capacity, and Yield": results.productivity(selection),
        "Escapement Goals": [
            *goals.profiles(selection),
            *goals.yields(selection),
            *goals.in_context(selection),
        ],
        "Comparison of Fits": results.comparison(selection),
        "Simpler Analyses": simple.blocks(SIMPLE, CHECK),
        "Convergence": results.convergence(selection),
    }
    for title, blocks in parts.items():
        yield from section(title, blocks, 2)


def goal_review(selection: Selection) -> Document:
    """From the chosen or current fit, in all its years, or else from the simple analyses."""
    stock = selection.assessment.stock
    own, plain = divided(selection)
    if not (fit := selection.fit or current_fit(stock, MODEL)):
        if own.choices:
            raise FishdbError(f"{stock} has no {MODEL} fit yet, which {min(own.choices)} needs.")
        return unfitted_review(plain)
    own = replace(own, years=None, fit=fit)
    view = view_of(own)
    years = view.data.years
    for name in ("solution", "recruitment"):
        if plain.choices.get(name, fit.settings[name]).lower() != fit.settings[name]:
            raise FishdbError(f"{fit} has {name}={fit.settings[name]}. Fit again to change that.")
    alike = {name: fit.settings[name] for name in ("solution", "recruitment")}
    plain = replace(plain, years=years, choices={**plain.choices, **alike})
    pooling = {
        "youngest_age": str(view.data.ages[0]),
        "oldest_age": str(view.data.ages[-1]),
        "age_sample_size": str(fit.settings["age_sample_size"]),
    }
    records = Gathered(replace(plain, choices=pooling), *RECORDS)

    def printed(*names: str) -> list[Table]:
        return [table for name in names for table in build_table(name, own).printed]

    references = Gathered(plain.during(None), *["reference-goals"] * (not stock.simulated))
    return frame(
        stock,
        "goal-review",
        years[-1],
        f"Escapement goal review of {stock_name(stock)}, {year_span(years)}",
        abstract=_abstract(own, selection.years),
        background=Gathered(plain.during(None), "goals").blocks(
            {"goals": f"lists the escapement goals that have been set for {stock_name(stock)}"}
        ),
        methods=_methods(own, records),
        results=_results(own, Gathered(plain, *SIMPLE)),
        appendices=[
            Appendix("Data and settings of the model", printed("fit-inputs", "fit-settings")),
            Appendix("Records", records.tables),
            Appendix("Profiles and expected yield", printed("profiles", "expected-yield")),
            Appendix("Goals of other stocks", references.tables),
        ],
    )
