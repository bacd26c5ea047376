"""Gaps in a season's daily counts, and counts beyond its dates."""

import datetime
import itertools
from collections.abc import Iterable, Iterator

from assessment.checks.evidence import Evidence
from assessment.checks.finding import Code, Finding, Place
from fishdb.models import DailyCount, Season, Site


def days_not_counted(evidence: Evidence) -> Iterator[Finding]:
    for site, year, season in _seasons(evidence):
        accepted = " The season's gaps are accepted." if season.gaps_accepted else ""
        for run in _runs(evidence.results.counts.season(site, year).uncounted):
            message = f"{site.name} has neither a count nor an estimate for {_span(run)}.{accepted}"
            yield Finding(Code.NOT_COUNTED, year, message, _day(evidence, site, run[0]), site.name)


def dates_with_no_record(evidence: Evidence) -> Iterator[Finding]:
    for site, year, _ in _seasons(evidence):
        if site.kind in (Site.Kind.SURVEY, Site.Kind.MARK_RECAPTURE):
            continue  # These are not counted daily.
        for run in _runs(evidence.results.counts.unrecorded(site, year)):
            place = Place(DailyCount, lookup={"site": site.pk, "year": year, "date": run[0]})
            yield Finding(
                Code.NO_RECORD,
                year,
                f"{site.name} has no record of {_span(run)}.",
                place,
                site.name,
            )


def counts_outside_season(evidence: Evidence) -> Iterator[Finding]:
    for site, year, season in _seasons(evidence):
        start, end = season.start_date or datetime.date.min, season.end_date or datetime.date.max
        # Estimates for days before a weir went in, and zeros that pad a sheet, are in order.
        days = evidence.results.counts.days(site, year)
        for run in _runs(day.date for day in days if day.counted and not start <= day.date <= end):
            side = f"before its start on {_span([start])}" if run[0] < start else ""
            side = side or f"after its end on {_span([end])}"
            message = f"{site.name} has fish counted on {_span(run)}, outside the season: {side}."
            yield Finding(Code.OUTSIDE_SEASON, year, message, _day(evidence, site, run[0]))


def _seasons(evidence: Evidence) -> Iterator[tuple[Site, int, Season]]:
    records = evidence.results.records
    for site in records.sites:
        for year in evidence.results.counts.daily_years(site):
            yield site, year, records.ledger.seasons.get((site.pk, year)) or Season()


def _day(evidence: Evidence, site: Site, date: datetime.date) -> Place:
    return Place(DailyCount, evidence.singles.day_ids.get((site.pk, date)))


def _runs(dates: Iterable[datetime.date]) -> list[list[datetime.date]]:
    """The dates in unbroken runs, so that a week's flood is one finding."""
    runs = itertools.groupby(enumerate(sorted(dates)), lambda pair: pair[1].toordinal() - pair[0])
    return [[date for _, date in run] for _, run in runs]


def _span(run: list[datetime.date]) -> str:
    first, last = (f"{date.day} {date:%b}" for date in (run[0], run[-1]))
    return first if len(run) == 1 else f"{first} to {last} ({len(run)} days)"
