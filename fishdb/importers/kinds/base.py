"""What every kind of file has in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from fishdb.importers.contents import take_species
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import IGNORE, SPECIES, Field
from fishdb.importers.findings import Refusal
from fishdb.importers.headings import best_table
from fishdb.importers.job import Job
from fishdb.importers.reading import Sheet, Source, limits, read_sheets
from fishdb.importers.reading.sheet import column_letters
from fishdb.importers.sheet_sites import sheets_of_one_site
from fishdb.importers.table import Row, Table
from fishdb.models import Stock, StockFishery
from fishdb.models.base import Record

Export = tuple[Sequence[str], Iterable[Sequence[Any]]]
_SCALED = re.compile(
    r"(\bin |[(\[])(thousands?|millions?|'?(1,?)?000'?s)\b|\b(thousands|millions) of (fish|salmon)"
    r"|(?<![a-z])[x×] ?1,?000\b",
    re.I,
)


class Kind(ABC):
    name: str
    about: str
    model: type[Record]
    """The main record that it makes. Its permissions govern the template and the export."""
    fields: Sequence[Field]
    needs: str
    """The columns that it cannot do without, in words."""
    template: Sequence[str]
    pools_sites = False
    """Whether the records of several sites may be taken together."""

    def recognise(self, table: Table, job: Job) -> None:  # noqa: B027
        """Give a use to columns that no fixed heading names, such as years or species."""

    def inspect(self, table: Table, job: Job) -> None:
        """Once the headings are settled, give a use to columns by what they hold."""
        if SPECIES in self.fields:
            take_species(table, job.directory.names)

    @abstractmethod
    def fits(self, table: Table) -> bool:
        """Whether these headings are enough."""

    def advice(self, table: Table, job: Job) -> str:
        """What would make these headings enough, if that can be told."""
        return ""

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
        if job.unused:
            message = f"Columns not used: {', '.join(job.unused)}."
            job.findings.add("note", "unused_columns", message)
        return drafts

    def _read_file(self, file: Source, job: Job) -> Iterator[Draft]:
        tables = list(self._tables(file, job))
        if not tables:
            raise Refusal("empty_file", "This file is empty.")
        fitting = [table for table in tables if self.fits(table)]
        for table in fitting:
            with job.reading(table.sheet.file, table.sheet.name):
                self.inspect(table, job)
        chosen = fitting
        if any(field.name == "site" for field in self.fields):
            chosen = sheets_of_one_site(fitting, job.directory.names, may_pool=self.pools_sites)
        for table in chosen:
            with job.reading(table.sheet.file, table.sheet.name):
                self._check_columns(table, job)
                _refuse_scaled(table)
                yield from self.drafts(table, job)
        for table in tables:
            if table not in fitting:
                self._explain(table, job, bool(fitting))

    def _tables(self, file: Source, job: Job) -> Iterator[Table]:
        def make(sheet: Sheet, index: int, headings: Sequence[str]) -> Table:
            table = Table(sheet, index, self.fields, job.options, job.findings, headings)
            self.recognise(table, job)
            return table

        for sheet in read_sheets(file, job.options, job.findings):
            job.rows_read += len(sheet.rows)
            limits.check_grid(job.rows_read, 0)
            if table := best_table(sheet, partial(make, sheet), self.fits):
                yield table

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
                    f"Leave one out, as with --map {letters[-1]}={IGNORE}. If they are of tables "
                    "side by side, import one at a time with --cells.",
                )
        for index, name in table.mapped.items():
            if index not in used and name != IGNORE:
                known = ", ".join(field.name for field in self.fields)
                raise Refusal(
                    "bad_option", f'"{name}" is not a field here. The fields are: {known}.'
                )
        job.unused.update(dict.fromkeys(table.headings[index] for index in table.free()))

    def _explain(self, table: Table, job: Job, others_were_read: bool) -> None:
        if others_were_read:
            message = f"This sheet is left out, having no headings for {self.needs}."
            table.say("warning", "sheet_left_out", message)
            return
        with job.reading(table.sheet.file, table.sheet.name):
            self._check_columns(table, job)
            found = "; ".join(filter(None, table.headings[:40]))
            advice = self.advice(table, job) or (
                "Say what they hold with --map COLUMN=FIELD. The fields are: "
                f"{', '.join(field.name for field in self.fields)}."
            )
            raise Refusal(
                "missing_column",
                f"A file of {self.name} needs {self.needs}. The headings found are: {found}. "
                + advice,
                table.sheet.top + table.header + 1,
            )


def _refuse_scaled(table: Table) -> None:
    for text in (*(table.headings[index] for index in table.columns.values()), table.titles):
        if scale := _SCALED.search(text):
            message = "shows that these are not single fish. Multiply them out."
            raise Refusal("scaled_numbers", f'"{scale[0].strip("([")}" {message}')


def map_flag(heading: str, field: str) -> str:
    """As it would be typed, on any system."""
    pair = f"{heading}={field}"
    return f"--map {pair}" if re.fullmatch(r"[\w.=-]+", pair) else f'--map "{pair}"'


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


def export_by_fishery(records: Any, template: Sequence[str], stock: Stock | None) -> Export:
    """For a template that begins with the stock and the fishery."""
    slugs = stock_slugs(stock)
    names = ["species__name" if name == "species" else name for name in template[2:]]
    rows = records.filter(fishery__in=slugs).values_list("fishery_id", "fishery__name", *names)
    return template, ((slugs[row[0]], *row[1:]) for row in rows)
