"""Run timing: the dates by which quarters of a run had passed, and the mean curve."""

import datetime
from collections.abc import Iterable

from assessment.assess import Assessment
from assessment.counts import SeasonCount
from assessment.stats.timing import CumulativeCurve, mean_curve
from fishdb.models import Site
from reports.figures.style import common_day
from reports.formatting import site_name
from reports.selection import Selection
from reports.table import BLANK, COUNT, DAY, PERCENT, Column, Result, Row, Table, Value
from reports.tables.parts import NOTE, SITE, YEAR_COLUMN, Remarks, fish, mean, tidy

QUARTERS = (("first_quartile", "25%"), ("midpoint", "50%"), ("third_quartile", "75%"))
NOT_IN_RUN = "Days that were not counted add nothing to the run."


def finished_curves(
    assessment: Assessment, site: Site, selection: Selection
) -> dict[int, CumulativeCurve]:
    """The site's seasons that have a total, by year. Shares of any other would mislead."""
    counts = assessment.counts
    years = selection.among(counts.daily_years(site))
    return {y: counts.curve(site, y) for y in years if _has_total(counts.season(site, y))}


def _has_total(season: SeasonCount) -> bool:
    return season.amount.estimate is not None and not season.in_progress


def mean_day(dates: Iterable[datetime.date | None]) -> datetime.date | None:
    """None if a year lacks the date: those are the earliest or latest runs, not a random few."""
    days = list(dates)
    ordinal = mean(common_day(date).toordinal() for date in days if date)
    return None if ordinal is None or None in days else datetime.date.fromordinal(round(ordinal))


def timing(selection: Selection) -> Result:
    """The dates by which a quarter, half and three quarters of each run had passed."""
    assessment = selection.assessment
    years: set[int] = set()
    rows, printed, remarks = [], [], Remarks()
    for site in assessment.records.sites:
        curves = finished_curves(assessment, site, selection)
        years.update(curves)
        for year, curve in curves.items():
            caveats = assessment.counts.season(site, year).amount.value_caveats
            gaps = [NOT_IN_RUN] * bool(curve.uncounted)
            cells: list[Value] = [site.name, year, curve.total, *curve.quartiles]
            rows.append([*cells, " ".join([*gaps, *caveats])])
            printed.append(Row(cells))
            remarks.add(year, *gaps)
        if len(curves) > 1:
            means = map(mean_day, zip(*(each.quartiles for each in curves.values()), strict=True))
            printed.append(Row([site.name, "Mean", BLANK, *means], rule_above=True))
        for year in selection.among(set(assessment.counts.daily_years(site)) - set(curves)):
            remarks.add(year, f"The season at {site_name(site.name)} has no total and is left out.")
    columns = [
        *(SITE, YEAR_COLUMN, fish("total", "Fish")),
        *(Column(key, head, DAY, ("Share of the run passed",)) for key, head in QUARTERS),
    ]
    caption = f"Run timing of {selection.subject(years)}."
    dash = "A dash is a share reached outside the listed days, or a mean that lacks a year."
    notes = [*[dash] * any(None in row.cells for row in printed), *remarks.notes]
    return Result(
        tidy("timing", caption, [*columns, NOTE], rows),
        [Table("timing", caption, columns, printed, notes, stub=2)],
    )


def timing_curve(selection: Selection) -> Result:
    """The mean, least and greatest share of the run past on each calendar day."""
    years: set[int] = set()
    rows = []
    for site in selection.assessment.records.sites:
        curves = finished_curves(selection.assessment, site, selection)
        years.update(curves)
        for day in mean_curve(curves):
            shares = (day.mean, day.minimum, day.maximum)
            rows.append(Row([site.name, day.month, day.day, *shares, day.years, day.undated_years]))
    columns = [
        *(SITE, fish("month", "Month"), fish("day", "Day")),
        *(
            Column(key, key.title(), PERCENT, ("Percent passed",))
            for key in ("mean", "minimum", "maximum")
        ),
        fish("years", "Years"),
        Column(
            "undated_years",
            "Years undated",
            COUNT,
            footnote="These hold their nearest known share, as their fish have no dates here.",
        ),
    ]
    caption = f"Mean run timing of {selection.subject(years)}."
    return Result(Table("timing-curve", caption, columns, rows, stub=3))
