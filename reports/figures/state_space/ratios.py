"""This stock's goal beside others', each as multiples of its own S_MSY."""

from typing import TYPE_CHECKING

from fishdb.models import ReferenceGoal
from reports.figure import Figure
from reports.figures import style
from reports.figures.fitted import fit_figure
from reports.figures.state_space import parts
from reports.selection import Selection
from reports.tables.state_space import choices
from reports.tables.state_space.goals import ratio
from reports.tables.state_space.view import view_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def goal_comparison(selection: Selection) -> Figure | None:
    """The goal's bounds as multiples of S_MSY, beside those of other stocks of the species."""
    view = view_of(selection)
    stock = view.assessment.stock
    own = [
        (f"This stock, {goal.name}", lower, ratio(view, goal.upper))
        for goal in choices.goals(selection)
        if (lower := ratio(view, goal.lower))
    ]
    references = () if stock.simulated else ReferenceGoal.objects.filter(species=stock.species_id)
    others = [
        (each.system, each.lower / each.s_msy, each.upper / each.s_msy if each.upper else None)
        for each in references
    ]
    if not own or not others:
        return None
    bars = [*own, *sorted(others, key=lambda bar: bar[1])]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for place, (_, lower, upper) in enumerate(bars):
            colour = style.BLACK if place < len(own) else style.LIGHT
            if upper is None:
                axes.plot(lower, place, ">", color=colour, markersize=6)
            else:
                axes.barh(place, upper - lower, 0.6, lower, color=colour)
        axes.axvline(1, color=style.DARK, linestyle=":", linewidth=0.9)
        axes.set_yticks(range(len(bars)), [bar[0] for bar in bars], fontsize=9)
        axes.set_ylim(len(bars) - 0.3, -0.7)
        axes.set_xlim(0, 1.08 * max(1, *(upper or lower for _, lower, upper in bars)))
        axes.set_xlabel(f"Multiple of {parts.symbol('s_msy')}", parse_math=True)

    caption = (
        f"Escapement goal ranges of {view.subject}, and of other stocks, as multiples of the "
        "escapement at maximum sustained yield."
    )
    notes = [f"This stock's S_MSY is {parts.spelled(view, 's_msy')}."]
    notes += ["An arrowhead is a goal with no upper bound."] * any(b[2] is None for b in bars)
    height = min(0.9 + 0.2 * len(bars), 8)
    return fit_figure([view], "goal-comparison", caption, draw, notes, height)
