"""The abstract, the stock's history in the introduction, and the appendices."""

from collections.abc import Callable, Iterator, Mapping, Sized

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.runs import YearRun
from reports.document import Appendix, Block, Cite, Paragraph, Part
from reports.documents.prose import full_name, number, percent, see
from reports.figure import Figure
from reports.figures import history as history_figures
from reports.figures.seasons import run_timing
from reports.formatting import listing, year_span
from reports.selection import Selection, stock_name
from reports.tables import build_table
from reports.tables.history import incomplete_counts
from reports.tables.parts import Remarks, mean
from reports.tables.timing import finished_curves

LISTED_YEARS = 5
"""A longer series is given in the abstract by its range."""
APPENDIX_YEARS = 10
GRAVE_WORDS = ("provisional", "unreliable", "minimum", "not subtracted")
GOAL_WORDS = {"below": "below", "within": "within", "above": "above", "met": "at or above"}


def until(selection: Selection, years: list[int]) -> Selection:
    """Every year up to the report's last."""
    return selection.during(range(years[-1] + 1))


def _when(years: list[int], every: Sized) -> str:
    """The years of a clause, which go without saying in a report of one."""
    return f" in {year_span(years)}" * (len(every) > 1)


def _figures(name: str, known: Mapping[int, float], years: Sized, *, rate: bool = False) -> str:
    spell, unit = (percent, "") if rate else (number, " fish")
    if len(known) > LISTED_YEARS:
        low, high = min(known, key=known.__getitem__), max(known, key=known.__getitem__)
        least, most = f"{spell(known[low])}{unit} in {low}", f"{spell(known[high])} in {high}"
        return f"{name} ranged from {least} to {most}"
    values = (
        f"{spell(value)}{unit * (year == min(known))}{_when([year], years)}"
        for year, value in known.items()
    )
    return f"{name} was {listing(values)}"


def _series(
    name: str, runs: list[YearRun], amount: Callable[[YearRun], Amount], *, rate: bool = False
) -> str:
    known = {run.year: value for run in runs if (value := amount(run).value) is not None}
    if not known:
        return ""
    text = _figures(name, known, runs, rate=rate)
    lacking = year_span(run.year for run in runs if run.year not in known)
    return f"{text}; it is not available for {lacking}. " if lacking else f"{text}. "


def _incomplete(assessment: Assessment, years: list[int]) -> str:
    runs = assessment.runs
    counts = incomplete_counts(assessment, [y for y in years if not runs[y].escapement.estimate])
    name = "With some days neither counted nor estimated, the incomplete count"
    return f"{_figures(name, counts, years)}. " if counts else ""


def _against_goals(runs: list[YearRun]) -> str:
    groups: dict[tuple[str, str], list[int]] = {}
    for run in runs:
        if run.goal and run.goal_status:
            goal = f"the {run.goal.kind} of {run.goal.bounds}".replace("informal", "informal goal")
            groups.setdefault((GOAL_WORDS[run.goal_status], goal), []).append(run.year)
    clauses, previous = [], ""
    for (where, goal), years in groups.items():
        clauses.append(f"{where} {'that goal' if goal == previous else goal}{_when(years, runs)}")
        previous = goal
    return f"It was {listing(clauses)}. " if clauses else ""


def _main_ages(assessment: Assessment, years: list[int]) -> str:
    leaders: dict[str, list[int]] = {}
    for year in years:
        weir = assessment.compositions.weir(year)
        if weir and weir.composition.ages:
            shares = {
                a: weir.composition.cells[None, a].proportion.value for a in weir.composition.ages
            }
            leaders.setdefault(str(max(shares, key=shares.__getitem__)), []).append(year)
    clauses = [f"{age}{_when(when, years)}" for age, when in leaders.items()]
    return f"The most common age among counted fish was {listing(clauses)}. " if clauses else ""


def _warnings(runs: list[YearRun]) -> str:
    """The caveats that a reader of the abstract alone must not miss."""
    remarks = Remarks()
    for run in runs:
        caveats = (*run.escapement.caveats, *run.harvest.caveats)
        remarks.add(run.year, *(c for c in caveats if any(word in c for word in GRAVE_WORDS)))
    return " ".join(remarks.notes)


