"""The Pella-Masuda samplers against exact posteriors and known truth."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.special import gammaln

from assessment.stats.draws import TooLittleData
from assessment.stats.genetics.assignment import log_likelihoods
from assessment.stats.genetics.coding import miscoded_loci
from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci
from assessment.stats.genetics.mixture import Sampling, estimate_mixture
from assessment.stats.genetics.proof import plan, take_out
from assessment.stats.genetics.stock_harvest import harvest_draws

METHODS = ("full", "conditional")


def loci_of(sizes, haploid=()):
    return Loci(
        tuple(f"L{i}" for i in range(len(sizes))),
        tuple(tuple(map(str, range(size))) for size in sizes),
        tuple(i in haploid for i in range(len(sizes))),
    )


def fish_of(loci, calls):
    calls = np.array(calls, np.uint8)
    return Genotypes(loci, tuple(map(str, range(len(calls)))), calls, calls[:, :, 0] >= 0)


def baseline_of(loci, counts, group_of):
    groups = tuple(f"G{g}" for g in range(max(group_of) + 1))
    names = tuple(f"P{k}" for k in range(len(counts)))
    return BaselineCounts(loci, names, np.array(counts), groups, np.array(group_of))


# A SNP, a microsatellite and a haploid locus, with so few counts that the two models differ.
LOCI = loci_of([2, 4, 3], haploid=[2])
COUNTS = [[5, 1, 3, 2, 1, 0, 2, 1, 0], [2, 2, 0, 1, 3, 0, 0, 1, 1], [1, 7, 1, 1, 4, 2, 1, 0, 3]]
TINY = baseline_of(LOCI, COUNTS, [0, 0, 1])
CALLS = [
    [[1, 1], [4, 4], [1, 0]],
    [[1, 2], [4, 4], [0, 0]],
    [[2, 2], [3, 4], [3, 0]],
    [[0, 0], [1, 2], [2, 0]],
    [[1, 1], [1, 4], [2, 0]],
    [[2, 2], [0, 0], [3, 0]],
]


def log_beta(values):
    return gammaln(values).sum() - gammaln(values.sum())


@cache
def log_evidence(population, fish):
    """Dirichlet-multinomial, for these fish together, leaving out the heterozygotes' constant."""
    total = 0.0
    for locus, (start, size) in enumerate([(0, 2), (2, 4), (6, 3)]):
        before = np.array(COUNTS[population][start : start + size]) + 1 / size
        seen = np.array([allele for i in fish for allele in CALLS[i][locus]], int)
        total += log_beta(before + np.bincount(seen, minlength=size + 1)[1:]) - log_beta(before)
    return total


def enumerated(method):
    """The mean and SD of the second group's share, and each fish's chance of being in it."""
    origins = np.array(list(product(range(3), repeat=len(CALLS))))
    logs = []
    for z in origins:
        sets = [(k, tuple(np.flatnonzero(z == k))) for k in range(3)]
        if method == "conditional":
            sets = [(k, (i,)) for i, k in enumerate(z)]
        prior = log_beta(np.bincount(z, minlength=3) + np.array([0.25, 0.25, 0.5]))
        logs.append(prior + sum(log_evidence(*each) for each in sets))
    weights = np.exp(logs) / np.exp(logs).sum()
    shape, total = (origins == 2).sum(axis=1) + 0.5, len(CALLS) + 1
    mean = weights @ shape / total
    square = weights @ (shape * (shape + 1)) / (total * (total + 1))
    return mean, np.sqrt(square - mean**2), weights @ (origins == 2)


@pytest.mark.parametrize("method", METHODS)
def test_a_tiny_mixture_matches_its_exact_posterior(method):
    mean, sd, membership = enumerated(method)
    result = estimate_mixture(fish_of(LOCI, CALLS), TINY, Sampling(method, 4, 200_000, 100), 1)
    assert result.proportions[..., 1].mean() == pytest.approx(mean, abs=0.004)
    assert result.proportions[..., 1].std() == pytest.approx(sd, abs=0.003)
    assert result.membership[:, 1] == pytest.approx(membership, abs=0.008)
    other = enumerated(METHODS[method == "full"])
    assert np.abs(other[2] - membership).max() > 0.03


def test_likelihoods_by_hand_and_with_the_fish_left_out():
    loci = loci_of([2, 2], haploid=[1])
    baseline = baseline_of(loci, [[6, 2, 3, 1], [1, 1, 1, 0]], [0, 1])
    fish = fish_of(loci, [[[1, 1], [2, 0]], [[1, 2], [0, 0]]])
    assert np.exp(log_likelihoods(fish, baseline)[:, 0]) == pytest.approx(
        [6.5 * 7.5 / 90 * 1.5 / 5, 2 * 6.5 * 2.5 / 90]
    )
    left_out = np.exp(log_likelihoods(fish, baseline, np.array([0, 0])))
    assert left_out[:, 0] == pytest.approx([4.5 * 5.5 / 56 * 0.5 / 4, 2 * 5.5 * 1.5 / 56])


