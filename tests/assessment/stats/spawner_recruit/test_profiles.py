import math

import numpy as np
import pytest

from assessment.stats.spawner_recruit.profiles import Curves, Profile
from assessment.stats.spawner_recruit.reference_points import reference_points

# Y(S) = S (2 exp(0.5 - S / 1000) - 1) peaks at S = 500, where it is 500.
ONE = Curves(np.array([0.5 + math.log(2)]), np.array([1e-3]), np.array([500.0]))
STEPS = Profile(np.array([10.0, 20, 30, 0]), np.array([50.0, 40, 60, 0]))


def test_one_curve_by_hand():
    # Y(300) = 433, Y(350) = 463, Y(650) = 469 and Y(700) = 446, against 450.
    places = [0, 300, 350, 500, 650, 700]
    assert ONE.optimal_yield(0.9).at(places).tolist() == [0, 0, 1, 1, 1, 0]
    assert ONE.overfishing(0.9).at(places).tolist() == [1, 1, 0, 0, 0, 0]
    # x exp(1 - x) is 0.895 at 0.6, 0.922 at 0.65, 0.910 at 1.5 and 0.878 at 1.6.
    assert ONE.optimal_recruitment(0.9).at([600, 650, 1500, 1600]).tolist() == [0, 1, 1, 0]
    assert ONE.yields([0, 500, 2000], [0.5])[0] == pytest.approx([0, 500, -1107.5], abs=0.1)


def test_ranges_and_means_by_hand():
    assert STEPS.at([0, 15, 25, 35, 45, 55, 65]).tolist() == [0, 0.25, 0.5, 0.75, 0.5, 0.25, 0]
    assert STEPS.range_meeting(0.25) == (10, 60)
    assert STEPS.range_meeting(0.5) == (20, 50)
    assert STEPS.range_meeting(0.76) is None
    assert STEPS.peak() == (30, 0.75)
    assert STEPS.mean(20, 40) == (0.5 + 0.75) / 2
    assert STEPS.mean(35, 35) == 0.75


def test_a_range_never_spans_a_dip():
    apart = Profile(np.array([10.0, 50, 55]), np.array([20.0, 70, 60]))
    assert apart.range_meeting(0.3) == (50, 70)


def test_a_stock_that_cannot_replace_itself_has_no_optimal_yield():
    failing = Curves(np.array([-0.2]), np.array([1e-3]), np.array([0.0])).optimal_yield(0.9)
    assert failing.at([0, 1, 500]).tolist() == [0, 0, 0]
    assert failing.range_meeting(0.1) is None


@pytest.mark.parametrize("solution", ["lambert", "hilborn"])
@pytest.mark.parametrize("fraction", [0.7, 0.9, 0.99])
def test_against_brute_force(solution, fraction):
    random = np.random.default_rng(1)
    ln_alpha, beta = random.normal(1.2, 0.7, 400), random.lognormal(-12, 0.4, 400)
    s_msy = reference_points(ln_alpha, beta, solution).s_msy
    curves = Curves(ln_alpha, beta, s_msy)
    grid = np.linspace(1, 600_000, 6001)
    spawners = grid[:, None]
    recruits = spawners * np.exp(ln_alpha - beta * spawners)
    msy = s_msy * np.exp(ln_alpha - beta * s_msy) - s_msy
    enough = recruits - spawners >= fraction * msy
    expected = {
        "optimal_yield": enough,
        "overfishing": ~enough & (spawners < s_msy),
        "optimal_recruitment": recruits >= fraction * np.exp(ln_alpha - 1) / beta,
    }
    for kind, met in expected.items():
        profile, chances = getattr(curves, kind)(fraction), met.mean(axis=1)
        assert profile.at(grid) == pytest.approx(chances)
        within = (grid >= 50_000) & (grid <= 150_000)
        assert profile.mean(50_000, 150_000) == pytest.approx(chances[within].mean(), abs=1e-3)
    chances = enough.mean(axis=1)
    lower, upper = curves.optimal_yield(fraction).range_meeting(wanted := chances.max() / 2)
    assert (chances[(grid >= lower) & (grid < upper)] >= wanted).all()
    assert (curves.optimal_yield(fraction).at([lower - 0.01, upper]) < wanted).all()
