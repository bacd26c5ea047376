"""Daily counts: long or in a grid of days by years, daily or cumulative."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from fishdb.importers import fields as usual
from fishdb.importers.calendar import has_dates
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import count_checks, count_columns
from fishdb.importers.kinds.base import Export, Kind, of_stock
from fishdb.importers.kinds.count_days import day_draft
from fishdb.importers.kinds.count_entries import Entry, long_entries
from fishdb.importers.kinds.count_grids import day_columns, grid_entries
from fishdb.importers.kinds.year_columns import year_columns
from fishdb.importers.scope import at_site, by_stock, warn_of_runs, without_juveniles
from fishdb.importers.table import Row, Table
from fishdb.models import DailyCount, Season, Site, Stock, UndatedCount

NUMBERS = ("counted", "count", "total", "upstream", "cumulative", "estimated")
"""The field that a row's fish are read from is the first of these that the file has."""


class Counts(Kind):
    name = "counts"
    about = "Daily counts at a weir, sonar or tower"
    model = DailyCount
    needs = "a date and a count, or a grid of days by years"
    fields = (
        *(usual.STOCK, usual.SITE, usual.SPECIES, *usual.DATES),
        Field(
            "counted",
            "observed, actual, actual count, counted live, fish counted, observed passage, "
            "observed count",
        ),
        Field(
            "count",
            "expanded count, expanded passage, expanded, count, net, net upstream, net passage, "
            "net count, daily count, daily, daily passage, daily escapement, daily total, "
            "fish count, passage, weir count, escapement, number of fish, fish, number, n, counts, "
            "total count, today, daily estimate, passage estimate, daily passage estimate",
        ),
        Field("total", "total passage, total escapement"),
        Field("upstream", "up, upstream count, fish up, count up"),
        Field("downstream", "down, downstream count, fish down, count down"),
        Field("direction"),
        Field("part", "hour, time, hr, period, shift, bank, sex, chute"),
        Field(
            "cumulative",
            "cumulative count, cum, cum count, cum pass, cumulative passage, "
            "cumulative total, running total, accum, total to date, season total",
            like=r"(?!.*(%|perc|pct|prop|samp))((.* )?(count|passage|escapement|total) )?"
            r"a?c?cum(ulative)?( count| passage| escapement| total| estimate| fish)?",
        ),
        Field(
            "estimated",
            "estimate, est, estimated count, estimated passage, interpolated, missed, "
            "missed passage, estimated missed passage, missed passage estimate",
        ),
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
        count_columns.recognise(table, job)

    def inspect(self, table: Table, job: Job) -> None:
        super().inspect(table, job)
        count_columns.inspect(table)

    def advice(self, table: Table, job: Job) -> str:
        return count_columns.advice(table, job)

    def fits(self, table: Table) -> bool:
        numbers = year_columns(table) or table.has(*NUMBERS)
        return bool(day_columns(table) or (has_dates(table) and numbers))

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        rows = without_juveniles(table, at_site(table, list(table.rows()), job.options.site))
        groups = {
            site: own
            for stock, rows_of_stock in by_stock(table, job.directory, rows).items()
            for site, own in self._by_site(table, job, stock, rows_of_stock).items()
        }
        grid = year_columns(table) or day_columns(table)
        field = "" if grid else next(name for name in NUMBERS if table.has(name))
        for site, own in groups.items():
            warn_of_runs(table, own)
            seasons = defaultdict(list)
            for entry in grid_entries(table, own) if grid else long_entries(table, own, field):
                seasons[entry.year].append(entry)
            stored = {each.year: each for each in Season.objects.filter(site=site)}
            for year, entries in seasons.items():
                entries.sort(key=_in_order)
                count_checks.refuse_mixed_series(table, entries)
                count_checks.refuse_other_than_fish(entries)
                entries = self._daily(table, entries, field)
                alone = not grid and len(seasons) == 1 and len(own) == len(rows)
                if entries and (alone or year_columns(table)):
                    count_checks.check_stated_total(table, entries)
                count_checks.check_days(entries, stored.get(year))
                for _, same_day in groupby(entries, key=lambda entry: entry.when):
                    yield day_draft(table, site, list(same_day))
        if len(stages := {row.text("maturity") for own in groups.values() for row in own}) > 1:
            heading = table.heading("maturity")
            message = f'Added together: {choices(stages)}. Pick one with --where "{heading}=...".'
            table.say("warning", "stages_added", message, "maturity")

    def _by_site(
        self, table: Table, job: Job, stock: Stock, rows: list[Row]
    ) -> dict[Site, list[Row]]:
        names = {simplify(name): name for name in {row.text("site") for row in rows}}
        if job.options.site or len(names) < 2:
            name = job.options.site or next(iter(names.values()), "")
            if job.options.site and names.keys() - {"", simplify(name)}:
                message = f'These counts go to "{name}", not to the site named here.'
                table.say("warning", "other_site", message, "site")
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
        if not said and (field == "cumulative" or count_checks.titled_cumulative(table, entries)):
            said = "cumulative"
        if said == "cumulative":
            return list(count_checks.differences(entries))
        heading = table.heading(field).lower()
        for whole in ("total", "count") if field == "counted" else ():
            count_checks.check_day_totals(table, entries, whole)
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
