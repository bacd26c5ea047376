"""The model's estimates through the years."""

from typing import TYPE_CHECKING, Any

from assessment.stats.spawner_recruit.inputs import EscapementSeries
from reports.figure import Figure
from reports.figures import style
from reports.figures.fitted import fit_figure
from reports.figures.history import gaps, shade_goals, year_frame
from reports.figures.state_space import parts
from reports.selection import Selection
from reports.tables.state_space import choices
from reports.tables.state_space.inputs import series_title
from reports.tables.state_space.view import FitView, Summary, view_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

PANELS = {
    "escapement": "Escapement",
    "recruits": "Recruits, by brood year",
    "total_run": "Total run",
    "residual": "Residual, by brood year",
    "harvest_rate": "Harvest rate",
}


def _expected(view: FitView, series: EscapementSeries) -> dict[int, Summary]:
    """What a series would show without its error, apart from any fish that it misses."""
    import numpy as np

    stored = view.draws("escapement", "index_coefficient")
    fish = stored["escapement"].values
    if series.at_weir:
        above = (each.value if each else None for each in view.data.harvest_above)
        fish = fish + np.array(gaps(above))
    if series.kind == "index":
        coefficients = stored["index_coefficient"]
        place = coefficients.coordinates["series"].index(series.name)
        fish = fish * coefficients.values[..., place, None]
    quantiles = np.quantile(fish, (0.025, 0.5, 0.975), axis=(0, 1)).T
    keys = ("q025", "median", "q975")
    return {
        year: dict(zip(keys, row, strict=True))
        for year, row in zip(view.data.years, quantiles, strict=True)
    }


def _goals(axes: "Axes", view: FitView, series: EscapementSeries, years: list[int]) -> None:
    """Goals of spawners go with counts, and a goal in an index's units with that index."""
    records = view.assessment.records
    sites = {site.pk for site in records.sites if site.name == series.name}
    own = [goal for goal in records.ledger.goals[records.stock.pk] if goal.site_id in sites]
    goals = [
        next((goal for goal in own if goal.covers(year)), None)
        if series.kind == "index"
        else records.goal(year)
        for year in years
    ]
    edges = [year + side for year in years for side in (-0.5, 0.5)]
    for end in ("lower", "upper"):
        if any(bounds := [getattr(goal, end, None) for goal in goals for _ in range(2)]):
            axes.plot(edges, gaps(bounds), "-.", color=style.DARK, linewidth=0.8, label="Goal")


def escapement_fit(selection: Selection) -> Figure | None:
    """Each series of escapement, as observed and as the model estimates it."""
    view = view_of(selection)
    data = view.data
    if not (years := selection.among(data.years)):
        return None

    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(len(data.escapements), sharex=True, squeeze=False)[:, 0]
        for axes, series in zip(panels, data.escapements, strict=True):
            expected = _expected(view, series)
            parts.ribbon(axes, {year: expected[year] for year in years})
            seen = {y: each for y in years if (each := series.observations[y - data.first_year])}
            fish = [each.value for each in seen.values()]
            axes.plot(list(seen), fish, "o", color=style.BLACK, mfc="white", label="Observed")
            _goals(axes, view, series, years)
            axes.set_title(series_title(series), loc="left")
            year_frame(axes, years, "Fish")
        style.legend(canvas, 4)

    kinds = {series.kind for series in data.escapements}
    notes = ["The estimates in an index's panel are scaled by its coefficient."] * (
        "index" in kinds
    )
    notes += ["Estimates include the fish that an undercount misses."] * ("undercount" in kinds)
    if any(each is None or each.value for each in data.harvest_above):
        notes.append(
            "Estimates for a count at the weir add the observed harvest above it, and are "
            "left out where that is not known."
        )
    if view.assessment.records.ledger.goals[view.fit.stock_id]:
        notes.append("A goal is drawn in the panel whose units it was set in.")
    caption = f"Observed and estimated escapement of {view.subject}."
    height = min(1.2 + 1.5 * len(data.escapements), 8)
    return fit_figure([view], "escapement-fit", caption, draw, notes, height)


def escapement_history(selection: Selection) -> Figure | None:
    """The model's escapements against the goals of their years and the reference points."""
    view = view_of(selection)
    if not (rows := parts.years_of(selection, view, "escapement")):
        return None
    candidates = [goal for goal in choices.goals(selection) if goal.role == "candidate"]

    def draw(canvas: "Canvas") -> None:
        axes, years = canvas.subplots(), list(rows)
        shade_goals(axes, view.assessment, years)
        look: dict[str, Any] = {"fmt": "o", "color": style.BLACK, "elinewidth": 0.7}
        medians = parts.column(rows, "median")
        axes.errorbar(years, medians, parts.whiskers(rows), label="Escapement", **look)
        for goal in candidates:
            for bound in filter(None, (goal.lower, goal.upper)):
                label = f"Candidate goal, {goal.bounds}"
                axes.axhline(bound, color=style.GREY, linestyle="-.", linewidth=0.9, label=label)
        for variable in ("s_msy", "s_msr", "s_eq"):
            parts.level(axes, view, variable)
        year_frame(axes, years, "Spawners")
        parts.part_labels(axes)
        style.legend(canvas, 4)

    caption = f"Estimated escapement of {view.subject}, with goals and reference points."
    notes = ["Points and dotted lines are posterior medians, and bars are 95% intervals."]
    if any(map(view.assessment.records.has_only_index_goal, rows)):
        notes.append("Goals that were set in the units of an index are not shown.")
    return fit_figure([view], "escapement-history", caption, draw, notes)


def yearly_estimates(selection: Selection) -> Figure | None:
    """Escapement, recruits, total run, residuals and harvest rate, year by year."""
    shown = parts.views(selection)
    view = shown[0]
    if not selection.among(view.data.years):
        return None

    def draw(canvas: "Canvas") -> None:
        panels = dict(zip(PANELS, canvas.subplots(len(PANELS), sharex=True), strict=True))
        for variable, axes in panels.items():
            parts.ribbon(axes, parts.years_of(selection, view, variable))
            for other in shown[1:]:
                rows = parts.years_of(selection, other, variable)
                medians, label = parts.column(rows, "median"), f"Fit {other.fit.pk}"
                axes.plot(list(rows), medians, "--", color=style.DARK, linewidth=1, label=label)
            axes.set_ylabel(PANELS[variable].replace(", ", ",\n"))
            axes.margins(x=0.01)
            style.year_axis(axes.xaxis)
        parts.level(panels["escapement"], view, "s_msy")
        parts.level(panels["harvest_rate"], view, "u_msy")
        for variable in ("escapement", "recruits", "total_run"):
            panels[variable].set_ylim(bottom=0)
            style.thousands_axis(panels[variable].yaxis)
        panels["residual"].axhline(0, color=style.BLACK, linestyle=":", linewidth=0.9)
        panels["harvest_rate"].set_ylim(0, 1)
        canvas.align_ylabels()
        style.legend(canvas, 3)

    caption = (
        "Estimated escapement, recruits, total run, productivity residuals, and harvest rate of "
        f"{view.subject}."
    )
    return fit_figure(shown, "yearly-estimates", caption, draw, [parts.dashed_note(shown)], 7.4)
