"""How much one import may hold. A state's whole record is far below these."""

from fishdb.importers.findings import Refusal

MEGABYTE = 2**20
FILE_BYTES = 250 * MEGABYTE
UNZIPPED_BYTES = 1000 * MEGABYTE
FILES = 20_000
ROWS = 2_000_000
CELLS = 60_000_000


class TooLarge(Refusal):
    def __init__(self, what: str, amount: float, limit: float) -> None:
        super().__init__(
            "too_large",
            f"{amount:,.0f} {what} is over the limit of {limit:,.0f}. Import it in parts.",
        )


def check_bytes(size: int, limit: int, what: str = "MB") -> None:
    if size > limit:
        raise TooLarge(what, size / MEGABYTE, limit / MEGABYTE)


def check_grid(rows: int, cells: int) -> None:
    if rows > ROWS:
        raise TooLarge("rows", rows, ROWS)
    if cells > CELLS:
        raise TooLarge("cells", cells, CELLS)
