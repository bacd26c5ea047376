"""Salmon ages in European notation."""

import re
from dataclasses import dataclass
from functools import total_ordering

_NOTATION = re.compile(r"([0-9])\.([0-9])")


@total_ordering
@dataclass(frozen=True)
class Age:
    """Winters in fresh water and at sea. Sorts by total age, then by freshwater age."""

    freshwater: int
    ocean: int

    def __post_init__(self) -> None:
        if self.freshwater < 0 or self.ocean < 0:
            raise ValueError(f"An age cannot be negative: {self}.")

    @classmethod
    def parse(cls, text: str) -> "Age":
        match = _NOTATION.fullmatch(text.strip())
        if match is None:
            raise ValueError(f"{text!r} is not an age in European notation, such as 1.3.")
        return cls(int(match[1]), int(match[2]))

    @property
    def total(self) -> int:
        """Years from brood year to return. The winter in the gravel leaves no mark on a scale."""
        return self.freshwater + self.ocean + 1

    def __lt__(self, other: "Age") -> bool:
        return (self.total, self.freshwater) < (other.total, other.freshwater)

    def __str__(self) -> str:
        return f"{self.freshwater}.{self.ocean}"
