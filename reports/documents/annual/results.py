"""The results: each season, then what spans the years."""

from collections.abc import Iterator, Sequence

from reports.document import Block, Cite, Paragraph, Part
from reports.documents.annual.season import has_detail, season
from reports.documents.frame import section
from reports.documents.prose import cite_all, number, percent, see
from reports.figure import Figure
from reports.figures.seasons import daily_counts
from reports.formatting import show
from reports.selection import Selection
from reports.table import DECIMAL, Table
from reports.tables import build_table
from reports.tables.parts import mean
from reports.tables.review.inputs import broods_of
from reports.tables.runs import is_fished

PANELS = 4
"""Seasons to a figure."""


def _tables(
    selection: Selection, captions: dict[str, str], figures: Sequence[Figure] = (), shown: str = ""
) -> Iterator[Block]:
    """Those of the named tables that have rows, and any figures, after a sentence on each."""
    tables: list[Table] = [build_table(name, selection).printed[0] for name in captions]
    filled = [table for table in tables if table.rows]
    parts: list[Part] = [p for t in filled for p in (Cite(t.name), f" {captions[t.name]}. ")]
    if figures:
        parts += [f"{shown} ", *cite_all([figure.name for figure in figures]), "."]
    if parts:
        yield Paragraph(*parts)
        yield from filled
        yield from figures


def _counts(selection: Selection, years: list[int]) -> Iterator[Block]:
    captions = {
        "counts": "separates the fish that were counted from those that were estimated",
        "estimated-counts": "lists the periods that were not counted, and any estimate for each",
        "timing": "gives the dates of passage",
    }
    if selection.assessment.companions:
        captions["drainage"] = "adds up the drainage"
    end = years[-1] + 1
    spans = (range(first, min(first + PANELS, end)) for first in range(years[0], end, PANELS))
    figures = [figure for span in spans if (figure := daily_counts(selection.during(span)))]
    yield from _tables(selection, captions, figures, "Daily passage is shown in")


def _runs(selection: Selection, years: list[int]) -> Iterator[Block]:
    runs = [selection.assessment.runs[year] for year in years]
    if not is_fished(selection.assessment, years):
        if any(run.escapement.estimate for run in runs):
            alone = _tables(selection, {"runs": "gives the spawning escapement"})
            yield from section("Escapement", alone, 2)
        return
    captions = {
        "runs": "brings together escapement, harvest, and total run",
        "permits": "shows the allowance for unreturned permits",
        "run-by-age": "divides the total run by age",
    }
    if any(run.run and run.fisheries for run in runs):
        captions["exploitation"] = "gives the share of the run that each fishery took"
    yield from section("Total Run and Exploitation", _tables(selection, captions), 2)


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
    parts: list[Part] = [f"Returns are known in part for {broods_of(started)}"]
    if returns:
        totals, ratios = zip(*returns.values(), strict=True)
        parts = [
            f"Both escapement and total return are known for {broods_of(returns)}. The return "
            f"{'averaged' if len(returns) > 1 else 'was'} {number(mean(totals))} fish, and the "
            f"return per spawner {show(mean(ratios), DECIMAL)}"
        ]
    parts += see("brood")
    if maturity := broods.table.mean_maturity:
        age = max(maturity, key=maturity.__getitem__)
        parts.append(
            f"The largest share, {percent(maturity[age])} on average, returned at age {age}. "
        )
    later = (cells for year, cells in broods.returns.items() if year > years[-1])
    if any(not cell.imputed for cells in later for cell in cells.values()):
        parts.append(f"The table includes the returns on record from after {years[-1]}.")
    yield Paragraph(*parts)
    yield from build_table("brood", selection.during(span)).printed


def results(selection: Selection, years: list[int]) -> Iterator[Block]:
    for year in years:
        if len(years) == 1 or has_detail(selection.assessment, year):
            yield from section(f"{year} Season", season(selection, year), 2)
    yield from section("Counts and Run Timing", _counts(selection, years), 2)
    yield from _runs(selection, years)
    yield from section("Brood Table", _brood(selection, years), 2)
    sampling = {"sample-sizes": "gives the size of each sample", "tests": "lists every test"}
    yield from section("Sample Sizes and Tests", _tables(selection, sampling), 2)
    answers = {"interviews": "sums up the answers of those who were interviewed"}
    yield from section("Subsistence User Interviews", _tables(selection, answers), 2)
