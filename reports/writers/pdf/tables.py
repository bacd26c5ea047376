"""Fits a table to pages: smaller type first, then a quarter turn, then a split by columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from reports.table import Table
from reports.writers.pdf import captions, fonts
from reports.writers.pdf.columns import Columns
from reports.writers.pdf.drawing import PAGE_HEIGHT, PAGE_WIDTH, Drawing
from reports.writers.pdf.panel import Line, Panel
from reports.writers.printed import printed

_SIZES = (10, 9.5, 9, 8.5, 8, 7.5)
_SPLIT_SIZE = 8.5
_AIR = 2
"""Spaces between columns, beyond the least, that are worth somewhat smaller type."""
_FEWEST_LINES = 3
_SHORT_GROUP = 6
"""Lines between two rules that go on to the next page together."""
_BETWEEN_PANELS = 12
_LEAST_ROWS_HEIGHT = 160
FULL_HEIGHT = PAGE_HEIGHT - 1
"""A drawing of exactly the page's height could be pushed off it by a rounding error."""


@dataclass
class _Page:
    room: float
    parts: list[tuple[Panel, Sequence[Line]]] = field(default_factory=list)
    notes: list[Drawing] = field(default_factory=list)


class TablePages:
    """`heading` is the height of any headings that must share the table's first page."""

    def __init__(self, table: Table, label: str, heading: float = 0) -> None:
        if not table.rows:
            table = replace(table, notes=["There are no records.", *table.notes])
        self._table, self._label = printed(table, true_minus=True), label
        self._heading = heading
        columns = Columns(self._table)
        everything = range(len(table.columns))

        for turned in (False, True):
            self.turned = turned
            if sizes := [size for size in _SIZES if columns.fits(everything, self._spaces(size))]:
                air = _AIR * len(everything)
                airy = [s for s in sizes if columns.fits(everything, self._spaces(s) - air)]
                size = max(airy[0] if airy else 0, min(sizes[0], _SPLIT_SIZE))
                self._set(columns, [everything], size)
                # A little smaller is better than a few rows alone on a second page.
                if self.count() == 2 and size > 9:
                    self._set(columns, [everything], 9)
                    if self.count() == 2:
                        self._set(columns, [everything], size)
                return
        pages = {turned: self._split(columns, turned) for turned in (True, False)}
        if pages[True] < pages[False]:
            self._split(columns, turned=True)

    @property
    def width(self) -> float:
        return FULL_HEIGHT - self._heading if self.turned else PAGE_WIDTH

    def count(self) -> int:
        """How many pages it takes when it starts at the top of one."""
        return len(self._paginate(FULL_HEIGHT - self._heading))

    def least_room(self) -> float:
        """The least room worth starting in. Rows that one page could hold are kept on one."""
        panel = self._panels[0]
        frame = self._caption(1, 1).height + panel.frame_height
        frame += captions.continued(self.width).height
        whole = frame + sum(map(panel.line_height, panel.lines))
        return whole if whole <= FULL_HEIGHT - self._heading else frame + _LEAST_ROWS_HEIGHT

    def draw(self, room: float = FULL_HEIGHT) -> list[Drawing]:
        """A drawing for each page, given the room on the first, headings included."""
        pages = self._paginate(room - self._heading)
        drawings = []
        for number, page in enumerate(pages, 1):
            drawing = self._caption(number, len(pages))
            for index, (panel, lines) in enumerate(page.parts):
                drawing.height += _BETWEEN_PANELS if index else 0
                drawing.append(panel.draw(lines))
            for note in page.notes:
                drawing.append(note)
            if number < len(pages):
                drawing.append(captions.continued(self.width))
            drawings.append(drawing)
        return drawings

    def _spaces(self, size: float) -> int:
        return int(self.width / (size * fonts.SPACE))

    def _set(self, columns: Columns, panels: Sequence[Sequence[int]], size: float) -> None:
        self._panels = [Panel(columns, panel, self.width, size) for panel in panels]

    def _split(self, columns: Columns, turned: bool) -> int:
        self.turned = turned
        self._set(columns, columns.panels(self._spaces(_SPLIT_SIZE)), _SPLIT_SIZE)
        return self.count()

    def _caption(self, number: int, total: int) -> Drawing:
        text = self._table.table.caption if number == 1 else f"Page {number} of {total}."
        return captions.caption(f"{self._label}.–{text}", self.width)

    def _paginate(self, room: float) -> list[_Page]:
        continued = captions.continued(self.width).height
        full = (PAGE_WIDTH if self.turned else FULL_HEIGHT) - self._caption(2, 2).height
        pages = [_Page((PAGE_WIDTH if self.turned else room) - self._caption(1, 1).height)]
        table, last = self._table, self._panels[-1]
        notes = captions.note_lines(
            table.notes,
            table.table.source,
            table.footnotes,
            left=last.left,
            right=max(last.right, self.width - last.left),
        )
        notes_height = sum(note.height for note in notes)
        notes_follow_rows = notes_height < full / 2
        for panel in self._panels:
            lines = panel.lines
            foot = notes_height if panel is last and notes_follow_rows else continued
            while True:
                page = pages[-1]
                frame = panel.frame_height + (_BETWEEN_PANELS if page.parts else 0)
                height = frame + sum(map(panel.line_height, lines))
                if height + foot <= page.room or (len(lines) <= 1 and not page.parts):
                    page.parts.append((panel, lines))
                    page.room -= height
                    break
                if not page.parts:
                    taken = _break_after(panel, lines, page.room - frame - continued)
                    page.parts.append((panel, lines[:taken]))
                    lines = lines[taken:]
                pages.append(_Page(full))
        for note in notes:
            if not notes_follow_rows and note.height + continued > pages[-1].room:
                pages.append(_Page(full))
            pages[-1].notes.append(note)
            pages[-1].room -= note.height
        return pages


def _break_after(panel: Panel, lines: Sequence[Line], room: float) -> int:
    """How many lines go on this page. Some are always left, so that notes never stand alone."""
    most = 0
    for line in lines[: max(len(lines) - _FEWEST_LINES, 1)]:
        room -= panel.line_height(line)
        if room < 0:
            break
        most += 1
    allowed = [n for n in range(most, most // 3, -1) if not lines[n - 1].keep_with_next]
    between_groups = (n for n in allowed[:_SHORT_GROUP] if n < len(lines) and lines[n].rule_above)
    return next(chain(between_groups, allowed), max(most, 1))
