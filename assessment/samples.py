"""A year's age-sex-length sample, from single fish or from tallies, never from both."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from assessment.ledger import Totals
from assessment.stats.ages import Age
from assessment.stats.samples import LengthSummary, Tally
from assessment.stock_records import StockRecords
from fishdb.models import Fishery, SampleTally


@dataclass(frozen=True)
class Lot:
    """Fish of one sex and age, with when they were sampled and how they were measured."""

    tally: Tally
    length_type: str
    start: datetime.date | None
    end: datetime.date | None


@dataclass(frozen=True)
class Sample:
    """`lots` hold each fish once. `periods` are the same fish by date, where that is known."""

    lots: Sequence[Lot]
    periods: Sequence[Lot]
    single_fish: bool

    @property
    def size(self) -> int:
        return sum(lot.tally.n for lot in self.lots)

    @cached_property
    def length_types(self) -> list[str]:
        """The kinds of length measured, commonest first."""
        measured: Counter[str] = Counter()
        for lot in self.lots:
            if lot.tally.lengths:
                measured[lot.length_type] += lot.tally.lengths.n
        return sorted(measured, key=lambda kind: (-measured[kind], kind))

    def tallies(self, length_type: str | None = None) -> list[Tally]:
        """Every fish, with only one kind of length: by default the commonest."""
        kind = length_type or next(iter(self.length_types), None)
        return [
            lot.tally if lot.length_type == kind else replace(lot.tally, lengths=None)
            for lot in self.lots
        ]


class Samples:
    def __init__(self, records: StockRecords) -> None:
        self.records = records
        self._single: dict[tuple[int, int | None], Sample | None] = {}

    def single_fish(self, year: int, fishery_id: int | None) -> Sample | None:
        if (year, fishery_id) not in self._single:
            rows = self.records.ledger.fish.get((self.records.stock.pk, year, fishery_id), ())
            lots = list(map(_from_fish, rows))
            dated = [lot for lot in lots if lot.start]
            self._single[year, fishery_id] = Sample(lots, dated, True) if lots else None
        return self._single[year, fishery_id]

    @cached_property
    def tallied(self) -> dict[tuple[int, int | None], Sample]:
        lots = defaultdict(list)
        for row in self.records.ledger.tallies[self.records.stock.pk]:
            if row.fish:
                lots[row.year, row.fishery_id].append(_from_tally(row))
        samples = {}
        for key, each in lots.items():
            periods = [lot for lot in each if lot.start]
            samples[key] = Sample([lot for lot in each if not lot.start] or periods, periods, False)
        return samples

    @property
    def years(self) -> set[int]:
        single = self.records.ledger.fish_years[self.records.stock.pk]
        return {row["year"] for row in single} | {year for year, _ in self.tallied}

    def of(self, year: int, fishery: Fishery | None = None) -> Sample | None:
        """The sample of a fishery's harvest, or with no fishery that of the weir."""
        key = (year, fishery.pk if fishery else None)
        return self.single_fish(*key) or self.tallied.get(key)

    def caveats(self, year: int, fishery: Fishery | None = None) -> list[str]:
        """Says so if the records set aside as the same fish are more than those that are used."""
        used = self.of(year, fishery)
        tallied = self.tallied.get((year, fishery.pk if fishery else None))
        if used is None or tallied is None:
            return []
        dated = sum(lot.tally.n for lot in tallied.periods)
        if used.single_fish and (fish := max(tallied.size, dated)) > used.size:
            return [f"Tallies of {fish:,} fish are set aside for the {used.size:,} entered singly."]
        if dated > used.size:
            return [
                f"The tallies by date hold {dated:,} fish, but the season's tally only "
                f"{used.size:,}. They are taken to be the same fish, and are not added."
            ]
        return []

    def of_year(self, year: int) -> list[tuple[Fishery | None, Sample]]:
        sources = [None, *self.records.fisheries]
        return [(source, sample) for source in sources if (sample := self.of(year, source))]


def _age(freshwater: Any, ocean: Any) -> Age | None:
    return None if freshwater is None or ocean is None else Age(freshwater, ocean)


def _from_fish(row: Totals) -> Lot:
    lengths, n = None, row["measured"]
    if n:
        squares = max(row["squares"] - n * row["mean"] ** 2, 0.0)
        se = math.sqrt(squares / (n - 1) / n) if n > 1 else None
        lengths = LengthSummary(n, row["mean"], se, row["minimum"], row["maximum"])
    tally = Tally(row["sex"], _age(row["freshwater_age"], row["ocean_age"]), row["fish"], lengths)
    return Lot(tally, row["length_type"], row["date"], row["date"])


def _from_tally(row: SampleTally) -> Lot:
    lengths, n = None, row.fish if row.measured is None else row.measured
    if n and row.mean_length is not None:
        lengths = LengthSummary(
            n, row.mean_length, row.length_se, row.minimum_length, row.maximum_length
        )
    sex: Any = row.sex
    tally = Tally(sex, _age(row.freshwater_age, row.ocean_age), row.fish, lengths)
    return Lot(tally, row.length_type, row.start_date, row.end_date or row.start_date)
