"""Puts a document's pieces in page order.

A table or figure that does not fit where it is written waits for the next page while the text
after it fills this one. It never waits past a first-level heading, and past one of the second
level only to save much of a page. WeasyPrint has no such floats.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from reports.document import Block, Document, Equation, Heading, Paragraph, Reference
from reports.figure import Figure
from reports.table import Table
from reports.writers.pdf import pieces
from reports.writers.pdf.assets import Assets
from reports.writers.pdf.drawing import PAGE_HEIGHT
from reports.writers.pdf.pieces import AFTER_EXHIBIT, AFTER_TEXT, LINE, Piece
from reports.writers.pdf.tables import FULL_HEIGHT, TablePages

_SLACK = LINE
"""Held back on a page with text on it, whose height is only an estimate."""
_WORTH_FILLING = FULL_HEIGHT / 3
_MOST_BEHIND = 2


class _Exhibit:
    """A table or figure, with any headings that stand directly above it."""

    def __init__(
        self, item: Table | Figure, label: str, headings: Sequence[Piece], assets: Assets
    ) -> None:
        self.headings, self._assets = headings, assets
        self.kind = type(item)
        self.overdue = False
        """It is still waiting, although the next section has begun."""
        self._label, self._caption = label, item.caption
        above = sum(heading.height for heading in headings)
        self._long: TablePages | None = None
        if isinstance(item, Figure):
            self._pages = [pieces.figure(item, label, FULL_HEIGHT - above, assets)]
        elif (table := TablePages(item, label, above)).turned or table.count() == 1:
            self._pages = self._draw(table, FULL_HEIGHT)
        else:
            self._long = table
        self.least_room = above + (self._long.least_room() if self._long else self._pages[0].height)

    def pages(self, room: float) -> list[Piece]:
        return self._draw(self._long, room) if self._long else self._pages

    def _draw(self, table: TablePages, room: float) -> list[Piece]:
        first, *rest = (
            pieces.table_page(page, table.width, table.turned, self._assets)
            for page in table.draw(room)
        )
        title = f"{self._label}.–{self._caption}"
        return [
            replace(first, anchor=pieces.anchor(self._label), text=title),
            *(replace(page, new_page=True) for page in rest),
        ]


class _Flow:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._waiting: list[_Exhibit] = []
        self.start_page()

    def start_page(self) -> None:
        self._used, self._slack = 0.0, 0.0

    @property
    def _room(self) -> float:
        return FULL_HEIGHT - self._used - self._slack

    def add_text(self, group: Sequence[Piece]) -> None:
        """A paragraph or the like, after the headings or lead-in that keep with it."""
        height = sum(piece.height for piece in group)
        levels = {piece.level for piece in group}
        self._slack = _SLACK
        while self._waiting and (height > self._room or self._must_come_before(levels)):
            self._place_a_page()
            self._slack = _SLACK
        if 2 in levels:
            for exhibit in self._waiting:
                exhibit.overdue = True
        last = group[-1]
        if group[0].level and last.kind == "equation" and self._used and height > self._room:
            # It might just fit, but a wrong guess would misplace every table until the next break.
            group = [replace(group[0], new_page=True), *group[1:]]
            self._used = 0.0
        self.pieces += group
        room = PAGE_HEIGHT - self._used - (height - last.height)
        if last.height - AFTER_TEXT <= room:
            self._used += height
        elif last.kind == "equation" or room < 2 * LINE or last.height < 4 * LINE:
            self._used = height
        else:
            left_over = last.height - room // LINE * LINE
            self._used = max(left_over, 2 * LINE + AFTER_TEXT) % PAGE_HEIGHT

    def _must_come_before(self, levels: Collection[int]) -> bool:
        """Whether what is waiting may not pass headings of these levels."""
        far_behind = len(self._waiting) > _MOST_BEHIND or self._waiting[0].overdue
        return 1 in levels or (2 in levels and (far_behind or self._room < _WORTH_FILLING))

    def add_exhibit(self, exhibit: _Exhibit) -> None:
        if exhibit.headings:  # The section's text must not get ahead of its heading.
            self.flush()
            self._place(exhibit)
        else:
            self._waiting.append(exhibit)
            self._fill_page()

    def flush(self) -> None:
        while self._waiting:
            self._place_a_page()

    def _place_a_page(self) -> None:
        self._place(self._waiting.pop(0))
        self._fill_page()

    def _fill_page(self) -> None:
        """Tables keep their order and so do figures, but one kind may pass the other."""
        stuck = set()
        for exhibit in list(self._waiting):
            if exhibit.kind in stuck or exhibit.least_room > self._room:
                stuck.add(exhibit.kind)
            else:
                self._waiting.remove(exhibit)
                self._place(exhibit)

    def _place(self, exhibit: _Exhibit) -> None:
        turn_page = exhibit.least_room > self._room
        if turn_page:
            self.start_page()
        group = [*exhibit.headings, *exhibit.pages(self._room)]
        if turn_page:
            group[0] = replace(group[0], new_page=True)
        for piece in group:
            if piece.new_page:
                self.start_page()
            self._used += piece.height
        self._used += AFTER_EXHIBIT
        self.pieces += group


def _leads_in(blocks: Sequence[Block], index: int) -> bool:
    return index + 1 < len(blocks) and isinstance(blocks[index + 1], Equation)


def arrange(document: Document, assets: Assets) -> list[Piece]:
    flow, labels = _Flow(), document.labels()
    held: list[Piece] = []  # Headings and lead-ins, until what they introduce comes.
    equations = 0
    sections: list[Sequence[Block]] = [document.blocks]
    for letter, appendix in document.lettered_appendices():
        sections.append([Heading(f"Appendix {letter}: {appendix.title}"), *appendix.items])
    for section, blocks in enumerate(sections):
        flow.start_page()
        for index, block in enumerate(blocks):
            match block:
                case Heading():
                    name = f"section-{section}-{index}"
                    held.append(pieces.heading(block, name, new_page=index == 0))
                    continue
                case Paragraph() if _leads_in(blocks, index):
                    held.append(pieces.paragraph(block, labels))
                    continue
                case Paragraph():
                    flow.add_text([*held, pieces.paragraph(block, labels)])
                case Reference():
                    flow.add_text([*held, pieces.reference(block)])
                case Equation():
                    equations += 1
                    flow.add_text([*held, pieces.equation(block, equations, assets)])
                case _:
                    flow.add_exhibit(_Exhibit(block, labels[block.name], held, assets))
            held = []
        flow.flush()
        flow.pieces += held
        held = []
    return flow.pieces
