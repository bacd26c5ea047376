import numpy as np
import pytest
from scipy import stats

from assessment.stats.past_seasons import DAYS, PastSeasons, SeasonDays
from assessment.stats.projection import Obstacle, project, student_quantiles
from assessment.stats.sample_size import allocate, inflate, thompson_size


def season(total, peak=200, first=160, last=240):
    fish = np.full(DAYS, np.nan)
    fish[first : last + 1] = total * stats.norm.pdf(np.arange(first, last + 1), peak, 10)
    return SeasonDays(fish)


def history(seasons):
    return PastSeasons.of([dict(enumerate(seasons, 2000))], 2000 + len(seasons))


@pytest.mark.parametrize("degrees", [4.2, 9, 25])
def test_student_quantiles_agree_with_scipy(degrees):
    levels = np.array([0.001, 0.1, 0.5, 0.9, 0.99])
    expected = stats.t.ppf(levels, degrees)
    assert student_quantiles(levels, degrees) == pytest.approx(expected, abs=2e-3)


def test_the_count_is_followed_as_far_as_it_has_told_in_the_past():
    random = np.random.default_rng(1)
    steady_timing = history([season(n) for n in random.lognormal(9, 1, 25)])
    median = project([season(30_000)], steady_timing, 200).forecast.interval()[1]
    assert median == pytest.approx(30_000, rel=0.15)
    # Where only timing varies, a high early count is an early run. The count over timing is 23,000.
    steady_size = history([season(10_000, peak) for peak in random.normal(200, 5, 25)])
    median = project([season(10_000, 192)], steady_size, 193).forecast.interval()[1]
    assert median == pytest.approx(10_000, rel=0.25)


def test_intervals_cover_simulated_seasons_and_stay_above_the_count():
    random, covered = np.random.default_rng(2), []
    for _ in range(25):
        runs = [season(random.lognormal(9, 0.5), random.normal(200, 4)) for _ in range(24)]
        for year in range(12, 24):
            found = project([runs[year]], history(runs[:year]), 198)
            lower, _, upper = found.forecast.interval()
            assert found.forecast.outcomes.min() >= found.counted
            covered.append(lower <= runs[year].recorded <= upper)
    assert 0.72 < np.mean(covered) < 0.88


def test_seasons_cut_short_are_left_out_but_those_with_gaps_are_not():
    holed = season(1000)
    holed.fish[[190, 205, 206]] = np.nan
    past = history([season(1000), season(1000), holed, season(1000, last=195), season(0)])
    assert (past.years.tolist(), past.left_out) == ([2000, 2001, 2002], (2003, 2004))
    assert past.totals == pytest.approx(1000, rel=0.005)
    assert project([season(1000)], past, 200).obstacle is Obstacle.FEW_YEARS


def test_a_site_whose_counts_lag_is_not_taken_for_a_weak_run():
    past = PastSeasons.of([{year: season(1000) for year in range(2000, 2008)}] * 2, 2008)
    found = project([season(1000), season(1000, last=190)], past, 205)
    assert found.forecast.interval()[1] == pytest.approx(2000, rel=0.001)
    assert project([season(1000)] * 2, past, 180).obstacle is Obstacle.EARLY


def test_sample_sizes_are_thompsons():
    assert (thompson_size(0.05, 0.95), thompson_size(0.05, 0.9)) == (510, 403)
    assert (inflate(510, 0.15), inflate(403, 0.2)) == (600, 504)
    assert allocate(10, [0.26, 0.26, 0.48]) == [3, 2, 5]
