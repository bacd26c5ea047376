import pytest
from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.combination import combine_compositions
from assessment.stats.composition import apply_composition, estimate_composition
from assessment.stats.estimate import Estimate
from assessment.stats.harvest import expand_permits
from assessment.stats.run import (
    Harvest,
    HarvestExceedsCount,
    goal_status,
    reconstruct_run,
)
from assessment.stats.samples import Tally


def test_published_run_with_harvest_above_the_weir():
    # FDS 23-11 Tables 1 and 3, 2018.
    sport = Harvest("sport", Estimate.from_se(1793, 550), share_above_weir=0.2)
    run = reconstruct_run(Estimate(4523), [sport, Harvest("subsistence", Estimate(1171))])
    assert (run.escapement.value, run.escapement.se) == approx((4164, 110), abs=0.5)
    assert (run.total_run.value, run.total_run.se) == approx((7128, 440), abs=0.5)
    rates = {name: run.exploitation_of([name]) for name in ("sport", "subsistence")}
    assert (rates["sport"].value, rates["sport"].se) == approx((0.252, 0.062), abs=5e-4)
    assert (rates["subsistence"].value, rates["subsistence"].se) == approx((0.164, 0.01), abs=5e-4)
    assert run.exploitation_of(rates).value == approx(0.416, abs=5e-4)


def test_a_rate_takes_variance_from_the_count_and_the_harvest():
    run = reconstruct_run(Estimate(600, 900), [Harvest("net", Estimate(400, 100))])
    assert run.exploitation_of(["net"]).variance == approx((400**2 * 900 + 600**2 * 100) / 1000**4)


def test_an_unknown_variance_spreads_only_where_it_matters():
    below = reconstruct_run(Estimate(600), [Harvest("rod", Estimate(100, None))])
    assert (below.escapement.variance, below.total_run.variance) == (0, None)
    harvests = [Harvest("rod", Estimate(100, None), 1.0), Harvest("net", Estimate(400))]
    above = reconstruct_run(Estimate(600), harvests)
    assert (above.escapement.variance, above.total_run.variance) == (None, 0)
    assert above.exploitation_of(["rod"]) == Estimate(0.1, None)
    assert above.exploitation_of(["net"]) == Estimate(0.4, 0)


def test_impossible_runs_and_unknown_fisheries_are_refused():
    with pytest.raises(HarvestExceedsCount):
        reconstruct_run(Estimate(10), [Harvest("rod", Estimate(100), 0.2)])
    with pytest.raises(ValueError, match="seine"):
        reconstruct_run(Estimate(10), []).exploitation_of(["seine"])


def test_a_run_of_no_fish_has_no_rates():
    run = reconstruct_run(Estimate(0), [Harvest("rod", Estimate(0))])
    assert run.exploitation_of(["rod"]) is None


def test_permit_expansion():
    expanded = expand_permits(Estimate(800), 0.8, Estimate.from_se(0.65, 0.1))
    assert (expanded.value, expanded.se) == approx((930, 20))
    for rate in (0, 80, float("nan")):
        with pytest.raises(ValueError, match="return rate"):
            expand_permits(Estimate(800), rate, Estimate(0.65))


def test_goal_bounds_are_inclusive():
    assert [goal_status(n, 5, 8) for n in (4, 5, 8, 9)] == ["below", "within", "within", "above"]
    assert [goal_status(n, 5) for n in (4, 5, 99)] == ["below", "met", "met"]


def test_independent_parts_add_their_numbers_and_variances():
    tallies = [
        Tally("male", Age(1, 2), 5),
        Tally("male", Age(1, 3), 4),
        Tally("male", Age(2, 2), 1),
    ]
    weir = estimate_composition([], Estimate(300), finite_population=False, season_tallies=tallies)
    rod = apply_composition(weir, Estimate(100))
    run = combine_compositions([weir, rod])
    assert run.cells[None, Age(1, 2)].number.variance == approx((300**2 + 100**2) * 0.25 / 9)
    assert run.by_total_age[5].number.value == approx(200)


def test_a_part_with_fish_but_no_ages_leaves_the_whole_without_ages():
    aged = estimate_composition([], Estimate(300), season_tallies=[Tally("male", Age(1, 2), 9)])
    unaged = estimate_composition([], Estimate(5), season_tallies=[Tally("female", None, 3)])
    run = combine_compositions([aged, unaged])
    assert (run.ages, run.by_total_age) == ((), {})
    assert run.cells["female", None].number.value == approx(5)
