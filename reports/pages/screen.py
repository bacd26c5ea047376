"""Figures as the site shows them: in colour, and drawn for the width of the screen.

Downloads and reports keep the black and grey of the house style.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

from reports.figure import Figure
from reports.figures import style
from reports.writers.image import write_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Screen:
    inches: float
    least_pixels: int
    """The narrowest window that gets this drawing."""


SCREENS = {"wide": Screen(10.5, 960), "medium": Screen(7, 560), "narrow": Screen(4.8, 0)}
PIXELS_AN_INCH = 108
FONT = "DejaVu Sans"
"""Matplotlib lays text out in this, which is wider than the font that the browser will use."""
INK, QUIET, RULE = "#1a2a31", "#55666f", "#a9b7bd"
COLOURS = {
    style.BLACK: "#10394a",
    style.DARK: "#3a8bad",
    style.GREY: "#e57a5a",
    style.LIGHT: "#a3cfe0",
    style.PALE: "#d9ebe6",
}
HATCHED = COLOURS | {style.DARK: "#e9b949", style.LIGHT: "#b9a3d3"}
"""Hatching alone is lost on a dark fill."""
SERIES = ("#1f6f92", "#e0673f", "#3b9469", "#8a62b3", "#c29113", "#10394a", "#c4527f")
SETTINGS: dict[Any, Any] = {
    "font.family": FONT,
    "font.size": 9,
    "mathtext.fontset": "dejavusans",
    "text.color": INK,
    "axes.edgecolor": RULE,
    "axes.labelcolor": QUIET,
    "axes.spines.top": False,
    "axes.spines.right": False,
    **{f"{axis}tick.color": RULE for axis in "xy"},
    **{f"{axis}tick.labelcolor": QUIET for axis in "xy"},
}


def _coloured(colour: Any, palette: Mapping[str, str] = COLOURS) -> Any:
    """Greys outside the house style become blues of about the same lightness."""
    from matplotlib.colors import to_hex, to_rgba

    red, green, blue, alpha = to_rgba(colour)
    if to_hex(colour) in palette:
        return to_rgba(palette[to_hex(colour)], alpha)
    return (red**1.9, green**0.85, blue**0.6, alpha) if red == green == blue else colour


def _colour_series(canvas: "Canvas") -> None:
    """Give a colour each to lines that print tells apart only by their dashes."""
    if len(canvas.axes) != 1:
        return
    lines = [line for line in canvas.axes[0].lines if line.get_label() in _keys(canvas)]
    looks = [{"color": line.get_color(), "linestyle": line.get_linestyle()} for line in lines]
    if len(lines) > 1 and looks == style.lines(len(lines)):
        for line, colour in zip(lines, cycle(SERIES)):
            line.set_color(colour)
            _keys(canvas)[line.get_label()].set_color(colour)


def _keys(canvas: "Canvas") -> dict[Any, Any]:
    return {
        text.get_text(): handle
        for legend in canvas.legends
        for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)
    }


def _recolour(canvas: "Canvas") -> None:
    from matplotlib.collections import Collection
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    for artist in canvas.findobj():
        if isinstance(artist, Line2D):
            artist.set_color(_coloured(artist.get_color()))
        elif isinstance(artist, Patch):
            palette = HATCHED if artist.get_hatch() else COLOURS
            artist.set_facecolor(_coloured(artist.get_facecolor(), palette))
            artist.set_edgecolor(_coloured(artist.get_edgecolor()))
        elif isinstance(artist, Collection) and artist.get_array() is None:
            artist.set_facecolor([*map(_coloured, artist.get_facecolor())])
            artist.set_edgecolor([*map(_coloured, artist.get_edgecolor())])


def screen_svg(figure: Figure, screen: Screen) -> bytes:
    def draw(canvas: "Canvas") -> None:
        import matplotlib

        matplotlib.rcParams.update(SETTINGS)  # The writer puts them back.
        canvas.set_figwidth(screen.inches)
        figure.draw(canvas)
        _colour_series(canvas)
        _recolour(canvas)

    svg = write_figure(replace(figure, draw=draw), live_text=True)
    return svg.replace(f"'{FONT}'".encode(), b"system-ui, sans-serif")
