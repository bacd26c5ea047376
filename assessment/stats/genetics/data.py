"""Genotypes and baselines as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Loci:
    names: tuple[str, ...]
    alleles: tuple[tuple[str, ...], ...]
    haploid: tuple[bool, ...]

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def offsets(self) -> NDArray[np.int64]:
        """Where each locus starts among all alleles laid end to end, and where the last ends."""
        return np.cumsum([0, *map(len, self.alleles)], dtype=np.int64)

    def sums(self, by_allele: NDArray[Any]) -> NDArray[np.float64]:
        """From (..., allele) to (..., locus)."""
        sums = np.zeros((*by_allele.shape[:-1], len(self)))
        if (filled := np.diff(self.offsets) > 0).any():
            sums[..., filled] = np.add.reduceat(by_allele, self.offsets[:-1][filled], -1, float)
        return sums

    def only(self, loci: Sequence[int]) -> "Loci":
        return Loci(
            tuple(self.names[i] for i in loci),
            tuple(self.alleles[i] for i in loci),
            tuple(self.haploid[i] for i in loci),
        )


@dataclass(frozen=True)
class Genotypes:
    """`calls` is (fish, locus, 2), with alleles counted from 1 and 0 for none.

    A diploid locus has both alleles or neither, and a haploid one only the first. `tried` is
    (fish, locus): whether the laboratory ran that locus for that fish, whatever came of it.
    """

    loci: Loci
    ids: tuple[str, ...]
    calls: NDArray[np.uint8]
    tried: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def scored(self) -> NDArray[np.bool_]:
        return self.calls[:, :, 0] > 0

    def fish(self, chosen: NDArray[Any]) -> Self:
        """By a mask or by positions."""
        rows = np.arange(len(self))[chosen]
        ids = tuple(self.ids[row] for row in rows)
        return replace(self, ids=ids, calls=self.calls[rows], tried=self.tried[rows])

    def at(self, loci: Sequence[int]) -> Self:
        columns = list(loci)
        return replace(
            self,
            loci=self.loci.only(loci),
            calls=self.calls[:, columns],
            tried=self.tried[:, columns],
        )

    def allele_counts(self, units: NDArray[np.int64], size: int) -> NDArray[np.int64]:
        """(unit, allele), for fish that belong to the given ones of `size` units."""
        offsets = self.loci.offsets
        counts = np.zeros((size, offsets[-1]), np.int64)
        for locus, start in enumerate(offsets[:-1]):
            width = offsets[locus + 1] - start + 1
            cells = (units[:, None] * width + self.calls[:, locus]).ravel()
            tally = np.bincount(cells, minlength=size * width).reshape(size, width)
            counts[:, start : offsets[locus + 1]] = tally[:, 1:]
        return counts

    @property
    def pooled_counts(self) -> NDArray[np.int64]:
        """Each allele's copies in all the fish."""
        return np.asarray(self.allele_counts(np.zeros(len(self), np.int64), 1)[0])


@dataclass(frozen=True)
class BaselineCounts:
    """`counts` is (population, allele), and `group_of` is each population's place in `groups`."""

    loci: Loci
    populations: tuple[str, ...]
    counts: NDArray[np.int64]
    groups: tuple[str, ...]
    group_of: NDArray[np.int64]

    def at(self, loci: Sequence[int]) -> Self:
        offsets = self.loci.offsets
        columns = [allele for locus in loci for allele in range(offsets[locus], offsets[locus + 1])]
        return replace(self, loci=self.loci.only(loci), counts=self.counts[:, columns])


def with_own_alleles(
    baseline: BaselineCounts, samples: Sequence[Genotypes]
) -> tuple[BaselineCounts, list[Genotypes]]:
    """Without the alleles that none of them has, which would take a share of the prior."""
    seen = baseline.counts.sum(axis=0) > 0
    for fish in samples:
        seen |= fish.pooled_counts > 0
    if seen.all():
        return baseline, list(samples)
    recode, alleles = np.zeros((len(baseline.loci), 256), np.uint8), []
    for locus, (start, end) in enumerate(pairwise(baseline.loci.offsets)):
        recode[locus, 1 : end - start + 1] = seen[start:end].cumsum()
        alleles.append(tuple(compress(baseline.loci.alleles[locus], seen[start:end])))
    loci, rows = replace(baseline.loci, alleles=tuple(alleles)), np.arange(len(recode))[:, None]
    return replace(baseline, loci=loci, counts=baseline.counts[:, seen]), [
        replace(fish, loci=loci, calls=recode[rows, fish.calls]) for fish in samples
    ]
