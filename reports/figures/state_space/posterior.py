"""The draws themselves: their distributions and their mixing."""

from typing import TYPE_CHECKING, Any

from reports.figure import Figure
from reports.figures import style
from reports.figures.chains import SHADES, checks, draw_chains
from reports.figures.fitted import fit_figure
from reports.figures.state_space import parts
from reports.formatting import show
from reports.selection import Selection
from reports.table import COUNT
from reports.tables.state_space.parameters import IN_FISH, format_of, label
from reports.tables.state_space.view import Summary, view_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure as Canvas

DENSITIES = ("s_msy", "u_msy", "ln_alpha", "beta", "sigma", "phi")
TRACES = ("s_msy", "ln_alpha", "beta", "sigma", "phi", "age_dispersion")
BINS = 200


def _name(axis: "Axis", row: Summary) -> None:
    from matplotlib.ticker import MaxNLocator

    variable = row["variable"]
    own = variable in parts.SYMBOLS
    axis.set_label_text(parts.symbol(variable) if own else label(row), parse_math=own)
    axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(
        lambda value, _: (
            show(value, COUNT)
            if variable in IN_FISH
            else f"{value:.4g}".replace("e-0", "e-").replace("-", "−")
        )
    )


def _logarithmic(axes: "Axes") -> None:
    """Otherwise a few draws from a long tail would flatten the rest."""
    axes.set_yscale("log")
    axes.minorticks_off()
    axes.yaxis.set_major_formatter(lambda value, _: show(value, COUNT))


def _density(values: Any, low: float, high: float) -> tuple[Any, Any]:
    """A smoothed histogram. Draws beyond its ends still count in the total."""
    import numpy as np

    counts, edges = np.histogram(values, BINS, (low, high))
    kernel = np.exp(-0.5 * (np.arange(-18, 19) / 6) ** 2)
    smooth = np.convolve(counts, kernel, "same") / np.convolve(np.ones(BINS), kernel, "same")
    return (edges[1:] + edges[:-1]) / 2, smooth / values.size / (edges[1] - edges[0])


def posterior_densities(selection: Selection) -> Figure:
    """The posterior distributions of S_MSY and the main parameters."""
    shown = parts.views(selection)
    view = shown[0]
    names = [name for name in DENSITIES if view.of(name)]

    def draw(canvas: "Canvas") -> None:
        import numpy as np

        stored = [each.draws(*names) for each in shown]
        for place, name in enumerate(names, 1):
            axes, row = canvas.add_subplot(3, 2, place), view.one(name)
            found = [each[name].values.ravel() for each in stored if name in each]
            tail = 0.985 if name in IN_FISH else 0.999
            low = min(float(np.quantile(values, 0.001)) for values in found)
            high = max(float(np.quantile(values, tail)) for values in found)
            for values, dashes in zip(found, ("-", "--"), strict=False):
                axes.plot(*_density(values, low, high), dashes, color=style.BLACK)
            axes.axvspan(row["q025"], row["q975"], color=style.PALE, zorder=0)
            axes.axvline(row["median"], color=style.BLACK, linestyle=":", linewidth=0.9)
            median = show(row["median"], format_of(name), true_minus=True)
            axes.set_title(f"Median {median}", loc="right", fontsize=9)
            axes.set(yticks=[], ylim=(0, None), ylabel="Density")
            axes.margins(x=0)
            _name(axes.xaxis, row)

    caption = f"Posterior distributions of reference points and parameters for {view.subject}."
    notes = ["Dotted lines are medians, and 95% intervals are shaded.", parts.dashed_note(shown)]
    return fit_figure(shown, "posterior-densities", caption, draw, notes, 5.4)


def traces(selection: Selection) -> Figure:
    """Each chain's draws of the main parameters, and of the one that mixed worst."""
    view = view_of(selection)
    rows = [view.one(name) for name in TRACES if view.of(name)]
    judged = [row for row in view.parameters if row["r_hat"] is not None and row["ess"] is not None]
    for worst in (
        max(judged, key=lambda row: row["r_hat"], default=None),
        min(judged, key=lambda row: row["ess"], default=None),
    ):
        if worst and worst not in rows:
            rows.append(worst)

    def draw(canvas: "Canvas") -> None:
        stored = view.draws(*{row["variable"] for row in rows})
        for place, row in enumerate(rows, 1):
            axes = canvas.add_subplot((len(rows) + 1) // 2, 2, place)
            chains = draw_chains(axes, stored, row)
            axes.set_title(checks(row), loc="right", fontsize=9)
            axes.set_xlabel("Draw" if place > len(rows) - 2 else "")
            style.thousands_axis(axes.xaxis)
            _name(axes.yaxis, row)
            if row["variable"] in IN_FISH and chains.max() > 10 * chains.min() > 0:
                _logarithmic(axes)

    caption = f"Traces of the Markov chains for {view.subject}."
    notes = [
        f"{SHADES} The parameters with the largest R-hat and the least ESS are among those shown."
    ]
    return fit_figure([view], "traces", caption, draw, notes, 0.4 + 1.6 * ((len(rows) + 1) // 2))
