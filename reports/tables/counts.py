"""Season totals at counting sites, and the parts of them that were estimated."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from assessment.amount import WITHOUT_SE
from assessment.assess import Assessment
from assessment.counts import SeasonCount
from assessment.uncounted.seasons import basis_of, own_note
from fishdb.models import AnnualFigure, DailyCount, UndatedCount
from reports.formatting import show
from reports.selection import Selection
from reports.table import BLANK, DAY, PERCENT, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import (
    NOTE,
    SITE,
    STOCK,
    YEAR_COLUMN,
    Remarks,
    fish,
    note,
    sentence_case,
    tidy,
    without_empty_columns,
)


def seasons(assessment: Assessment, selection: Selection) -> Iterator[SeasonCount]:
    """Every season that has daily counts or an annual figure."""
    records, quantity = assessment.records, AnnualFigure.Quantity.COUNT
    for site in records.sites:
        stored = (y for y in records.figure_years(quantity) if records.figure(y, quantity, site))
        for year in selection.among([*assessment.counts.daily_years(site), *stored]):
            yield assessment.counts.season(site, year)


def _total(season: SeasonCount) -> float | None:
    """The season's figure, or what was recorded of an unfinished one. A withheld one stays so."""
    if season.amount.estimate is None and season.amount.figure is None:
        return season.recorded
    return season.amount.value


def lacking(season: SeasonCount) -> str:
    """Why a season has no total, in words that many years can share."""
    if season.uncounted and not season.amount.figure:
        return "a count or estimate for some days"
    return season.amount.missing[0]


def counts(selection: Selection) -> Result:
    """Fish counted and estimated at each site, by year."""
    rows: list[list[Value]] = []
    printed, years, remarks = [], [], Remarks()
    for assessment in selection.assessments:
        for season in seasons(assessment, selection):
            share, amount = season.share_estimated, season.amount
            shares = (share.total, share.inseason, share.postseason) if share else (None,) * 3
            missed = season.missing_days
            numbers = (season.counted, season.estimated, _total(season), amount.se)
            dates = (season.first_date, season.last_date)
            place = (assessment.stock.slug, season.site.name, season.year)
            complete = amount.estimate is not None and not (missed or season.partial_days)
            remark = note(amount)
            if amount.missing and not amount.figure:
                remark = f"The total is not final, for want of {amount.missing[0]}."
            rows.append([*place, *numbers, *shares, *dates, season.days, missed, complete, remark])
            printed.append(
                Row([*place[bool(selection.stock) :], *dates, missed, *numbers, shares[0]])
            )
            years.append(season.year)
            remarks.add(season.year, *amount.caveats)
            if amount.missing and amount.figure:
                reason = amount.figure.reason.rstrip(".")
                remarks.add(season.year, f"The total at {season.site.name} is withheld: {reason}.")
            elif amount.missing:
                remarks.add(season.year, f"The total is not final, for want of {lacking(season)}.")

    numbers_columns = [
        fish("counted", "Counted"),
        fish("estimated", "Estimated"),
        fish("total", "Total"),
        fish("total_se", "SE"),
    ]
    date_columns = [Column("first_date", "First day", DAY), Column("last_date", "Last day", DAY)]
    share_column = Column("estimated_share", "Percent estimated", PERCENT)
    missed_column = fish("days_not_counted", "Days missing")
    caption = f"Fish counted and estimated for {selection.subject(years)}."
    columns = [
        *(STOCK, SITE, YEAR_COLUMN, *numbers_columns, share_column),
        Column("estimated_inseason_share", "Percent estimated in season", PERCENT),
        Column("estimated_postseason_share", "Percent estimated postseason", PERCENT),
        *(*date_columns, fish("days", "Days"), missed_column),
        *(Column("complete", "Complete"), NOTE),
    ]
    stub = [STOCK, SITE, YEAR_COLUMN][bool(selection.stock) :]
    heads = [*stub, *date_columns, missed_column, *numbers_columns, share_column]
    notes = remarks.notes if selection.stock else _short(rows)
    layout = Table("counts", caption, heads, printed, notes, stub=len(stub))
    return Result(tidy("counts", caption, columns, rows), [layout])


def _short(rows: list[list[Value]]) -> list[str]:
    """Across stocks, notes by year would be ambiguous."""
    return ["Some totals have notes: ask for one stock, or for CSV."] * any(row[-1] for row in rows)


def _episodes(days: list[Any]) -> Iterator[list[Any]]:
    """Runs of consecutive days that were estimated by one method, or not fully counted."""
    odd = [day for day in days if day.estimated is not None or day.partial or day.counted is None]
    for _, run in groupby(
        enumerate(odd),
        lambda each: (
            each[1].date.toordinal() - each[0],
            _method(each[1]),
            each[1].estimated is None,
            basis_of(each[1]),
        ),
    ):
        yield [day for _, day in run]


