"""The rules that judge a genotype, and the laboratory's rates of failure and error."""

from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.assignment import Match, Reference, heterozygous
from assessment.stats.genetics.data import Genotypes
from assessment.stats.genetics.duplicates import SCORED_PERCENT, Pair, genotype_codes

Mask = NDArray[np.bool_]
FEWEST_FISH = 10
"""With fewer, a sample says little about its loci, and a population little about a fish."""
FEWEST_LOCI = {"snp": 20, "microsatellite": 8}
OUTSIDE_Z, OUTSIDE_RATIO = -6.0, 1.5
HOMOZYGOUS_SHARE, HOMOZYGOUS_CHANCE = 0.2, 1e-6
CHANCE_MATCHES = 0.01


def counted_loci(sample: Genotypes) -> Mask:
    """The loci by which the fish of one collection or mixture are judged.

    A locus that is blank in all of them is a failed assay, not poor tissue. But when a few fish
    all lack over a fifth of the loci, poor tissue is the likelier cause, and the blanks count.
    """
    run, scored = sample.tried.any(axis=0), sample.scored.any(axis=0)
    excusable = max(1, int(run.sum()) * (100 - SCORED_PERCENT) // 100)
    if len(sample) < FEWEST_FISH and (run & ~scored).sum() > excusable:
        return np.asarray(run)
    return np.asarray(scored)


def too_few_scored(scored: NDArray[np.int64], run: NDArray[np.int64]) -> Mask:
    """The 80% rule (FDS 13-64, Appendix C1)."""
    return (scored == 0) | (100 * scored < SCORED_PERCENT * run)


def too_homozygous(match: Match) -> Mask:
    """Markers found in one species seldom vary in another, whose fish are then homozygous.

    The binomial at the loci's mean heterozygosity overstates the chance of so few heterozygous
    loci (Hoeffding 1956), so a small panel condemns no fish.
    """
    from scipy.special import bdtr

    share = match.expected_heterozygous / np.maximum(match.diploid_loci, 1)
    chance = bdtr(match.heterozygous, match.diploid_loci, share)
    few = match.heterozygous <= HOMOZYGOUS_SHARE * match.expected_heterozygous
    return few & (chance < HOMOZYGOUS_CHANCE)


def too_unlikely(match: Match, alleles_a_locus: float) -> Mask:
    """The ratio is there because with thousands of loci a slight misfit has a large z too."""
    fewest = FEWEST_LOCI["microsatellite" if alleles_a_locus > 4 else "snp"]
    far = match.log_likelihood < OUTSIDE_RATIO * match.expected
    return (match.loci >= fewest) & (match.z < OUTSIDE_Z) & far


def beyond_chance(
    sample: Genotypes, pairs: list[Pair], reference: Reference, population: NDArray[np.int64]
) -> Mask:
    """Whether under 0.01 unrelated fish of the sample would be expected to match as closely.

    `population` is each fish's row of the reference. The binomial again overstates the chance.
    """
    from scipy.special import bdtrc

    first, compared, matching = np.array([(p.first, p.compared, p.matching) for p in pairs]).T
    fish, place = np.unique(first, return_inverse=True)
    scored = sample.scored[fish]
    chances = reference.by_locus(sample.calls[fish], population[fish], leave_out=False)
    mean = (chances * scored).sum(axis=1) / scored.sum(axis=1)
    return bdtrc(matching - 1, compared, mean[place]) * (len(sample) - 1) < CHANCE_MATCHES


def surplus(pairs: list[Pair], scored: NDArray[np.int64]) -> dict[int, Pair]:
    """Of each pair the fish with more loci scored stays, or else the first (FDS 13-64, C1)."""
    removed: dict[int, Pair] = {}
    for pair in pairs:
        loser = pair.first if scored[pair.second] > scored[pair.first] else pair.second
        removed.setdefault(loser, pair)
    return removed


@dataclass(frozen=True)
class Laboratory:
    """Counts of fish and of single-locus genotypes. They add, and rates come from the sums."""

    fish: int = 0
    assayed: int = 0
    failed: int = 0
    rerun_fish: int = 0
    compared: int = 0
    homo_het: int = 0
    homo_homo: int = 0
    het_het: int = 0

    def __add__(self, other: "Laboratory") -> "Laboratory":
        return Laboratory(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def rate(self, discrepancies: int) -> float | None:
        return discrepancies / self.compared if self.compared else None

    @property
    def failure_rate(self) -> float | None:
        return self.failed / self.assayed if self.assayed else None

    @property
    def discrepancy_rate(self) -> float | None:
        return self.rate(self.homo_het + self.homo_homo + self.het_het)

    @property
    def error_rate(self) -> float | None:
        """Half the discrepancy rate: either run is as likely to be wrong (FDS 18-19)."""
        return None if self.discrepancy_rate is None else self.discrepancy_rate / 2


def laboratory(fish: Genotypes, originals: Genotypes, reruns: Genotypes) -> Laboratory:
    """Genotypes are compared where both runs scored. A haploid one counts as a homozygote."""
    both = originals.scored & reruns.scored
    differ = both & (genotype_codes(originals.calls) != genotype_codes(reruns.calls))
    mixed = heterozygous(originals.calls).astype(np.int8) + heterozygous(reruns.calls)
    return Laboratory(
        len(fish),
        int(fish.tried.sum()),
        int((fish.tried & ~fish.scored).sum()),
        len(reruns),
        int(both.sum()),
        *(int((differ & (mixed == heterozygotes)).sum()) for heterozygotes in (1, 0, 2)),
    )
