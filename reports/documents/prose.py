"""Numbers as they stand in a sentence."""

from assessment.amount import Amount
from assessment.stats.estimate import Estimate
from fishdb.models import Stock
from reports.document import Cite, Italic, Part
from reports.formatting import show
from reports.selection import stock_name
from reports.table import COUNT, PERCENT


def number(value: float | None) -> str:
    return show(value, COUNT)


def percent(value: float | None) -> str:
    return f"{show(value, PERCENT)}%"


def with_se(estimate: Estimate | Amount, unit: str = "") -> str:
    """A census has no SE to give, and an estimate without one says so."""
    text = f"{number(estimate.value)} {unit}".strip()
    if estimate.se is None:
        return f"{text} (SE not available)"
    return f"{text} (SE {number(estimate.se)})" if estimate.se else text


def rate(estimate: Estimate | Amount) -> str:
    text = percent(estimate.value)
    return f"{text} (SE {percent(estimate.se)})" if estimate.se else text


def see(*names: str) -> list[Part]:
    """Citations in parentheses, to end a sentence."""
    parts: list[Part] = []
    for name in names:
        parts += ["; " if parts else " (", Cite(name)]
    return [*parts, "). "] if parts else [". "]


def full_name(stock: Stock) -> list[Part]:
    """The stock with its scientific name, for a first mention."""
    latin = stock.species.scientific_name
    return [stock_name(stock), " (", Italic(latin), ")"] if latin else [stock_name(stock)]
