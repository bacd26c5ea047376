"""A table or a figure as a page shows it, with its downloads."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.safestring import SafeString

from fishdb.errors import FishdbError
from reports.figure import Figure
from reports.figures import build_figure
from reports.pages.parameters import parameters_of
from reports.pages.screen import PIXELS_AN_INCH, SCREENS
from reports.selection import Selection
from reports.tables import build_table
from reports.writers.html import result_html


@dataclass(frozen=True)
class Drawing:
    """A figure for one width of screen. With its size the page does not jump as it arrives."""

    address: str
    least_pixels: int
    width: int
    height: int


@dataclass(frozen=True)
class Panel:
    """`problem` stands in for a table or figure that cannot be made."""

    name: str
    downloads: dict[str, str]
    html: SafeString | None = None
    figure: Figure | None = None
    drawings: Sequence[Drawing] = ()
    problem: str = ""


def downloads_of(route: str, name: str, selection: Selection, *formats: str) -> dict[str, str]:
    query = urlencode(parameters_of(selection))
    return {each: f"{reverse(route, args=[name, each])}?{query}" for each in formats}


def table_panel(name: str, selection: Selection) -> Panel | None:
    """None if the table has no rows."""
    try:
        result = build_table(name, selection)
    except FishdbError as error:
        return Panel(name, {}, problem=str(error))
    downloads = downloads_of("table", name, selection, "csv", "xlsx")
    return Panel(name, downloads, result_html(result, linked=True)) if result.tidy.rows else None


def figure_panel(name: str, selection: Selection) -> Panel | None:
    """The image is drawn when the browser asks for it, so the page itself is quick."""
    try:
        figure = build_figure(name, selection)
    except FishdbError:
        return None
    if figure is None:
        return None
    downloads = downloads_of("figure", name, selection, "svg", "png")
    query = urlencode(parameters_of(selection))
    drawings = [
        Drawing(
            f"{reverse('screen_figure', args=[name, size])}?{query}",
            screen.least_pixels,
            round(screen.inches * PIXELS_AN_INCH),
            round(figure.height * PIXELS_AN_INCH),
        )
        for size, screen in SCREENS.items()
    ]
    return Panel(name, downloads, figure=figure, drawings=drawings)


def panels(selection: Selection, *names: str) -> list[Panel]:
    """Tables by name, and figures as "figure:NAME", leaving out those with nothing to show."""
    made = (
        figure_panel(name.removeprefix("figure:"), selection)
        if name.startswith("figure:")
        else table_panel(name, selection)
        for name in names
    )
    return [panel for panel in made if panel]
