"""Draws the heads and rows of those columns of a table that go side by side."""

from collections.abc import Sequence
from typing import NamedTuple

from reports.writers.pdf import fonts
from reports.writers.pdf.columns import MARK_SCALE, Columns, Slot
from reports.writers.pdf.drawing import Drawing, Run
from reports.writers.printed import PrintedCell, spans

_LEADING = 1.27
_BASELINE = 0.95
_PADDING = 2.0


class Line(NamedTuple):
    """One line of a row. A row with wrapped text has several, which keep together."""

    cells: Sequence[PrintedCell]
    rule_above: bool
    keep_with_next: bool


class Panel:
    def __init__(self, columns: Columns, indexes: Sequence[int], width: float, size: float) -> None:
        self.table, self.size = columns.table, size
        self.unit, self.leading = size * fonts.SPACE, size * _LEADING
        self.slots, gap = columns.place(indexes, int(width / self.unit))
        self.gap = gap * self.unit
        self.left = max(self.slots[0].start * self.unit - self.gap / 2, 0)
        self.right = min(self._end(self.slots[-1]) + self.gap / 2, width)
        if self.right - self.left > width - 3 * self.unit:
            self.left, self.right = 0, width
        self.head = self._draw_head()
        self.lines: list[Line] = []
        for row in self.table.rows:
            wrapped = self._wrap(row.cells)
            for number, cells in enumerate(wrapped, 1):
                keep = row.keep_with_next or number < len(wrapped)
                self.lines.append(Line(cells, row.rule_above and number == 1, keep))

    @property
    def frame_height(self) -> float:
        """What the panel takes on each page besides its lines."""
        return self.head.height + 2 * _PADDING

    def line_height(self, line: Line) -> float:
        return self.leading + (_PADDING if line.rule_above else 0)

    def draw(self, lines: Sequence[Line]) -> Drawing:
        drawing = Drawing()
        drawing.append(self.head)
        for number, line in enumerate(lines):
            if line.rule_above and number:
                self._rule(drawing, drawing.height + _PADDING / 2)
                drawing.height += _PADDING
            self._draw_line(drawing, line.cells)
        self._rule(drawing, drawing.height + _PADDING / 2)
        drawing.height += 2 * _PADDING
        return drawing

    def _end(self, slot: Slot) -> float:
        return (slot.end + slot.mark) * self.unit

    def _rule(self, drawing: Drawing, y: float) -> None:
        drawing.rules.append((self.left, y, self.right - self.left))

    def _wrap(self, row: Sequence[PrintedCell], *, sink: bool = False) -> list[list[PrintedCell]]:
        stacks = []
        for slot in self.slots:
            cell = row[slot.column]
            *upper, last = fonts.wrap(cell.text, (slot.end - slot.start) * fonts.SPACE)
            stack = [cell._replace(text=text, mark="") for text in upper]
            stacks.append([*stack, cell if last == cell.text else cell._replace(text=last)])
        depth = max(map(len, stacks))
        for stack in stacks:
            if len(stack) < depth:
                filler = [stack[0]._replace(text="", mark="")] * (depth - len(stack))
                stack[:] = filler + stack if sink else stack + filler
        return [list(line) for line in zip(*stacks, strict=True)]

    def _draw_line(self, drawing: Drawing, cells: Sequence[PrintedCell]) -> None:
        top = drawing.height
        y = top + self.size * _BASELINE
        for slot, cell in zip(self.slots, cells, strict=True):
            length = fonts.width(cell.text) * self.size
            x = slot.start * self.unit if cell.left else slot.end * self.unit - length
            drawing.runs.append(Run(x, y, cell.text, self.size))
            if cell.mark:
                raised = y - 0.3 * self.size
                drawing.runs.append(Run(x + length + 1, raised, cell.mark, self.size * MARK_SCALE))
            if cell.shaded:
                start = max(slot.start * self.unit - self.gap / 2 - self.unit, self.left)
                end = min(self._end(slot) + self.gap / 2, self.right)
                drawing.shades.append((start, top, end - start, self.leading))
        drawing.height += self.leading

    def _draw_head(self) -> Drawing:
        drawing = Drawing(_PADDING)
        self._rule(drawing, _PADDING / 2)
        for level in spans([self.table.table.columns[slot.column] for slot in self.slots]):
            heads = []
            for text, first, size in level:
                start = self.slots[first].start * self.unit
                length = self._end(self.slots[first + size - 1]) - start
                reach = max(self.gap / 2 - 2 * self.unit, 0)
                start, length = start - reach, length + 2 * reach
                if text:
                    heads.append((start, length, fonts.wrap(text, length / self.size)))
            drawing.height += self.leading * max((len(head[2]) for head in heads), default=0)
            for start, length, texts in heads:
                for number, text in enumerate(texts):
                    x = start + (length - fonts.width(text) * self.size) / 2
                    top = drawing.height - (len(texts) - number) * self.leading
                    drawing.runs.append(Run(x, top + self.size * _BASELINE, text, self.size))
                drawing.rules.append((start, drawing.height + _PADDING / 2, length))
            drawing.height += _PADDING
        for cells in self._wrap(self.table.heads, sink=True):
            self._draw_line(drawing, cells)
        self._rule(drawing, drawing.height + _PADDING / 2)
        drawing.height += _PADDING
        return drawing
