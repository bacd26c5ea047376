import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from scipy import stats

from assessment.stats.genetics import equilibrium
from assessment.stats.genetics.assignment import Reference, heterozygous
from assessment.stats.genetics.data import Genotypes, Loci
from assessment.stats.genetics.duplicates import find_duplicates
from assessment.stats.genetics.structure import Samples
from assessment.stats.genetics.tree import neighbour_joining


def loci_of(*widths, haploid=False):
    alleles = tuple(tuple(map(str, range(width))) for width in widths)
    return Loci(tuple(f"L{i}" for i in range(len(widths))), alleles, (haploid,) * len(widths))


def calls_of(text):
    """Fish are parted by "|", loci by spaces, and each digit is an allele."""
    fish = [[list(map(int, locus)) for locus in each.split()] for each in text.split("|")]
    return np.array(fish, np.uint8)


def genotypes(loci, calls):
    return Genotypes(loci, ("",) * len(calls), calls, np.ones(calls.shape[:2], bool))


def counted(loci, *counts):
    return Samples(loci, np.array(counts), np.full((len(counts), len(loci)), np.nan))


def test_fst_matches_scikit_allel():
    """Figures from `allel.weir_cockerham_fst` of scikit-allel 1.3.13."""
    loci = loci_of(2, 2, 4)
    populations = [
        calls_of("11 12 13|11 22 23|12 12 33|11 11 00|12 12 12"),
        calls_of("22 11 11|12 11 14|22 12 44|22 00 11"),
        calls_of("12 22 23|11 22 22|12 12 24|22 22 34|12 22 22|00 12 23"),
    ]
    counts = [genotypes(loci, c).allele_counts(np.zeros(len(c), int), 1)[0] for c in populations]
    mixed = [heterozygous(calls).sum(axis=0) for calls in populations]
    samples = Samples(loci, np.array(counts), np.array(mixed, float))
    by_locus, overall = samples.fst()
    assert by_locus == pytest.approx([0.31296945, 0.29525032, 0.24556557])
    assert overall == pytest.approx(0.27933891)
    assert samples.pairwise_fst()[[0, 2], 1] == pytest.approx([0.32127467, 0.39066294])
    # The first locus of the first population has 8 and 2 copies, and 2 of 5 fish are mixed.
    assert samples.observed_heterozygosity[0, 0] == pytest.approx(0.4)
    assert samples.expected_heterozygosity[0, 0] == pytest.approx(0.32 * 10 / 9)


def test_fst_from_counts_alone():
    # MSP = 10 (0.3^2 + 0.3^2) = 1.8 and MSG = 3.2 / 18, with 10 copies in each sample.
    by_locus, overall = counted(loci_of(2, 2), [8, 2, 10, 0], [2, 8, 10, 0]).fst()
    assert overall == pytest.approx((1.8 - 3.2 / 18) / (1.8 + 9 * 3.2 / 18))
    assert np.isnan(by_locus[1])


def test_chord_distance_is_a_mean_over_shared_loci():
    samples = counted(loci_of(2, 2, 2), [4, 0, 9, 1, 0, 0], [0, 4, 1, 9, 3, 3])
    expected = (2 / math.pi) * (math.sqrt(2) + math.sqrt(2 * (1 - 0.6))) / 2
    assert samples.chord_distances()[1, 0] == pytest.approx(expected)


def test_neighbour_joining_recovers_an_additive_tree():
    distances = np.array(
        [[0, 5, 9, 9, 8], [5, 0, 10, 10, 9], [9, 10, 0, 8, 7], [9, 10, 8, 0, 3], [8, 9, 7, 3, 0]]
    )
    tree = neighbour_joining(["a", "b", "c", "d", "Bear's (upper)"], distances)
    assert tree.newick() == "(((a:2,b:3):3,c:4):2,d:2,'Bear''s (upper)':1);"
    assert tree.layout()[0][:5] == [7, 8, 6, 2, 1]
    assert neighbour_joining("ab", distances[:2, :2]).newick() == "(a:2.5,b:2.5);"


