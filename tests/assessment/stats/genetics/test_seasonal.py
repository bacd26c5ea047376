"""The seasonal model's sampler, against SciPy, quadrature and JAGS."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from assessment.stats.diagnostics import summarise
from assessment.stats.genetics.seasonal import hierarchy
from assessment.stats.genetics.seasonal.chain import Chain, observed
from assessment.stats.genetics.seasonal.crossing import crossings
from assessment.stats.genetics.seasonal.curves import season_fit
from assessment.stats.genetics.seasonal.inputs import SeasonalData, SeasonalOptions
from assessment.stats.genetics.seasonal.sampling import fit_seasons
from tests.seasons import logistic_data, two_run_data

BRIEF = SeasonalOptions(chains=2, draws=20, tune=20, thin=2)

# Mean, SD and Monte Carlo error from JAGS 4.3.1: python -m benchmarks.seasonal_peer
JAGS = {
    "alpha": [(0.190, 0.310, 0.017), (0.025, 0.282, 0.010)],
    "beta": [(0.859, 0.258, 0.010), (-0.139, 0.246, 0.008)],
    "log SDs among years": [(-1.098, 0.698, 0.050), (-1.057, 0.583, 0.037)],
    "log SDs among fisheries": [(-0.964, 0.726, 0.072), (-2.043, 0.829, 0.062)],
    "log weight": [(3.413, 0.798, 0.056)],
    "first group in three strata": [
        (0.060, 0.052, 0.002),
        (0.265, 0.094, 0.003),
        (0.446, 0.108, 0.005),
    ],
}


def test_the_posterior_is_that_of_jags_with_nothing_integrated_out():
    options = SeasonalOptions(chains=2, draws=2500, tune=150, thin=4, conditional=True)
    draws = fit_seasons(logistic_data(), options, 1)
    parts = (
        draws.mean,
        np.log(draws.sd),
        np.log(draws.scales[..., :1]),
        draws.proportion[..., :3, 0],
    )
    ours = summarise(np.concatenate([part.reshape(2, 2500, -1) for part in parts], axis=2))

    mean, sd, error = np.concatenate(list(JAGS.values())).T
    assert (abs(ours.mean - mean) < 3.5 * np.sqrt(error**2 + ours.sd**2 / ours.ess)).all()
    assert ours.sd == pytest.approx(sd, rel=0.2)


def two_run_fit(data, counts, year, theta, weight, noise):
    """Appendix C1 of FDS 13-64 in SciPy's terms."""
    size, peak, width, freedom = theta.reshape(2, 4).T
    runs = np.exp(size) * stats.t.pdf(data.weeks[:, None], np.exp(freedom), peak, np.exp(width))
    total, cpue = runs.sum(axis=1), data.cpue[year]
    netting = stats.lognorm(noise, scale=total)
    least = data.cpue[data.cpue > 0].min()
    fit = np.nansum(np.where(cpue == 0, netting.logcdf(least), netting.logpdf(cpue)))
    late, fish = counts[:, 1], counts.sum(axis=1)
    return fit + stats.betabinom.logpmf(late, fish, *(weight * runs.T[::-1] / total)).sum()


@pytest.mark.parametrize("year", range(3))
def test_the_two_run_likelihood_is_scipys_up_to_a_constant(year):
    data, random = two_run_data(), np.random.default_rng(year)
    seen = observed(data)
    seen.counts[:] = random.integers(0, 30, seen.counts.shape)
    gaps = []
    for _ in range(4):
        theta = random.normal([0, -2, 0, 2, 1, 2, 0, 2], 0.3)
        point = theta, random.uniform(1, 200), random.uniform(0.5, 1)
        expected = two_run_fit(data, seen.counts[0, year], year, *point)
        gaps.append(season_fit(seen, 0, year, *point) - expected)
    assert np.ptp(gaps) < 1e-8


