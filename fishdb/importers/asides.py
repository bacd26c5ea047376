"""Rows that lie among the data but are not data: totals and footnotes."""

import re
from collections.abc import Iterable
from functools import lru_cache

from fishdb.importers.reading.sheet import Cell, as_text

_TOTAL = re.compile(
    r"((grand|season|annual|year|\d+[- ]\w+)[- ]?)?(sum|average|avg|mean)\b[^a-z]*$"
    r"|(grand ?|sub-?)?totals?( |:|$)|.*\b(sub-?)?totals?[^a-z]*$",
    re.I,
)
_STATISTIC = re.compile(
    r"\b(min(imum)?|max(imum)?|median|mean|average|avg|sd|st(an)?d(ard)?\.? ?dev\w*)\b", re.I
)
_NOTE = re.compile(r"(notes?|sources?)\s*:|[*#†]|[a-z][)] ", re.I)
_UNIT = re.compile(r"[(\[]\D*[)\]]|[mc]m|kg|lbs?|%|-+")
_NUMBER = re.compile(r"-?[\d.,]+")


@lru_cache(maxsize=4096)
def _says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 60 and bool(_TOTAL.match(cell))


def is_total(first: Cell, labels: Iterable[Cell]) -> bool:
    """By the row's first filled cell, or those that would say whose row it is."""
    return _says_total(first) or any(map(_says_total, labels))


@lru_cache(maxsize=4096)
def is_statistic(cell: Cell) -> bool:
    """In place of a year or date. Elsewhere "Max" could be somebody's name."""
    return isinstance(cell, str) and len(cell) < 60 and bool(_STATISTIC.search(cell))


def is_units(filled: list[Cell]) -> bool:
    """A row such as "(mm), (kg)" under the headings."""
    return all(isinstance(cell, str) and _UNIT.fullmatch(cell) for cell in filled)


def is_footnote(first: Cell, filled: list[Cell]) -> bool:
    """Words alone at the start of a row. A comma in them may have split them up."""
    if not isinstance(first, str) or " " not in first:
        return False
    if len(filled) == 1 and len(re.findall(r"[^\W\d]{2,}", first)) > 1:
        return True
    return bool(_NOTE.match(first)) and not any(
        not isinstance(cell, str) or _NUMBER.fullmatch(cell) for cell in filled
    )


def is_caption(filled: list[Cell], titles: str) -> bool:
    """Whether a row above repeated headings names a new table, and not just a new page."""
    text = as_text(filled[0])
    paging = _NOTE.match(text) or re.search(r"continued|\bpage\b", text, re.I)
    return len(filled) == 1 and not paging and text not in titles
