"""What every report has around its results: the cover and the sections that staff write."""

import re
from collections.abc import Iterable, Iterator, Sequence

from django.utils import timezone

from fishdb.models import Stock
from reports.document import Appendix, Block, Cover, Document, Heading, Paragraph, Reference
from reports.documents.references import cited_in
from reports.models import ReportText

SIMULATED = "All data in this report are simulated. They describe no real stock or fishery."


def paragraphs(text: str) -> list[Paragraph]:
    return [
        Paragraph(" ".join(each.split())) for each in re.split(r"\n\s*\n", text) if each.strip()
    ]


def section(title: str, blocks: Iterable[Block], level: int = 1) -> Iterator[Block]:
    """A heading over its blocks, or nothing if there are none."""
    if content := list(blocks):
        yield Heading(title, level)
        yield from content


def lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def frame(
    stock: Stock,
    kind: str,
    last_year: int,
    title: str,
    *,
    abstract: Iterable[Block],
    background: Iterable[Block],
    methods: Iterable[Block],
    results: Iterable[Block],
    appendices: Sequence[Appendix] = (),
) -> Document:
    written = ReportText.objects.filter(stock=stock, kind=kind)
    text = next((each for each in written if each.covers(last_year)), None) or ReportText()
    warning = [Paragraph(SIMULATED)] * stock.simulated
    blocks = [
        *section("Abstract", [*warning, *abstract]),
        *section("Introduction", [*paragraphs(text.introduction), *background]),
        *section("Methods", methods),
        *section("Results", results),
        *section("Discussion", paragraphs(text.discussion)),
        *section("Acknowledgments", paragraphs(f"{text.acknowledgments}\n\n{stock.credit}")),
    ]
    references = sorted({*lines(text.references), *cited_in(blocks)}, key=str.casefold)
    blocks += section("References cited", map(Reference, references))
    cover = Cover(
        text.title or title,
        text.series,
        text.number,
        lines(text.authors),
        text.agency,
        text.divisions,
        f"{timezone.localdate():%B %Y}",
        text.notice,
    )
    return Document(cover, blocks, appendices, stock.simulated)
