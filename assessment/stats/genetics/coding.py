"""Whether a mixture's alleles are named as the baseline's are."""

import numpy as np

from assessment.stats.genetics.data import BaselineCounts, Genotypes

_MANY_COPIES = 10


def miscoded_loci(fish: Genotypes, baseline: BaselineCounts) -> list[int]:
    """The loci at which alleles that the baseline never has are too common to be rare ones.

    That is over half of the mixture's gene copies, or a fifth where they would be a SNP's third
    allele. A few fish can do that by chance, so it takes many copies, or a quarter of the loci.
    """
    here = fish.allele_counts(np.zeros(len(fish), np.int64), 1)[0]
    known, offsets = baseline.counts.sum(axis=0) > 0, baseline.loci.offsets
    strange = {}
    for locus in range(len(baseline.loci)):
        alleles = slice(offsets[locus], offsets[locus + 1])
        copies = here[alleles][~known[alleles]].sum()
        if copies > (0.2 if known[alleles].sum() == 2 else 0.5) * here[alleles].sum():
            strange[locus] = copies
    widespread = len(strange) > max(2, fish.scored.any(axis=0).sum() / 4)
    return [locus for locus, copies in strange.items() if widespread or copies >= _MANY_COPIES]
