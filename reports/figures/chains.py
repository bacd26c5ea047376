"""The chains of one quantity, as the trace figures of every model draw them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from reports.formatting import show
from reports.table import COUNT
from reports.tables.fitted import R_HAT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.stats.draws import Variable

TRACED_DRAWS = 500
"""A chain is thinned to about this many, beyond which a page shows nothing more."""
SHADES = "Each shade is a chain, thinned for drawing if long. ESS is the effective sample size."


def draw_chains(axes: "Axes", stored: Mapping[str, "Variable"], row: Mapping[str, Any]) -> Any:
    """Draw the quantity that a summary row describes, and return its draws by chain."""
    import numpy as np

    variable = stored[row["variable"]]
    labels = zip(variable.coordinates.values(), row["labels"], strict=True)
    cell: Any = (..., *(axis.index(each) for axis, each in labels))
    chains = variable.values[cell]
    kept = np.arange(0, chains.shape[1], max(chains.shape[1] // TRACED_DRAWS, 1))
    for chain, grey in zip(chains, np.linspace(0, 0.7, len(chains)), strict=True):
        axes.plot(kept + 1, chain[kept], "-", color=str(grey), linewidth=0.35)
    axes.margins(x=0)
    return chains


def checks(row: Mapping[str, Any]) -> str:
    return f"R-hat {show(row['r_hat'], R_HAT.format)}, ESS {show(row['ess'], COUNT)}"
