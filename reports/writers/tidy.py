"""A table's unrounded values, as the formats that programs read need them."""

import math
from collections.abc import Iterator

from reports.table import Cell, Table, Value


def values(table: Table) -> Iterator[list[Value]]:
    for row in table.rows:
        yield [_plain(cell) for cell, _ in zip(row.cells, table.columns, strict=True)]


def _plain(cell: Value | Cell) -> Value:
    value = scalar(cell.value if isinstance(cell, Cell) else cell)
    if value == "" or (isinstance(value, float) and not math.isfinite(value)):
        return None  # Neither JSON nor a workbook can hold NaN or infinity.
    return value


def scalar(value: Value) -> Value:
    """Estimators hand back NumPy scalars, which are not all instances of the built-in types."""
    item = getattr(value, "item", None)
    return item() if item else value
