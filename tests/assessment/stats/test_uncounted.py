import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from assessment.stats.uncounted.foot_survey import Survey, foot_survey
from assessment.stats.uncounted.gaps import DAYS, Gap, Record, Season
from assessment.stats.uncounted.interpolation import interpolate
from assessment.stats.uncounted.methods import Options, offer
from assessment.stats.uncounted.past_years import recent_mean, regression
from assessment.stats.uncounted.result import Lacking, daily_variances
from assessment.stats.uncounted.run_timing import run_timing
from tests.simulated_runs import simulated_run

FIRST = 150


def season(counts, first=FIRST, **fields):
    fish = np.full(DAYS, np.nan)
    fish[first : first + len(counts)] = counts
    return Season(fish, first, first + len(counts) - 1, **fields)


def record(counts, first=FIRST, years=8, seed=0, **fields):
    random = np.random.default_rng(seed)
    others = {2000 + n: season(simulated_run(random)) for n in range(years)}
    return Record(2020, season(counts, first, **fields), others)


def with_holes(*holes, seed=99):
    counts = simulated_run(np.random.default_rng(seed))
    for hole in holes:
        counts[hole] = np.nan
    return counts


def test_ends_are_cut_short_only_against_the_usual_timing():
    late = record(with_holes(slice(30, 33))[20:], FIRST + 20)
    assert late.holes() == [Gap("days", range(180, 183))]
    assert late.end("before").days == range(150, 170)
    assert late.is_cut_short(late.end("before")) and not late.is_cut_short(late.end("after"))
    hardly = record(with_holes()[1:], FIRST + 1)
    assert not hardly.is_cut_short(hardly.end("before"))


def test_interpolation_is_a_line_and_keeps_the_fish_that_were_counted():
    counts = [10, np.nan, 30, np.nan, np.nan, 60]
    one, two = record(counts).holes()
    assert interpolate(record(counts), one).daily == approx([20])
    assert interpolate(record(counts), two).daily == approx([40, 50])
    seen = np.zeros(DAYS)
    seen[153:155] = 15, 70
    partly = interpolate(record(counts, seen=seen), two)
    assert partly.daily == approx([25, 0])
    assert 0 <= partly.lower <= 25 < partly.upper


def test_the_recent_mean_takes_the_latest_earlier_years():
    fish = {2013: 900, 2014: 10, 2015: 20, 2016: 30, 2017: 40, 2018: 50, 2021: 900}
    others = {year: season([500, n, 500]) for year, n in fish.items()}
    site = Record(2020, season([500, np.nan, 500]), others)
    filled = recent_mean(site, site.holes()[0])
    assert (filled.fish, filled.years) == (30, (2014, 2015, 2016, 2017, 2018))
    assert filled.se == approx((250 * 1.2) ** 0.5)
    assert filled.upper == approx(30 + 2.132 * filled.se, rel=0.005)


def test_two_regressions_add_up_to_that_of_statsmodels_for_the_total():
    site = record(with_holes(slice(25, 28), slice(29, 32)), years=12, seed=3)
    gaps = site.holes()
    estimates = [regression(site, gap, gaps) for gap in gaps]
    past = np.array([each.filled for each in site.others.values()])
    counted = past[:, site.season.counted].sum(axis=1)
    line = sm.OLS(past.sum(axis=1), sm.add_constant(counted)).fit()
    expected = line.get_prediction([1, site.season.size])
    assert site.season.size + sum(e.fish for e in estimates) == approx(expected.predicted_mean[0])
    joint = sum(days.sum() for days in daily_variances(estimates))
    assert joint == approx(expected.se_obs[0] ** 2)
    assert joint > 1.2 * sum(each.se**2 for each in estimates)


def test_the_run_timing_model_covers_simulated_truth_and_repeats_itself():
    covered = []
    for seed in range(80):
        true = with_holes(seed=1000 + seed)
        site = record(with_holes(slice(24, 32), seed=1000 + seed), seed=seed)
        (filled,) = run_timing(site, site.holes()).values()
        covered.append(filled.lower <= true[24:32].sum() <= filled.upper)
    assert 0.82 <= np.mean(covered) <= 0.98
    (again,) = run_timing(site, site.holes()).values()
    assert (again.fish, again.se) == (filled.fish, filled.se)


def test_a_survey_of_the_whole_river_is_net_of_the_weir_count():
    weir, gap = season([100]), Gap("after", range(0))
    below = foot_survey(weir, gap, Survey(1634, 0.25), 2889)
    assert (below.fish, below.se) == (1634, 408.5)
    assert below.upper == approx(1634 + 1.645 * 408.5, rel=0.001)
    whole = foot_survey(weir, gap, Survey(4000, 0.1, True, 0.8), 2889)
    assert (whole.fish, whole.se) == (2111, 500)
    assert foot_survey(weir, gap, Survey(2000, 0.1, True), 2889).fish == 0
    with pytest.raises(Lacking, match="other gaps"):
        foot_survey(weir, gap, Survey(4000, 0.1, True), None)
    with pytest.raises(Lacking, match="survey_cv"):
        foot_survey(weir, gap, Survey(4000, None), 0)


def test_refusals_say_what_is_lacking():
    site = record([5, np.nan, 7], years=0)
    (offers,) = offer(site, site.holes(), Options()).values()
    assert offers.default is None
    assert "8 counted stretches" in offers.refusals["interpolation"]
    assert "3 other complete seasons, and has 0" in offers.refusals["run_timing"]
    site = record(with_holes(30))
    (offers,) = offer(site, site.holes(), Options(base_years=[1999, 2000])).values()
    assert "base year 1999" in offers.refusals["regression"]


@pytest.mark.parametrize("fish", [0, 1, -1, 10**6])
def test_flat_seasons_give_finite_estimates_or_refusals(fish):
    counts = np.full(40, float(fish))
    others = {year: season(counts) for year in range(2010, 2018)}
    site = Record(2020, season(np.where(np.arange(40) == 20, np.nan, counts)), others)
    (offers,) = offer(site, site.holes(), Options()).values()
    assert len(offers.estimates) + len(offers.refusals) == 4
    for each in offers.estimates.values():
        assert each.fish == approx(max(fish, 0), rel=0.3, abs=1) and np.isfinite(each.se)
