"""A figure as data: its words, and a function that draws it when a writer asks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    draw: Callable[["matplotlib.figure.Figure"], None]
    """Given an empty figure as wide as the page's text, with the house style in force."""
    notes: Sequence[str] = ()
    height: float = 3.6
    """In inches."""
