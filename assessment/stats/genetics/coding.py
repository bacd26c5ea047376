"""Whether a mixture's alleles are named as the baseline's are."""

import numpy as np

from assessment.stats.genetics.data import BaselineCounts, Genotypes

_MANY_COPIES = 10


def miscoded_loci(fish: Genotypes, baseline: BaselineCounts) -> list[int]:
    """The loci at which alleles that the baseline never has are too common to be rare ones.

    That is a fifth of the mixture's gene copies where they would be a SNP's third allele.
    Otherwise it is half, and more where the baseline is small enough to have missed many. A few
    fish can do that by chance, so it takes many copies, or half of the loci.
    """
    here = fish.pooled_counts
    total, offsets = baseline.counts.sum(axis=0), baseline.loci.offsets
    strange = {}
    for locus in range(len(baseline.loci)):
        alleles = slice(offsets[locus], offsets[locus + 1])
        known, found = total[alleles], here[alleles]
        copies = found[known == 0].sum()
        missed = (np.sum(known == 1) + 1) / (known.sum() + 1)  # By Good and Turing.
        if copies > (0.2 if np.count_nonzero(known) == 2 else (1 + 3 * missed) / 2) * found.sum():
            strange[locus] = copies
    widespread = len(strange) > max(2, fish.scored.any(axis=0).sum() / 2)
    return [locus for locus, copies in strange.items() if widespread or copies >= _MANY_COPIES]
