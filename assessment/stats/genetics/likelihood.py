"""The priors that every genetic likelihood shares, and its scaling."""

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.data import BaselineCounts, Loci


def allele_prior(loci: Loci, known: NDArray[np.bool_] | None = None) -> NDArray[np.float64]:
    """For each allele, 1 / the (known) alleles at its locus: one gene copy's weight a locus."""
    sizes = np.diff(loci.offsets)
    return np.repeat(1 / np.maximum(sizes if known is None else loci.sums(known), 1), sizes)


def relative(logs: NDArray[np.float64]) -> NDArray[np.float64]:
    """Likelihoods with each fish's largest as 1, so that thousands of loci cannot underflow."""
    return np.exp(logs - logs.max(axis=1, keepdims=True))


def population_prior(baseline: BaselineCounts) -> NDArray[np.float64]:
    """Equal by group, split equally within it, and summing to 1 (FDS 13-64)."""
    sizes = np.bincount(baseline.group_of)
    return 1 / (len(baseline.groups) * sizes[baseline.group_of])
