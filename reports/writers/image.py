"""Figures and equations as SVG or PNG. The same figure always gives the same bytes."""

import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

from reports.figure import Figure
from reports.figures import style

WIDTH = 6.5
"""Inches between a page's margins."""

_NO_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "png": {"Software": None},
}
_NEEDS_OUTLINES = re.compile(r"[\u0300-\u036f\u20d0-\u20ff]|STIXSize|STIXNonUni")
"""A formula's accents and large symbols come out wrong as live text."""
_LOCK = threading.RLock()


@contextmanager
def _house_style(overrides: dict[str, Any]) -> Iterator[None]:
    import matplotlib.style
    from matplotlib.rcsetup import cycler

    settings = {
        **style.SETTINGS,
        "axes.prop_cycle": cycler(color=[style.BLACK, style.GREY, style.LIGHT])
        * cycler(linestyle=style.LINE_STYLES),
        **overrides,
    }
    # Matplotlib's settings belong to the whole process, so threads must take turns.
    with _LOCK, matplotlib.style.context(["default", settings]):
        yield


def write_figure(
    figure: Figure, format: Literal["svg", "png"] = "svg", *, live_text: bool = False
) -> bytes:
    """Letters in an SVG are outlines, unless `live_text` says that its reader has our font."""
    import matplotlib.figure

    out = io.BytesIO()
    with _house_style({"svg.fonttype": "none" if live_text else "path"}):
        canvas = matplotlib.figure.Figure(figsize=(WIDTH, figure.height))
        figure.draw(canvas)
        canvas.savefig(out, format=format, dpi=200, metadata=_NO_METADATA[format])
    if live_text and format == "svg" and _NEEDS_OUTLINES.search(out.getvalue().decode()):
        return write_figure(figure)
    return out.getvalue()


def write_equation(tex: str, size: float = 12) -> tuple[bytes, float, float]:
    """The SVG, then its width and height in points."""
    import matplotlib.figure
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    out, margin = io.BytesIO(), 2
    with _house_style({"figure.constrained_layout.use": False}):
        font = FontProperties(size=size)
        box = MathTextParser("path").parse(f"${tex}$", dpi=72, prop=font)
        width, height = float(box.width) + 2 * margin, float(box.height) + 2 * margin
        canvas = matplotlib.figure.Figure(figsize=(width / 72, height / 72))
        x, y = margin / width, (box.depth + margin) / height
        canvas.text(x, y, f"${tex}$", fontproperties=font, parse_math=True)
        canvas.savefig(out, format="svg", transparent=True, metadata=_NO_METADATA["svg"])
    return out.getvalue(), width, height
