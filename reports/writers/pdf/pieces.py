"""A document's blocks as the pieces that the page template sets, each with its height."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle

from reports.document import Cite, Equation, Heading, Italic, Paragraph, Reference, Subscript
from reports.figure import Figure
from reports.formatting import SYMBOL
from reports.writers.image import write_equation, write_figure
from reports.writers.pdf import captions, fonts
from reports.writers.pdf.assets import Assets
from reports.writers.pdf.drawing import PAGE_WIDTH, STAMPABLE, Drawing, Run

# These mirror templates/reports/pdf/report.css. They only steer where tables and figures go:
# WeasyPrint breaks the pages, so an error here costs some white space and never any text.
LINE = 14.5
AFTER_TEXT = 7
AFTER_EXHIBIT = 16
_HEADINGS = {1: (16, 19, 18), 2: (14, 17, 14), 3: (13, 16, 12), 4: (12, 14.5, 10)}
"""Type size, line height, and padding above and below together."""
_NO_BREAK = "\N{NO-BREAK SPACE}"
_STATISTIC = re.compile(r"\b(?:P [=<]|SE) (?=\d)")


@dataclass(frozen=True)
class Inline:
    kind: str
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Image:
    url: str
    width: float
    height: float


@dataclass(frozen=True)
class Sheet:
    """A `Drawing` as the template needs it."""

    anchor: str
    runs: Sequence[Run]
    """Text to be stamped on the finished page."""
    other_runs: Sequence[Run]
    """Text that WeasyPrint must set."""
    lines_url: str
    width: float
    height: float
    turned: bool = False

    @property
    def inset(self) -> float:
        """Centres a turned sheet across the page."""
        return (PAGE_WIDTH - self.height) / 2


@dataclass(frozen=True)
class Piece:
    kind: str
    height: float
    anchor: str = ""
    text: str = ""
    level: int = 0
    inlines: Sequence[Inline] = ()
    image: Image | None = None
    sheet: Sheet | None = None
    new_page: bool = False


def anchor(label: str) -> str:
    return label.lower().replace(" ", "-")


def heading(block: Heading, name: str, *, new_page: bool = False) -> Piece:
    size, line, padding = _HEADINGS[block.level]
    inlines = [Inline("text", block.text)]
    if block.level == 2:  # STIX has no small capitals of its own.
        runs = re.findall(r"[^\W\d_]|[\W\d_]+", block.text)
        inlines = [Inline("small" if run.islower() else "text", run) for run in runs]
    shown = block.text.upper() if block.level <= 2 else block.text
    height = line * len(fonts.wrap(shown, PAGE_WIDTH / size, face="bold")) + padding
    return Piece("heading", height, name, block.text, block.level, inlines, new_page=new_page)


def with_symbols(text: str) -> list[Inline]:
    """Plain text in which symbols such as S_MSY get their subscripts."""
    kinds = cycle(("text", "italic", "subscript"))
    return [Inline(kind, part) for kind, part in zip(kinds, SYMBOL.split(text), strict=False)]


def _tied(text: str) -> str:
    """Keeps a statistic on the same line as its value."""
    return _STATISTIC.sub(lambda found: found[0].replace(" ", _NO_BREAK), text)


def _spaces_forward(inlines: Sequence[Inline]) -> list[Inline]:
    """WeasyPrint leaves one word alone on a line when only a text's last space overflows it."""
    moved, space = [], ""
    for inline in inlines:
        text = space + inline.text
        moved.append(replace(inline, text=text.rstrip(" ")))
        space = " " * text.endswith(" ")
    return moved


def paragraph(block: Paragraph, labels: dict[str, str]) -> Piece:
    inlines = []
    for part in block.parts:
        match part:
            case Cite(name):
                label = labels[name]
                inlines.append(Inline("cite", label.replace(" ", _NO_BREAK), anchor(label)))
            case Italic(text):
                inlines.append(Inline("italic", text))
            case Subscript(text):
                inlines.append(Inline("subscript", text))
            case _:
                inlines.append(Inline("text", _tied(part)))
    lines = fonts.wrap("".join(inline.text for inline in inlines), PAGE_WIDTH / 12)
    return Piece("paragraph", LINE * len(lines) + AFTER_TEXT, inlines=_spaces_forward(inlines))


def reference(block: Reference) -> Piece:
    lines = fonts.wrap(block.text, (PAGE_WIDTH - 18) / 10, indent=-1.8)
    return Piece("reference", 12 * len(lines) + AFTER_TEXT, text=block.text)


def equation(block: Equation, number: int, assets: Assets) -> Piece:
    svg, width, height = write_equation(block.tex)
    scale = min((PAGE_WIDTH - 64) / width, 1)  # Leaves room for the number.
    image = Image(assets.add(svg), width * scale, height * scale)
    return Piece("equation", image.height + 2 + AFTER_TEXT, text=f"({number})", image=image)


def figure(block: Figure, label: str, room: float, assets: Assets) -> Piece:
    """A figure too tall for `room` is scaled down to fit above its caption."""
    words = Drawing(4)
    words.append(captions.caption(f"{label}.–{block.caption}", PAGE_WIDTH))
    for line in captions.note_lines(block.notes, right=PAGE_WIDTH):
        words.append(line)
    scale = min(max(room - words.height, 72) / (block.height * 72), 1)
    picture = assets.add(write_figure(block, live_text=True))
    image = Image(picture, PAGE_WIDTH * scale, block.height * 72 * scale)
    sheet = _sheet(words, PAGE_WIDTH, False, assets)
    title = f"{label}.–{block.caption}"
    height = image.height + words.height
    return Piece("exhibit", height, anchor(label), title, image=image, sheet=sheet)


def table_page(page: Drawing, width: float, turned: bool, assets: Assets) -> Piece:
    sheet = _sheet(page, width, turned, assets)
    return Piece("exhibit", width if turned else page.height, sheet=sheet)


def _with_subscripts(run: Run) -> Iterator[Run]:
    while "_" in run.text and (found := SYMBOL.search(run.text)):
        before = run.text[: found.start()]
        x = run.x + fonts.width(before) * run.size
        yield run._replace(text=before)
        yield Run(x, run.y, found[1], run.size, italic=True)
        lowered = x + fonts.width(found[1], "italic") * run.size, run.y + 0.15 * run.size
        yield Run(*lowered, found[2], run.size * fonts.SUBSCRIPT)
        run = run._replace(x=x + fonts.width(found[0]) * run.size, text=run.text[found.end() :])
    yield run


def _sheet(drawing: Drawing, width: float, turned: bool, assets: Assets) -> Sheet:
    url = assets.add(drawing.lines_svg(width))
    every = [piece for run in drawing.runs for piece in _with_subscripts(run)]
    runs = [run for run in every if run.text and STAMPABLE.issuperset(run.text)]
    others = [run for run in every if not STAMPABLE.issuperset(run.text)]
    return Sheet(url.removeprefix("asset:"), runs, others, url, width, drawing.height, turned)
