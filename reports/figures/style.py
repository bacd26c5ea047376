"""The house style for figures: black and grey, told apart by line style, boxed, with no grid."""

import datetime
import math
from collections.abc import Mapping, Sequence
from itertools import cycle, islice
from typing import TYPE_CHECKING, Any

from reports.formatting import show
from reports.table import COUNT, DAY

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure as Canvas

BLACK, DARK, GREY, LIGHT, PALE = "#000000", "#555555", "#888888", "#bbbbbb", "#e2e2e2"
GREYS = (DARK, LIGHT, GREY, PALE, BLACK)
"""Fills, ordered so that neighbours in a stack stand apart."""
LINE_STYLES = ("-", "--", ":", "-.")
_CLEAR = 10
"""Points between the middles of two short labels that do not touch."""

SETTINGS: dict[str, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 10,
    "mathtext.fontset": "stix",
    "text.parse_math": False,  # Labels hold users' names. Pass parse_math=True for a formula.
    "axes.formatter.useoffset": False,
    "axes.grid": False,
    "axes.linewidth": 0.6,
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "hatch.linewidth": 0.5,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "svg.hashsalt": "fishdb",  # Otherwise element ids are random.
}


def lines(count: int) -> list[dict[str, Any]]:
    """Keyword arguments for `count` lines. The first twelve can be told apart in black and grey."""
    styles = [
        {"color": colour, "linestyle": style}
        for colour in (BLACK, GREY, LIGHT)
        for style in LINE_STYLES
    ]
    return list(islice(cycle(styles), count))


def fills(count: int) -> list[dict[str, Any]]:
    """Keyword arguments for `count` sets of bars. Hatching takes over when the greys run out."""
    styles = [
        {"color": colour, "hatch": hatch, "edgecolor": BLACK, "linewidth": 0.4}
        for hatch in (None, "////", "....")
        for colour in GREYS[:4]
    ]
    return list(islice(cycle(styles), count))


def legend(canvas: "Canvas", columns: int, least: int = 2) -> None:
    """One key above all the panels, if there are at `least` so many things to name."""
    keys: dict[str, Any] = {}
    for axes in canvas.axes:
        handles, labels = axes.get_legend_handles_labels()
        keys.update(zip(labels, handles, strict=True))
    if len(keys) >= least:
        place_key(canvas, keys, columns)


def place_key(canvas: "Canvas", keys: Mapping[str, Any], columns: int) -> None:
    """In fewer columns, if those are wider than the figure."""
    for across in range(columns, 0, -1):
        key = canvas.legend([*keys.values()], [*keys], loc="outside upper center", ncols=across)
        if across == 1 or key.get_window_extent().width <= canvas.bbox.width:
            return
        key.remove()


def label_points(axes: "Axes", names: Sequence[str], points: Sequence[tuple[float, float]]) -> None:
    """Short names, each at the clearest corner of its point. Set the axes' limits first."""
    inches = axes.transData + axes.figure.dpi_scale_trans.inverted()
    places = [tuple(72 * inches.transform(point)) for point in points]
    taken = list(places)
    for name, point, (x, y) in zip(names, points, places, strict=True):
        corners = {(dx, dy): (x + dx, y + dy) for dy in (5, -6) for dx in (6, -6)}
        others = [each for each in taken if each != (x, y)]
        clearance = {
            offset: min([_CLEAR, *(math.dist(spot, other) for other in others)])
            for offset, spot in corners.items()
        }
        offset = max(clearance, key=clearance.__getitem__)
        taken.append(corners[offset])
        axes.annotate(
            name, point, offset, textcoords="offset points", ha="center", va="center", fontsize=7.5
        )


def thousands_axis(axis: "Axis") -> None:
    """Whole numbers with thousands commas, as in `thousands_axis(axes.yaxis)`."""
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axis.set_major_formatter(lambda value, _: show(value, COUNT, true_minus=True))


def year_axis(axis: "Axis") -> None:
    """Whole years, however few there are."""
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axis.set_major_formatter("{x:.0f}")


def day_axis(axis: "Axis") -> None:
    """Dates as "26 Jul". To overlay seasons, plot each against `common_day`."""
    from matplotlib.dates import DAILY, AutoDateLocator, num2date

    locator = AutoDateLocator(minticks=4, maxticks=10)
    locator.intervald[DAILY] = [1, 2, 7, 14]
    axis.set_major_locator(locator)
    axis.set_major_formatter(lambda value, _: show(num2date(value).date(), DAY))


def common_day(date: datetime.date) -> datetime.date:
    """The same day in one fixed leap year."""
    return date.replace(year=2000)


def calendar_day(month: int, day: int) -> datetime.date:
    """A month and day in that same year."""
    return common_day(datetime.date.min).replace(month=month, day=day)
