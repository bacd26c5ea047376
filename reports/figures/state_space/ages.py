"""Age at maturity, and the ages of each year's run."""

from itertools import accumulate
from typing import TYPE_CHECKING

from reports.figure import Figure
from reports.figures import style
from reports.figures.fitted import fit_figure
from reports.selection import Selection
from reports.tables.state_space.view import view_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

PANELS = ("Proportion of the brood,\nby brood year", "Proportion of the run", "Total run")


def age_estimates(selection: Selection) -> Figure | None:
    """Age at maturity by brood year, and the run's age composition and numbers by age."""
    view = view_of(selection)
    data = view.data
    if not selection.among(data.years):
        return None

    def draw(canvas: "Canvas") -> None:
        import numpy as np

        stored = view.draws("brood_maturity", "run_by_age")
        broods, run = stored["brood_maturity"], stored["run_by_age"]
        layers = (
            (broods.coordinates["brood_year"], broods.values),
            (run.coordinates["year"], run.values / run.values.sum(axis=-1, keepdims=True)),
            (run.coordinates["year"], run.values),
        )
        count = len(data.ages)
        greys = [str(grey) for grey in np.linspace(0.45, 0.93, count)]
        names = [f"Age {age}" for age in data.ages]
        panels = canvas.subplots(3, sharex=True)
        for axes, (years, values), label in zip(panels, layers, PANELS, strict=True):
            kept = selection.among(years)
            means = values.mean(axis=(0, 1), dtype=float)[[years.index(year) for year in kept]]
            axes.stackplot(
                kept, means.T, labels=names, colors=greys, edgecolor=style.BLACK, linewidth=0.5
            )
            axes.set(ylabel=label, ylim=(0, 1 if axes is not panels[2] else None))
            axes.margins(x=0)
            style.year_axis(axes.xaxis)
        points = [
            (year, below / sum(counts))
            for year, counts in zip(data.years, data.age_counts, strict=True)
            if any(counts) and selection.among([year])
            for below in accumulate(counts[:-1])
        ]
        if points:
            across, up = zip(*points, strict=True)
            panels[1].plot(across, up, "o", color=style.BLACK, markersize=2.5, label="Observed")
        style.thousands_axis(panels[2].yaxis)
        canvas.align_ylabels()
        style.legend(canvas, min(count + 1, 7))

    caption = f"Estimated age at maturity, age composition, and total run by age of {view.subject}."
    notes = ["Areas are posterior means, which add up. Points are observed cumulative proportions."]
    return fit_figure([view], "age-estimates", caption, draw, notes, 6)
