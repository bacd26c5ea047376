"""Pieces that several figures of a spawner-recruit fit draw alike."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from reports.figures import style
from reports.formatting import show, year_span
from reports.selection import Selection
from reports.table import COUNT, DECIMAL
from reports.tables.parts import sentence_case
from reports.tables.state_space import choices
from reports.tables.state_space.choices import Goal
from reports.tables.state_space.view import FitView, Summary, view_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SYMBOLS = {"s_msy": "S_MSY", "s_msr": "S_MSR", "s_eq": "S_EQ", "u_msy": "U_MSY"}


def views(selection: Selection) -> list[FitView]:
    """The fit to draw solid, and then any to draw dashed."""
    return [view_of(selection), *choices.compared(selection)[:1]]


def dashed_note(shown: Sequence[FitView]) -> str:
    """Names the other fit, with its years and basis where they are not the first's."""
    if len(shown) < 2:
        return ""
    first, other = shown
    years = f", of {year_span(other.data.years)}" * (other.data.years != first.data.years)
    basis = f", for {other.basis}" * (other.basis != first.basis)
    return f"Dashed lines are from {other.name}{years}{basis}."


def symbol(variable: str) -> str:
    """As mathtext."""
    letter, index = SYMBOLS[variable].split("_")
    return rf"${letter}_\mathrm{{{index}}}$"


def spelled(view: FitView, variable: str) -> str:
    return show(view.median(variable), DECIMAL if variable == "u_msy" else COUNT)


def level(axes: "Axes", view: FitView, variable: str) -> None:
    """A reference point across a panel, named in the right margin."""
    value = view.median(variable)
    axes.axhline(value, color=style.BLACK, linestyle=":", linewidth=0.9)
    place: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center"}
    axes.text(
        1.01,
        value,
        f"{symbol(variable)} {spelled(view, variable)}",
        parse_math=True,
        fontsize=8,
        **place,
    )


def mark_s_msy(axes: "Axes", view: FitView, *, named: bool = True) -> None:
    value = view.median("s_msy")
    axes.axvline(value, color=style.BLACK, linestyle=":", linewidth=0.9)
    if named:
        words = f"{symbol('s_msy')} = {spelled(view, 's_msy')}"
        place: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "ha": "center"}
        axes.text(value, 1.02, words, va="bottom", parse_math=True, fontsize=9, **place)


def shade(axes: "Axes", goals: Sequence[Goal]) -> None:
    """The last goal as a band, which has no end if the goal has none, and any other as lines."""
    for goal in goals:
        label = f"{sentence_case(goal.name)}, {goal.bounds}"
        if goal is goals[-1]:
            look: dict[str, Any] = {"facecolor": style.PALE, "edgecolor": style.DARK, "lw": 0.5}
            axes.axvspan(
                goal.lower, goal.upper or axes.get_xlim()[1], zorder=0, label=label, **look
            )
        else:
            for bound in filter(None, (goal.lower, goal.upper)):
                axes.axvline(bound, color=style.GREY, linestyle="-.", linewidth=0.9, label=label)


def column(rows: Mapping[int, Summary], key: str, scale: float = 1) -> list[float]:
    return [scale * row[key] for row in rows.values()]


def ribbon(axes: "Axes", rows: Mapping[int, Summary]) -> None:
    years = list(rows)
    ends = column(rows, "q025"), column(rows, "q975")
    axes.fill_between(years, *ends, color=style.LIGHT, linewidth=0, label="95% interval")
    axes.plot(years, column(rows, "median"), "-", color=style.BLACK, label="Posterior median")


def whiskers(rows: Mapping[int, Summary]) -> list[list[float]]:
    """The 95% intervals, as `errorbar` takes them."""
    return [[abs(row[end] - row["median"]) for row in rows.values()] for end in ("q025", "q975")]


def years_of(selection: Selection, view: FitView, variable: str) -> dict[int, Summary]:
    rows = view.yearly(variable)
    return {year: rows[year] for year in selection.among(rows)}


def spawner_axis(axes: "Axes", reach: float) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set_xlim(0, reach)
    style.thousands_axis(axes.xaxis)
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))


def part_labels(axes: "Axes", gap: float = 0.05) -> None:
    """Lift the names of levels that would otherwise overprint, by a share of the panel."""
    low, high = axes.get_ylim()
    floor = low
    for text in sorted(axes.texts, key=lambda text: text.get_position()[1]):
        text.set_y(height := max(text.get_position()[1], floor))
        floor = height + gap * (high - low)
