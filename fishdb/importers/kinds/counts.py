"""Daily counts: long or one column a year, daily or cumulative."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import has_dates
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import count_checks
from fishdb.importers.kinds.base import Export, Kind, from_file, of_stock
from fishdb.importers.kinds.count_entries import Entry, long_entries, wide_entries, year_columns
from fishdb.importers.kinds.plain import choice
from fishdb.importers.scope import at_site, by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import DailyCount, Season, Site, Stock, UndatedCount
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

NUMBERS = ("counted", "count", "total", "cumulative", "estimated")
"""The field that a row's fish are read from is the first of these that the file has."""
_NO_ESTIMATE = {"estimated": None, "estimated_se": None, "method": ""}


class Counts(Kind):
    name = "counts"
    about = "Daily counts at a weir, sonar or tower"
    model = DailyCount
    needs = "a date and a count, or dates down the side and years across"
    fields = (
        *(usual.STOCK, usual.SITE, usual.SPECIES, *usual.DATES),
        Field("counted", "observed, actual, actual count, counted live, fish counted"),
        Field(
            "count",
            "daily count, daily, daily passage, daily escapement, daily total, fish count, "
            "passage, weir count, escapement, number of fish, fish, number, n, counts, total count",
        ),
        Field("total"),
        Field(
            "cumulative",
            "cumulative count, cum, cum count, cum pass, cumulative passage, "
            "cumulative total, running total",
        ),
        Field("estimated", "estimate, est, estimated count, estimated passage, interpolated"),
        Field("estimated_se"),
        Field("is_estimate"),
        Field("count_type", "type, observation type, data type"),
        Field("maturity", "life stage, size class"),
        *(Field("method"), Field("partial", "partly counted"), usual.NOTE),
    )
    template = (
        *("stock", "site", "year", "date", "counted", "estimated", "estimated_se"),
        *("method", "partial", "note"),
    )

    def recognise(self, table: Table, job: Job) -> None:
        if not table.has("date", "month") and table.has("day"):
            table.columns["date"] = table.columns.pop("day")
        years = [i for i in table.free() if table.name_of(i).isdigit()]
        years = [i for i in years if EARLIEST_YEAR <= int(table.name_of(i)) <= LATEST_YEAR]
        if years and not table.has("year", "counted", "count"):
            for index in years:
                # A gap in the headings ends the block. Another may lie beyond it.
                if "" in table.headings[years[0] : index]:
                    break
                if table.columns.setdefault(table.name_of(index), index) != index:
                    table.rivals[f"year {table.name_of(index)}"] = [
                        table.columns[table.name_of(index)],
                        index,
                    ]
            table.columns.pop("total", None)
            if not table.has("date") and years[0] > 0 and not table.headings[years[0] - 1]:
                table.columns["date"] = years[0] - 1
        elif not table.has("species", "counted", "count"):
            self._species_column(table, job)

    def _species_column(self, table: Table, job: Job) -> None:
        """In a file with a column for each species, that of the one wanted is the count."""
        names = job.directory.names
        columns = {i: each for i in table.free() if (each := names.in_heading(table.name_of(i)))}
        stock = Stock.objects.filter(slug=job.options.stock).first() if columns else None
        wanted = names.find(job.options.species)
        species = (
            wanted.species
            if wanted
            else stock.species
            if stock
            else names.in_words(job.options.stock)
        )
        if len(found := [index for index, each in columns.items() if each == species]) == 1:
            table.columns["count"] = found[0]
        if columns:
            # These would be of all species together, or of any one of them.
            for field in ("total", "cumulative"):
                if table.columns.get(field) not in table.mapped:
                    table.columns.pop(field, None)

    def fits(self, table: Table) -> bool:
        return (
            table.has("date") if year_columns(table) else has_dates(table) and table.has(*NUMBERS)
        )

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        rows = at_site(table, list(table.rows()), job.options.site)
        groups = {
            site: own
            for stock, rows_of_stock in by_stock(table, job.directory, rows).items()
            for site, own in self._by_site(table, job, stock, rows_of_stock).items()
        }
        wide = bool(year_columns(table))
        field = "" if wide else next(name for name in NUMBERS if table.has(name))
        for site, own in groups.items():
            seasons = defaultdict(list)
            for entry in wide_entries(table, own) if wide else long_entries(table, own, field):
                seasons[entry.year].append(entry)
            stored = {each.year: each for each in Season.objects.filter(site=site)}
            for year, entries in seasons.items():
                entries = self._daily(table, sorted(entries, key=_in_order), field)
                if entries and (wide or (len(seasons) == 1 and len(own) == len(rows))):
                    count_checks.check_stated_total(table, entries)
                count_checks.check_days(entries, stored.get(year))
                for _, same_day in groupby(entries, key=lambda entry: entry.when):
                    yield _draft(table, site, list(same_day))
        if len(stages := {row.text("maturity") for own in groups.values() for row in own}) > 1:
            heading = table.headings[table.columns["maturity"]]
            message = f'Added together: {choices(stages)}. Pick one with --where "{heading}=...".'
            table.say("warning", "stages_added", message, "maturity")

    def _by_site(
        self, table: Table, job: Job, stock: Stock, rows: list[Row]
    ) -> dict[Site, list[Row]]:
        names = {simplify(name): name for name in {row.text("site") for row in rows}}
        if job.options.site or len(names) < 2:
            name = job.options.site or next(iter(names.values()), "")
            return {job.directory.site(stock, name): rows} if rows else {}
        known = {simplify(site.name) for site in stock.sites.all()}
        if not table.has("stock") and not set(names) <= known:
            raise Refusal(
                "which_site",
                f"The file has several sites: {choices(names.values())}. Pick one with --site, "
                "or leave out --stock to make a stock of each.",
            )
        grouped = defaultdict(list)
        for row in rows:
            grouped[job.directory.site(stock, row.text("site"))].append(row)
        return grouped

    def _daily(self, table: Table, entries: list[Entry], field: str) -> list[Entry]:
        said = table.options.counts
        if said == "cumulative" or (field == "cumulative" and not said):
            return list(count_checks.differences(entries))
        heading = table.headings[table.columns[field]].lower() if field else ""
        if table.has("cumulative"):
            count_checks.check_running_total(entries)
        elif not said and field != "counted" and "daily" not in heading:
            count_checks.refuse_running_totals(table, entries)
        return entries

    def export(self, stock: Stock | None) -> Export:
        rows = of_stock(DailyCount.objects.order_by("site_id", "date"), stock, "site__stock")
        return self.template, rows.values_list(
            "site__stock__slug", "site__name", *self.template[2:]
        )


