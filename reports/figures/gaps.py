"""A season's counts, with what each method puts in its gaps."""

from typing import TYPE_CHECKING, Any

import numpy as np

from assessment.uncounted.seasons import date_of
from fishdb.errors import FishdbError
from reports.figure import Figure
from reports.figures import style
from reports.selection import Selection
from reports.tables.gaps import method_name, review_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

LOOKS: dict[str, dict[str, Any]] = {
    "interpolation": {"color": style.BLACK, "linestyle": "-", "marker": "o"},
    "run_timing": {"color": style.BLACK, "linestyle": "--", "marker": "s"},
    "regression": {"color": style.DARK, "linestyle": ":", "marker": "^"},
    "recent_mean": {"color": style.GREY, "linestyle": "-.", "marker": "x"},
}
"""A foot survey has no days to be drawn on."""


def gap_estimates(selection: Selection) -> Figure | None:
    """A season's daily counts, and each method's estimates for its gaps."""
    try:
        review = review_of(selection)
    except FishdbError:
        if selection.years or selection.choices:
            raise
        return None
    season, year = review.record.season, review.year
    seen = np.zeros(len(season.fish)) if season.seen is None else season.seen

    def draw(canvas: "Canvas") -> None:
        axes, days = canvas.subplots(), range(season.first, season.last + 1)
        dates: Any = [date_of(year, day) for day in days]
        counted = (np.nan_to_num(season.fish) + seen)[days.start : days.stop]
        axes.bar(dates, counted, 1, color=style.LIGHT, label="Counted")
        for opening in (each for each in review.openings if each.dates):
            dates = opening.dates
            left, right = axes.convert_xunits(dates[0]), axes.convert_xunits(dates[-1])
            axes.axvspan(left - 0.5, right + 0.5, color="#f0f0f0", zorder=0, label="Gap")
            for method, each in review.offers[opening.gap].estimates.items():
                if method in LOOKS:
                    fish = each.daily + seen[list(opening.gap.days)]
                    marks: dict[str, Any] = {"markevery": max(len(dates) // 5, 1), "markersize": 3}
                    axes.plot(dates, fish, label=method_name(method), **marks, **LOOKS[method])
        axes.set_ylabel("Fish a day")
        axes.margins(x=0.01)
        style.thousands_axis(axes.yaxis)
        style.day_axis(axes.xaxis)
        style.legend(canvas, 3)

    subject = selection.subject([year])
    caption = f"Daily counts at {review.site.name} and estimates for its gaps, for {subject}."
    return Figure("gap-estimates", caption, draw, height=3.2)
