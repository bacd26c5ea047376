"""What an import has to say: errors that stop it, warnings, and notes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

Level = Literal["error", "warning", "note"]
SHOWN = {"error": 500, "warning": 25, "note": 10}
"""Of each code. The rest are given by row number alone."""


@dataclass(frozen=True, slots=True)
class Place:
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f'sheet "{self.sheet}"',
            f"row {self.row}" if self.row else "",
            self.column and f"column {self.column}",
        )
        return ", ".join(filter(None, parts))


@dataclass(frozen=True, slots=True)
class Finding:
    level: Level
    code: str
    """Stable, for programs."""
    message: str
    place: Place = Place()
    value: str = ""

    def __str__(self) -> str:
        value = f'"{self.value[:80]}"' if self.value else ""
        return ": ".join(filter(None, (str(self.place), value, self.message)))


class Refusal(Exception):
    """Stops the reading of one file or sheet. The pipeline adds the place and goes on."""

    def __init__(self, code: str, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.row = row


class Findings:
    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}

    def add(
        self, level: Level, code: str, message: str, place: Place | None = None, value: str = ""
    ) -> None:
        self._found[Finding(level, code, message, place or Place(), value)] = None

    def of(self, level: Level) -> list[Finding]:
        return [finding for finding in self._found if finding.level == level]

    def shown(self, level: Level) -> Iterator[Finding]:
        """The findings of a level, with a long run of one code cut short."""
        by_code = defaultdict(list)
        for finding in self.of(level):
            by_code[finding.code].append(finding)
        for code, found in by_code.items():
            yield from found[: SHOWN[level]]
            if rest := found[SHOWN[level] :]:
                one_sheet = len({(each.place.file, each.place.sheet) for each in found}) == 1
                rows = [str(each.place.row) for each in rest[:100] if one_sheet and each.place.row]
                where = f", in rows {', '.join(rows)}{', ...' * (len(rest) > 100)}" if rows else ""
                yield Finding(level, code, f"And {len(rest):,} more like these{where}.")
