"""The annual stock assessment report."""

from fishdb.errors import FishdbError
from reports.document import Document
from reports.documents.annual.genetics import genetics
from reports.documents.annual.methods import methods
from reports.documents.annual.overview import abstract, appendices, background
from reports.documents.annual.results import results
from reports.documents.annual.spawner_recruit import model_methods, model_results
from reports.documents.frame import frame
from reports.formatting import year_span
from reports.selection import Selection, stock_name


def annual_report(selection: Selection) -> Document:
    """For the chosen years, or by default for the latest one."""
    assessment = selection.assessment
    stock, recorded = assessment.stock, assessment.years
    years = selection.among(recorded) if selection.years else recorded[-1:]
    if not recorded:
        raise FishdbError(f"{stock} has no counts, harvests or samples to report yet.")
    if not years:
        raise FishdbError(
            f"{stock} has no records in {year_span(selection.years or ())}. "
            f"It has records in {year_span(recorded)}."
        )
    selection = selection.during(range(years[0], years[-1] + 1))
    genetic = genetics(selection, years)
    return frame(
        stock,
        "annual",
        years[-1],
        f"Stock assessment of {stock_name(stock)}, {year_span(years)}",
        abstract=abstract(selection, years),
        background=background(selection, years),
        methods=[*methods(selection, years), *model_methods(selection), *genetic.methods],
        results=[*results(selection, years), *model_results(selection, years), *genetic.results],
        appendices=[*genetic.appendices, *appendices(selection, years)],
    )
