"""What the pages before the text say: the citation, the contents and the lists."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from reports.document import Cover, Document
from reports.formatting import listing
from reports.writers.pdf.pieces import Inline, Piece, anchor, with_symbols
from reports.writers.pdf.symbols import SYMBOLS

_DEEPEST_LISTED = 3
_LISTS = {"Table": "Tables", "Figure": "Figures", "Appendix": "Appendices"}


class Entry(NamedTuple):
    label: str
    text: str
    anchor: str
    page: int
    level: int = 0

    @property
    def inlines(self) -> list[Inline]:
        return with_symbols(self.text)


def context(
    document: Document, pieces: Sequence[Piece], pages: Mapping[str, int]
) -> dict[str, Any]:
    """`pages` gives the page on which each anchor fell."""
    titles = {piece.anchor: piece.text for piece in pieces}
    lists: dict[str, list[Entry]] = {}
    for label in document.labels().values():
        kind, number = label.split()
        name = anchor(label)
        caption = titles[name].removeprefix(f"{label}.–")
        lists.setdefault(kind, []).append(Entry(number, caption, name, pages[name]))
    return {
        "citation": citation(document.cover),
        "title_parts": re.split(r"(\d+[–-]\d+)", document.cover.title),
        "symbols": SYMBOLS,
        "contents": [
            Entry("", piece.text, piece.anchor, pages[piece.anchor], piece.level)
            for piece in pieces
            if piece.kind == "heading" and piece.level <= _DEEPEST_LISTED
        ],
        "lists": [(kind, _LISTS[kind], entries) for kind, entries in lists.items()],
    }


def citation(cover: Cover) -> str:
    series = f"{cover.series} {cover.number}".strip()
    publisher = ", ".join(filter(None, [cover.agency, series]))
    if cover.authors:
        parts = [listing(cover.authors), cover.date, cover.title, publisher]
    elif cover.agency:
        parts = [cover.agency, cover.date, cover.title, series]
    else:
        parts = [cover.title, cover.date, series]
    return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)
