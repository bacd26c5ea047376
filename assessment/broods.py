"""The run by total age in every year, and from it the brood table."""

from collections import defaultdict
from functools import cached_property

from assessment.compositions import TOTAL_RUN, Compositions
from assessment.runs import Runs
from assessment.stats.brood import Brood, BroodCell, BroodTable, build_brood_table
from assessment.stock_records import StockRecords
from fishdb.models import AnnualAge, AnnualFigure

Part = AnnualAge.Component
LEAST_WHOLE = 0.9
"""Figures by age that add up to less than this share of their total have ages missing."""


class Broods:
    def __init__(
        self, records: StockRecords, runs: Runs, compositions: Compositions, years: list[int]
    ) -> None:
        self.records = records
        self.runs = runs
        self.compositions = compositions
        self.years = years

    @cached_property
    def stored(self) -> dict[tuple[int, str], list[AnnualAge]]:
        """Annual figures by age, by year and component."""
        ages = defaultdict(list)
        for row in self.records.ledger.annual_ages[self.records.stock.pk]:
            ages[row.year, row.component].append(row)
        return dict(ages)

    def sampled(self, year: int) -> dict[int, float]:
        """The run by total age according to the year's samples; empty if they do not give it."""
        whole = self.compositions[year].get(TOTAL_RUN)
        shares = whole.composition.by_total_age if whole else {}
        return {age: share.number.value for age, share in shares.items() if share.number}

    def numbers(self, year: int, part: str, total: float | None) -> dict[int, BroodCell]:
        """Stored ages as numbers of fish. Proportions and samples share out `total`."""
        rows = self.stored.get((year, part), [])
        if all(row.unit == AnnualAge.Unit.FISH for row in rows):
            return {row.total_age: BroodCell(row.value, row.imputed) for row in rows}
        whole = 1.0 if self._is_partial(year, part) else sum(row.value for row in rows)
        if total is None or whole == 0:
            return {}
        return {row.total_age: BroodCell(total * row.value / whole, row.imputed) for row in rows}

    def _is_partial(self, year: int, part: str) -> bool:
        """Whether the stored ages leave more of their total over than rounding can explain."""
        rows = self.stored.get((year, part))
        if not rows or rows[0].unit == AnnualAge.Unit.SAMPLE:
            return False
        in_fish = rows[0].unit == AnnualAge.Unit.FISH
        whole = getattr(self.runs[year], part).value if in_fish else 1.0
        return sum(row.value for row in rows) < LEAST_WHOLE * (whole or 0.0)

    def summarised(self, year: int) -> dict[int, BroodCell]:
        """The run by total age according to annual figures, of the run or of its two parts."""
        run = self.runs[year]
        if cells := self.numbers(year, Part.TOTAL_RUN, run.total_run.value):
            return cells
        spawned = self.numbers(year, Part.ESCAPEMENT, run.escapement.value)
        taken = self.numbers(year, Part.HARVEST, run.harvest.value)
        if not spawned or not (taken or run.harvest.value == 0):
            return {}
        cells = {}
        ages = {*spawned, *taken}
        for name, part in ((Part.ESCAPEMENT, spawned), (Part.HARVEST, taken)):
            if self._is_partial(year, name):
                ages &= set(part)
        for age in ages:
            both = [part[age] for part in (spawned, taken) if age in part]
            fish = sum(cell.value or 0.0 for cell in both)
            cells[age] = BroodCell(fish, any(cell.imputed for cell in both))
        return cells

    def adopted(self, year: int) -> set[int]:
        """The total ages whose stored figures are used even if the samples give others."""
        rows = [row for part in Part.values for row in self.stored.get((year, part), [])]
        return {row.total_age for row in rows if row.adopted}

    @cached_property
    def returns(self) -> dict[int, dict[int, BroodCell]]:
        """By return year and total age. An age that is absent from a year is not known."""
        by_year, whole_years, partial_years = {}, set(), set()
        for year in sorted({*self.years, *(year for year, _ in self.stored)}):
            cells, sampled = self.summarised(year), self.sampled(year)
            if sampled:
                kept = {age: cells[age] for age in self.adopted(year) if age in cells}
                cells = {age: BroodCell(fish) for age, fish in sampled.items()} | kept
            if not cells:
                continue
            by_year[year] = cells
            listed = self.stored.get((year, Part.TOTAL_RUN))
            used = [Part.TOTAL_RUN] if listed else [Part.ESCAPEMENT, Part.HARVEST]
            if not sampled and any(self._is_partial(year, part) for part in used):
                partial_years.add(year)
            elif sampled or not listed or listed[0].unit != AnnualAge.Unit.FISH:
                whole_years.add(year)
        # Numbers copied from a brood table leave out the ages of broods beyond its edges, so
        # there an absent age is unknown, unless it is an age that the table never has.
        ages = {age for cells in by_year.values() for age in cells}
        tabled = {row.total_age for rows in self.stored.values() for row in rows}
        for year, cells in by_year.items():
            if year in partial_years and tabled <= set(cells):
                continue  # The rest of its run can only be of the other ages.
            for age in ages if year in whole_years else ages - tabled:
                cells.setdefault(age, BroodCell(0.0))
        return by_year

    @cached_property
    def table(self) -> BroodTable:
        escapements = {year: self.runs[year].escapement.value for year in self.years}
        known = [year for year, fish in escapements.items() if fish is not None]
        return build_brood_table(
            {year: escapements[year] for year in known},
            {
                (year, age): cell
                for year, cells in self.returns.items()
                for age, cell in cells.items()
            },
            total_runs={
                year: run for year in known if (run := self.runs[year].total_run.value) is not None
            },
            impute=bool(known) and self.records.settings(known[-1]).impute_brood_cells,
        )

    def total_return(self, brood: Brood) -> float | None:
        """The sum over ages, unless some are gone or imputed and the total is on record."""
        figure = self.records.figure(brood.year, AnnualFigure.Quantity.BROOD_RETURN)
        if figure and (figure.adopted or brood.total is None or brood.imputed):
            return figure.value
        return brood.total
