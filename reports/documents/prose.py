"""Numbers, symbols and warnings as they stand in a sentence."""

from collections.abc import Iterator, Sequence

from assessment.amount import Amount
from assessment.stats.estimate import Estimate
from fishdb.models import Stock
from reports.document import Cite, Italic, Paragraph, Part, Subscript
from reports.formatting import SYMBOL, show
from reports.selection import stock_name
from reports.table import COUNT, PERCENT
from reports.tables.fitted import Fitted


def number(value: float | None) -> str:
    return show(value, COUNT)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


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


def cite_all(names: Sequence[str]) -> list[Part]:
    """Citations of consecutive tables or figures, as "Figure 3 through Figure 5"."""
    if len(names) == 1:
        return [Cite(names[0])]
    return [Cite(names[0]), " and " if len(names) == 2 else " through ", Cite(names[-1])]


def full_name(stock: Stock) -> list[Part]:
    """The stock with its scientific name, for a first mention."""
    latin = stock.species.scientific_name
    return [stock_name(stock), " (", Italic(latin), ")"] if latin else [stock_name(stock)]


def symbols(text: str) -> list[Part]:
    """Sets what stands between asterisks in italics. Never give it a user's text."""
    return [Italic(part) if index % 2 else part for index, part in enumerate(text.split("*"))]


def _typeset(part: Part) -> Iterator[Part]:
    if not isinstance(part, str):
        yield part
        return
    *pieces, rest = SYMBOL.split(part)
    for before, letter, index in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        yield from (before, Italic(letter), Subscript(index))
    yield rest


def say(*parts: Part) -> Paragraph:
    """A paragraph in which symbols such as S_MSY get their subscripts."""
    return Paragraph(*(piece for part in parts for piece in _typeset(part) if piece))


def state(view: Fitted, *parts: Part) -> Paragraph:
    """A paragraph of a fit's numbers, which ends with its warnings."""
    return say(*parts, " ".join(view.warnings))
