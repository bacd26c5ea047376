"""Text, rules and shading at fixed places, written as SVG whose text stays text in the PDF.

WeasyPrint spends about a millisecond on each cell of an HTML table, and clips one that is too
wide. A drawing costs that much for each row, and its size is known beforehand.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape

from reports.writers.pdf import fonts

PAGE_WIDTH, PAGE_HEIGHT = 468.0, 648.0
"""Points between the margins of US Letter."""

_EXACTLY_MEASURED = re.compile(r"[ -~–−]*")


class Run(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    italic: bool = False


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

    def svg(self, width: float, *, turned: bool = False) -> bytes:
        """A turned drawing reads up the page, and is centred across it."""
        if turned:
            size = (PAGE_WIDTH, width)
            place = f"translate({(PAGE_WIDTH - self.height) / 2:.2f} {width}) rotate(-90)"
        else:
            size, place = (width, self.height), "translate(0 0)"
        shades = "".join(
            f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in self.shades
        )
        rules = "".join(f"M{x:.2f} {y:.2f}h{length:.2f}" for x, y, length in self.rules)
        parts = [
            '<svg xmlns="http://www.w3.org/2000/svg" '
            f'width="{size[0]}pt" height="{size[1]}pt" viewBox="0 0 {size[0]} {size[1]}">',
            f'<g transform="{place}" font-family="STIXGeneral">',
            f'<path d="{shades}" fill="#dddddd"/>' if shades else "",
            f'<path d="{rules}" fill="none" stroke="black" stroke-width="0.5"/>' if rules else "",
        ]
        for run in self._joined_runs():
            slant = ' font-style="italic"' if run.italic else ""
            parts.append(
                f'<text x="{run.x:.2f}" y="{run.y:.2f}" font-size="{run.size}"{slant} '
                f'xml:space="preserve">{escape(run.text)}</text>'
            )
        return "".join([*parts, "</g></svg>"]).encode()

    def _joined_runs(self) -> Iterator[Run]:
        """Join neighbours that lie a whole number of spaces apart, as a row's numbers do."""
        runs = [run for run in self.runs if run.text]
        if not runs:
            return
        first = last = runs[0]
        text = first.text
        for run in runs[1:]:
            spaces = ((run.x - last.x) / last.size - fonts.width(last.text)) / fonts.SPACE
            if (
                (run.y, run.size, run.italic) == (last.y, last.size, False)
                and not last.italic
                and round(spaces) > 0
                and abs(spaces - round(spaces)) < 0.01
                and _EXACTLY_MEASURED.fullmatch(last.text + run.text)
            ):
                text += " " * round(spaces) + run.text
            else:
                yield first._replace(text=text)
                first, text = run, run.text
            last = run
        yield first._replace(text=text)
