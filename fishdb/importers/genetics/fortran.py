"""Where a Fortran format such as (43(2I1,1X)) finds its whole numbers."""

import re
from collections.abc import Iterator

from fishdb.importers.findings import Refusal

Span = tuple[int, int, int]
"""The line of a record, and the first column and the one after the last, all from 0."""
_LONGEST = 2_000_000


def spans(format: str) -> list[Span]:
    found: list[Span] = []
    line, column = 0, 0
    for item in _items(format):
        match = re.fullmatch(r"(\d*)(?:([IAF])(\d+)(?:\.\d+)?|(X)|T(\d+)|(/))", item)
        if not match or int(match[1] or 1) + len(found) > _LONGEST:
            raise Refusal("bad_format", f'"{item}" in the format {format} is not understood.')
        for _ in range(int(match[1] or 1)):
            width = int(match[3] or 1)
            if match[2] in ("I", "F"):
                found.append((line, column, column + width))
            column = int(match[5]) - 1 if match[5] else column + width
            if match[6]:
                line, column = line + 1, 0
    return found


def _items(format: str) -> Iterator[str]:
    text = re.sub(r"\s", "", format.upper()).replace("/", ",/,")
    while group := re.search(r"(\d*)\(([^()]*)\)", text):
        times = int(group[1] or 1)
        if times * (len(group[2]) + 1) + len(text) > _LONGEST:
            raise Refusal("bad_format", f"The format {format} is too long to be right.")
        text = f"{text[: group.start()]},{f'{group[2]},' * times}{text[group.end() :]}"
    return filter(None, text.split(","))


def read(record: list[str], fields: list[Span]) -> list[int] | None:
    """None unless it holds just such numbers. As in Fortran, a blank field is 0."""
    texts = [record[line][start:end].strip() or "0" for line, start, end in fields]
    return list(map(int, texts)) if all(map(str.isdecimal, texts)) else None
