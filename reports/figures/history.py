"""Escapement against its goal, and harvest and effort, over the years."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from assessment.assess import Assessment
from assessment.harvests import Measure
from reports.figure import Figure
from reports.figures import style
from reports.formatting import year_span
from reports.selection import Selection

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas


def gaps(values: Iterable[float | None]) -> list[float]:
    """Matplotlib draws nothing at NaN, so a missing value never looks like zero."""
    return [math.nan if value is None else value for value in values]


def year_frame(axes: "Axes", years: list[int], label: str) -> None:
    axes.set(xlim=(years[0] - 0.7, years[-1] + 0.7), ylabel=label)
    axes.set_ylim(bottom=0)
    style.year_axis(axes.xaxis)
    style.thousands_axis(axes.yaxis)


def shade_goals(axes: "Axes", assessment: Assessment, years: list[int]) -> None:
    """The goal in force in each year: a band, or a line if it has only a lower bound."""
    goals = [assessment.records.goal(year) for year in years for _ in range(2)]
    edges = [year + side for year in years for side in (-0.5, 0.5)]
    lower = gaps(goal.lower if goal else None for goal in goals)
    upper = gaps(goal.upper if goal else None for goal in goals)
    if any(goal and goal.upper for goal in goals):
        axes.fill_between(edges, lower, upper, color=style.PALE, linewidth=0, label="Goal range")
    if any(goals):
        for bound in (lower, upper):  # White gaps let the dashes show against dark bars.
            axes.plot(
                edges, bound, "--", c=style.BLACK, gapcolor="white", lw=0.9, label="Goal bound"
            )


def escapement(selection: Selection) -> Figure | None:
    """Each year's escapement against the goal in force."""
    assessment = selection.assessment
    chosen = selection.among(assessment.run_years)
    known = [year for year in chosen if assessment.runs[year].escapement.estimate]
    if not known:
        return None
    years = list(range(known[0], known[-1] + 1))

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        shade_goals(axes, assessment, years)
        fish = gaps(assessment.runs[year].escapement.value for year in years)
        axes.bar(years, fish, 0.7, color=style.DARK, label="Escapement")
        for year in set(years) - set(known):
            axes.text(year, 0, " NA", rotation=90, ha="center", va="bottom", fontsize=8)
        year_frame(axes, years, "Fish")
        style.legend(canvas, 3)

    against = ", and the goal in force" if any(map(assessment.records.goal, years)) else ""
    notes = ["NA marks a year whose escapement is not available."] * (len(known) < len(years))
    if indexed := year_span(filter(assessment.records.has_only_index_goal, years)):
        notes.append(f"The goal of {indexed} is in the units of an index, and so is not drawn.")
    return Figure(
        "escapement", f"Escapement of {selection.subject(years)}{against}.", draw, notes, 3.2
    )


def harvest(selection: Selection) -> Figure | None:
    """Each year's harvest by fishery, and sport fishing effort."""
    assessment = selection.assessment
    chosen = selection.among(assessment.run_years)
    known = [year for year in chosen if assessment.runs[year].harvest.estimate]
    if not known:
        return None
    years = list(range(known[0], known[-1] + 1))
    names = {fishery.key: fishery.name for fishery in assessment.records.fisheries}
    names |= {"below_weir": "Harvest", "above_weir": "Harvest above the weir"}
    taken: dict[str, dict[int, float]] = {}
    for year in known:
        for part in assessment.runs[year].parts:
            taken.setdefault(part.key, {})[year] = part.amount.value or 0.0
    effort = {
        year: sum(days)
        for year in years
        if (
            days := [
                each.value
                for link in assessment.records.links(year)
                if (each := assessment.harvests.survey(link.fishery, year, Measure.ANGLER_DAYS))
            ]
        )
    }

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        below = [0.0] * len(known)
        for (key, by_year), fill in zip(taken.items(), style.fills(len(taken)), strict=True):
            fish = [by_year.get(year, 0.0) for year in known]
            axes.bar(known, fish, 0.7, below, label=names[key], **fill)
            below = [a + b for a, b in zip(below, fish, strict=True)]
        for year in set(years) - set(known):
            axes.text(year, 0, " NA", rotation=90, ha="center", va="bottom", fontsize=8)
        axes.set_ylim(top=max(*below, 1) * 1.08)
        year_frame(axes, years, "Fish harvested")
        if effort:
            right = axes.twinx()
            days = gaps(map(effort.get, years))
            right.plot(years, days, "o-", color=style.BLACK, markersize=3, label="Angler-days")
            year_frame(right, years, "Angler-days, all species")
        style.legend(canvas, 4)

    what = "Harvest and sport fishing effort for" if effort else "Harvest of"
    notes = ["NA marks a year with a harvest that is not available."] * (len(known) < len(years))
    return Figure("harvest", f"{what} {selection.subject(years)}.", draw, notes, 3.2)
