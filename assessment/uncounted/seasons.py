"""A site's daily counts as the arrays that the methods take."""

import datetime
from typing import Any

import numpy as np

from assessment.counts import Counts
from assessment.stats.uncounted.gaps import DAYS, MOST_FILLED, Record, Season
from fishdb.models import Site

ACCEPTED = "Accepted estimate: "
"""Starts the line of a record's note that gives the basis of its estimate."""
_MARCH = 60
"""Days are numbered from 1 March, so that a date has the same number in leap years."""


def day_number(date: datetime.date) -> int:
    return (date - datetime.date(date.year, 3, 1)).days + _MARCH


def date_of(year: int, number: int) -> datetime.date:
    return datetime.date(year, 3, 1) + datetime.timedelta(int(number) - _MARCH)


def basis_of(record: Any) -> str:
    """Empty unless the record's estimate is one that was accepted here."""
    if record.estimated is None or record.estimated_se is None:
        return ""
    lines = (line for line in record.note.splitlines() if line.startswith(ACCEPTED))
    return next(lines, "").removeprefix(ACCEPTED)


def own_note(record: Any) -> list[str]:
    """The lines of its note that people wrote."""
    return [line for line in record.note.splitlines() if not line.startswith(ACCEPTED)]


def fully_counted(day: Any) -> bool:
    return day.counted is not None and not (day.partial or day.estimated or basis_of(day))


def _season(counts: Counts, site: Site, year: int) -> Season:
    fish, seen = np.full(DAYS, np.nan), np.zeros(DAYS)
    listed = []
    for day in counts.days(site, year):
        (fish if fully_counted(day) else seen)[day_number(day.date)] = day.counted or 0
        if day.counted is not None or day.estimated is not None:
            listed.append(day.date)
    season = counts.season(site, year)
    first, last = season.first_date or listed[0], season.last_date or listed[-1]
    before, after = (counts.undated(site, year, period) for period in ("before", "after"))
    # Fish entered as one figure stand for the days without a row between it and the listed ones.
    if before and not basis_of(before):
        first = min([listed[0], *season.uncounted])
    if after and not basis_of(after):
        last = max([listed[-1], *season.uncounted])
    if season.in_progress:
        last = listed[-1]
    lumps = [(each and each.counted) or 0.0 for each in (before, after)]
    return Season(
        fish, day_number(first), day_number(last), seen, lumps[0], lumps[1], season.in_progress
    )


def site_record(counts: Counts, site: Site, year: int) -> Record:
    """Only counted fish inform an estimate, so that none is built on another."""
    seasons = {each: _season(counts, site, each) for each in counts.daily_years(site)}
    season = seasons.pop(year)
    for other in list(seasons):
        stored = counts.ledger.seasons.get((site.pk, other))
        hidden = (stored and stored.estimated_among_counted) or 0
        if counts.withheld(site, other) or hidden > MOST_FILLED * seasons[other].size:
            del seasons[other]
    return Record(year, season, seasons)
