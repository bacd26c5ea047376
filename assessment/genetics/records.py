"""A stock's baseline and mixtures as arrays, over the markers that are in use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from django.db.models import QuerySet
from numpy.typing import NDArray

from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci
from fishdb import genotypes
from fishdb.errors import FishdbError
from fishdb.models import Baseline, Collection, GroupingScheme, Marker, Mixture, Specimen, Stock

Named = TypeVar("Named", Baseline, GroupingScheme)


@dataclass(frozen=True)
class StoredFish:
    """Fish with their records' ids, their marks, and their place among collections or mixtures."""

    genotypes: Genotypes
    record_ids: NDArray[np.int64]
    removed: tuple[str, ...]
    unit: NDArray[np.int64]


def _named(records: Sequence[Named], name: str, what: str) -> Named:
    for record in records:
        if not name or record.name.casefold() == name.casefold():
            return record
    known = ", ".join(record.name for record in records)
    raise FishdbError(
        f'There is no {what} "{name}". There are: {known}.' if known else f"There is no {what} yet."
    )


class GeneticRecords:
    """With no names given, the stock's latest baseline and that baseline's first scheme."""

    def __init__(self, stock: Stock, baseline: str = "", scheme: str = "") -> None:
        self.stock, self._baseline, self._scheme = stock, baseline, scheme

    @cached_property
    def markers(self) -> list[Marker]:
        return list(self.stock.markers.filter(used=True).order_by("position"))

    @cached_property
    def loci(self) -> Loci:
        return Loci(
            tuple(marker.name for marker in self.markers),
            tuple(tuple(marker.alleles) for marker in self.markers),
            tuple(marker.kind == Marker.Kind.HAPLOID for marker in self.markers),
        )

    @cached_property
    def baseline(self) -> Baseline:
        stored = list(self.stock.baselines.order_by("-pk"))
        return _named(stored, self._baseline, f"genetic baseline of {self.stock}")

    @cached_property
    def scheme(self) -> GroupingScheme:
        return _named(list(self.baseline.schemes.all()), self._scheme, "scheme of reporting groups")

    @cached_property
    def collections(self) -> list[Collection]:
        return list(self.baseline.collections.select_related("population"))

    @cached_property
    def mixtures(self) -> list[Mixture]:
        return list(self.stock.mixtures.select_related("fishery"))

    def decode(self, ids: Sequence[str], packed: Sequence[Any]) -> Genotypes:
        positions = [marker.position for marker in self.markers]
        calls = genotypes.unpack(packed, max(positions, default=-1) + 1)[:, positions]
        tried = calls[:, :, 0] != genotypes.NOT_RUN
        calls[calls == genotypes.FAILED] = 0
        return Genotypes(self.loci, tuple(ids), np.ascontiguousarray(calls), tried)

    def _fish(self, fish: QuerySet[Specimen], field: str, units: Sequence[Any]) -> StoredFish:
        place = {unit.pk: index for index, unit in enumerate(units)}
        rows = list(fish.order_by("pk").values_list("pk", "name", "genotype", "removed", field))
        return StoredFish(
            self.decode([row[1] for row in rows], [row[2] for row in rows]),
            np.array([row[0] for row in rows], np.int64),
            tuple(row[3] for row in rows),
            np.array([place[row[4]] for row in rows], np.int64),
        )

    @cached_property
    def baseline_fish(self) -> StoredFish:
        fish = Specimen.objects.filter(collection__baseline=self.baseline)
        return self._fish(fish, "collection_id", self.collections)

    @cached_property
    def mixture_fish(self) -> StoredFish:
        return self._fish(
            Specimen.objects.filter(mixture__stock=self.stock), "mixture_id", self.mixtures
        )

    def collection_counts(self, kept: NDArray[np.bool_]) -> NDArray[np.int64]:
        """(collection, allele), from the fish that are kept, or else from stored counts."""
        fish = self.baseline_fish
        counts = fish.genotypes.fish(kept).allele_counts(fish.unit[kept], len(self.collections))
        with_fish = set(fish.unit.tolist())
        for row, collection in enumerate(self.collections):
            if row not in with_fish:
                for marker, start in zip(self.markers, self.loci.offsets, strict=False):
                    stored = collection.allele_counts.get(str(marker.position), ())
                    counts[row, start : start + len(stored)] = stored
        return counts

    def baseline_counts(self, kept: NDArray[np.bool_]) -> BaselineCounts:
        """Collections pooled into populations. One without any genotype is left out."""
        by_collection = self.collection_counts(kept)
        pooled: dict[int, NDArray[np.int64]] = {}
        names = {}
        for collection, counts in zip(self.collections, by_collection, strict=True):
            if counts.any():
                pooled[collection.population_id] = pooled.get(collection.population_id, 0) + counts
                names[collection.population_id] = collection.population.name
        if not pooled:
            raise FishdbError(f"The baseline {self.baseline} has no genotypes. Import them first.")
        group = dict(self.scheme.members.values_list("population_id", "group"))
        if loose := [name for pk, name in names.items() if pk not in group]:
            raise FishdbError(
                f"{self.scheme} puts these in no reporting group: {', '.join(loose)}."
            )
        groups = list(dict.fromkeys(group[pk] for pk in pooled))
        return BaselineCounts(
            self.loci,
            tuple(names.values()),
            np.array(list(pooled.values())),
            tuple(groups),
            np.array([groups.index(group[pk]) for pk in pooled], np.int64),
        )
