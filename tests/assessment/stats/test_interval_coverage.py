"""Seeded simulations from a known truth: 95% intervals should cover it about 95% of the time."""

import numpy as np
from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.composition import Stratum, apply_composition, estimate_composition
from assessment.stats.estimate import Estimate
from assessment.stats.run import Harvest, RunPart, reconstruct_run, run_by_age
from assessment.stats.samples import Tally

TRIALS = 2000
# Three standard errors of a rate from this many trials, and a little for the normal approximation.
NOMINAL = approx(0.95, abs=0.02)


def covers(estimate, truth):
    return abs(estimate.value - truth) <= 1.96 * estimate.se


def test_composition_harvest_by_age_and_run_by_age():
    rng = np.random.default_rng(11)
    ages = [Age(1, 2), Age(1, 3), Age(2, 2)]
    # Samples are a large part of each stratum, so a wrong finite population correction would show.
    fish, sample_sizes = np.array([[60, 180, 60], [300, 200, 100], [120, 30, 50]]), [150, 120, 100]
    passed, harvest = 1100, 900
    young = fish[:, 0].sum() / passed
    hits = []
    for _ in range(TRIALS):
        strata = []
        for i, (row, n) in enumerate(zip(fish, sample_sizes, strict=True)):
            drawn = zip(ages, rng.multivariate_hypergeometric(row, n).tolist(), strict=True)
            strata.append(Stratum(str(i), Estimate(row.sum()), [Tally("male", *d) for d in drawn]))
        weir = estimate_composition(strata, Estimate(passed))
        rod = apply_composition(weir, Estimate.from_se(rng.normal(harvest, 50), 50))
        parts = [RunPart("weir", weir, "trap"), RunPart("rod", rod, "trap")]
        run = run_by_age(parts, shared_sample_covariance=True)
        hits.append(
            [
                covers(weir.cells[None, ages[0]].proportion, young),
                covers(weir.by_total_age[5].number, passed * (1 - young)),
                covers(rod.cells[None, ages[0]].number, harvest * young),
                covers(run.by_age[ages[0]], (passed + harvest) * young),
            ]
        )
    assert np.mean(hits, axis=0).tolist() == [NOMINAL] * 4


def test_escapement_total_run_and_exploitation():
    rng = np.random.default_rng(12)

    def observe(truth, se):
        return Estimate.from_se(rng.normal(truth, se), se)

    hits = []
    for _ in range(TRIALS):
        harvests = [Harvest("rod", observe(3000, 500), 0.3), Harvest("net", observe(1900, 200))]
        run = reconstruct_run(observe(6000, 300), harvests)
        hits.append(
            [
                covers(run.escapement, 5100),
                covers(run.total_run, 10000),
                covers(run.exploitation["rod"], 0.3),
                covers(run.exploitation["net"], 0.19),
                covers(run.total_exploitation, 0.49),
            ]
        )
    assert np.mean(hits, axis=0).tolist() == [NOMINAL] * 5