@pytest.mark.parametrize(
    ("text", "tolerance"), [("11|11|22|22", 1e-9), ("12|12|12|12", 1e-9), ("11|22|33|12", 0.03)]
)
def test_hardy_weinberg_against_every_pairing_of_the_alleles(text, tolerance):
    def table(genes):
        return tuple(sorted(tuple(sorted(genes[i : i + 2])) for i in range(0, 8, 2)))

    genes = calls_of(text).ravel().tolist()
    ways = Counter(map(table, permutations(genes)))
    exact = sum(n for n in ways.values() if n <= ways[table(genes)]) / ways.total()
    p = equilibrium.hardy_weinberg(calls_of(text + "|00")[:, 0], 1)
    assert p == pytest.approx(exact, abs=tolerance)


def test_what_hardy_weinberg_cannot_test():
    for text in ("11|11|11", "11|12|11", "10|20|10|20", "00|00"):
        assert equilibrium.hardy_weinberg(calls_of(text)[:, 0], 1) is None


def test_fishers_method_matches_scipy():
    expected = stats.combine_pvalues([0.1, 0.02, 0.7]).pvalue
    assert equilibrium.fisher([0.1, np.nan, 0.02, 0.7]) == pytest.approx(expected)
    assert equilibrium.fisher([np.nan]) is None


def test_pooling_test_matches_scipy():
    g = stats.chi2_contingency([[30, 10], [20, 40]], False, "log-likelihood").statistic
    g /= 1 + (100 / 40 + 100 / 60 - 1) * (100 / 50 + 100 / 50 - 1) / 600
    first, second = np.array([30, 10, 39, 1, 0, 0]), np.array([20, 40, 60, 0, 30, 30])
    test = equilibrium.homogeneity(loci_of(2, 2, 2), first, second)
    assert test == pytest.approx((g, 1, stats.chi2.sf(g, 1)))


@pytest.mark.parametrize(("alleles", "loci"), [(2, 40), (15, 12)])
def test_the_tests_hold_their_level(alleles, loci):
    random = np.random.default_rng(1)
    frequencies = random.dirichlet(np.ones(alleles), loci)

    def differ():
        first, second = (random.multinomial(n, frequencies).ravel() for n in (100, 190))
        return equilibrium.homogeneity(loci_of(*[alleles] * loci), first, second)[2] < 0.05

    assert 0.02 < np.mean([differ() for _ in range(1000)]) < 0.08
    draws = [random.choice(alleles, (60, 95, 2), p=p) + 1 for p in frequencies]
    populations = np.stack(draws, axis=2).astype(np.uint8)
    tested, significant = equilibrium.linked_populations(populations, loci)
    assert 0.004 < np.triu(significant, 1).sum() / np.triu(tested, 1).sum() < 0.02


def test_linkage_of_snps_is_n_r_squared_over_fish_scored_at_both():
    calls = np.random.default_rng(2).integers(1, 3, (60, 3, 2), np.uint8)
    calls[:40, 1], calls[:5, 0], calls[:, 2] = calls[:40, 0], 0, 1
    r = stats.pearsonr(*(calls[5:, :2] == 1).sum(axis=2).T).statistic
    statistic, freedom = equilibrium.linkage(calls)
    assert (statistic[0, 1], freedom[0, 1]) == pytest.approx((55 * r**2, 1))
    assert np.isnan(statistic[0, 2])


def test_leaving_a_fish_out():
    fish, counts = genotypes(loci_of(2, 2), calls_of("11 12")), np.array([[6, 2, 3, 5]] * 2)
    ((_, logs),) = Reference(fish.loci, counts).log_likelihoods(fish, np.array([0]))
    own, other = 4.5 * 5.5 * 2 * 2.5 * 4.5 / 56**2, 6.5 * 7.5 * 2 * 3.5 * 5.5 / 90**2
    assert np.exp(logs[0]) == pytest.approx([own, other])


@pytest.mark.parametrize("alleles", [2, 12])
def test_the_duplicate_search_misses_no_pair(alleles):
    random = np.random.default_rng(3)
    calls = np.tile(random.integers(1, alleles + 1, (10, 100, 2), np.uint8), (12, 1, 1))
    calls[random.random((120, 100)) < 0.03] = 1
    calls[random.random((120, 100)) < 0.1] = 0
    ordered, expected = np.sort(calls), []
    for i, j in combinations(range(120), 2):
        both = (calls[i, :, 0] > 0) & (calls[j, :, 0] > 0)
        same = (ordered[i] == ordered[j]).all(axis=1)[both]
        if len(same) >= 80 and 20 * same.sum() >= 19 * len(same):
            expected.append((i, j))
    assert len(expected) > 50
    assert [(pair.first, pair.second) for pair in find_duplicates(calls)] == expected
