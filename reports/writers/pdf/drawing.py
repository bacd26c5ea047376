"""Text, rules and shading at fixed places. The text stays real text in the PDF.

WeasyPrint spends about a millisecond on each cell of an HTML table, and clips one that is too
wide. A drawing costs that much for each row, and its size is known beforehand.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.html import format_html_join
from django.utils.safestring import SafeString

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

    def text_html(self) -> SafeString:
        """The text, as boxes of no height. It is not in the SVG, which is set letter by letter."""
        return format_html_join(
            "",
            '<div style="left:{}pt;top:{}pt;font-size:{}pt{}">{}</div>',
            (
                (
                    f"{run.x:.2f}",
                    f"{run.y - fonts.BASELINE * run.size:.2f}",
                    run.size,
                    ";font-style:italic" if run.italic else "",
                    run.text,
                )
                for run in self._joined_runs()
            ),
        )

    def _joined_runs(self) -> list[Run]:
        """Join neighbours that lie a whole number of spaces apart, as a row's numbers do."""
        joined: list[Run] = []
        last = None
        for run in (run for run in self.runs if run.text):
            if last and (blanks := _blanks(last, run)):
                joined[-1] = joined[-1]._replace(text=joined[-1].text + blanks + run.text)
            else:
                joined.append(run)
            last = run
        return joined


def _blanks(last: Run, run: Run) -> str:
    """The spaces that lead exactly from one run to the next, if any number of them does."""
    if (run.y, run.size) != (last.y, last.size) or run.italic or last.italic:
        return ""
    if not _EXACTLY_MEASURED.fullmatch(last.text + run.text):
        return ""
    spaces = ((run.x - last.x) / run.size - fonts.width(last.text)) / fonts.SPACE
    return " " * round(spaces) if abs(spaces - round(spaces)) < 0.001 else ""
