"""How wide a table's columns are, and where to split a table that no page is wide enough for.

Widths are whole numbers of spaces, so that one measurement serves every type size.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reports.writers.pdf import fonts
from reports.writers.printed import Printed, spans

MARK_SCALE = 0.7
"""The size of a footnote's letter, relative to its text."""
GAP = 3
_WIDEST_GAP = 40
_WRAP_TEXT_AT = 56
_BREAK_WORDS_AT = 80


class Need(NamedTuple):
    least: int
    cells: int
    """Enough that no cell wraps."""
    head: int
    """Enough that the head does not wrap either."""
    mark: int
    """Kept clear on the right for footnote letters, so that digits stay in line."""


class Slot(NamedTuple):
    column: int
    start: int
    end: int
    mark: int


def _spaces(texts: Iterable[str], scale: float = 1) -> int:
    widest = max((fonts.width(fonts.clean(text)) for text in texts), default=0)
    return math.ceil(widest * scale / fonts.SPACE - 1e-6)


def _longest_word(texts: Iterable[str]) -> int:
    return min(_spaces(word for text in texts for word in fonts.words(text)), _BREAK_WORDS_AT)


class Columns:
    def __init__(self, table: Printed) -> None:
        self.table = table
        self.needs = [self._need(index) for index in range(len(table.heads))]

    def _need(self, index: int) -> Need:
        head = self.table.heads[index]
        cells = [row.cells[index] for row in self.table.rows]
        texts = {cell.text for cell in cells}
        widest = _spaces(texts)
        least = max(min(widest, _WRAP_TEXT_AT), _longest_word([head.text]), 2)
        if widest > least:
            least = max(least, _longest_word(texts))
        mark = _spaces({cell.mark for cell in [head, *cells]}, MARK_SCALE)
        unwrapped = max(least, widest)
        return Need(least, unwrapped, max(unwrapped, _spaces([head.text])), mark and mark + 1)

    def _least(self, panel: Sequence[int]) -> list[int]:
        widths = [self.needs[index].least for index in panel]
        for level in reversed(spans([self.table.table.columns[index] for index in panel])):
            for text, start, size in level:
                room = sum(widths[start : start + size]) + GAP * (size - 1)
                extra = math.ceil(max(_longest_word([text]) - room, 0) / size)
                widths[start : start + size] = [w + extra for w in widths[start : start + size]]
        return widths

    def _total(self, panel: Sequence[int], widths: Sequence[int]) -> int:
        return sum(widths) + sum(self.needs[index].mark + GAP for index in panel)

    def fits(self, panel: Sequence[int], room: int) -> bool:
        return self._total(panel, self._least(panel)) <= room

    def panels(self, room: int) -> list[list[int]]:
        """Groups of columns that each fit, of about equal width, each led by the stub."""
        stub = list(range(min(self.table.table.stub, len(self.needs) - 1)))
        while stub and not self.fits(stub, room // 2):
            stub.pop()
        groups = self._groups(stub, range(len(stub), len(self.needs)), room, level=0)
        panels = self._pack(stub, groups, room)
        for narrower in range(room - 4, room // 2, -4):
            trial = self._pack(stub, groups, narrower)
            if len(trial) > len(panels):
                break
            panels = trial
        return panels

    def _groups(
        self, stub: list[int], indexes: Iterable[int], room: int, level: int
    ) -> list[list[int]]:
        """Columns under one spanning head stay together if a page can hold them."""
        columns = self.table.table.columns
        groups: list[list[int]] = []
        for index in indexes:
            span = columns[index].span[: level + 1]
            if len(span) > level and groups and columns[index - 1].span[: level + 1] == span:
                groups[-1].append(index)
            else:
                groups.append([index])
        fitting = []
        for group in groups:
            whole = len(group) == 1 or self.fits(stub + group, room)
            fitting += [group] if whole else self._groups(stub, group, room, level + 1)
        return fitting

    def _pack(self, stub: list[int], groups: list[list[int]], room: int) -> list[list[int]]:
        panels: list[list[int]] = []
        for group in groups:
            if panels and self.fits(panels[-1] + group, room):
                panels[-1] += group
            else:
                panels.append(stub + group)
        return panels

    def place(self, panel: Sequence[int], room: int) -> tuple[list[Slot], int]:
        """Each column's place in a panel centred in `room`, and the gap between columns."""
        needs = [self.needs[index] for index in panel]
        widths = self._least(panel)
        spare = room - self._total(panel, widths)
        # Spare room goes first to cells that would wrap, then to heads, and last to the gaps.
        for wanted, kept in (
            ([need.cells for need in needs], min(2 * len(panel), spare // 2)),
            ([need.head for need in needs], 6 * len(panel)),
        ):
            while spare > kept and (short := [i for i, w in enumerate(wanted) if widths[i] < w]):
                for index in short[: spare - kept]:
                    widths[index] += 1
                    spare -= 1
        gap = min(GAP + max(spare, 0) // len(panel), _WIDEST_GAP)
        spare -= (gap - GAP) * len(panel)
        gaps = [gap] * len(panel)
        if gap < _WIDEST_GAP:
            for index in range(min(spare, len(panel) - 1)):
                gaps[index] += 1
                spare -= 1
        slots, x = [], spare // 2 + gap // 2
        for index, width, need, after in zip(panel, widths, needs, gaps, strict=True):
            slots.append(Slot(index, x, x + width, need.mark))
            x += width + need.mark + after
        return slots, gap
