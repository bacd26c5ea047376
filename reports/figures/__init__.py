"""Every figure, each defined once, by the name that `fishdb figure` knows it by.

One with nothing to show is None.
"""

from collections.abc import Callable

from fishdb.errors import FishdbError
from reports.figure import Figure
from reports.figures import gaps, genetics, history, projection, seasons, state_space, trends
from reports.selection import Selection

FIGURES: dict[str, Callable[[Selection], Figure | None]] = {
    "escapement": history.escapement,
    "harvest": history.harvest,
    "run-timing": seasons.run_timing,
    "daily-counts": seasons.daily_counts,
    "gap-estimates": gaps.gap_estimates,
    "cumulative": trends.cumulative,
    "projection": projection.projection,
    "age-trend": trends.age_trend,
    "length-trend": trends.length_trend,
    "query": trends.query,
    **state_space.FIGURES,
    **genetics.FIGURES,
}
DATED = ("daily-counts", "projection")


def describe(name: str) -> str:
    """What a figure shows, in a line."""
    return (FIGURES[name].__doc__ or "").partition("\n")[0]


def build_figure(name: str, selection: Selection) -> Figure | None:
    if name not in FIGURES:
        raise FishdbError(f'There is no figure "{name}". The figures are: {", ".join(FIGURES)}.')
    selection.check_date(name, DATED)
    return FIGURES[name](selection)
