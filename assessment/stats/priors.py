"""Priors as text that a user can store, edit and print, such as "normal(0, 1000) in [0, 3]"."""

import math
import re
from dataclasses import dataclass

FAMILIES = {
    "normal": "mean, SD",
    "lognormal": "mean of the log, SD of the log",
    "uniform": "lower, upper",
    "beta": "a, b",
    "gamma": "shape, rate",
    "inverse_gamma": "shape, scale",
}
_PAIR = r"([^,()\[\]]+),([^,()\[\]]+)"
_TEXT = re.compile(rf"(\w+)\s*\({_PAIR}\)(?:\s*in\s*\[{_PAIR}\])?")


@dataclass(frozen=True)
class Prior:
    """A distribution with the two arguments that FAMILIES names, truncated to [lower, upper]."""

    family: str
    arguments: tuple[float, float]
    lower: float = -math.inf
    upper: float = math.inf

    def __post_init__(self) -> None:
        if self.family not in FAMILIES:
            raise ValueError(f"There is no {self.family} prior. Use one of {', '.join(FAMILIES)}.")
        first, second = self.arguments
        if not (math.isfinite(first) and math.isfinite(second)):
            raise ValueError(f"{self}: the arguments must be finite.")
        if self.family == "uniform":
            if first >= second:
                raise ValueError(f"{self}: the lower end must be below the upper.")
        elif self.family in ("normal", "lognormal"):
            if second <= 0:
                raise ValueError(f"{self}: the SD must be above 0.")
        elif min(first, second) <= 0:
            raise ValueError(f"{self}: both arguments ({FAMILIES[self.family]}) must be above 0.")
        lowest, highest = self.support
        if not (self.lower < self.upper and lowest < highest):
            raise ValueError(f"{self}: the bounds leave no possible value.")

    @classmethod
    def parse(cls, text: str) -> "Prior":
        unreadable = ValueError(
            f'Cannot read the prior "{text}". Write it like "normal(1, 0.5)", or with bounds '
            'like "normal(0, 1000) in [0, inf]".'
        )
        match = _TEXT.fullmatch(text.strip().lower())
        if not match:
            raise unreadable
        family, *parts = match.groups()
        try:
            first, second, *bounds = (float(part) for part in parts if part is not None)
        except ValueError:
            raise unreadable from None
        return cls(family, (first, second), *bounds)

    @property
    def support(self) -> tuple[float, float]:
        """The lowest and highest values it allows."""
        lowest, highest = {
            "normal": (-math.inf, math.inf),
            "uniform": self.arguments,
            "beta": (0.0, 1.0),
        }.get(self.family, (0.0, math.inf))
        return max(lowest, self.lower), min(highest, self.upper)

    def __str__(self) -> str:
        text = f"{self.family}({_pair(*self.arguments)})"
        if (self.lower, self.upper) == (-math.inf, math.inf):
            return text
        return f"{text} in [{_pair(self.lower, self.upper)}]"


def _pair(*numbers: float) -> str:
    return ", ".join(repr(float(number)).removesuffix(".0") for number in numbers)
