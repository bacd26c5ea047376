"""What the tables of quality control and baseline evaluation share: choices, records and notes."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from assessment.fits.analysis import Setting, yes_or_no
from assessment.genetics.evaluation import Units
from assessment.genetics.records import GeneticRecords, StoredFish
from assessment.genetics.screening import Screening, screen
from fishdb.errors import FishdbError
from reports.selection import Selection
from reports.table import Format
from reports.tables.review.inputs import chosen

FREQUENCY, FINE = Format("number", 3), Format("number", 4)


class BaselineView:
    def __init__(self, selection: Selection) -> None:
        self.selection, self.stock = selection, selection.assessment.stock
        names = (selection.choices.get(name, "") for name in ("baseline", "scheme"))
        self.records = GeneticRecords(self.stock, *names)
        self._units: dict[bool, Units] = {}

    @classmethod
    def of(cls, selection: Selection) -> "BaselineView":
        key = cls, selection.stock, *map(selection.choices.get, ("baseline", "scheme", "qc"))
        if key not in selection.memo:
            selection.memo[key] = cls(selection)
        return selection.memo[key]

    @cached_property
    def has_baseline(self) -> bool:
        return "baseline" in self.selection.choices or self.stock.baselines.exists()

    @cached_property
    def baseline_fish(self) -> StoredFish:
        if self.has_baseline:
            return self.records.baseline_fish
        none = self.records.decode([], [])
        return StoredFish(none, np.zeros(0, np.int64), (), np.zeros(0, np.int64))

    def qc(self, default: bool) -> bool:
        return bool(chosen(self.selection, yes_or_no("qc", default, "Remove fish that fail.")))

    @cached_property
    def screened(self) -> Screening:
        return screen(self.records, enabled=True)

    @property
    def screening(self) -> Screening:
        """For the tables that account for removals, where quality control is on by default."""
        return self.screened if self.qc(True) else screen(self.records, enabled=False)

    @property
    def kept(self) -> NDArray[np.bool_]:
        """The fish to evaluate. By default that is all of them, as other programs would do."""
        every = np.ones(len(self.baseline_fish.unit), bool)
        return self.screened.baseline_kept if self.qc(False) else every

    def units(self, selection: Selection, default: str = "population") -> tuple[Units, str]:
        """The populations or collections to evaluate, and which they are."""
        by = chosen(selection, Setting("by", default, "", choices=("population", "collection")))
        return self.pooled(by == "population"), by

    def pooled(self, pooled: bool) -> Units:
        if self.has_baseline and pooled not in self._units:
            self._units[pooled] = Units.of(self.records, self.kept, pooled)
        if not self.has_baseline or not self._units[pooled].names:
            raise FishdbError(
                f"This cannot be made for {self.stock}. It needs a baseline with usable "
                f"genotypes: fishdb import baseline FILE --stock {self.stock.slug}"
            )
        return self._units[pooled]

    def need_fish(self, units: Units, analysis: str) -> None:
        if not len(units.fish):
            raise FishdbError(
                f"There is no {analysis} for {self.stock}, whose baseline has only counts of "
                "alleles. It needs single fish: import a rubias or GENEPOP file."
            )

    def notes(self, units: Units, counts_only: str = "") -> list[str]:
        """Which fish a table rests on. `counts_only` says how it treats collections with none."""
        notes = []
        if total := len(self.baseline_fish.unit):
            failing = total - int(self.screened.baseline_kept.sum())
            if self.qc(False):
                notes.append(f"Quality control removed {failing:,} of {total:,} fish.")
            elif failing:
                notes.append(
                    f"No fish were removed. Quality control would remove {failing:,} of "
                    f"{total:,} (--set qc=on)."
                )
        used = sum(map(len, units.collections))
        if empty := len(self.records.collections) - used:
            notes.append(f"Collections left out for having no usable genotypes: {empty:,}.")
        with_fish = {self.records.collections[row] for row in np.unique(self.baseline_fish.unit)}
        counted = sum(each not in with_fish for some in units.collections for each in some)
        if counted and counts_only:
            notes.append(f"{counted:,} of {used:,} collections have only counts of alleles.")
            notes.append(counts_only)
        return notes
