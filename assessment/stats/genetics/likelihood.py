"""The probability of each fish's genotype in each population, kept in logs."""

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci


def allele_prior(loci: Loci) -> NDArray[np.float64]:
    """For each allele, 1 / the number of alleles at its locus: one gene copy's weight a locus."""
    sizes = np.diff(loci.offsets)
    return np.repeat(1 / np.maximum(sizes, 1), sizes)


def log_likelihoods(
    fish: Genotypes, baseline: BaselineCounts, own: NDArray[np.int64] | None = None
) -> NDArray[np.float64]:
    """(fish, population), with allele frequencies integrated out (Rannala and Mountain 1997).

    With v a population's allele counts plus their prior, and V their sum at the locus,

        P(a, a) = v_a (v_a + 1) / (V (V + 1))      P(a, b) = 2 v_a v_b / (V (V + 1))

    and P(a) = v_a / V at a haploid locus. A locus that was not scored adds nothing. For fish of
    the baseline, `own` gives each one's population, from whose counts it is then left out.
    """
    if fish.loci != baseline.loci:
        raise ValueError("The fish and the baseline must have the same loci and alleles.")
    weights = (baseline.counts + allele_prior(baseline.loci)).T
    offsets = baseline.loci.offsets
    logs = np.zeros((len(fish), len(baseline.populations)))
    left_out = np.zeros(len(fish))
    for locus in range(len(baseline.loci)):
        alleles = weights[offsets[locus] : offsets[locus + 1]]
        if not len(alleles):
            continue
        total = alleles.sum(axis=0)
        calls = fish.calls[:, locus].astype(np.int64)
        # Few genotypes occur at a locus, so each is worked out once.
        codes, which = np.unique(calls[:, 0] * 256 + calls[:, 1], return_inverse=True)
        a, b = np.divmod(codes, 256)
        logs += _log_probability(alleles[a - 1], alleles[b - 1], total, a[:, None], b[:, None])[
            which
        ]
        if own is not None:
            a, b = calls.T
            copies = 1 + (a == b)
            first, second = alleles[a - 1, own] - copies, alleles[b - 1, own] - copies
            left_out += _log_probability(first, second, total[own] - (a > 0) - (b > 0), a, b)
    if own is not None:
        logs[np.arange(len(fish)), own] = left_out
    return logs


def _log_probability(
    first: NDArray[np.float64],
    second: NDArray[np.float64],
    total: NDArray[np.float64],
    a: NDArray[np.int64],
    b: NDArray[np.int64],
) -> NDArray[np.float64]:
    one = np.where(a > 0, first / total, 1)
    other = np.where(b > 0, np.where(a == b, second + 1, 2 * second) / (total + 1), 1)
    return np.log(one * other)


def relative(logs: NDArray[np.float64]) -> NDArray[np.float64]:
    """Likelihoods with each fish's largest as 1, so that thousands of loci cannot underflow."""
    return np.exp(logs - logs.max(axis=1, keepdims=True))


def population_prior(baseline: BaselineCounts) -> NDArray[np.float64]:
    """Equal by group, split equally within it, and summing to 1 (FDS 13-64)."""
    sizes = np.bincount(baseline.group_of)
    return 1 / (len(baseline.groups) * sizes[baseline.group_of])
