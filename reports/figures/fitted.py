"""What the figures of every model share: the warnings are drawn, to travel with the image."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from reports.figure import Figure
from reports.tables.fitted import Fitted

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def fit_figure(
    fits: Sequence[Fitted],
    name: str,
    caption: str,
    draw: Callable[["Canvas"], None],
    notes: Sequence[str] = (),
    height: float = 3.6,
) -> Figure:
    """A figure of the first fit, in which the others also appear."""
    first, *others = fits
    marks = ["Simulated data."] * first.assessment.stock.simulated
    marks += [f"Fit {each.fit.pk} {each.faults}." for each in fits if each.faults]

    def draw_marked(canvas: "Canvas") -> None:
        draw(canvas)
        if marks:
            canvas.supxlabel(" ".join(marks), fontsize=10, weight="bold")

    warnings = [text for each in others for text in each.warnings]
    return Figure(name, first.caption(caption), draw_marked, first.notes(*warnings, *notes), height)
