"""What every sampler returns, and how it reports while it runs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Progress = Callable[[str, float], None]
"""Told the stage and the share of the work done. It raises to stop the sampler."""


def quietly(stage: str, share: float) -> None:
    """For callers that do not watch."""


class TooLittleData(ValueError):
    """A model cannot be fitted. The message says what is lacking."""


@dataclass(frozen=True)
class Variable:
    """Draws with axes chain, draw, and then one for each entry of `coordinates`."""

    values: NDArray[np.floating[Any]]
    coordinates: Mapping[str, list[Any]] = field(default_factory=dict)

    def names(self, name: str) -> list[str]:
        """A name for each of its quantities, such as escapement[2016], in the order of `values`."""
        places = (", ".join(map(str, labels)) for labels in product(*self.coordinates.values()))
        return [f"{name}[{place}]" if place else name for place in places]


@dataclass(frozen=True)
class Posterior:
    variables: Mapping[str, Variable]
    divergences: int = 0
