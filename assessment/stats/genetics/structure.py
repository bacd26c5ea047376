"""Variation within and among populations, from counts of alleles and of heterozygotes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.data import Loci

Floats = NDArray[np.float64]


def ratio(above: Any, below: Any) -> Floats:
    """NaN where the divisor is not positive."""
    above, below = np.broadcast_arrays(above, below)
    return np.divide(above, below, out=np.full(above.shape, np.nan), where=below > 0)


@dataclass(frozen=True)
class Samples:
    loci: Loci
    counts: NDArray[np.int64]
    """(sample, allele)"""
    heterozygotes: Floats
    """(sample, locus). NaN for a haploid locus, and where only alleles were counted."""

    @cached_property
    def copies(self) -> Floats:
        return self.loci.sums(self.counts)

    @cached_property
    def frequencies(self) -> Floats:
        return ratio(self.counts, np.repeat(self.copies, np.diff(self.loci.offsets), axis=1))

    @cached_property
    def _squares(self) -> Floats:
        return np.nan_to_num(ratio(self.loci.sums(self.counts**2), self.copies))

    @property
    def observed_heterozygosity(self) -> Floats:
        return ratio(2 * self.heterozygotes, self.copies)

    @property
    def expected_heterozygosity(self) -> Floats:
        """m (1 - sum p^2) / (m - 1) for m gene copies (Nei 1978)."""
        return ratio(self.copies - self._squares, self.copies - 1)

    @cached_property
    def _terms(self) -> Floats:
        """(term, sample, locus): what the analysis of variance sums over samples."""
        present = self.copies > 0
        mixed = np.where(present, self.heterozygotes, 0)
        return np.array([present, self.copies, self.copies**2, self._squares, mixed])

    def fst(self) -> tuple[Floats, float]:
        """Weir and Cockerham's (1984) theta by locus, and over loci as a ratio of sums."""
        among, total = self._components(self._terms.sum(axis=1), self.counts.sum(axis=0))
        return ratio(among, total), float(ratio(among.sum(), total.sum()))

    def pairwise_fst(self) -> Floats:
        theta = np.zeros((len(self.counts),) * 2)
        for i in range(len(theta) - 1):
            among, total = self._components(
                self._terms[:, [i]] + self._terms[:, i + 1 :], self.counts[i] + self.counts[i + 1 :]
            )
            theta[i, i + 1 :] = ratio(among.sum(axis=1), total.sum(axis=1))
        return theta + theta.T

    def _components(self, terms: Floats, counts: NDArray[np.int64]) -> tuple[Floats, Floats]:
        """The variance among populations, a, and in all, a + b + c (Weir 1996, chapter 5).

        With mean squares P among populations, I among their fish and G within fish, and
        m_c = (M - sum m^2 / M) / (r - 1) for M copies in r samples: a = (P - I) / m_c and
        b + c = (I + G) / 2. Without heterozygotes, I and G are both that of copies in a sample.
        """
        samples, copies, copies_squared, squares, mixed = terms
        between = ratio(squares - ratio(self.loci.sums(counts**2), copies), samples - 1)
        plain = ratio(copies - squares, copies - samples)
        unknown = np.isnan(mixed)
        fish = np.where(unknown, plain, ratio(copies - squares - mixed, copies / 2 - samples))
        within = np.where(unknown, plain, ratio(2 * mixed, copies))
        among = ratio(between - fish, ratio(copies - ratio(copies_squared, copies), samples - 1))
        return np.nan_to_num(among), np.nan_to_num(among + (fish + within) / 2)

    def chord_distances(self) -> Floats:
        """(2 / pi) sqrt(2 (1 - sum sqrt(p q))), averaged over the loci that both samples have.

        Cavalli-Sforza and Edwards (1967), in the form of Takezaki and Nei (1996).
        """
        roots = np.sqrt(self.frequencies)
        distances = np.zeros((len(roots),) * 2)
        for i in range(len(roots) - 1):
            chords = np.sqrt(self.loci.sums((roots[i] - roots[i + 1 :]) ** 2))
            shared = (self.copies[i] > 0) & (self.copies[i + 1 :] > 0)
            distances[i, i + 1 :] = ratio(np.nansum(chords, axis=1), shared.sum(axis=1))
        return 2 / np.pi * (distances + distances.T)
