"""Stock composition through the season, as in FDS 13-64's Figures 3-26."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import ceil
from typing import TYPE_CHECKING

from fishdb.errors import FishdbError
from reports.figure import Figure
from reports.figures import style
from reports.figures.fitted import fit_figure
from reports.formatting import show, year_span
from reports.selection import Selection, stock_name
from reports.table import DAY
from reports.tables.genetics.seasonal_curves import global_notes
from reports.tables.genetics.seasonal_fit import Entry, SeasonalFit, seasonal_fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

COLUMNS, ROWS_A_PAGE, ROW_HEIGHT = 4, 6, 1.12
TRENDS = (
    "Lines are each season's mean curves. Beyond the strata sampled they rest on the other "
    "seasons, and are not estimates."
)


def season_axis(axes: "Axes", view: SeasonalFit, most: int = 3) -> None:
    """Days as the fit numbers them, marked at the start of months, or finer in a short season."""
    first, last = view.about["calendar"][0][1], view.about["calendar"][-1][2]
    days = range(first, last + 1)
    for marked in ((1,), (1, 15), (1, 8, 15, 22), range(32)):
        ticks = [day for day in days if view.date(day).day in marked]
        if len(ticks) > most // 2:
            break
    ticks = ticks[:: ceil(len(ticks) / most)]
    axes.set_xticks(ticks, [show(view.date(day), DAY) for day in ticks])
    axes.set_xlim(first - 1, last + 1)


def small_panel(axes: "Axes", view: SeasonalFit, title: str) -> None:
    season_axis(axes, view)
    axes.set_title(title, fontsize=8, pad=2)
    axes.tick_params(labelsize=7.5, length=2, pad=2)


def middle(stratum: Entry) -> float:
    return float(stratum["start"] + stratum["end"]) / 2


def _column(rows: Iterable[Sequence[float]], group: int) -> list[float]:
    return [row[group] for row in rows]


def _shares_panel(canvas: "Canvas", view: SeasonalFit, title: str, *place: int) -> "Axes":
    axes = canvas.add_subplot(*place)
    small_panel(axes, view, title)
    axes.set(ylim=(-0.04, 1.04), yticks=[0, 0.5, 1])
    axes.tick_params(labelleft=(place[2] - 1) % place[1] == 0)
    return axes


def _trends(axes: "Axes", view: SeasonalFit, season: Entry) -> None:
    for place, line in enumerate(style.lines(len(view.groups))):
        trend = _column(season["trend"], place)
        axes.plot(season["days"], trend, label=view.groups[place], linewidth=1, **line)


def seasonal_curve(selection: Selection) -> Figure:
    """The global mean stock composition through the season, with 90% intervals."""
    view = seasonal_fit(selection)
    curve = view.summary["global"]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_subplot()
        for place, line in enumerate(style.lines(len(view.groups))):
            mean, lower, upper = (_column(curve[key], place) for key in ("mean", "lower", "upper"))
            axes.fill_between(curve["days"], lower, upper, color=style.GREY, alpha=0.3, linewidth=0)
            axes.plot(curve["days"], mean, label=view.groups[place], **line)
        axes.axhline(0.5, color=style.LIGHT, linewidth=0.6, zorder=0)
        season_axis(axes, view, 8)
        axes.set(ylim=(0, 1.01), ylabel="Proportion")
        style.legend(canvas, min(len(view.groups), 4))

    caption = (
        "Global mean proportions (lines) and 90% credibility intervals (shaded) through the season "
        f"for {view.whole_subject}."
    )
    return fit_figure([view], "seasonal-curve", caption, draw, global_notes(view))


def seasonal_trends(selection: Selection) -> Figure | None:
    """Every fishery's years at a glance: the curve of each reporting group."""
    view = seasonal_fit(selection)
    rows = ceil(len(view.seasons) / COLUMNS)

    def draw(canvas: "Canvas") -> None:
        for place, season in enumerate(view.seasons, 1):
            title = f"{season['fishery']} {season['year']}"
            axes = _shares_panel(canvas, view, title, rows, COLUMNS, place)
            _trends(axes, view, season)
            marks = [middle(each) for each in view.sampled(season)]
            axes.plot(marks, [0.5] * len(marks), "|", color=style.GREY, markersize=3)
        canvas.supylabel("Proportion", fontsize=10)
        style.legend(canvas, min(len(view.groups), 4))

    caption = f"Trends in stock composition by fishery and year for {view.subject}."
    notes = [TRENDS, "Ticks at 50% mark the strata sampled."]
    height = 0.7 + ROW_HEIGHT * rows
    return fit_figure([view], "seasonal-trends", caption, draw, notes, height) if rows else None


def panel_pages(selection: Selection) -> list[Figure]:
    """Every sampled season, as many to a page as fit, and each page of one fishery."""
    view = seasonal_fit(selection)
    most = max(ROWS_A_PAGE // ceil((len(view.groups) + 1) / COLUMNS), 1)
    pages: list[list[Entry]] = []
    for _, found in groupby(view.seasons, lambda each: each["fishery"]):
        seasons = list(found)
        size = ceil(len(seasons) / ceil(len(seasons) / most))
        pages += [seasons[start : start + size] for start in range(0, len(seasons), size)]
    return [_page(view, each, number, len(pages)) for number, each in enumerate(pages, 1)]


def _page(view: SeasonalFit, seasons: list[Entry], number: int, pages: int) -> Figure:
    columns = min(len(view.groups) + 1, COLUMNS)
    depth = ceil((len(view.groups) + 1) / columns)
    grid = len(seasons) * depth, columns

    def draw(canvas: "Canvas") -> None:
        for row, season in enumerate(seasons):
            first, strata = row * depth * columns + 1, view.sampled(season)
            _trends(_shares_panel(canvas, view, str(season["year"]), *grid, first), view, season)
            for place, group in enumerate(view.groups):
                axes = _shares_panel(canvas, view, group, *grid, first + 1 + place)
                found = [view.proportions[each["mixture"]][place] for each in strata]
                days = [middle(each) for each in strata]
                mean, lower, upper = ([e[key] for e in found] for key in ("mean", "q05", "q95"))
                axes.vlines(days, lower, upper, color=style.BLACK, linewidth=0.7)
                axes.plot(days, mean, "o", color=style.BLACK, markersize=2.2)
        canvas.supylabel("Proportion", fontsize=10)
        style.legend(canvas, min(len(view.groups), 4))

    caption = (
        "Trends in stock composition (left), and estimates (points) with 90% credibility intervals "
        f"(bars) by reporting group, for {stock_name(view.assessment.stock)}: "
        f"{seasons[0]['fishery']}, {year_span(each['year'] for each in seasons)}."
    )
    notes = [f"{TRENDS} Strata without samples have no point. Sheet {number} of {pages}."]
    name = "seasonal-panels" + f"-{number}" * (number > 1)
    return fit_figure([view], name, caption, draw, notes, 0.7 + ROW_HEIGHT * grid[0])


def seasonal_panels(selection: Selection) -> Figure | None:
    """Each stratum's estimates and intervals, a row a year. Choose a sheet with --set sheet=N."""
    pages = {str(number): page for number, page in enumerate(panel_pages(selection), 1)}
    chosen = selection.choices.get("sheet", "1")
    if pages and chosen not in pages:
        raise FishdbError(f'There is no sheet "{chosen}". Choose from 1 to {len(pages)}.')
    return pages.get(chosen)
