"""The works that generated text cites. Their list is a data file."""

import csv
from collections.abc import Iterable
from functools import cache

from fishdb.site.paths import bundled
from reports.document import Block, Paragraph


@cache
def _works() -> dict[str, dict[str, str]]:
    with (bundled("fixtures") / "references.csv").open(encoding="utf-8") as stream:
        return {row["key"]: row for row in csv.DictReader(stream)}


def cite(key: str) -> str:
    """Authors and year, as they stand in a sentence."""
    return _works()[key]["citation"]


def cited_in(blocks: Iterable[Block]) -> list[str]:
    text = " ".join(
        part
        for block in blocks
        if isinstance(block, Paragraph)
        for part in block.parts
        if isinstance(part, str)
    )
    return [work["reference"] for work in _works().values() if work["citation"] in text]
