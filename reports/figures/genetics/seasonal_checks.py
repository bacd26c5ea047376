"""How the seasonal model fits the netting, and how its chains mixed."""

from math import ceil, nan
from typing import TYPE_CHECKING, Any

from assessment.fits.summaries import row_name
from reports.figure import Figure
from reports.figures import style
from reports.figures.chains import SHADES, checks, draw_chains
from reports.figures.fitted import fit_figure
from reports.figures.genetics.seasonal import small_panel
from reports.selection import Selection
from reports.tables.genetics.seasonal_fit import seasonal_fit, two_run_fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

TRACES = 10


def two_run_cpue(selection: Selection) -> Figure | None:
    """Netting CPUE by year, with the early and late runs fitted to it and to the genetics."""
    view = two_run_fit(selection)
    rows = ceil(len(view.seasons) / 3)

    def draw(canvas: "Canvas") -> None:
        for place, season in enumerate(view.seasons, 1):
            axes, days, fitted = canvas.add_subplot(rows, 3, place), season["days"], season["cpue"]
            small_panel(axes, view, str(season["year"]))
            bounds = ([row[-1] for row in fitted[key]] for key in ("lower", "upper"))
            axes.fill_between(days, next(bounds), next(bounds), color=style.PALE, linewidth=0)
            for run, (label, dashes) in enumerate(
                zip((*view.groups, "Total"), ("--", ":", "-"), strict=True)
            ):
                mean = [row[run] for row in fitted["mean"]]
                axes.plot(days, mean, dashes, color=style.BLACK, linewidth=0.9, label=label)
            seen = view.about["cpue"][view.about["years"].index(season["year"])]
            middles = days[:: (len(days) - 1) // (len(seen) - 1)]
            points = [nan if each is None else each for each in seen]
            axes.plot(middles, points, "o", color=style.DARK, markersize=3, label="Observed")
            axes.set_ylim(0, None)
        canvas.supylabel("Mean daily CPUE", fontsize=10)
        style.legend(canvas, 4)

    caption = f"Observed netting CPUE and the fitted early and late runs for {view.subject}."
    notes = [view.model_note, "The total's 90% credibility interval is shaded."]
    height = 0.7 + 1.5 * rows
    return fit_figure([view], "two-run-cpue", caption, draw, notes, height) if rows else None


def seasonal_traces(selection: Selection) -> Figure:
    """Each chain's draws of the seasonal parameters, and of the proportion that mixed worst."""
    view = seasonal_fit(selection)

    def worst(part: str, count: int) -> list[dict[str, Any]]:
        judged = [row for row in view.summary[part] if row["ess"] and row["r_hat"]]
        ranked = sorted(judged, key=lambda row: row["ess"])[:count]
        ranked += sorted(judged, key=lambda row: -row["r_hat"])[:1]
        return [row for row in judged if row in ranked]

    rows = [*worst("parameters", TRACES - 1), *worst("proportions", 1)]
    depth = max(ceil(len(rows) / 2), 1)

    def draw(canvas: "Canvas") -> None:
        from assessment.fits.arrays import draws

        stored = draws(view.fit, *{row["variable"] for row in rows})
        for place, row in enumerate(rows, 1):
            axes = canvas.add_subplot(depth, 2, place)
            draw_chains(axes, stored, row)
            axes.set_title(f"{row_name(row)}\n{checks(row)}", fontsize=8, pad=2)
            axes.tick_params(labelsize=7.5)

    caption = f"Traces of the seasonal model's Markov chains for {view.whole_subject}."
    notes = [
        f"{SHADES} The quantities with the largest R-hat and the least ESS are among those shown."
    ]
    return fit_figure([view], "seasonal-traces", caption, draw, notes, 0.4 + 1.2 * depth)
