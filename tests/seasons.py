"""Small seasonal data sets, made without the demo's generator."""

import numpy as np
from scipy import special, stats

from assessment.stats.genetics.seasonal.inputs import SeasonalData

LOCI = 8


def _data(random, expected, skipped, group_of, cpue=None):
    frequencies = random.uniform(0.1, 0.9, (len(group_of), LOCI))
    strata = np.array([place for place in np.ndindex(expected.shape[:3]) if not skipped(*place)])
    origins = []
    for place in strata:
        shares = random.dirichlet(15 * expected[tuple(place)] + 0.01)
        origins += [*random.choice(len(group_of), 15, p=(shares / np.bincount(group_of))[group_of])]
    copies, counts = random.binomial(2, frequencies[origins]), random.binomial(60, frequencies)
    return SeasonalData(
        expected.shape[:3],
        strata,
        np.arange(len(strata)).repeat(15),
        np.stack([copies, 2 - copies], axis=2).reshape(len(copies), -1),
        np.stack([counts, 60 - counts], axis=2).reshape(len(counts), -1),
        np.arange(0, 2 * LOCI + 1, 2),
        group_of,
        cpue,
    )


def logistic_data():
    """Three fisheries, five years and four weeks, with one season and one week unsampled."""
    random = np.random.default_rng(1)
    alpha = np.array([0.3, -0.3]) + random.normal(0, 0.5, (3, 5, 1, 2)).cumsum(axis=0)
    beta = np.array([0.7, -0.3]) + random.normal(0, 0.25, (3, 5, 1, 2)).cumsum(axis=0)
    logits = np.pad(alpha + beta * (np.arange(4) - 1.5)[:, None], [(0, 0)] * 3 + [(0, 1)])
    return _data(
        random,
        special.softmax(logits, axis=3),
        lambda f, t, w: (f, t) == (1, 2) or (f, w) == (2, 0),
        np.array([0, 0, 1, 2]),
    )


def two_run_data():
    """Four years of eight weeks, with a week not netted and a week with no catch."""
    random = np.random.default_rng(2)
    peaks = np.array([-2, 1.5]) + random.normal(0, 0.4, (4, 1, 2))
    runs = [1, 3] * stats.t.pdf((np.arange(8) - 3.5)[:, None], 6, peaks, 1.2)
    cpue = runs.sum(axis=2) * random.lognormal(0, 0.3, (4, 8))
    cpue[1, 3], cpue[2, 0] = np.nan, 0
    expected = (runs / runs.sum(axis=2, keepdims=True))[None]
    return _data(random, expected, lambda f, t, w: (t, w) == (0, 4), np.array([0, 0, 1]), cpue)
