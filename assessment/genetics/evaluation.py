"""A baseline's fish and counts, by population or by collection, as its evaluation needs them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from assessment.genetics.records import GeneticRecords
from assessment.stats.genetics.assignment import heterozygous
from assessment.stats.genetics.data import Genotypes
from assessment.stats.genetics.structure import Samples
from fishdb.models import Collection


def reporting_groups(records: GeneticRecords) -> dict[int, str]:
    """By population id. A baseline that has no scheme yet can still be evaluated."""
    if not records.baseline.schemes.exists():
        return {}
    return dict(records.scheme.members.values_list("population_id", "group"))


@dataclass(frozen=True)
class Units:
    """Populations or collections. Those without any genotype are left out."""

    names: list[str]
    collections: list[list[Collection]]
    samples: Samples
    fish: Genotypes
    unit: NDArray[np.int64]
    """Each fish's place in `names`."""

    @classmethod
    def of(cls, records: GeneticRecords, kept: NDArray[np.bool_], pooled: bool) -> Self:
        stored = records.baseline_fish
        kept = kept & stored.genotypes.scored.any(axis=1)
        by_collection = records.collection_counts(kept)
        members: dict[str, list[int]] = {}
        for row, each in enumerate(records.collections):
            if by_collection[row].any():
                members.setdefault(each.population.name if pooled else each.code, []).append(row)
        fish, collection = stored.genotypes.fish(kept), stored.unit[kept]
        unit = np.zeros(len(fish), np.int64)
        counts = np.zeros((len(members), by_collection.shape[1]), np.int64)
        mixed = np.full((len(members), len(records.loci)), np.nan)
        for place, rows in enumerate(members.values()):
            own = np.isin(collection, rows)
            unit[own], counts[place] = place, by_collection[rows].sum(axis=0)
            if np.isin(rows, collection[own]).all():
                mixed[place] = heterozygous(fish.calls[own]).sum(axis=0)
        mixed[:, np.array(records.loci.haploid, bool)] = np.nan
        collections = [[records.collections[row] for row in rows] for rows in members.values()]
        return cls(list(members), collections, Samples(records.loci, counts, mixed), fish, unit)

    def calls(self, place: int) -> NDArray[np.uint8]:
        return self.fish.calls[self.unit == place]

    @property
    def with_fish(self) -> list[int]:
        return list(np.unique(self.unit).tolist())

    @property
    def sizes(self) -> NDArray[np.int64]:
        """Fish scored at each unit's most complete locus."""
        ploidy = 2 - np.array(self.samples.loci.haploid)
        return np.asarray((self.samples.copies // ploidy).max(axis=1), np.int64)
