"""How a season's projection has moved."""

from typing import TYPE_CHECKING, Any

from reports.figure import Figure
from reports.figures import style
from reports.figures.history import gaps
from reports.selection import Selection
from reports.tables.projection import history_of, outlook_of, projector_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def projection(selection: Selection) -> Figure | None:
    """Each day's projected escapement and its 80% interval, over the count so far."""
    latest = outlook_of(selection)
    if latest is None or latest.median is None:
        return None

    def draw(canvas: "Canvas") -> None:
        axes, days = canvas.subplots(), history_of(selection)
        dates: Any = [style.common_day(day.date) for day in days]
        ends = gaps(day.lower for day in days), gaps(day.upper for day in days)
        axes.fill_between(dates, *ends, color=style.PALE, label="80% interval")
        medians = gaps(day.median for day in days)
        axes.plot(dates, medians, "--o", markevery=[-1], color=style.BLACK, label="Projection")
        counts = gaps(day.counted for day in days)
        axes.plot(dates, counts, color=style.BLACK, linewidth=2, label="Count so far")
        if goal := projector_of(selection).goal:
            bounds = [bound for bound in (goal.lower, goal.upper) if bound]
            across = axes.get_yaxis_transform()
            axes.hlines(bounds, 0, 1, style.DARK, ":", label="Goal", transform=across)
            axes.update_datalim([(0, bound) for bound in bounds], updatex=False)
        axes.margins(x=0.02)
        axes.set(ylabel="Fish", ylim=(0, None))
        style.thousands_axis(axes.yaxis)
        style.day_axis(axes.xaxis)
        style.legend(canvas, 4)

    caption = (
        f"Final escapement of {selection.subject([latest.date.year])}, as projected on each day."
    )
    return Figure("projection", caption, draw, height=3.0)
