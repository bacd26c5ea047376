"""How well single fish fit the populations of a baseline.

Allele frequencies have a Dirichlet prior of 1 / k for each of a locus's k alleles. With counts x
that sum to N, and y = x + 1 / k, a fish's genotype has the probability (Rannala and Mountain 1997)

    P(a, b) = 2 y_a y_b / ((N + 1)(N + 2))        P(a, a) = y_a (y_a + 1) / ((N + 1)(N + 2))

and y_a / (N + 1) at a haploid locus. Leaving a fish out takes its own alleles from x.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci
from assessment.stats.genetics.likelihood import allele_prior, relative

Floats = NDArray[np.float64]
CELLS = 1_000_000
"""Fish are taken in batches, so that no working array is much larger than this."""


@dataclass(frozen=True)
class Match:
    """For each fish, against one population, over the loci that both have."""

    loci: NDArray[np.int64]
    log_likelihood: Floats
    expected: Floats
    """The mean log-likelihood of that population's own fish."""
    z: Floats
    diploid_loci: NDArray[np.int64]
    heterozygous: NDArray[np.int64]
    expected_heterozygous: Floats


class Reference:
    """`counts` is (population, allele).

    Only the `known` alleles count towards k, and by default they are those that some population
    has. Any other is given the same prior weight, so a fish's fit depends on no other sample.
    """

    def __init__(
        self, loci: Loci, counts: NDArray[np.int64], known: NDArray[np.bool_] | None = None
    ) -> None:
        self.loci, self.counts = loci, counts
        self.diploid = ~np.array(loci.haploid, bool)
        known = counts.sum(axis=0) > 0 if known is None else known
        self.weights = counts + allele_prior(loci, known)
        self.totals = loci.sums(counts)

    @property
    def alleles_a_locus(self) -> float:
        return float(self.counts.any(axis=0).sum() / max(1, self.totals.any(axis=0).sum()))

    def _batches(self, fish: Genotypes) -> Iterator[slice]:
        size = max(1, CELLS // max(1, *self.weights.shape))
        return (slice(start, start + size) for start in range(0, len(fish), size))

    def _columns(self, calls: NDArray[np.uint8]) -> NDArray[np.int64]:
        return np.where(calls > 0, self.loci.offsets[:-1, None] + calls - 1, 0)

    def by_locus(
        self, calls: NDArray[np.uint8], population: NDArray[np.int64], leave_out: bool
    ) -> Floats:
        """(fish, locus): the genotype's probability in the given population, or 1 if unscored."""
        scored, columns = calls[:, :, 0] > 0, self._columns(calls)
        same = scored & (calls[:, :, 0] == calls[:, :, 1])
        own = (1 + same) * scored * leave_out
        total = self.totals[population] - (1 + self.diploid) * scored * leave_out
        first, second = (self.weights[population[:, None], columns[:, :, i]] - own for i in (0, 1))
        other = np.where(same, second + 1, 2 * second) / (total + 2)
        return np.where(scored, first / (total + 1) * np.where(self.diploid, other, 1), 1)

    def log_likelihoods(
        self, fish: Genotypes, own: NDArray[np.int64] | None = None
    ) -> Iterator[tuple[slice, Floats]]:
        """Batches of (fish, population). A fish is left out of its `own` population."""
        once, twice = np.log(self.weights).T, np.log(self.weights + 1).T
        divisor = (np.log(self.totals + 1) + self.diploid * np.log(self.totals + 2)).T
        for batch in self._batches(fish):
            calls = fish.calls[batch]
            columns = self._columns(calls)
            copies = np.zeros((len(calls), len(once)), np.uint8)
            for side in (0, 1):
                rows, loci = np.nonzero(calls[:, :, side])
                copies[rows, columns[rows, loci, side]] += 1
            logs = (copies > 0) @ once + (copies == 2) @ twice - (calls[:, :, 0] > 0) @ divisor
            logs += np.log(2) * heterozygous(calls).sum(axis=1, keepdims=True)
            if own is not None:
                left_out = np.log(self.by_locus(calls, own[batch], True)).sum(axis=1)
                logs[np.arange(len(calls)), own[batch]] = left_out
            yield batch, logs

    def likeliest(self, fish: Genotypes) -> NDArray[np.int64]:
        best = np.zeros(len(fish), np.int64)
        for batch, logs in self.log_likelihoods(fish):
            best[batch] = logs.argmax(axis=1)
        return best

    def _moments(self) -> Floats:
        """(3, population, locus): mean and variance of the log-probability, and heterozygosity.

        They are those of a fish made of the population's own gene copies and then left out of it.
        Its alleles are then new to a small population as often as those of a fresh fish are.
        """
        moments = np.zeros((3, *self.totals.shape))
        offsets = self.loci.offsets
        for locus in range(len(self.loci)):
            rows = np.flatnonzero(self.totals[:, locus] > self.diploid[locus])
            alleles = slice(offsets[locus], offsets[locus + 1])
            x, y = self.counts[rows, alleles], self.weights[rows, alleles]
            total = self.totals[rows, locus][:, None]
            chances, left_out = x / total, (y - 1) / total
            if self.diploid[locus]:
                a, b = np.triu_indices(x.shape[1])
                chances = chances[:, a] * np.where(a == b, x[:, b] - 1, 2 * x[:, b]) / (total - 1)
                second = np.where(a == b, y[:, b] - 2, 2 * (y[:, b] - 1))
                left_out = left_out[:, a] * second / (total - 1)
                moments[2, rows, locus] = chances[:, a != b].sum(axis=1)
            logs = np.log(np.where(chances > 0, left_out, 1))
            moments[0, rows, locus] = mean = (chances * logs).sum(axis=1)
            moments[1, rows, locus] = (chances * (logs - mean[:, None]) ** 2).sum(axis=1)
        return moments

    def match(self, fish: Genotypes, population: NDArray[np.int64], leave_out: bool) -> Match:
        """z = (log-likelihood - its mean) / its SD, as in rubias (Moran and Anderson 2019)."""
        moments, sums = self._moments(), np.zeros((7, len(fish)))
        for batch in self._batches(fish):
            calls, chosen = fish.calls[batch], population[batch]
            shared = (calls[:, :, 0] > 0) & (self.totals[chosen] > 0)
            logs = np.log(self.by_locus(calls, chosen, leave_out))
            terms = (shared, self.diploid, heterozygous(calls), logs, *moments[:, chosen])
            sums[:, batch] = [(term * shared).sum(axis=1) for term in terms]
        loci, diploid, mixed = sums[:3].astype(np.int64)
        observed, mean, variance, expected = sums[3:]
        z = np.divide(observed - mean, variance**0.5, np.zeros(len(fish)), where=variance > 0)
        return Match(loci, observed, mean, z, diploid, mixed, expected)


def heterozygous(calls: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (calls[..., 1] > 0) & (calls[..., 0] != calls[..., 1])


def log_likelihoods(
    fish: Genotypes, baseline: BaselineCounts, own: NDArray[np.int64] | None = None
) -> Floats:
    """(fish, population), all at once. Every allele of the loci counts towards k."""
    if fish.loci != baseline.loci:
        raise ValueError("The fish and the baseline must have the same loci and alleles.")
    logs = np.zeros((len(fish), len(baseline.populations)))
    every = np.ones(baseline.counts.shape[1], bool)
    for batch, part in Reference(fish.loci, baseline.counts, every).log_likelihoods(fish, own):
        logs[batch] = part
    return logs


def self_assign(
    fish: Genotypes,
    own: NDArray[np.int64],
    counts: NDArray[np.int64],
    group_of: NDArray[np.int64],
) -> NDArray[np.int64]:
    """The group with the largest sum of its populations' likelihoods, leaving the fish out.

    It is -1 for a fish with no locus scored.
    """
    members = np.eye(group_of.max() + 1)[group_of]
    assigned = np.zeros(len(fish), np.int64)
    for batch, logs in Reference(fish.loci, counts).log_likelihoods(fish, own):
        assigned[batch] = (relative(logs) @ members).argmax(axis=1)
    return np.where(fish.scored.any(axis=1), assigned, -1)
