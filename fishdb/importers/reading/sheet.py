"""A file's cells, before any meaning is given to them."""

import datetime
import re
from dataclasses import dataclass, replace

from fishdb.importers.findings import Place, Refusal

Cell = str | float | datetime.date
"""Text has no space around it, and an empty cell is empty text."""

_EDGES = re.compile(r"^[\s\u200b\ufeff]+|[\s\u200b\ufeff]+$")


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str
    rows: list[list[Cell]]
    delimiter: str = ""
    """Empty unless the cells were split from lines of text."""
    top: int = 0
    left: int = 0
    """How many rows and columns of the file lie before these cells."""

    def place(self, row: int | None = None, column: str = "") -> Place:
        """`row` is an index into `rows`. People count from 1 at the top of the file."""
        return Place(self.file, self.name, None if row is None else self.top + row + 1, column)

    def cropped(self, cells: str) -> "Sheet":
        match = re.fullmatch(r"([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)", cells.upper().replace("$", ""))
        if match:
            left, right = column_index(match[1]), column_index(match[3]) + 1
            top, bottom = int(match[2]) - 1, int(match[4])
            if left < right and 0 <= top < bottom:
                rows = [row[left:right] for row in self.rows[top:bottom]]
                return replace(self, rows=rows, top=top, left=left)
        raise Refusal("bad_option", f'"{cells}" is not a range of cells such as A4:AI87.')


def tidy_text(text: str) -> str:
    return text.strip() if text.isascii() else _EDGES.sub("", text)


def as_text(cell: Cell | None) -> str:
    """A cell as it reads. A workbook stores permit 1234 as the number 1234.0."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    return "" if cell is None else str(cell)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def column_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
