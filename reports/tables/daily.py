"""Daily and cumulative counts."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from assessment.assess import Assessment
from assessment.counts import PARTIAL_DAYS, passage
from assessment.stats.timing import CumulativeDay
from fishdb.models import Site, UndatedCount
from reports.figures.style import common_day
from reports.formatting import site_name
from reports.selection import Selection
from reports.table import BLANK, DAY, PERCENT, Cell, Column, Format, Result, Row, Table, Value
from reports.tables.counts import lacking
from reports.tables.parts import SITE, STOCK, YEAR_COLUMN, Remarks, fish, tidy

YEARS_ACROSS = 5
WHOLE_PERCENT = Format("percent")
Cells = list[Value | Cell]


def daily_counts(selection: Selection) -> Result:
    """Each day's fish, counted and estimated, with the running total."""
    assessment = selection.assessment
    rows: list[list[Value]] = []
    layouts, all_years = [], set()
    for site in assessment.records.sites:
        years = selection.among(assessment.counts.daily_years(site))
        all_years.update(years)
        for year in years:
            curve = {day.date: day for day in _curve_days(assessment, site, year)}
            for day in assessment.counts.days(site, year):
                so_far = curve.get(day.date)
                running = (so_far.cumulative, so_far.proportion) if so_far else (None, None)
                rows.append(
                    [
                        *(assessment.stock.slug, site.name, year, day.date),
                        *(day.counted, day.estimated, passage(day), *running, day.method),
                        *(day.estimated_se, day.partial),
                    ]
                )
        for start in range(0, len(years), YEARS_ACROSS):
            layouts.append(_across(selection, site, years[start : start + YEARS_ACROSS]))
    columns = [
        *(STOCK, SITE, YEAR_COLUMN, Column("date", "Date", DAY)),
        *(fish("counted", "Counted"), fish("estimated", "Estimated"), fish("total", "Total")),
        *(fish("cumulative", "Cumulative"), Column("cumulative_share", "Percent", PERCENT)),
        Column("method", "Method"),
        *(fish("estimated_se", "SE"), Column("partial", "Partly counted")),
    ]
    caption = f"Daily and cumulative counts of {selection.subject(all_years)}."
    return Result(tidy("daily-counts", caption, columns, rows), layouts)


def _curve_days(assessment: Assessment, site: Site, year: int) -> Sequence[CumulativeDay]:
    """While fish are still coming, nobody knows what share of them has passed."""
    days = assessment.counts.curve(site, year).days
    if assessment.counts.season(site, year).in_progress:
        return [replace(day, proportion=None) for day in days]
    return days


def _season_cells(assessment: Assessment, site: Site, year: int) -> dict[datetime.date, Cells]:
    days = assessment.counts.days(site, year)
    estimated = {day.date for day in days if day.estimated is not None}
    return {
        common_day(day.date): [
            Cell(value, shaded=True) if day.date in estimated else value
            for value in (day.fish, day.cumulative, day.proportion)
        ]
        for day in _curve_days(assessment, site, year)
    }


def _undated_row(
    assessment: Assessment, site: Site, years: Sequence[int], period: str, label: str
) -> Iterator[Row]:
    found = [assessment.counts.undated(site, year, period) for year in years]
    if any(found):
        cells: Cells = [label]
        for each in found:
            number = Cell(each.total, shaded=bool(each.estimated)) if each else BLANK
            cells += [number, BLANK, BLANK]
        yield Row(cells, keep_with_next=True)


def _key(rows: Sequence[Row]) -> Iterator[str]:
    cells = [each if isinstance(each, Cell) else Cell(each) for row in rows for each in row.cells]
    if any(cell.shaded for cell in cells):
        yield "Shaded values are wholly or partly estimated."
    if any(cell.value is None for cell in cells):
        yield "A dash is a day that was not counted, or a percent that is not known."


def _across(selection: Selection, site: Site, years: Sequence[int]) -> Table:
    """A few seasons side by side."""
    assessment = selection.assessment
    by_year = [_season_cells(assessment, site, year) for year in years]
    rows = list(_undated_row(assessment, site, years, UndatedCount.Period.BEFORE, "Earlier"))
    for day in sorted({day for season in by_year for day in season}):
        cells = (cell for season in by_year for cell in season.get(day, [BLANK] * 3))
        rows.append(Row([day, *cells]))
    rows += _undated_row(assessment, site, years, UndatedCount.Period.AFTER, "Later")

    seasons = [assessment.counts.season(site, year) for year in years]
    totals: Cells = ["Total"]
    estimates: Cells = ["Estimated"]
    remarks = Remarks()
    for season in seasons:
        share = season.share_estimated
        totals += [BLANK, season.recorded, BLANK]
        estimates += [BLANK, season.estimated, share.total if share else None]
        if season.amount.missing:
            remarks.add(season.year, f"The total is not final, for want of {lacking(season)}.")
        elif season.amount.value != season.recorded:
            remarks.add(season.year, "Other tables use an annual figure in place of this total.")
        elif season.partial_days:
            remarks.add(season.year, PARTIAL_DAYS)
        stored = assessment.records.ledger.seasons.get((site.pk, season.year))
        if stored and stored.estimated_among_counted:
            remarks.add(season.year, "Not all estimated days are known, so not all are shaded.")
    rows += [Row(totals, rule_above=True, keep_with_next=True), Row(estimates)]

    columns = [Column("date", "Date", DAY)]
    for year in map(str, years):
        columns += [
            fish(f"daily_{year}", "Daily", year),
            fish(f"cumulative_{year}", "Cum.", year),
            Column(f"share_{year}", "%", WHOLE_PERCENT, (year,)),
        ]
    return Table(
        f"daily-counts-{site.pk}-{years[0]}",
        f"Daily count, cumulative count, and cumulative percent of {selection.subject(years)}, "
        f"at {site_name(site.name)}.",
        columns,
        rows,
        [*_key(rows), *remarks.notes],
    )
