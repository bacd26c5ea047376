"""The results: each season, then what spans the years."""

from collections.abc import Iterator

from reports.document import Block, Cite, Paragraph, Part
from reports.documents.annual.overview import until
from reports.documents.annual.season import season
from reports.documents.frame import section
from reports.documents.prose import number, percent, see
from reports.figures.seasons import daily_counts
from reports.formatting import show, year_span
from reports.selection import Selection
from reports.table import DECIMAL, Table
from reports.tables import build_table
from reports.tables.parts import mean

PANELS = 4
"""Seasons to a figure."""


def _tables(selection: Selection, captions: dict[str, str]) -> Iterator[Block]:
    """Those of the named tables that have rows, after a sentence on each."""
    tables: list[Table] = [build_table(name, selection).printed[0] for name in captions]
    filled = [table for table in tables if table.rows]
    parts: list[Part] = [p for t in filled for p in (Cite(t.name), f" {captions[t.name]}. ")]
    if filled:
        yield Paragraph(*parts)
        yield from filled


def _counts(selection: Selection, years: list[int]) -> Iterator[Block]:
    captions = {
        "counts": "separates the fish that were counted from those that were estimated",
        "estimated-counts": "lists each estimate with its method",
        "timing": "gives the dates of passage",
    }
    if selection.assessment.companions:
        captions["drainage"] = "adds up the drainage"
    yield from _tables(selection, captions)
    for first in range(years[0], years[-1] + 1, PANELS):
        span = range(first, min(first + PANELS, years[-1] + 1))
        if figure := daily_counts(selection.during(span)):
            yield Paragraph(Cite(figure.name), " shows the passage day by day.")
            yield figure


def _runs(selection: Selection, years: list[int]) -> Iterator[Block]:
    captions = {
        "runs": "brings together escapement, harvest and total run",
        "permits": "shows the allowance for unreturned permits",
        "run-by-age": "divides the total run by age",
    }
    runs = [selection.assessment.runs[year] for year in years]
    if any(run.run and run.fisheries for run in runs):
        captions["exploitation"] = "gives the share of the run that each fishery took"
    yield from _tables(selection, captions)


def _brood(selection: Selection, years: list[int]) -> Iterator[Block]:
    broods = selection.assessment.broods
    shown = [brood for brood in broods.table.broods if brood.year <= years[-1]]
    returns = {
        brood.year: (total, total / brood.escapement)
        for brood in shown
        if brood.escapement and (total := broods.total_return(brood)) is not None
    }
    started = [brood.year for brood in shown if brood.known or brood.year in returns]
    if not started:
        if broods.table.ages:
            yield Paragraph("There is no brood table yet: no brood of known size has returned.")
        return
    span = range(started[0], years[-1] + 1)
    parts: list[Part] = [f"Returns are known in part for brood years {year_span(started)}"]
    if returns:
        totals, ratios = zip(*returns.values(), strict=True)
        parts = [
            f"The broods of {year_span(returns)} are complete. Their returns averaged "
            f"{number(mean(totals))} fish, and {show(mean(ratios), DECIMAL)} for each spawner"
        ]
    parts += see("brood")
    if maturity := broods.table.mean_maturity:
        age = max(maturity, key=maturity.__getitem__)
        parts.append(
            f"The largest share, {percent(maturity[age])} on average, returned at age {age}. "
        )
    if any(year > years[-1] for year in broods.returns):
        parts.append(f"The table includes the returns on record from after {years[-1]}.")
    yield Paragraph(*parts)
    yield from build_table("brood", until(selection, years).during(span)).printed


def results(selection: Selection, years: list[int]) -> Iterator[Block]:
    for year in years:
        yield from section(f"{year} Season", season(selection, year), 2)
    yield from section("Counts and Run Timing", _counts(selection, years), 2)
    yield from section("Total Run and Exploitation", _runs(selection, years), 2)
    yield from section("Brood Table", _brood(selection, years), 2)
    sampling = {"sample-sizes": "gives the size of each sample", "tests": "lists every test"}
    yield from section("Sample Sizes and Tests", _tables(selection, sampling), 2)
    answers = {"interviews": "sums up the answers of those who were interviewed"}
    yield from section("Subsistence User Interviews", _tables(selection, answers), 2)
