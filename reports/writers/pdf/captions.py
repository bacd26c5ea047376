"""The words around a table or figure: its caption, its notes and "-continued-"."""

from collections.abc import Sequence

from reports.writers.pdf import fonts
from reports.writers.pdf.drawing import Drawing, Run

_CAPTION, _NOTE, _CONTINUED = 11, 9, 10
_INDENT = 14.4


def caption(text: str, width: float) -> Drawing:
    drawing = Drawing()
    for number, line in enumerate(fonts.wrap(text, width / _CAPTION, _INDENT / _CAPTION)):
        drawing.runs.append(Run(0 if number else _INDENT, drawing.height + 10, line, _CAPTION))
        drawing.height += 13
    drawing.height += 4
    return drawing


def continued(width: float) -> Drawing:
    text = "-continued-"
    return Drawing(14, [Run((width - fonts.width(text) * _CONTINUED) / 2, 10, text, _CONTINUED)])


def note_lines(
    notes: Sequence[str],
    source: str = "",
    footnotes: Sequence[tuple[str, str]] = (),
    *,
    left: float = 0,
    right: float,
) -> list[Drawing]:
    """A drawing for each line, so that very long notes can run on to another page."""
    entries = [(Run(left, 9, "Source:", _NOTE, italic=True), source)] if source else []
    if notes:
        entries.append((Run(left, 9, "Note:", _NOTE, italic=True), " ".join(notes)))
    entries += [(Run(left, 6.3, letter, 6.5), text) for letter, text in footnotes]
    lines, hang = [], 9
    for lead, text in entries:
        start = max(fonts.width(lead.text, "italic") * lead.size + 3, hang)
        wrapped = fonts.wrap(text, (right - left - hang) / _NOTE, (start - hang) / _NOTE)
        lines.append(Drawing(11.5, [lead, Run(left + start, 9, wrapped[0], _NOTE)]))
        lines += [Drawing(11.5, [Run(left + hang, 9, line, _NOTE)]) for line in wrapped[1:]]
    return lines