def _method(record: Any) -> str:
    if record.method == DailyCount.Method.OTHER:
        return record.note or "Other"
    return str(DailyCount.Method(record.method).label) if record.method else "Not recorded"


def _explained(records: list[Any]) -> str:
    """The basis of an accepted estimate, and the cause if the records give only one."""
    causes = {" ".join(own_note(each)) for each in records} - {""}
    told = len(causes) == 1 and records[0].method != DailyCount.Method.OTHER
    cause = f"{sentence_case(causes.pop()).rstrip('.')}." if told else ""
    return f"{cause} {basis_of(records[0])}".strip()


def _estimates(assessment: Assessment, season: SeasonCount) -> Iterator[list[Value | Cell]]:
    """Period, first and last day, days, fish, SE and method of each of a season's estimates."""
    site, year = season.site, season.year
    days = assessment.counts.days(site, year)
    inside = [day for day in days if season.first_date <= day.date <= season.last_date]
    dated = 0.0
    for run in _episodes(inside):
        first, number, se, method = run[0], None, None, "Not estimated"
        if first.estimated is not None:
            number = sum(day.estimated for day in run)
            dated += number
            method = _method(first)
            if all(day.estimated_se is not None for day in run):
                se = sum(day.estimated_se**2 for day in run) ** 0.5
        named = Cell(method, footnote=_explained(run))
        yield ["In season", first.date, run[-1].date, len(run), number, se, named]
    if (hidden := (season.estimated_inseason or 0) - dated) >= 0.5:
        yield ["In season", None, None, None, hidden, None, "Not recorded"]
    for period, label in zip(UndatedCount.Period.values, ("Preseason", "Postseason"), strict=True):
        if (each := assessment.counts.undated(site, year, period)) and (
            each.estimated or basis_of(each)
        ):
            named = Cell(_method(each), footnote=_explained([each]))
            yield [label, BLANK, BLANK, BLANK, each.estimated, each.estimated_se, named]


def _with_total(season: SeasonCount, rows: list[Row]) -> list[Row]:
    """A season's rows as printed: its place and dates once, and a total under several."""
    lines = [list(row.cells[2:]) for row in rows]
    if len(lines) > 1 and season.estimated:
        known: Any = [line for line in lines if line[4] is not None]
        errors = [line[5] for line in known if line[4] or line[5]]
        se = None if None in errors else math.hypot(*errors)
        days = [line[3] for line in lines if isinstance(line[3], int)]
        share = season.share_estimated
        sums = [sum(days) if days else None, season.estimated, se, share.total if share else None]
        lines.append(["Total", BLANK, BLANK, *sums, BLANK])
    dates = f"{show(season.first_date, DAY)}–{show(season.last_date, DAY)}"
    place: list[Value] = [season.site.name, season.year, dates]
    return [
        Row([*([BLANK] * 3 if n else place), *line], rule_above=not n)
        for n, line in enumerate(lines)
    ]


def estimated_counts(selection: Selection) -> Result:
    """Outages and pre- and postseason estimates, with the method used for each."""
    rows, printed, years, remarks = [], [], [], Remarks()
    for season in seasons(selection.assessment, selection):
        if season.days is None:
            continue
        own = []
        for *when, number, se, method in _estimates(selection.assessment, season):
            share = (
                number / season.recorded if isinstance(number, float) and season.recorded else None
            )
            own.append(Row([season.site.name, season.year, *when, number, se, share, method]))
            years.append(season.year)
            if number and se is None:
                remarks.add(season.year, WITHOUT_SE)
        rows += own
        printed += _with_total(season, own)
    columns = [
        *(SITE, YEAR_COLUMN, Column("period", "Period")),
        *(Column("first_date", "From", DAY), Column("last_date", "To", DAY), fish("days", "Days")),
        *(fish("estimated", "Fish estimated"), fish("se", "SE")),
        *(Column("share", "Percent of total", PERCENT), Column("method", "Method")),
    ]
    caption = f"Uncounted periods and the fish estimated for them, for {selection.subject(years)}."
    table = Table("estimated-counts", caption, columns, rows, remarks.notes, stub=2)
    dated = [*columns[:2], Column("operated", "Dates counted"), *columns[2:]]
    if len(selection.assessment.records.sites) == 1:  # The methods need the room.
        dated, printed = dated[1:], [replace(row, cells=row.cells[1:]) for row in printed]
    return Result(table, [without_empty_columns(replace(table, columns=dated, rows=printed))])
