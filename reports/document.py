"""A report as data. Every string is plain text, so nothing a user types can become markup."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.figure import Figure
from reports.formatting import letters
from reports.table import Table


@dataclass(frozen=True)
class Cover:
    """Empty fields are left off the page."""

    title: str
    series: str = ""
    number: str = ""
    authors: Sequence[str] = ()
    agency: str = ""
    divisions: str = ""
    date: str = ""
    notice: str = ""
    """The office's own equal-opportunity statement."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1

    def __post_init__(self) -> None:
        if self.level not in (1, 2, 3, 4):
            raise ValueError(f"A heading's level is 1 to 4, not {self.level}.")


@dataclass(frozen=True)
class Cite:
    """Prints the label of the table or figure of this name, such as "Table 3", as a link."""

    name: str


@dataclass(frozen=True)
class Italic:
    text: str


@dataclass(frozen=True)
class Subscript:
    text: str


Part = str | Cite | Italic | Subscript


@dataclass(frozen=True, init=False)
class Paragraph:
    """Parts are joined as they are, so the strings carry their own spaces."""

    parts: tuple[Part, ...]

    def __init__(self, *parts: Part) -> None:
        object.__setattr__(self, "parts", parts)


@dataclass(frozen=True)
class Equation:
    """Matplotlib mathtext without the dollar signs. Never build one from a user's text."""

    tex: str


@dataclass(frozen=True)
class Reference:
    text: str


@dataclass(frozen=True)
class Appendix:
    title: str
    items: Sequence[Table | Figure]


Block = Heading | Paragraph | Equation | Reference | Table | Figure


@dataclass(frozen=True)
class Document:
    cover: Cover
    blocks: Sequence[Block]
    appendices: Sequence[Appendix] = ()
    simulated: bool = False
    bare: bool = False
    """Print only the blocks: no cover, front matter or contents."""

    def __post_init__(self) -> None:
        labels = self.labels()
        for block in self.blocks:
            for part in block.parts if isinstance(block, Paragraph) else ():
                if isinstance(part, Cite) and part.name not in labels:
                    raise ValueError(f"The text cites {part.name!r}, which is not in the report.")

    def lettered_appendices(self) -> list[tuple[str, Appendix]]:
        """An appendix with nothing in it is dropped and takes no letter."""
        filled = [appendix for appendix in self.appendices if appendix.items]
        return [(letters(index).upper(), appendix) for index, appendix in enumerate(filled)]

    def labels(self) -> dict[str, str]:
        """Each table's and figure's label ("Table 3", "Appendix A1"), by name."""
        tables = [block for block in self.blocks if isinstance(block, Table)]
        figures = [block for block in self.blocks if isinstance(block, Figure)]
        series: list[tuple[str, Sequence[Table | Figure]]] = [
            ("Table ", tables),
            ("Figure ", figures),
            *((f"Appendix {letter}", each.items) for letter, each in self.lettered_appendices()),
        ]
        labels: dict[str, str] = {}
        for prefix, items in series:
            for number, item in enumerate(items, 1):
                if item.name in labels:
                    raise ValueError(f"Two tables or figures are named {item.name!r}.")
                labels[item.name] = f"{prefix}{number}"
        return labels
