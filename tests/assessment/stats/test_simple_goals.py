"""The Ricker regression, the Markov yield table and the percentile goal."""

from dataclasses import astuple

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.optimize import minimize_scalar
from statsmodels.stats.stattools import durbin_watson

from assessment.stats.draws import TooLittleData
from assessment.stats.markov_yield import markov_yields
from assessment.stats.percentile_goal import percentile_goal
from assessment.stats.ricker import fit_ricker


def simulate(seed=3, n=25, beta=1e-4, phi=0.0):
    random = np.random.default_rng(seed)
    spawners, errors = random.uniform(2000, 25000, n), random.normal(0, 0.4, n)
    for year in range(1, n):
        errors[year] += phi * errors[year - 1]
    return spawners, spawners * np.exp(1.6 - beta * spawners + errors)


def fit(spawners, returns, years=None, **options):
    pairs = zip(spawners, returns, strict=True)
    return fit_ricker(dict(zip(years or range(len(returns)), pairs, strict=True)), **options)


def regression(spawners, returns):
    return sm.OLS(np.log(returns / spawners), sm.add_constant(-spawners)).fit()


def test_the_regression_matches_statsmodels():
    ours, theirs = fit(*simulate()), regression(*simulate())
    for n, name in enumerate(("ln_alpha", "beta")):
        expected = (theirs.params[n], theirs.bse[n], *theirs.conf_int()[n])
        assert astuple(ours.parameters[name]) == pytest.approx(expected)
    sigma = theirs.scale**0.5
    # Tabled chi-square quantiles for 23 degrees of freedom.
    bounds = sigma * (23 / 38.076) ** 0.5, sigma * (23 / 11.689) ** 0.5
    assert astuple(ours.parameters["sigma"])[2:] == pytest.approx(bounds, rel=1e-4)
    assert ours.beta_p == pytest.approx(theirs.pvalues[1])
    assert ours.durbin_watson == pytest.approx(durbin_watson(theirs.resid))
    assert ours.density_dependent


@pytest.mark.parametrize("mean", [True, False])
def test_s_msy_is_where_the_yield_peaks(mean):
    theirs = regression(*simulate())
    ln_alpha, beta = theirs.params[0] + mean * theirs.scale / 2, theirs.params[1]
    peak = minimize_scalar(lambda s: s - s * np.exp(ln_alpha - beta * s), bounds=(0, 1 / beta))
    found = fit(*simulate(), mean_recruitment=mean).parameters
    assert (found["s_msy"].estimate, found["msy"].estimate) == pytest.approx((peak.x, -peak.fun))
    assert found["u_msy"].estimate == pytest.approx(peak.fun / (peak.fun - peak.x))


def test_the_bootstrap_is_seeded_and_agrees_with_theory():
    first, again = (fit(*simulate(), mean_recruitment=False) for _ in range(2))
    assert first == again != fit(*simulate(), mean_recruitment=False, seed=2)
    theory = regression(*simulate()).bse[0]
    assert first.parameters["ln_alpha_used"].se == pytest.approx(theory, rel=0.03)


def test_a_curve_that_never_turns_down_has_no_s_msy():
    found = fit(*simulate(beta=-5e-5))
    assert not found.density_dependent
    assert (found.parameters["s_msy"].estimate, found.parameters["s_msy"].upper) == (None, None)


def test_serial_correlation_is_found_and_is_not_sought_across_gaps():
    assert fit(*simulate(n=40, phi=0.8)).durbin_watson_p < 0.01
    assert fit(*simulate(), years=range(0, 50, 2)).durbin_watson is None


def test_too_little_data_is_refused():
    with pytest.raises(TooLittleData, match="has 4"):
        fit(*simulate(n=4))
    with pytest.raises(TooLittleData, match="differ"):
        fit([5] * 6, range(1, 7))
    with pytest.raises(TooLittleData, match="has 2"):
        markov_yields([(1, 2), (3, 4)])
    with pytest.raises(TooLittleData, match="has 3"):
        percentile_goal([1, 2, 3], 0.1, high_error=False)


def test_markov_bins_overlap_by_half():
    bins = markov_yields([(100, 400), (150, 250), (200, 150), (520, 500)], 200)
    assert [astuple(each) for each in bins] == [
        (0, 200, 2, 125, 325, 200, 100, 300),
        (100, 300, 3, 150, pytest.approx(800 / 3), pytest.approx(350 / 3), -50, 300),
        (200, 400, 1, 200, 150, -50, -50, -50),
        (300, 500, 0, None, None, None, None, None),
        (400, 600, 1, 520, 500, -20, -20, -20),
        (500, 700, 1, 520, 500, -20, -20, -20),
    ]


@pytest.mark.parametrize(
    ("largest", "high_error", "expected"),
    [(801, True, (1, 120, 160)), (801, False, (2, 115, 165)), (800, True, (3, 105, 165))],
)
def test_percentile_tiers(largest, high_error, expected):
    goal = percentile_goal([*range(100, 200, 10), largest], 0.39, high_error=high_error)
    assert (goal.tier, goal.lower, goal.upper) == pytest.approx(expected)
    assert not goal.warnings


@pytest.mark.parametrize(
    ("rate", "high_error", "words"),
    [(0.41, False, "too low"), (None, False, "not known"), (0.1, True, "not advised")],
)
def test_percentile_warnings(rate, high_error, words):
    (warning,) = percentile_goal(range(100, 200, 10), rate, high_error=high_error).warnings
    assert words in warning
