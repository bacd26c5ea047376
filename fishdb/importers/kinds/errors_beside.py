"""The SE or CV that goes with a column of estimates."""

from collections.abc import Iterable

from fishdb.importers.fields import REMARK, simplify
from fishdb.importers.table import Row, Table

LARGEST_CV = 3
_NAMES = {"cv": ("cv",), "se": ("se", "sd", "standarderror", "stderr")}
_BARE = {name for names in _NAMES.values() for name in names}


def recognise_errors(table: Table, fields: Iterable[str]) -> None:
    """By the estimate's heading, as in DS.cv or cv.w, or else by standing just to its right."""
    for field in list(fields):
        index = table.columns[field]
        bases = (simplify(field), simplify(REMARK.sub("", table.headings[index])))
        beside = index + 1
        while beside < len(table.headings) and _bare(table, beside) in _BARE:
            beside += 1
        for error, names in _NAMES.items():
            named = {each for b in bases for name in names for each in (b + name, name + b)}
            for other in table.free():
                name = _bare(table, other)
                if name in named or (index < other < beside and name in names):
                    table.columns.setdefault(f"{field}_{error}", other)


def _bare(table: Table, index: int) -> str:
    return simplify(table.name_of(index))


def standard_error(row: Row, field: str, value: float) -> float | None:
    cv = row.fraction(column := f"{field}_cv")
    if cv is None:
        return row.number(f"{field}_se")
    if "%" in row.table.heading(column) and "%" not in row.text(column):
        if isinstance(row.raw(column), float) and 0 < cv < 1:
            message = "Read as a fraction, as a workbook stores a cell formatted as a percentage."
            row.warn("percent_cell", message, column)
        else:
            cv /= 100
    if cv > LARGEST_CV:
        row.error("invalid", "Give a CV as a fraction, such as 0.05, or add a % sign.", column)
    return cv * value
