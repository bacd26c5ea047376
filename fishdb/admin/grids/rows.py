"""A grid's columns and rows, and numbers as people type them."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from django.core.exceptions import ValidationError

Cells = dict[str, str]
MISSING_MARKS = {"-", "–", "—", ".", "na", "n/a", "nd"}
# A comma must group thousands: 1,5 could be a decimal comma, and is not read as 15.
_NUMBER = re.compile(r"[-+]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)", re.ASCII)


@dataclass(frozen=True)
class Column:
    name: str
    head: str
    kind: Literal["text", "short", "number", "tick", "choice"] = "short"
    choices: Sequence[tuple[str, Any]] = ()


@dataclass
class Row:
    key: str
    cells: Cells
    shown: Cells
    """The stored values that the typist started from. Only cells that differ are written."""
    version: str = ""
    label: str = ""
    errors: list[str] = field(default_factory=list)
    wrong: set[str] = field(default_factory=set)
    """The cells that the errors are about."""
    conflict: str = ""
    query: str = ""
    """What is odd about the row. It is saved only once this very text is accepted."""
    accepted: bool = False
    running_total: str = ""

    @property
    def edits(self) -> Cells:
        return {name: text for name, text in self.cells.items() if text != self.shown.get(name, "")}

    @property
    def blocked(self) -> bool:
        return bool(self.errors or self.conflict or (self.query and not self.accepted))

    @property
    def shown_json(self) -> str:
        return json.dumps({name: text for name, text in self.shown.items() if text})


def read_shown(text: str) -> Cells:
    try:
        return {name: str(value) for name, value in json.loads(text).items()}
    except (ValueError, AttributeError):
        return {}


def one_line(text: str) -> str:
    """A text box drops line ends, which would otherwise look like an edit."""
    return " ".join(text.split())


def read_number(text: str) -> float | None:
    if not text or text.lower() in MISSING_MARKS:
        return None
    if not _NUMBER.fullmatch(text):
        raise ValidationError(f"“{text}” is not a number such as 1250 or 12.5.")
    return float(text.replace(",", ""))


def number_text(value: float | None) -> str:
    return "" if value is None else f"{value:.15g}"
