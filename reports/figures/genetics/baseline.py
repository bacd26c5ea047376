"""Where a genetic baseline was collected, and how its populations are related."""

import math
from itertools import cycle, product
from typing import TYPE_CHECKING, Any

from assessment.genetics.evaluation import reporting_groups
from reports.figure import Figure
from reports.figures import style
from reports.selection import Selection
from reports.tables.genetics.baseline_view import BaselineView
from reports.tables.genetics.structure import baseline_tree

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

SYMBOLS = [
    {"marker": shape, "markerfacecolor": fill, "color": style.BLACK, "linestyle": "none"}
    for shape, fill in product("os^Dv", (style.BLACK, "white", style.LIGHT))
]
TALLEST, LEAST_TYPE = 8.0, 2.0


def _symbols(groups: list[str]) -> dict[str, dict[str, Any]]:
    """With more groups than symbols, all look alike and there is no key."""
    names = list(dict.fromkeys(groups))
    if len(names) > len(SYMBOLS):
        return dict.fromkeys(names, SYMBOLS[0])
    return {name: {**symbol, "label": name} for name, symbol in zip(names, cycle(SYMBOLS))}


def tree(selection: Selection) -> Figure:
    """The neighbor-joining tree of chord distances among the baseline's populations."""
    joined, units, notes = baseline_tree(selection)
    group_of = reporting_groups(BaselineView.of(selection).records)
    groups = [group_of.get(some[0].population_id, "No group") for some in units.collections]
    height = min(TALLEST, 1.6 + 0.18 * len(groups))
    points = max(LEAST_TYPE, min(9, 62 * (height - 1.2) / len(groups)))

    def draw(canvas: "Canvas") -> None:
        axes, symbols = canvas.subplots(), _symbols(groups)
        depth, row = joined.layout()
        for node, children in enumerate(joined.children):
            for child in children:
                xs, ys = [depth[node], depth[node], depth[child]], [row[node], *[row[child]] * 2]
                axes.plot(xs, ys, "-", color=style.BLACK, linewidth=0.6)
        for tip, (name, group) in enumerate(zip(joined.tips, groups, strict=True)):
            at = depth[tip], row[tip]
            axes.plot(*at, markersize=max(2, points / 2), markeredgewidth=0.4, **symbols[group])
            axes.annotate(name, at, (5, 0), textcoords="offset points", va="center", size=points)
        axes.set(xlabel="Chord distance", yticks=[], ylim=(len(groups), -1))
        axes.spines[["left", "right", "top"]].set_visible(False)
        style.legend(canvas, 4)

    caption = f"Neighbor-joining tree of chord distances in the baseline for {selection.subject()}."
    return Figure("tree", caption, draw, notes, height)


def collections(selection: Selection) -> Figure | None:
    """Where the baseline's collections were made, by reporting group."""
    view = BaselineView.of(selection)
    every = view.records.collections if view.has_baseline else []
    located = [
        (each.longitude, each.latitude, each.population_id)
        for each in every
        if each.longitude is not None and each.latitude is not None
    ]
    if not located:
        return None
    group_of = reporting_groups(view.records)
    xs, ys, populations = zip(*located, strict=True)
    groups = [group_of.get(each, "No group") for each in populations]
    if max(xs) - min(xs) > 180:  # A Pacific baseline crosses the date line.
        xs = tuple(x % 360 for x in xs)

    def draw(canvas: "Canvas") -> None:
        axes, symbols = canvas.subplots(), _symbols(groups)
        for x, y, group in zip(xs, ys, groups, strict=True):
            axes.plot(x, y, markersize=5, markeredgewidth=0.5, **symbols[group])
        axes.set_aspect(1 / max(0.1, math.cos(math.radians(sum(ys) / len(ys)))), "datalim")
        axes.xaxis.set_major_formatter(lambda x, _: f"{(x + 180) % 360 - 180:g}".replace("-", "−"))
        axes.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")
        style.legend(canvas, 4)

    lacking = len(every) - len(located)
    notes = [f"Collections without coordinates: {lacking:,} of {len(every):,}."] if lacking else []
    caption = f"Sampling locations of the genetic baseline for {selection.subject()}."
    return Figure("collections", caption, draw, notes, 4.5)
