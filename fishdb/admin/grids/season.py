"""A site's daily counts for one year, a row a date."""

import contextlib
import datetime
from statistics import median_low
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max, Min, QuerySet

from fishdb.admin import columns
from fishdb.admin.grids.grid import Grid
from fishdb.admin.grids.rows import Cells, Column, number_text, read_number
from fishdb.models import DailyCount, Site

NOT_COUNTED = "NC"
WEEK = datetime.timedelta(7)
RECENT_SEASONS = 10


def usual_dates(site: Site, year: int) -> tuple[datetime.date, datetime.date]:
    """The median first and last days of the site's nearest seasons, or else the whole year."""
    others = site.daily_counts.exclude(year=year).order_by().values("year")
    spans = {
        each: (first, last)
        for each, first, last in others.annotate(first=Min("date"), last=Max("date")).values_list(
            "year", "first", "last"
        )
    }
    for season in site.seasons.exclude(year=year):
        if season.start_date and season.end_date:
            spans[season.year] = (season.start_date, season.end_date)
    nearest = sorted(spans, key=lambda other: abs(other - year))[:RECENT_SEASONS]
    if not nearest:
        return datetime.date(year, 1, 1), datetime.date(year, 12, 31)

    def usual(end: int) -> datetime.date:
        month, day = median_low((spans[y][end].month, spans[y][end].day) for y in nearest)
        # Counted from the first of the month, since this year may have no 29 February.
        return datetime.date(year, month, 1) + datetime.timedelta(day - 1)

    return usual(0), usual(1)


class SeasonGrid(Grid):
    model = DailyCount
    columns = (
        Column("counted", "Counted", "number"),
        Column("estimated", "Estimated", "number"),
        Column("estimated_se", "SE", "number"),
        Column("method", "Method", "choice", DailyCount.Method.choices),
        Column("partial", "Partly counted", "tick"),
        Column("note", "Note", "text"),
    )

    def __init__(self, user: Any, site: Site, year: int) -> None:
        super().__init__(user)
        self.site, self.year = site, year

    def __str__(self) -> str:
        return f"{self.site}, {self.year}"

    def records(self) -> QuerySet[DailyCount]:
        return DailyCount.objects.filter(site=self.site, year=self.year)

    def parent(self) -> QuerySet[Site]:
        return Site.objects.filter(pk=self.site.pk).order_by()

    def key_of(self, record: DailyCount) -> str:
        return record.date.isoformat()

    def takes_key(self, key: str) -> bool:
        try:
            date = datetime.date.fromisoformat(key)
        except ValueError:
            return False
        return date.year == self.year and date.isoformat() == key

    def new_record(self, key: str) -> DailyCount:
        return DailyCount(site=self.site, date=datetime.date.fromisoformat(key))

    def cells_of(self, record: DailyCount) -> Cells:
        return {
            "counted": number_text(record.counted) or NOT_COUNTED,
            "estimated": number_text(record.estimated),
            "estimated_se": number_text(record.estimated_se),
            "method": record.method,
            "partial": "on" if record.partial else "",
            "note": record.note,
        }

    def set_cell(self, record: DailyCount, name: str, text: str) -> None:
        if name in ("method", "note"):
            setattr(record, name, text)
        elif name == "partial":
            record.partial = bool(text)
        else:
            setattr(record, name, None if text.upper() == NOT_COUNTED else read_number(text))

    def _season_dates(self) -> list[datetime.date]:
        season = self.site.seasons.filter(year=self.year).first()
        start, end = (season.start_date, season.end_date) if season else (None, None)
        if start and end:
            return [start, end]
        first, last = usual_dates(self.site, self.year)
        return [start or first, end or last]

    def arrange(self, extend: str = "") -> None:
        rows = {datetime.date.fromisoformat(row.key): row for row in self.rows}
        dates = [*rows, *self._season_dates()]
        first, last = min(dates), max(dates)
        if extend == "earlier":
            first = max(first - WEEK, datetime.date(self.year, 1, 1))
        elif extend == "later":
            last = min(last + WEEK, datetime.date(self.year, 12, 31))
        self.rows, total = [], None
        for offset in range((last - first).days + 1):
            date = first + datetime.timedelta(offset)
            row = rows.get(date) or self.fresh_row(date.isoformat())
            row.label = f"{date:%a} {date.day} {date:%b}"
            for name in ("counted", "estimated"):
                with contextlib.suppress(ValidationError):
                    if (fish := read_number(row.cells[name])) is not None:
                        total = (total or 0.0) + fish
                        row.running_total = columns.number(total)
            self.rows.append(row)
        self.total = columns.number(total)
