"""Tests of Hardy-Weinberg proportions, of linkage, and of whether collections differ."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, chdtri, gammaln, xlogy

from assessment.stats.genetics.data import Loci
from assessment.stats.genetics.structure import Floats, ratio

RARE = 5
"""Alleles with fewer copies are pooled for the tests that rely on a chi-square distribution."""
LINKAGE_LEVEL = 0.01
SHUFFLES, MOST_SHUFFLES, ENOUGH_EXTREMES = 200, 20_000, 50
_TIE = 1e-9


def hardy_weinberg(calls: NDArray[np.uint8], seed: int | list[int]) -> float | None:
    """The chance of genotypes no likelier than these, given their alleles. `calls` is (fish, 2).

    A table's probability is proportional to 2^heterozygotes / prod(n_ab!) (Levene 1949). Two
    alleles are enumerated. More are shuffled (Guo and Thompson 1992), stopping early where P is
    plainly large (Besag and Clifford 1991). It is None when the alleles allow only one table.
    """
    calls = calls[calls[:, 1] > 0]
    copies = np.bincount(calls.ravel(), minlength=1)
    if len(calls) < 2 or calls.size - copies.max() < 2:
        return None
    if (alleles := np.count_nonzero(copies)) == 2:
        mixed = np.count_nonzero(calls[:, 0] != calls[:, 1])
        return _exact(len(calls), calls.size - int(copies.max()), int(mixed))
    genes = (np.cumsum(copies > 0) - 1)[calls.ravel()]
    log_factorial = gammaln(np.arange(len(calls) + 1) + 1)

    def log_chance(rows: NDArray[np.int64]) -> Floats:
        a, b = rows[:, ::2], rows[:, 1::2]
        low, high = np.minimum(a, b), np.maximum(a, b)
        kinds = alleles * (alleles + 1) // 2
        cells = high * (high + 1) // 2 + low + kinds * np.arange(len(rows))[:, None]
        table = np.bincount(cells.ravel(), minlength=kinds * len(rows)).reshape(len(rows), -1)
        return np.log(2) * (a != b).sum(axis=1) - log_factorial[table].sum(axis=1)

    random, observed = np.random.default_rng(seed), log_chance(genes[None])[0]
    extremes = made = 0
    while extremes < ENOUGH_EXTREMES and made < MOST_SHUFFLES:
        shuffled = random.permuted(np.tile(genes, (SHUFFLES, 1)), axis=1)
        extremes += int((log_chance(shuffled) <= observed + _TIE).sum())
        made += SHUFFLES
    return (extremes + 1) / (made + 1)


@lru_cache(maxsize=50_000)
def _exact(fish: int, minor: int, heterozygotes: int) -> float:
    mixed = np.arange(minor % 2, minor + 1, 2)
    rare = (minor - mixed) // 2
    logs = mixed * np.log(2) - gammaln(np.array([mixed, rare, fish - mixed - rare]) + 1).sum(axis=0)
    chances = np.exp(logs - logs.max())
    return float(chances[logs <= logs[heterozygotes // 2] + _TIE].sum() / chances.sum())


def fisher(p_values: Iterable[float]) -> float | None:
    """-2 sum ln P is chi-square with two degrees of freedom a test. NaNs are left out."""
    known = np.fromiter(p_values, float)
    if not len(known := known[~np.isnan(known)]):
        return None
    return float(chdtrc(2 * len(known), -2 * np.log(np.maximum(known, 1e-300)).sum()))


def linkage(calls: NDArray[np.uint8]) -> tuple[Floats, NDArray[np.int64]]:
    """(locus, locus) in one population: chi-square, or NaN, and its degrees of freedom.

    With k and m alleles, and r the correlation of two alleles' doses over the n fish scored at
    both loci, (k - 1)(m - 1) n mean(r^2) has (k - 1)(m - 1) degrees of freedom (Zaykin, Pudovkin
    and Weir 2008). It needs neither phase nor Hardy-Weinberg proportions.
    """
    size = calls.shape[1]
    doses = [_doses(calls[:, locus]) for locus in range(size)]
    widths = np.array([each.shape[1] for each in doses])
    freedom = np.where(widths > 1, widths - 1, widths)
    statistic, varied = np.full((size, size), np.nan), np.flatnonzero(widths)
    if len(varied):
        x, widths = np.hstack(doses).astype(float), widths[varied]
        scored = np.repeat(calls[:, varied, 0] > 0, widths, axis=1).astype(float)
        n, sums = scored.T @ scored, x.T @ scored
        spread = n * ((x**2).T @ scored) - sums**2
        squares = n * ratio((n * (x.T @ x) - sums * sums.T) ** 2, spread * spread.T)
        starts = np.cumsum(widths) - widths
        total = np.add.reduceat(np.add.reduceat(squares, starts, 0), starts, 1)
        weight = freedom[varied] / widths
        statistic[np.ix_(varied, varied)] = total * np.outer(weight, weight)
    return statistic, np.outer(freedom, freedom)


def _doses(calls: NDArray[np.uint8]) -> NDArray[np.int64]:
    """(fish, allele), with rare alleles pooled. Of two alleles, one says all there is to say."""
    copies = np.bincount(calls.ravel(), minlength=1)
    copies[0] = 0
    common = sorted(np.flatnonzero(copies >= RARE), key=lambda allele: -copies[allele])
    classes = len(common) + int(copies[copies < RARE].sum() >= RARE)
    label = np.full(len(copies), classes - 1)
    label[common], label[0] = np.arange(len(common)), -1
    columns = np.arange(classes if classes > 2 else classes - 1)
    return (label[calls][:, :, None] == columns).sum(axis=1)


def linked_populations(
    populations: Iterable[NDArray[np.uint8]], loci: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """(locus, locus): in how many populations a pair could be tested, and has P under 0.01."""
    tested, significant = np.zeros((2, loci, loci), np.int64)
    for calls in populations:
        statistic, freedom = linkage(calls)
        critical = chdtri(np.arange(freedom.max(initial=0) + 1), LINKAGE_LEVEL)
        tested += ~np.isnan(statistic)
        significant += statistic > critical[freedom]
    return tested, significant


def homogeneity(
    loci: Loci, first: NDArray[np.int64], second: NDArray[np.int64]
) -> tuple[float, int, float] | None:
    """G, degrees of freedom and P for two samples' allele counts, summed over loci (Weir 1990).

    G = 2 sum O ln(O / E), divided at each locus by Williams's (1976) correction for small counts.
    Rare alleles are pooled, and left out if they are rare even then.
    """
    counts = np.array([first, second])
    rare = counts.sum(axis=0) < RARE
    cells = np.hstack([counts * ~rare, loci.sums(counts * rare)])
    index = np.arange(len(loci))
    locus = np.concatenate([np.repeat(index, np.diff(loci.offsets)), index])
    common = cells.sum(axis=0) >= RARE
    cells, locus = cells[:, common], locus[common]
    columns = cells.sum(axis=0)

    def by_locus(values: Floats) -> Floats:
        return np.bincount(locus, values, len(loci)).astype(float)

    rows, freedom = np.array([by_locus(each) for each in cells]), by_locus(columns > 0) - 1
    if not (usable := (freedom > 0) & (rows > 0).all(axis=0)).any():
        return None
    rows, freedom = rows[:, usable], freedom[usable]
    n = rows.sum(axis=0)
    within = by_locus(xlogy(cells, cells).sum(axis=0) - xlogy(columns, columns))[usable]
    g = 2 * (within - xlogy(rows, rows).sum(axis=0) + xlogy(n, n))
    margins = (n * (1 / rows).sum(axis=0) - 1) * (n * by_locus(1 / columns)[usable] - 1)
    total = max(0.0, float((g / (1 + margins / (6 * n * freedom))).sum()))
    return total, int(freedom.sum()), float(chdtrc(freedom.sum(), total))