def abstract(selection: Selection, years: list[int]) -> Iterator[Block]:
    assessment = selection.assessment
    runs = [assessment.runs[year] for year in years]
    escapement = _series("Spawning escapement", runs, lambda run: run.escapement)
    others = (
        _series(
            f"Escapement of {stock_name(each.stock)}",
            [each.runs[year] for year in years],
            lambda run: run.escapement,
        )
        for each in assessment.companions
    )
    yield Paragraph(
        "This report assesses ",
        *full_name(assessment.stock),
        f" in {year_span(years)}. ",
        escapement or "Spawning escapement is not available. ",
        _against_goals(runs),
        _incomplete(assessment, years),
        *others,
        _series("The harvest in all fisheries", runs, lambda run: run.harvest),
        _series("The total run", runs, lambda run: run.total_run),
        _series("The exploitation rate", runs, YearRun.exploitation, rate=True),
        _main_ages(assessment, years),
        _warnings(runs),
    )
    stock = assessment.stock
    words = filter(None, (stock.species.common_name, stock.place, "escapement", "stock assessment"))
    yield Paragraph(f"Keywords: {', '.join(words)}")


def _trends(past: Selection) -> dict[str, Figure]:
    """The figures of the stock's history, each only if it has more than one year to show."""
    assessment = past.assessment
    runs = [assessment.runs[year] for year in past.among(assessment.run_years)]
    seasons = (len(finished_curves(assessment, site, past)) for site in assessment.records.sites)
    years_shown = {
        history_figures.escapement: sum(bool(run.escapement.estimate) for run in runs),
        history_figures.harvest: sum(bool(run.harvest.estimate) for run in runs),
        run_timing: max(seasons, default=0),
    }
    drawn = (define(past) for define, count in years_shown.items() if count > 1)
    return {figure.name: figure for figure in drawn if figure}


def background(selection: Selection, years: list[int]) -> Iterator[Block]:
    assessment, past = selection.assessment, until(selection, years)
    history, figures = build_table("history", past).printed[0], _trends(past)
    tables = [history] * (len(history.rows) > 1 and len(history.columns) > 1)
    parts: list[Part] = [
        f"The records of {stock_name(assessment.stock)} begin in {assessment.years[0]}",
        *see(*(table.name for table in tables)),
    ]
    if "escapement" in figures:
        runs = [assessment.runs[year] for year in past.among(assessment.run_years)]
        spawners = [run.escapement.value for run in runs if run.escapement.value is not None]
        parts += [
            f"Over the {len(spawners)} years for which it is known, escapement averaged "
            f"{number(mean(spawners))} fish and ranged from {number(min(spawners))} to "
            f"{number(max(spawners))}",
            *see("escapement"),
        ]
    if goal := assessment.records.goal(years[-1]):
        name = goal.get_kind_display()
        since = f", in force since {goal.first_year}" if goal.first_year else ""
        parts += [f"The {name[0].lower()}{name[1:]} in {years[-1]} was {goal.bounds} fish{since}. "]
    if "harvest" in figures:
        parts += [Cite("harvest"), " shows the harvest. "]
    if "run-timing" in figures:
        parts += [Cite("run-timing"), " shows when the run usually passes. "]
    yield Paragraph(*parts)
    yield from tables
    yield from figures.values()


def appendices(selection: Selection, years: list[int]) -> list[Appendix]:
    stocks = [selection.assessment, *selection.assessment.companions]
    span = range(min(years[0], years[-1] - APPENDIX_YEARS + 1), years[-1] + 1)
    daily = [
        t
        for each in stocks
        for t in build_table("daily-counts", Selection.of([each], span)).layouts
    ]
    strata = [
        table
        for each in stocks
        for table in build_table("strata", Selection.of([each], selection.years)).layouts
    ]
    return [Appendix("Daily counts", daily), Appendix("Age composition by stratum", strata)]
