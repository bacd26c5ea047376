"""The review of a stock that has no spawner-recruit fit."""

from collections.abc import Iterator

from fishdb.errors import FishdbError
from reports.document import Block, Cite, Document
from reports.documents.frame import frame
from reports.documents.gathered import Gathered, figures
from reports.documents.goal_review.support import SIMPLE
from reports.documents.prose import full_name, number, say
from reports.formatting import year_span
from reports.selection import Selection, stock_name

NO_FIT = (
    "No state-space spawner-recruit model has been fitted to this stock, so this review rests on "
    "simpler analyses alone. "
)
LIMITS = "The analyses take the records as exact, and give no probabilities for a goal. "
METHODS = {
    "ricker": "The logarithm of return per spawner was regressed on escapement, and the residuals "
    "were resampled for intervals. ",
    "markov-yield": "Complete broods were grouped in bins of escapement that overlap by half, and "
    "their yields averaged. ",
    "percentile-goal": "A range was taken from percentiles of past escapements, chosen by their "
    "contrast, the counting error, and the harvest rate. ",
}


def _findings(selection: Selection, simple: Gathered) -> str:
    """Each estimate, with the warnings of its table."""
    text = ""
    if "ricker" in simple.printed:
        rows = {row["parameter"]: row for row in simple.rows("ricker")}
        if isinstance(s_msy := rows["s_msy"]["estimate"], int | float):
            text += f"The Ricker regression put S_MSY at {number(s_msy)} fish. "
        text += f"{rows['s_msy']['note'] or ''} "
    if "percentile-goal" in simple.printed:
        (row,) = simple.rows("percentile-goal")
        ends = (
            number(end) for key in ("lower", "upper") if isinstance(end := row[key], int | float)
        )
        text += f"The percentile method gave a range of {'–'.join(ends)} fish. {row['note'] or ''}"
    return text


def _background(selection: Selection) -> Iterator[Block]:
    goals, drawn = Gathered(selection.during(None), "goals"), figures(selection, "escapement")
    parts = [*goals.sentences({"goals": "lists the stock's goals"})]
    for figure in drawn:
        parts += [Cite(figure.name), " shows the escapements on record. "]
    if parts:
        yield say(*parts)
        yield from goals.tables
        yield from drawn


def unfitted_review(selection: Selection) -> Document:
    assessment = selection.assessment
    stock, years = assessment.stock, selection.among(assessment.run_years)
    simple = Gathered(selection, *SIMPLE)
    if not simple.printed or not years:
        raise FishdbError(
            f"{stock} has no spawner-recruit fit, and too few records for a simpler review. "
            + "".join(simple.refusals).strip()
        )
    goal = assessment.records.goal(years[-1])
    in_force = f"The goal in {years[-1]} was {goal.bounds} fish. " if goal else ""
    opening = ["This report reviews the escapement goal of ", *full_name(stock)]
    return frame(
        stock,
        "goal-review",
        years[-1],
        f"Escapement goal review of {stock_name(stock)}, {year_span(years)}",
        abstract=[say(*opening, ". ", NO_FIT, in_force, _findings(selection, simple))],
        background=_background(selection),
        methods=[say(*(METHODS[name] for name in simple.printed), LIMITS)],
        results=simple.blocks(SIMPLE),
    )
