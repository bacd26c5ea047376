"""What every kind of file has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import IGNORE, Field
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.reading import Sheet, Source, limits, read_sheets
from fishdb.importers.reading.sheet import as_text, column_letters
from fishdb.importers.table import Row, Table
from fishdb.models import Stock, StockFishery
from fishdb.models.base import Record

HEADING_SEARCH = 60
"""How many rows may lie above the headings."""
Export = tuple[Sequence[str], Iterable[Sequence[Any]]]


class Kind(ABC):
    name: str
    about: str
    model: type[Record]
    """The main record that it makes. Its permissions govern the template and the export."""
    fields: Sequence[Field]
    needs: str
    """The columns that it cannot do without, in words."""
    template: Sequence[str]

    def recognise(self, table: Table, job: Job) -> None:  # noqa: B027
        """Give a use to columns that no fixed heading names, such as years or species."""

    @abstractmethod
    def fits(self, table: Table) -> bool:
        """Whether these headings are enough."""

    @abstractmethod
    def drafts(self, table: Table, job: Job) -> Iterable[Draft]: ...

    @abstractmethod
    def export(self, stock: Stock | None) -> Export: ...

    def read(
        self, files: Sequence[Source], job: Job, progress: Callable[[int], None]
    ) -> list[Draft]:
        drafts: list[Draft] = []
        for done, file in enumerate(files, 1):
            with job.reading(file.name):
                drafts += self._read_file(file, job)
            progress(done)
        for heading in job.options.map:
            if heading not in job.mapped and job.outcome.ok:
                job.findings.add("error", "bad_option", f'There is no column "{heading}" to map.')
        return drafts

    def _read_file(self, file: Source, job: Job) -> Iterator[Draft]:
        unread, read = [], False
        for sheet in read_sheets(file, job.options, job.findings):
            job.rows_read += len(sheet.rows)
            limits.check_grid(job.rows_read, 0)
            table = self._best_table(sheet, job)
            if table is None:
                continue
            if not self.fits(table):
                unread.append(table)
                continue
            read = True
            with job.reading(sheet.file, sheet.name):
                self._check_columns(table, job)
                yield from self.drafts(table, job)
        for table in unread:
            self._explain(table, job, read)
        if not read and not unread:
            raise Refusal("empty_file", "This file is empty.")

    def _best_table(self, sheet: Sheet, job: Job) -> Table | None:
        """The first row that will do as headings, or else the one that comes nearest."""
        tables = []
        for index, row in enumerate(sheet.rows[:HEADING_SEARCH]):
            if any(cell != "" for cell in row):
                table = Table(sheet, index, self.fields, job.options, job.findings)
                self.recognise(table, job)
                if self.fits(table):
                    return table
                tables.append(table)
        return max(
            tables, key=lambda t: (len(t.columns) + len(t.rivals), len(t.free())), default=None
        )

    def _check_columns(self, table: Table, job: Job) -> None:
        used = {index: field for field, index in table.columns.items()}
        for index, heading in enumerate(table.headings):
            if heading:
                job.outcome.columns[heading] = used.get(index, "")
        job.mapped.update(each for each in job.options.map if table.find(each) is not None)
        for field, indexes in table.rivals.items():
            if field not in ("note", "card", "number", "source"):
                letters = [column_letters(table.sheet.left + index) for index in indexes]
                raise Refusal(
                    "ambiguous_column",
                    f"Columns {' and '.join(letters)} could each be the {field}. "
                    f"Leave one out, as with --map {letters[-1]}={IGNORE}.",
                )
        for index, name in table.mapped.items():
            if index not in used and name != IGNORE:
                known = ", ".join(field.name for field in self.fields)
                raise Refusal(
                    "bad_option", f'"{name}" is not a field here. The fields are: {known}.'
                )
        if unused := [table.headings[index] for index in table.free()]:
            job.findings.add("note", "unused_columns", f"Columns not used: {', '.join(unused)}.")

    def _explain(self, table: Table, job: Job, others_were_read: bool) -> None:
        if others_were_read:
            message = f"This sheet is left out, having no headings for {self.needs}."
            table.say("warning", "sheet_left_out", message)
            return
        with job.reading(table.sheet.file, table.sheet.name):
            self._check_columns(table, job)
            found = choices(filter(None, map(as_text, table.headings)))
            raise Refusal(
                "missing_column",
                f"A file of {self.name} needs {self.needs}. The headings found are: {found}. Say "
                f"what they hold with --map COLUMN=FIELD. The fields are: "
                f"{', '.join(field.name for field in self.fields)}.",
                table.sheet.top + table.header + 1,
            )


def texts(row: Row, *fields: str) -> dict[str, str]:
    """The free text in those of the fields that the file has."""
    return {field: row.prose(field) for field in fields if row.table.has(field)}


def from_file(row: Row) -> dict[str, str]:
    """The source of a figure whose file gives none."""
    return {"source": row.table.sheet.file[-200:]}


def of_stock(rows: Any, stock: Stock | None, path: str = "stock") -> Any:
    return rows.filter(**{path: stock}).distinct() if stock else rows


def stock_slugs(stock: Stock | None) -> dict[int, str]:
    """By fishery, a stock through which an export can name it."""
    links = of_stock(StockFishery.objects.order_by("-pk"), stock)
    return dict(links.values_list("fishery_id", "stock__slug"))
