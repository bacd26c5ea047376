"""The stock-composition report, from whichever genetic fits a stock has."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils import timezone

from fishdb.errors import FishdbError
from reports.document import Appendix, Block, Cite, Document, Paragraph
from reports.documents.frame import frame, section
from reports.documents.gathered import Gathered
from reports.documents.genetics import baseline, estimates, methods
from reports.documents.genetics.study import Study, set_aside
from reports.documents.prose import full_name, say
from reports.formatting import year_span
from reports.selection import Selection, stock_name
from reports.table import Table


def _abstract(study: Study) -> Iterator[Block]:
    stock, span = study.stock, year_span(study.years)
    said = [f" in {span}. " if span else ". "]
    if view := study.composition:
        said.append(estimates.composition_sentences(study, view))
    for name, seasons in (("seasonal", study.seasonal), ("two-run", study.two_run)):
        if seasons:
            said.append(f"A {name} model gave estimates for {estimates.coverage(seasons)}. ")
            said.append(estimates.crossing_sentences(seasons))
    if not (study.composition or study.seasonal or study.two_run):
        said.append(study.why_no_estimates)
    yield say(
        "This report covers the genetic stock identification of ",
        *full_name(stock),
        *said,
        baseline.proof_sentences(study),
        " ".join(warning for each in study.fits for warning in each.warnings),
    )
    words = (stock.species.common_name, stock.place, "genetic baseline", "mixed stock analysis")
    yield Paragraph(f"Keywords: {', '.join(filter(None, words))}")


def _methods(study: Study, evaluation: baseline.Evaluation) -> Iterator[Block]:
    yield from section("Genotypes and Quality Control", methods.laboratory(study), 2)
    yield from section("Baseline Evaluation", methods.evaluation(study, evaluation.made), 2)
    if view := study.composition:
        blocks = methods.mixture_model(view, bool(estimates.harvests(study, view)))
        yield from section("Mixed Stock Analysis", blocks, 2)
    if study.seasonal:
        yield from section("Seasonal Model", methods.seasonal_model(study.seasonal), 2)
    if study.two_run:
        yield from section("Two-Run Model", methods.two_run_model(study.two_run), 2)


def _estimates(study: Study) -> Iterator[Block]:
    if view := study.composition:
        yield from section("Stock Composition", estimates.composition(study, view), 2)
    if study.seasonal:
        yield from section("Seasonal Composition", estimates.seasonal(study, study.seasonal), 2)
    if study.two_run:
        yield from section("Early and Late Runs", estimates.two_run(study, study.two_run), 2)
    if not (study.composition or study.seasonal or study.two_run):
        yield from section("Stock Composition", [say(study.why_no_estimates)], 2)


def _convergence(study: Study) -> Iterator[Block]:
    for view in study.fits:
        verdict = " ".join(view.warnings) or "It converged, and its records have not changed since."
        yield say(
            Cite(f"fit-settings-{view.fit.pk}"),
            f" gives the settings of {view.name}, of the {view.fit.model} model. {verdict}",
        )


def _fit_tables(study: Study) -> Iterator[Table]:
    for view in study.fits:
        (table,) = Gathered(study.of(view), "fit-settings").tables
        yield replace(table, name=f"fit-settings-{view.fit.pk}")
        if view is study.seasonal:
            yield from Gathered(study.of(view), "seasonal-parameters").tables


def stock_composition_report(selection: Selection) -> Document:
    """For the chosen years, or by default for every mixture."""
    if selection.choices:
        raise FishdbError(
            f'This report has no choice "{min(selection.choices)}": it follows the settings of '
            "its fits. Fit again with that setting, or choose a fit with --fit."
        )
    study = Study(selection)
    stock = study.stock
    if not study.view.has_baseline:
        raise FishdbError(
            f"{stock} has no genetic baseline. "
            f"Run: fishdb import baseline FILE --stock {stock.slug}"
        )
    if selection.years and not study.mixtures:
        dated = year_span(Study(selection.during(None)).years)
        raise FishdbError(
            f"{stock} has no mixtures in {year_span(selection.years)}. "
            + (f"It has some in {dated}." if dated else "None has a year, so leave the years out.")
        )
    evaluation = baseline.Evaluation(study)
    of_samples, of_estimates = list[Table](), list[Table]()
    samples = [
        *section("Baseline Collections", baseline.collections(study), 2),
        *section("Quality Control", baseline.quality(study), 2),
        *section("Baseline Evaluation", evaluation.blocks(), 2),
        *section("Proof Tests", baseline.proof_tests(study), 2),
    ]
    results = [
        *set_aside(samples, of_samples),
        *set_aside(_estimates(study), of_estimates),
        *section("Convergence", _convergence(study), 2),
    ]
    for view, name in ((study.seasonal, "seasonal"), (study.two_run, "two-run")):
        if view:
            of_estimates += Gathered(study.of(view), f"{name}-composition").tables
    subject = ", ".join(filter(None, (stock_name(stock), year_span(study.years))))
    return frame(
        stock,
        "stock-composition",
        max(study.years, default=timezone.localdate().year),
        f"Genetic stock composition of {subject}",
        abstract=_abstract(study),
        background=(),
        methods=_methods(study, evaluation),
        results=results,
        appendices=[
            Appendix("Baseline and samples", [*of_samples, *evaluation.appendix]),
            Appendix("Estimates of stock composition", of_estimates),
            Appendix("Settings of the models", list(_fit_tables(study))),
        ],
    )
