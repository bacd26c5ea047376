"""What escapement brings: recruits, yield, and the chance of meeting an objective."""

from typing import TYPE_CHECKING, Any

from reports.figure import Figure
from reports.figures import style
from reports.figures.fitted import fit_figure
from reports.figures.state_space import parts
from reports.selection import Selection
from reports.tables.state_space import choices
from reports.tables.state_space.profiles import MEANINGS, TITLES, percent
from reports.tables.state_space.view import PROFILES, FitView

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

PLAUSIBLE_CURVES = 40
POINTS = 160


def _recruits(ln_alpha: Any, beta: Any, spawners: Any) -> Any:
    import numpy as np

    return spawners * np.exp(ln_alpha - beta * spawners)


def _line(view: FitView, shown: list[FitView]) -> dict[str, Any]:
    label = f"Fit {view.fit.pk}" if len(shown) > 1 else "Posterior median"
    dashes = "-" if view is shown[0] else "--"
    return {"color": style.BLACK, "linestyle": dashes, "linewidth": 1.6, "label": label}


def spawner_recruit(selection: Selection) -> Figure | None:
    """Recruits against spawners, with the fitted curve and other plausible ones."""
    shown = parts.views(selection)
    view = shown[0]
    spawners, recruits = view.yearly("escapement"), view.yearly("recruits")
    broods = selection.among(spawners.keys() & recruits.keys())
    if not broods:
        return None
    across, up = ({year: rows[year] for year in broods} for rows in (spawners, recruits))

    def draw(canvas: "Canvas") -> None:
        import numpy as np

        axes, curves = canvas.subplots(), view.curves
        x, y = parts.column(across, "median"), parts.column(up, "median")
        reach = max(1.2 * max(x), 1.15 * view.median("s_eq"))
        grid = np.linspace(0, reach, POINTS)
        band = curves.yields(grid, (0.025, 0.975)) + grid
        axes.fill_between(grid, *band, color=style.PALE, linewidth=0, label="95% interval")
        for index in np.linspace(0, curves.beta.size - 1, PLAUSIBLE_CURVES).astype(int):
            curve = _recruits(curves.ln_alpha[index], curves.beta[index], grid)
            axes.plot(grid, curve, "-", color=style.LIGHT, linewidth=0.5, label="Plausible curves")
        axes.plot(grid, grid, "-", color=style.BLACK, linewidth=0.6, label="Replacement")
        for each in shown:
            curve = _recruits(each.median("ln_alpha_used"), each.median("beta"), grid)
            axes.plot(grid, curve, **_line(each, shown))
        look: dict[str, Any] = {"color": style.BLACK, "ecolor": style.GREY, "elinewidth": 0.5}
        axes.errorbar(x, y, parts.whiskers(up), parts.whiskers(across), "o", markersize=3, **look)
        parts.mark_s_msy(axes, view)
        peak = _recruits(view.median("ln_alpha_used"), view.median("beta"), grid).max()
        axes.set(xlabel="Spawners", ylabel="Recruits", ylim=(0, 1.25 * max(*y, peak)))
        parts.spawner_axis(axes, reach)
        names = [
            f"{year % 100:02}" if broods[-1] - broods[0] < 100 else str(year) for year in broods
        ]
        style.label_points(axes, names, list(zip(x, y, strict=True)))
        style.thousands_axis(axes.yaxis)
        style.legend(canvas, 5)

    notes = [
        "Points are posterior medians, labeled by brood year, with 95% intervals that may run off "
        "the panel. The heavy curve is from the medians of ln(α)′ and β, and each plausible curve "
        "is from one posterior draw.",
        "Curves are for covariates of 0." * bool(view.data.covariates),
        parts.dashed_note(shown),
    ]
    caption = f"Spawner-recruit relationship of {view.subject}."
    return fit_figure(shown, "spawner-recruit", caption, draw, notes, 4.6)


def probability_profiles(selection: Selection) -> Figure:
    """The optimal yield, overfishing and optimal recruitment profiles, with the goal shaded."""
    shown, goals = parts.views(selection), choices.goals(selection)
    reach = choices.escapements(selection, 100)[-1]
    fractions, main = choices.fractions(selection), choices.fraction(selection)

    def draw(canvas: "Canvas") -> None:
        import numpy as np

        grid = np.linspace(0, reach, 2 * POINTS)
        panels = canvas.subplots(len(PROFILES), sharex=True)
        colours = (style.BLACK, "#666666", "#a0a0a0", style.LIGHT)
        for axes, kind in zip(panels, PROFILES, strict=True):
            for rank, fraction in enumerate(reversed(fractions)):
                look: dict[str, Any] = {"color": colours[rank], "linewidth": 1.7 - 0.3 * rank}
                chances = shown[0].profile(kind, fraction).at(grid)
                axes.plot(grid, chances, "-", label=percent(fraction), **look)
                for other in shown[1:] if fraction == main else ():
                    label = f"{percent(fraction)}, fit {other.fit.pk}"
                    chances = other.profile(kind, fraction).at(grid)
                    axes.plot(grid, chances, "--", label=label, **look | {"linewidth": 1})
            axes.set(ylim=(0, 1.03), ylabel=f"Probability of\n{TITLES[kind].lower()}")
            parts.spawner_axis(axes, reach)
            parts.shade(axes, goals)
            parts.mark_s_msy(axes, shown[0], named=axes is panels[0])
        panels[-1].set_xlabel("Spawners")
        style.legend(canvas, 5 if len(goals) < 2 else 3)

    caption = f"Optimal yield, overfishing, and optimal recruitment profiles of {shown[0].subject}."
    notes = [MEANINGS, parts.dashed_note(shown)]
    return fit_figure(shown, "probability-profiles", caption, draw, notes, 6.8)


def yield_curve(selection: Selection) -> Figure:
    """Expected sustained yield against escapement, with the goal shaded."""
    shown, goals = parts.views(selection), choices.goals(selection)
    reach = choices.escapements(selection, 100)[-1]

    def draw(canvas: "Canvas") -> None:
        import numpy as np

        axes, grid = canvas.subplots(), np.linspace(0, reach, POINTS)
        bands = shown[0].curves.yields(grid, (0.025, 0.975, 0.05, 0.95))
        for ends, alpha, label in ((bands[:2], 0.3, "95%"), (bands[2:], 0.45, "90%")):
            look: dict[str, Any] = {"color": style.GREY, "alpha": alpha, "linewidth": 0}
            axes.fill_between(grid, *ends, label=f"{label} interval", **look)
        for each in shown:
            axes.plot(grid, each.curves.yields(grid, (0.5,))[0], **_line(each, shown))
        axes.set(xlabel="Spawners", ylabel="Sustained yield", ylim=(0, None))
        parts.spawner_axis(axes, reach)
        parts.shade(axes, goals)
        parts.mark_s_msy(axes, shown[0])
        style.thousands_axis(axes.yaxis)
        style.legend(canvas, 4 if len(shown) + len(goals) < 3 else 3)

    caption = f"Expected sustained yield against escapement of {shown[0].subject}."
    notes = ["Lines are posterior medians. Yields below 0 are not shown.", parts.dashed_note(shown)]
    return fit_figure(shown, "yield-curve", caption, draw, notes, 3.9)