def simulated(frequencies, origins, rng):
    """Fish drawn from (population, locus, allele) frequencies."""
    edges = frequencies.cumsum(axis=2)[origins][:, :, None, :-1]
    calls = 1 + (rng.random((len(origins), frequencies.shape[1], 2, 1)) > edges).sum(axis=3)
    return fish_of(loci_of([frequencies.shape[2]] * frequencies.shape[1]), np.sort(calls, axis=2))


def sampled_baseline(frequencies, size, rng):
    units = np.repeat(np.arange(len(frequencies)), size)
    fish = simulated(frequencies, units, rng)
    counts = fish.allele_counts(units, len(frequencies))
    return baseline_of(fish.loci, counts, list(range(len(frequencies)))), fish, units


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("alleles, loci", [(2, 5000), (30, 15)])
def test_thousands_of_snps_with_fixed_differences_and_microsatellites(method, alleles, loci):
    rng = np.random.default_rng(2)
    frequencies = rng.dirichlet(np.full(alleles, 0.5), (2, loci))
    if alleles == 2:
        frequencies[:, :1500] = np.eye(2)[:, None]
    baseline, *_ = sampled_baseline(frequencies, 50, rng)
    origins = np.repeat([0, 1], [30, 10])
    fish = simulated(frequencies, origins, rng)
    result = estimate_mixture(fish, baseline, Sampling(method, 2, 1000, 50), 1)
    assert result.membership.sum(axis=1) == pytest.approx(1)
    assert result.membership[np.arange(40), origins].min() > 0.99
    assert result.proportions[..., 0].mean() == pytest.approx(30.5 / 41, abs=0.006)


def test_hundreds_of_absent_groups_leave_finite_proportions():
    baseline = baseline_of(LOCI, COUNTS * 400, list(range(1200)))
    result = estimate_mixture(fish_of(LOCI, CALLS), baseline, Sampling("full", 2, 200, 10), 1)
    assert result.proportions.sum(axis=2) == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
def test_draws_depend_on_the_seed_and_not_on_the_threads(method):
    def drawn(seed, threads):
        sampling = Sampling(method, 3, 100, 10)
        result = estimate_mixture(fish_of(LOCI, CALLS), TINY, sampling, seed, threads=threads)
        return result.proportions.tolist()

    assert drawn(1, 1) == drawn(1, 3) != drawn(2, 3)


def test_progress_can_stop_the_sampler():
    def stop(stage, share):
        if share:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        estimate_mixture(fish_of(LOCI, CALLS), TINY, Sampling(draws=20_000), 1, stop)


def test_fish_without_genotypes_give_no_estimate():
    with pytest.raises(TooLittleData):
        estimate_mixture(fish_of(LOCI, np.zeros((3, 3, 2))), TINY, Sampling(), 1)


def test_proof_fish_leave_the_baseline():
    rng = np.random.default_rng(3)
    baseline, fish, units = sampled_baseline(rng.dirichlet([1, 1], (2, 10)), [500, 60], rng)
    tests = plan(baseline.groups, [500, 60], 200)
    assert [test.fish for test in tests] == [[200, 0], [0, 30], [30, 30]]
    mixture, rest = take_out(tests[0], baseline, fish, units, rng)
    left = ~np.isin(fish.ids, mixture.ids)
    assert np.bincount(units[left]).tolist() == [300, 60]
    assert np.array_equal(rest.counts, fish.fish(left).allele_counts(units[left], 2))


def test_harvest_draws_have_the_variance_of_a_product():
    rng = np.random.default_rng(4)
    draws = harvest_draws(rng.dirichlet([30, 10], (4, 50_000)), 1000, 200, rng)[..., 0]
    variance = 0.75 * 0.25 / 41
    assert draws.mean() == pytest.approx(750, rel=0.003)
    exact = 1000**2 * variance + 0.75**2 * 200**2 + variance * 200**2
    assert draws.var() == pytest.approx(exact, rel=0.02)


def test_a_rare_new_allele_is_not_a_coding_mismatch():
    loci = loci_of([4])
    baseline = baseline_of(loci, [[50, 50, 0, 0]], [0])
    assert miscoded_loci(fish_of(loci, [[[1, 2]]] * 19 + [[[3, 3]]]), baseline) == []
    assert miscoded_loci(fish_of(loci, [[[1, 3]]] * 20), baseline) == [0]


def test_a_small_baseline_is_expected_to_lack_alleles():
    loci = loci_of([8])
    fish = fish_of(loci, [[[7, 8]]] * 6 + [[[1, 2]]] * 4)
    assert miscoded_loci(fish, baseline_of(loci, [[9, 7, 1, 1, 1, 1, 0, 0]], [0])) == []
    assert miscoded_loci(fish, baseline_of(loci, [[90, 70, 9, 9, 9, 9, 0, 0]], [0])) == [0]