def test_the_two_run_weight_and_noise_follow_their_exact_conditionals():
    data, random = two_run_data(), np.random.default_rng(3)
    chain = Chain(replace(data, dosage=data.dosage.astype(float)), BRIEF, random)
    chain.advance(40)
    state, seen, draws = chain.state, chain.seen, []
    for _ in range(8000):
        for move in (hierarchy.WEIGHT, hierarchy.NOISE):
            hierarchy._scale(seen, state, move, 0.0, random)
        draws.append(np.log(state.scales))

    def fit(weight, noise):
        parts = zip(seen.counts[0], range(4), state.theta[0], strict=True)
        return sum(two_run_fit(data, *part, weight, noise) for part in parts)

    # The weight and the variance are exponential with mean 1,000, here as densities of their logs.
    weights, noises = np.geomspace(0.3, 1e4, 40), np.geomspace(0.15, 1.5, 40)
    by_weight = [fit(w, 1) + np.log(w) - w / 1000 for w in weights]
    by_noise = [fit(1, s) + np.log(s**2) - s**2 / 1000 for s in noises]
    means = np.mean(draws, axis=0)
    assert means[0] == pytest.approx(special.softmax(by_weight) @ np.log(weights), abs=0.2)
    assert means[1] == pytest.approx(special.softmax(by_noise) @ np.log(noises), abs=0.012)


def test_mixture_fish_teach_the_baseline_unless_it_is_fixed():
    """A locus that the baseline lacks in one population cannot sort fish until they inform it."""
    # Loci: one nearly fixed difference, and one that only the second population was scored for.
    baseline = np.array([[200, 0, 0, 0], [0, 200, 100, 100]])
    sure, unsure = np.tile([2, 0, 2, 0], (40, 1)), np.tile([0, 0, 0, 2], (20, 1))
    others = np.tile([0, 2, 1, 1], (40, 1))
    dosage = np.tile(np.concatenate([sure, unsure, others]), (3, 1))
    strata = np.array([(0, 0, week) for week in range(3)])
    data = SeasonalData(
        (1, 1, 3),
        strata,
        np.arange(3).repeat(100),
        dosage,
        baseline,
        np.array([0, 2, 4]),
        np.arange(2),
    )
    options = SeasonalOptions(chains=2, draws=150, tune=100, thin=2)
    full, fixed = (
        fit_seasons(data, replace(options, conditional=conditional), 1).proportion[..., 0].mean()
        for conditional in (False, True)
    )
    # Fixed at a half, the locus splits the unsure fish evenly. Learned, it rules nearly all out.
    assert fixed == pytest.approx(0.5, abs=0.02)
    assert full == pytest.approx(0.4, abs=0.02)


def test_the_seed_decides_the_draws_and_the_cores_do_not():
    data = logistic_data()
    one, two = (fit_seasons(data, BRIEF, 5, cores=cores).proportion for cores in (1, 2))
    assert np.array_equal(one, two)
    assert not np.array_equal(one, fit_seasons(data, BRIEF, 6).proportion)
    assert not np.array_equal(one[0], one[1])


def test_progress_can_stop_the_sampler():
    shares = []

    def watch(stage, share):
        shares.append(share)
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fit_seasons(logistic_data(), SeasonalOptions(), 1, watch)
    assert 0 < shares[-1] < 0.1


def test_a_logistic_curve_crosses_at_its_midpoint():
    days, midpoints = np.arange(101.0), np.linspace(40, 60, 201)
    late = special.expit((days - midpoints[:, None]) / 5)
    falls, rises = crossings(np.stack([1 - late, late], axis=2), days)

    assert (falls.group, falls.rising, rises.group, rises.rising) == (0, False, 1, True)
    assert (rises.lower, rises.median, rises.upper) == pytest.approx((41, 50, 59), abs=0.01)
    assert crossings(np.stack([1 - late, late], axis=2)[:, :45], days[:45]) == []
    assert crossings(late[:, :56, None], days[:56])[0].probability == pytest.approx(0.75, abs=0.01)
