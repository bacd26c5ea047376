"""Writes the text of tables straight onto the pages that WeasyPrint has laid out.

WeasyPrint takes a millisecond or two over each positioned box, and a report has tens of thousands
of cells whose places we already know. Text beyond the PDF's standard Western encoding is left to
WeasyPrint, which can shape it and find a font for it.
"""

import io
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from reports.writers.pdf import fonts
from reports.writers.pdf.drawing import ENCODING, STAMPABLE
from reports.writers.pdf.pieces import Sheet

_POINTS_PER_PIXEL = 0.75
_FACES = {False: "regular", True: "italic"}
_SERIF, _NONSYMBOLIC, _ITALIC = 2, 32, 64


def stamp(pdf: Any, pages: Sequence[Any], sheets: Iterable[Sheet]) -> None:
    """`pdf` is the pydyf file made of WeasyPrint's `pages`, in which each sheet has an anchor."""
    import pydyf

    def add(item: Any) -> bytes:
        pdf.add_object(item)
        return item.reference

    def follow(item: Any) -> Any:
        return pdf.objects[int(item.split()[0])] if isinstance(item, bytes) else item

    by_anchor = {sheet.anchor: sheet for sheet in sheets}
    if not by_anchor:
        return
    embedded = {}
    for italic, face in _FACES.items():
        file = _font_file(face)
        stream = add(pydyf.Stream([file], {"Length1": len(file)}, compress=True))
        descriptor = add(pydyf.Dictionary({**_descriptor(italic), "FontFile2": stream}))
        embedded[face] = add(pydyf.Dictionary({**_font(face), "FontDescriptor": descriptor}))
    # WeasyPrint leaves its own coordinates in force, so its drawing is wrapped in save and restore.
    save = add(pydyf.Stream([b"q"]))
    for page, reference in zip(pages, pdf.page_references, strict=True):
        commands = [
            _commands(by_anchor[name], x * _POINTS_PER_PIXEL, (page.height - y) * _POINTS_PER_PIXEL)
            for name, (x, y, *_) in page.anchors.items()
            if name in by_anchor
        ]
        if commands:
            entry = follow(reference)
            text = add(pydyf.Stream([b"Q", *commands], compress=True))
            entry["Contents"] = pydyf.Array([save, entry["Contents"], text])
            follow(follow(entry["Resources"])["Font"]).update(embedded)


def _commands(sheet: Sheet, left: float, top: float) -> bytes:
    if sheet.turned:
        place = f"0 1 -1 0 {left + sheet.inset:.2f} {top - sheet.width:.2f}"
    else:
        place = f"1 0 0 1 {left:.2f} {top:.2f}"
    commands, font = [f"q {place} cm BT"], ""
    for run in sheet.runs:
        if (wanted := f"/{_FACES[run.italic]} {run.size:.2f} Tf") != font:
            commands.append(font := wanted)
        commands.append(
            f"1 0 0 1 {run.x:.2f} {-run.y:.2f} Tm <{run.text.encode(ENCODING).hex()}> Tj"
        )
    return "\n".join([*commands, "ET Q"]).encode()


@cache
def _font_file(face: str) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    options = subset.Options()
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB"]
    subsetter, out = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(text="".join(STAMPABLE))
    with TTFont(fonts.path(face), recalcBBoxes=False, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.save(out)
    return out.getvalue()


def _name(face: str) -> str:
    """Six capitals and a plus sign mark a font as a subset."""
    return f"/FISHDB+{fonts.path(face).stem}"


def _font(face: str) -> dict[str, Any]:
    letters = bytes(range(32, 256)).decode(ENCODING, "replace")
    widths = " ".join(str(round(1000 * fonts.width(letter, face))) for letter in letters)
    return {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": _name(face),
        "Encoding": "/WinAnsiEncoding",
        "FirstChar": 32,
        "LastChar": 255,
        "Widths": f"[{widths}]",
    }


def _descriptor(italic: bool) -> dict[str, Any]:
    return {
        "Type": "/FontDescriptor",
        "FontName": _name(_FACES[italic]),
        "Flags": _SERIF | _NONSYMBOLIC | (_ITALIC if italic else 0),
        "FontBBox": "[-200 -250 1100 950]",
        "ItalicAngle": -16 if italic else 0,
        "Ascent": 750,
        "Descent": -250,
        "CapHeight": 662,
        "StemV": 80,
    }