def _in_order(entry: Entry) -> datetime.date:
    if isinstance(entry.when, datetime.date):
        return entry.when
    return datetime.date.min if entry.when == UndatedCount.Period.BEFORE else datetime.date.max


def _sum(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def _draft(table: Table, site: Site, entries: list[Entry]) -> Draft:
    """One day, from all the rows that speak of it."""
    first = entries[0]
    row = first.row
    seen: dict[tuple[str, str], Row] = {}
    for each in entries if len(entries) > 1 else ():
        earlier = seen.setdefault(
            (each.row.text("count_type"), each.row.text("maturity")), each.row
        )
        if earlier is not each.row:
            message = f"This date is also in row {earlier.place().row}. The two are added up."
            each.row.warn("repeated_date", message, "date")

    values: dict[str, Any] = {"site": site, "year": first.year}
    values["counted"] = _sum([each.counted for each in entries])
    if not isinstance(first.when, datetime.date):
        return Draft(UndatedCount, row, values | {"period": first.when}, from_file(row))
    values["date"] = first.when
    if table.has("estimated", "is_estimate", "count_type"):
        values["estimated"] = _sum([each.estimated for each in entries])
    if table.has("estimated_se"):
        errors = [se for each in entries if (se := each.row.number("estimated_se")) is not None]
        values["estimated_se"] = (
            errors[0] if len(errors) == 1 else math.hypot(*errors) if errors else None
        )
    if table.has("method"):
        known = values.get("estimated") is not None and row.text("method")
        values["method"] = (
            choice(row, "method", DailyCount, DailyCount.Method.OTHER) if known else ""
        )
    if table.has("partial"):
        values["partial"] = any(each.row.flag("partial") for each in entries)
    if table.has("note"):
        values["note"] = " ".join(
            dict.fromkeys(filter(None, (e.row.prose("note") for e in entries)))
        )
    # A count that replaces another is the day's whole figure, so an old estimate must not be added.
    return Draft(DailyCount, row, values, _NO_ESTIMATE)
