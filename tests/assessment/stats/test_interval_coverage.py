"""Seeded simulations from a known truth: 95% intervals should cover it about 95% of the time."""

import numpy as np
from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.combination import combine_compositions
from assessment.stats.composition import Stratum, apply_composition, estimate_composition
from assessment.stats.estimate import Estimate
from assessment.stats.run import Harvest, reconstruct_run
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
        shared = apply_composition(weir, Estimate(passed + rod.total.value, rod.total.variance))
        drawn = zip(ages, rng.multinomial(150, [0.6, 0.2, 0.2]).tolist(), strict=True)
        net = estimate_composition(
            [],
            Estimate.from_se(rng.normal(2000, 300), 300),
            finite_population=False,
            season_tallies=[Tally("male", *d) for d in drawn],
        )
        run = combine_compositions([shared, net]).cells[None, ages[0]]
        young_in_run = (passed + harvest) * young + 2000 * 0.6
        hits.append(
            [
                covers(weir.cells[None, ages[0]].proportion, young),
                covers(weir.by_total_age[5].number, passed * (1 - young)),
                covers(rod.cells[None, ages[0]].number, harvest * young),
                covers(run.number, young_in_run),
                covers(run.proportion, young_in_run / (passed + harvest + 2000)),
            ]
        )
    assert np.mean(hits, axis=0).tolist() == [NOMINAL] * 5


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
                covers(run.exploitation_of(["rod"]), 0.3),
                covers(run.exploitation_of(["net"]), 0.19),
                covers(run.exploitation_of(["rod", "net"]), 0.49),
            ]
        )
    assert np.mean(hits, axis=0).tolist() == [NOMINAL] * 5
