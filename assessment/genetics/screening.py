"""Quality control: which fish an analysis leaves out, and why."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from assessment.genetics.records import GeneticRecords, StoredFish
from assessment.stats.genetics import quality
from assessment.stats.genetics.assignment import Match, Reference
from assessment.stats.genetics.data import Genotypes
from assessment.stats.genetics.duplicates import find_duplicates
from fishdb.models import Specimen

Reason = Specimen.Removal
Kind = Literal["collection", "mixture"]


@dataclass(frozen=True)
class Removal:
    record_id: int
    fish: str
    kind: Kind
    unit: str
    """The collection's code or the mixture's name."""
    reason: str
    """A value of `Specimen.Removal`."""
    detail: str
    stored: bool = False
    """Whether the record carries this mark already."""


@dataclass(frozen=True)
class Screening:
    baseline_kept: NDArray[np.bool_]
    mixture_kept: NDArray[np.bool_]
    removals: tuple[Removal, ...] = ()
    warnings: tuple[str, ...] = ()
    """Where a rule was held back, in sentences."""


def screen(records: GeneticRecords, enabled: bool) -> Screening:
    """Stored marks, the 80% rule, other species, fish from outside the baseline, and duplicates.

    A fish is removed for the first of these that it fails.
    """
    mixtures = _Sieve(records.mixture_fish, "mixture", [each.name for each in records.mixtures])
    if not records.stock.baselines.exists():
        if enabled:
            mixtures.remove_marked_and_incomplete()
            mixtures.remove_duplicates()
        return _outcome(np.ones(0, bool), mixtures)
    codes = [each.code for each in records.collections]
    baseline = _Sieve(records.baseline_fish, "collection", codes)
    if enabled:
        baseline.remove_marked_and_incomplete()
        mixtures.remove_marked_and_incomplete()
        pooled = np.array([each.population_id for each in records.collections], np.int64)
        population = np.unique(pooled, return_inverse=True)[1]
        if baseline.kept.any():
            counts = _pool(records.collection_counts(baseline.kept), population)
            baseline.remove_strangers(Reference(records.loci, counts), population)
            baseline.remove_duplicates()
        counts = _pool(records.collection_counts(baseline.kept), population)
        if counts.any():
            mixtures.remove_strangers(Reference(records.loci, counts[counts.any(axis=1)]))
        mixtures.remove_duplicates()
    return _outcome(baseline.kept, baseline, mixtures)


def _outcome(baseline_kept: NDArray[np.bool_], *sieves: "_Sieve") -> Screening:
    removals = [each.removals[row] for each in sieves for row in sorted(each.removals)]
    warnings = [warning for each in sieves for warning in each.warnings]
    return Screening(baseline_kept, sieves[-1].kept, tuple(removals), tuple(warnings))


def _pool(counts: NDArray[np.int64], population: NDArray[np.int64]) -> NDArray[np.int64]:
    pooled = np.zeros((population.max(initial=-1) + 1, counts.shape[1]), np.int64)
    np.add.at(pooled, population, counts)
    return pooled


class _Sieve:
    """The fish of a baseline, or of the mixtures, as one rule after another is applied."""

    def __init__(self, fish: StoredFish, kind: Kind, names: list[str]) -> None:
        self.fish, self.kind, self.names = fish, kind, names
        self.kept = np.ones(len(fish.genotypes), bool)
        self.removals: dict[int, Removal] = {}
        self.warnings: list[str] = []
        self.counted: dict[int, NDArray[np.bool_]] = {}
        self.reference: Reference | None = None
        self.population = np.zeros(len(self.kept), np.int64)

    def _remove(self, row: int, reason: str, detail: str) -> None:
        if self.kept[row]:
            self.kept[row] = False
            fish = self.fish
            who = int(fish.record_ids[row]), fish.genotypes.ids[row]
            where = self.kind, self.names[fish.unit[row]]
            self.removals[row] = Removal(*who, *where, str(reason), detail, bool(fish.removed[row]))

    def remove_marked_and_incomplete(self) -> None:
        for row, mark in enumerate(self.fish.removed):
            if mark:
                self._remove(row, mark, "Marked on its record.")
        for unit in np.unique(self.fish.unit).tolist():
            rows = np.flatnonzero(self.fish.unit == unit)
            sample = self.fish.genotypes.fish(rows)
            self.counted[unit] = counted = quality.counted_loci(sample)
            scored, run = sample.scored.sum(axis=1), sample.tried[:, counted].sum(axis=1)
            for i in np.flatnonzero(quality.too_few_scored(scored, run)):
                self._remove(rows[i], Reason.INCOMPLETE, f"Scored at {scored[i]} of {run[i]} loci.")

    def remove_strangers(
        self, reference: Reference, population: NDArray[np.int64] | None = None
    ) -> None:
        """Baseline fish, given each collection's `population`, are judged by their own."""
        rows = np.flatnonzero(self.kept)
        fish, units = self.fish.genotypes.fish(rows), self.fish.unit[rows]
        chosen = reference.likeliest(fish) if population is None else population[units]
        self.reference, self.population[rows] = reference, chosen
        match = reference.match(fish, chosen, leave_out=population is not None)
        species = quality.too_homozygous(match)
        outside = quality.too_unlikely(match, reference.alleles_a_locus)
        known = reference.totals.max(axis=1, initial=0)[chosen] >= 2 * quality.FEWEST_FISH
        odd = known & (species | (outside & (population is None)))
        for unit in np.unique(units[odd]):
            found, size = np.flatnonzero(odd & (units == unit)), (units == unit).sum()
            if 2 * len(found) > size:
                self.warnings.append(
                    f"{len(found):,} of the {size:,} fish of {self.names[unit]} do not fit the "
                    "baseline. That is too many to be strays, so they were kept: check the "
                    "species, the allele coding and the baseline."
                )
                continue
            for i in found.tolist():
                self._remove(rows[i], *_stranger(match, i, species[i]))

    def remove_duplicates(self) -> None:
        for unit, counted in self.counted.items():
            rows = np.flatnonzero(self.kept & (self.fish.unit == unit))
            sample = self.fish.genotypes.fish(rows)
            try:
                pairs = find_duplicates(sample.calls[:, counted])
            except ValueError as error:
                self.warnings.append(f"No duplicates were removed from {self.names[unit]}. {error}")
                continue
            if not pairs:
                continue
            sure = quality.beyond_chance(sample, pairs, *self._frequencies(sample, rows))
            if doubtful := int((~sure).sum()):
                self.warnings.append(
                    f"Matching fish of {self.names[unit]} were kept ({doubtful:,} of "
                    f"{len(pairs):,} pairs): their markers vary too little to tell fish apart."
                )
            pairs = [pair for pair, certain in zip(pairs, sure, strict=True) if certain]
            for i, pair in quality.surplus(pairs, sample.scored.sum(axis=1)).items():
                twin = sample.ids[pair.first + pair.second - i]
                detail = f"Matches {twin} at {pair.matching} of {pair.compared} loci."
                self._remove(rows[i], Reason.DUPLICATE, detail)

    def _frequencies(
        self, sample: Genotypes, rows: NDArray[np.int64]
    ) -> tuple[Reference, NDArray[np.int64]]:
        """Those of each fish's population, or with no baseline those of the sample itself."""
        if self.reference:
            return self.reference, self.population[rows]
        return Reference(sample.loci, sample.pooled_counts[None]), np.zeros(len(sample), np.int64)


def _stranger(match: Match, i: int, other_species: bool) -> tuple[str, str]:
    if other_species:
        return Reason.OTHER_SPECIES, (
            f"Heterozygous at {match.heterozygous[i]} of {match.diploid_loci[i]} loci, where "
            f"{match.expected_heterozygous[i]:.0f} are expected."
        )
    return Reason.OUTSIDE_BASELINE, f"z = {match.z[i]:.1f} in its likeliest population."
