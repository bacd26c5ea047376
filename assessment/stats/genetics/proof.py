"""Mixtures of known origin, taken out of a baseline (FDS 13-64, Appendix C1)."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from assessment.stats.genetics.data import BaselineCounts, Genotypes

STANDARD = 0.9
"""A group is identifiable if this share of a mixture of its own fish is allocated to it."""


@dataclass(frozen=True)
class ProofTest:
    name: str
    fish: list[int]
    """How many are taken from each group."""


def plan(groups: tuple[str, ...], available: list[int], size: int) -> list[ProofTest]:
    """A test of each group alone, and one of all in equal parts.

    No test takes over half of a group's fish, since the rest must stand for it in the baseline.
    """
    most = [count // 2 for count in available]
    tests = [
        ProofTest(f"100% {name}", [min(size, most[g]) * (g == group) for g in range(len(groups))])
        for group, name in enumerate(groups)
        if most[group]
    ]
    if len(tests) > 1:
        each = min(max(size // len(tests), 1), *filter(None, most))
        tests.append(ProofTest("Equal parts", [each if count else 0 for count in most]))
    return tests


def take_out(
    test: ProofTest,
    baseline: BaselineCounts,
    fish: Genotypes,
    population: NDArray[np.int64],
    rng: np.random.Generator,
) -> tuple[Genotypes, BaselineCounts]:
    """Fish drawn without replacement, and the baseline rebuilt without them."""
    group = baseline.group_of[population]
    rows = np.concatenate(
        [rng.choice(np.flatnonzero(group == g), n, False) for g, n in enumerate(test.fish) if n]
    )
    mixture = fish.fish(rows)
    taken = mixture.allele_counts(population[rows], len(baseline.populations))
    return mixture, replace(baseline, counts=baseline.counts - taken)
