"""A season's age sampling: how many fish, in which strata, and how many have been taken."""

import datetime
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.assess import Assessment
from assessment.counts import ONE_DAY
from assessment.outlook import Projector
from assessment.samples import Lot
from assessment.stats.past_seasons import date_of, day_number
from assessment.stats.sample_size import allocate, inflate, thompson_size
from assessment.stratification import boundaries

READING_YEARS = 5


@dataclass(frozen=True)
class Quota:
    """An empty `start` or `end` is the season's own."""

    start: datetime.date | None
    end: datetime.date | None
    usual_share: float
    target: int
    due: int | None
    """The part of the target whose fish have usually passed by the plan's date."""
    sampled: int


@dataclass(frozen=True)
class Plan:
    aged: int
    unreadable: float | None
    reading_years: Sequence[int]
    timing_years: Sequence[int]
    quotas: Sequence[Quota]
    own_strata: bool
    """If not, the periods are the usual quarters of the run."""
    unplaced: int
    """Sampled fish that have no date, or whose tally runs across two strata."""


def unreadable_share(assessment: Assessment, year: int) -> tuple[float | None, list[int]]:
    """The share of the weir sample left unaged, in the latest earlier years with any fish aged."""
    read = {}
    for earlier in sorted((y for y in assessment.samples.years if y < year), reverse=True):
        sample = assessment.samples.of(earlier)
        if sample and (aged := sum(lot.tally.n for lot in sample.lots if lot.tally.age)):
            read[earlier] = (aged, sample.size)
        if len(read) == READING_YEARS:
            break
    years = sorted(read)
    if not years:
        return None, []
    return 1 - sum(read[y][0] for y in years) / sum(read[y][1] for y in years), years


def sampling_plan(
    projector: Projector,
    precision: float,
    confidence: float,
    unreadable: float | None = None,
    as_of: datetime.date | None = None,
) -> Plan:
    """Proportional allocation, under which the season's sample is as good as a random one."""
    assessment, year, past = projector.assessment, projector.year, projector.past
    reading_years: list[int] = []
    if unreadable is None:
        unreadable, reading_years = unreadable_share(assessment, year)
    aged = thompson_size(precision, confidence)
    fish = inflate(aged, unreadable or 0.0)

    own = boundaries(assessment.records, year)
    bounds, reached, now = [], [], None
    if len(past.years):
        usual = np.maximum.accumulate(past.usual_share)
        quarters = {int(np.argmax(usual >= q)) for q in (0.25, 0.5, 0.75) if usual[-1] >= q}
        for bound in own or sorted({date_of(day, year) + ONE_DAY for day in quarters}):
            share = float(usual[day_number(bound - ONE_DAY)])
            # Strata at either end that would get no fish join their neighbours.
            if 1 <= share * fish <= fish - 1:
                bounds.append(bound)
                reached.append(share)
        now = float(usual[day_number(as_of)]) if as_of else None
    edges = [0.0, *reached, 1.0]
    shares = np.diff(edges).tolist()
    sampled, unplaced = _taken(assessment, year, bounds, as_of)
    quotas = []
    for index, target in enumerate(allocate(fish, shares)):
        share = shares[index]
        through = None if now is None else np.clip((now - edges[index]) / (share or 1), 0, 1)
        quotas.append(
            Quota(
                bounds[index - 1] if index else None,
                bounds[index] - ONE_DAY if index < len(bounds) else None,
                share,
                target,
                None if through is None else round(target * float(through)),
                sampled[index],
            )
        )
    return Plan(aged, unreadable, reading_years, past.years.tolist(), quotas, bool(own), unplaced)


def _taken(
    assessment: Assessment, year: int, bounds: list[datetime.date], as_of: datetime.date | None
) -> tuple[list[int], int]:
    sampled, sample = [0] * (len(bounds) + 1), assessment.samples.of(year)
    if sample is None:
        return sampled, 0

    def place(lot: Lot) -> int | None:
        ends = {bisect_right(bounds, day) for day in (lot.start, lot.end) if day}
        return ends.pop() if len(ends) == 1 else None

    unplaced = max(sample.size - sum(lot.tally.n for lot in sample.periods), 0)
    for lot in sample.periods:
        if as_of and lot.end and lot.end > as_of:
            continue
        if (index := place(lot)) is None:
            unplaced += lot.tally.n
        else:
            sampled[index] += lot.tally.n
    return sampled, unplaced
