"""The report's typeface: where its files are, and how much room a text takes in it."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from reports.formatting import SYMBOL

FILES = {
    "regular": "STIXGeneral.ttf",
    "italic": "STIXGeneralItalic.ttf",
    "bold": "STIXGeneralBol.ttf",
    "bold-italic": "STIXGeneralBolIta.ttf",
}
SPACE = 0.25
"""The width of a space, comma or point in ems."""
SUBSCRIPT = 0.7
"""The size of a symbol's subscript, in ems."""
BASELINE = 0.3
"""How far the baseline lies below a line of no height: half of ascent less descent, in ems."""
_FALLBACK = 1.3
"""A letter that STIX lacks comes from a system font, so allow it more than it is likely to need."""


def path(face: str) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf", FILES[face])


@cache
def _advances(face: str) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(path(face), lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=65536)
def width(text: str, face: str = "regular") -> float:
    """In ems. It is exact because the stylesheet turns kerning and ligatures off."""
    if "_" in text and (found := SYMBOL.search(text)):
        symbol = width(found[1], "italic") + SUBSCRIPT * width(found[2], face)
        return width(text[: found.start()], face) + symbol + width(text[found.end() :], face)
    advances = _advances(face)
    return sum(advances.get(letter, _FALLBACK) for letter in text)


def clean(text: str) -> str:
    """One line, without control characters."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    spaced = re.sub(r"[\x00-\x20\x7f-\x9f\u2028\u2029\ufffe\uffff]+", " ", text)
    return unicodedata.normalize("NFC", spaced).strip(" ")


def words(text: str) -> list[str]:
    """The pieces between which a line may break, each with the space that follows it."""
    after_space = r"(?<= )(?<!\(P )(?<!\(P [=<] )"  # A P-value stays in one piece.
    return re.split(rf"{after_space}|(?<=[a-z][-/])(?=[a-z])", clean(text))


def wrap(text: str, limit: float, indent: float = 0, face: str = "regular") -> list[str]:
    """Lines at most `limit` ems wide, the first of them shorter by `indent`."""
    limit += 1e-6
    if indent + width(text := clean(text), face) <= limit:
        return [text]
    lines, used = [""], indent
    for word in words(text):
        for piece in word if width(word.rstrip(), face) > limit - indent else [word]:
            if lines[-1] and used + width(piece.rstrip(), face) > limit:
                lines.append("")
                used = 0
            lines[-1] += piece
            used += width(piece, face)
    return [line.strip() for line in lines]
