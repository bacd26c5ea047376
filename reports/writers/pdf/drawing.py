"""Text, rules and shading at fixed places.

WeasyPrint is slow over an HTML table and clips one that is too wide. A drawing's size is known
beforehand, and its text is still real text in the PDF.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from reports.writers.pdf import fonts

PAGE_WIDTH, PAGE_HEIGHT = 468.0, 648.0
"""Points between the margins of US Letter."""

ENCODING = "cp1252"
STAMPABLE = frozenset(filter(str.isprintable, bytes(range(256)).decode(ENCODING, "ignore")))
"""The letters that `stamp` can write."""


class Run(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    italic: bool = False

    @property
    def top(self) -> float:
        """Where a box of no height must be for its text to stand on the baseline `y`."""
        return self.y - fonts.BASELINE * self.size


@dataclass
class Drawing:
    """Lengths are in points, from the top left."""

    height: float = 0
    runs: list[Run] = field(default_factory=list)
    rules: list[tuple[float, float, float]] = field(default_factory=list)
    """x, y and length."""
    shades: list[tuple[float, float, float, float]] = field(default_factory=list)
    """x, y, width and height."""

    def append(self, other: "Drawing") -> None:
        """Put another drawing below this one."""
        top = self.height
        self.runs += [run._replace(y=run.y + top) for run in other.runs]
        self.rules += [(x, y + top, length) for x, y, length in other.rules]
        self.shades += [(x, y + top, w, h) for x, y, w, h in other.shades]
        self.height += other.height

    def lines_svg(self, width: float) -> bytes:
        """The rules and shading."""
        shades = "".join(
            f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in self.shades
        )
        rules = "".join(f"M{x:.2f} {y:.2f}h{length:.2f}" for x, y, length in self.rules)
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {self.height}">',
            f'<path d="{shades}" fill="#dddddd"/>' if shades else "",
            f'<path d="{rules}" fill="none" stroke="black" stroke-width="0.5"/>' if rules else "",
            "</svg>",
        ]
        return "".join(parts).encode()
