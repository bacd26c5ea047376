"""Divides a season's passage and its weir sample into temporal strata."""

import datetime
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from assessment.counts import ONE_DAY, Counts, passage
from assessment.samples import Lot
from assessment.stats.estimate import Estimate, total
from assessment.stats.strata import Stratum
from assessment.stock_records import StockRecords
from fishdb.models import UndatedCount


def boundaries(records: StockRecords, year: int) -> list[datetime.date]:
    """The days on which one stratum gives way to the next."""
    if own := records.ledger.strata[records.stock.pk, year]:
        return [stratum.start_date for stratum in own[1:]]
    return records.settings(year).stratum_starts_in(year)


def straddles(lots: Sequence[Lot], bounds: Sequence[datetime.date]) -> bool:
    """Whether a tally runs across a boundary, so that its fish cannot be placed."""
    return any(
        lot.start < bound <= lot.end for lot in lots if lot.start and lot.end for bound in bounds
    )


def stratify(counts: Counts, year: int, lots: Sequence[Lot]) -> list[Stratum]:
    """The strata from the first with fish or samples to the last. Undated lots are left out."""
    bounds = boundaries(counts.records, year)
    sites = counts.records.counting_sites(year)
    fish: dict[int, list[Estimate]] = defaultdict(list)
    dates = []
    for site in sites:
        for day in counts.days(site, year):
            if (passed := passage(day)) is not None:
                estimate = Estimate.from_se(passed, day.estimated_se or 0.0)
                fish[bisect_right(bounds, day.date)].append(estimate)
                dates.append(day.date)
    tallies = defaultdict(list)
    for lot in lots:
        if lot.start:
            tallies[bisect_right(bounds, lot.start)].append(lot.tally)
            dates.append(lot.start)
    if not dates:
        return []

    first, last = bisect_right(bounds, min(dates)), bisect_right(bounds, max(dates))
    for site in sites:
        for each in counts.ledger.undated[site.pk, year]:
            end = first if each.period == UndatedCount.Period.BEFORE else last
            fish[end].append(Estimate.from_se(each.total or 0.0, each.estimated_se or 0.0))
    weighted = bool(sites) and all(year in counts.daily_years(site) for site in sites)
    return [
        Stratum(
            _label(
                min(dates) if index == first else bounds[index - 1],
                max(dates) if index == last else bounds[index] - ONE_DAY,
            ),
            total(fish[index]) if weighted else None,
            tallies[index],
        )
        for index in range(first, last + 1)
    ]


def _label(start: datetime.date, end: datetime.date) -> str:
    if start == end:
        return f"{end.day} {end:%b}"
    month = "" if start.month == end.month else f" {start:%b}"
    return f"{start.day}{month}–{end.day} {end:%b}"
