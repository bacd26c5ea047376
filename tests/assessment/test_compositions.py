import datetime

import numpy as np
import pytest
from pytest import approx

from assessment.assess import Assessment
from assessment.stats.ages import Age
from fishdb.models import AnnualAge, StockFishery, StockSettings
from reports.tables.sampling_notes import method_notes
from tests.builders import (
    add_counts,
    add_figure,
    add_fish,
    add_fishery,
    add_survey,
    add_tally,
    make_stock,
)

pytestmark = pytest.mark.django_db
YOUNG = (None, Age(1, 2))


@pytest.fixture
def stock():
    """Three one-day strata of 100, 300 and 600 fish."""
    stock = make_stock()
    add_counts(stock, [100, 300, 600])
    StockSettings.objects.create(
        stock=stock, stratum_starts="2 Jun, Jun 3", finite_population=False
    )
    return stock


def component(stock, key="escapement"):
    return Assessment(stock).compositions[2020][key]


def young(stock, key="escapement"):
    return component(stock, key).composition.cells[YOUNG].number


def sample_two_strata(stock):
    add_fish(stock, 4, "1.2", "2020-06-01")
    add_fish(stock, 1, "1.2", "2020-06-03")
    add_fish(stock, 3, "1.3", "2020-06-03")


def test_a_thin_stratum_is_merged_and_the_notes_say_so(stock):
    sample_two_strata(stock)
    assert young(stock).value == approx(400 + 600 / 4)
    assert "2 Jun had fewer than two usable samples and was merged with 1 Jun" in " ".join(
        method_notes(component(stock))
    )


def test_a_thin_stratum_can_be_left_out_instead(stock):
    sample_two_strata(stock)
    stock.settings.update(unsampled_stratum="omit")
    assert young(stock).value == approx(1000 * (100 + 600 / 4) / 700)


def test_equal_strata_are_counted_from_a_day_of_the_year():
    starts = StockSettings(stratum_days=14, stratum_first_day=165).stratum_starts_in(2019)
    assert {datetime.date(2019, 6, 14), datetime.date(2019, 6, 28)} < set(starts)


def test_tallies_are_ignored_in_a_year_with_single_fish(stock):
    add_tally(stock, 50, "1.2")
    assert young(stock).value == 1000
    add_fish(stock, 1, "1.2")
    add_fish(stock, 3, "1.3")
    assert young(stock).value == 250


def test_a_tally_across_strata_is_pooled(stock):
    first, second, third = (datetime.date(2020, 6, day) for day in (1, 2, 3))
    add_tally(stock, 10, "1.2", start_date=first, end_date=second)
    add_tally(stock, 10, "1.3", start_date=third)
    assert young(stock).value == 500
    assert component(stock).composition.age.fallback == "season_tallies"


def test_lengths_of_different_types_are_never_averaged(stock):
    add_fish(stock, 2, "1.2", length=500)
    add_fish(stock, 1, "1.2", length=800, length_type="fork")
    lengths = [tally.lengths.mean for tally in component(stock).sample.tallies() if tally.lengths]
    assert (lengths, component(stock).sample.size) == ([500], 3)


def test_an_unsampled_harvest_takes_the_ages_it_is_told_to(stock):
    add_tally(stock, 10, "1.2")
    nets, sport = add_fishery(stock, "Nets"), add_fishery(stock, "Sport")
    add_figure(stock, "reported_harvest", 200, fishery=nets)
    add_survey(stock, sport, 80, 0)
    add_tally(stock, 5, "1.2", fishery=nets)
    add_tally(stock, 15, "1.3", fishery=nets)
    assert (young(stock, "sport").value, young(stock, "total_run").value) == (80, 1130)
    StockFishery.objects.filter(fishery=sport).update(ages_from=nets)
    assert (young(stock, "sport").value, young(stock, "total_run").value) == (20, 1070)
    assert young(stock, "total_run").variance == approx(280**2 * 0.25 * 0.75 / 19)


def test_ages_of_one_total_age_add_up_in_their_brood_year():
    stock = make_stock(site=None)
    add_figure(stock, "escapement", 40, 2015, se=0)
    add_figure(stock, "escapement", 150, se=0)
    add_figure(stock, "harvest_below", 0, se=0)
    add_tally(stock, 100, "1.3")
    add_tally(stock, 50, "2.2")
    brood = Assessment(stock).broods.table.broods[0]
    assert (brood.year, brood.cells[5].value) == (2015, approx(150))


def test_stored_proportions_share_out_the_run_and_unknown_returns_stay_unknown():
    stock = make_stock(site=None)
    for year in (2015, 2016, 2020):
        add_figure(stock, "escapement", 300, year, se=0)
    add_figure(stock, "harvest_below", 100, se=0)
    for age, share in ((4, 0.25), (5, 0.75)):
        AnnualAge.objects.create(
            stock=stock, year=2020, total_age=age, value=share, unit="proportion"
        )
    first, second = Assessment(stock).broods.table.broods[:2]
    assert (first.known, second.known, first.total) == ({5: 300}, {4: 100}, None)


@pytest.mark.parametrize("unsampled", ["merge", "omit"])
@pytest.mark.parametrize("nets_sampled", [False, True])
def test_an_estimated_stratums_error_reaches_the_ages_that_it_holds(stock, unsampled, nets_sampled):
    """Against a simulation. Each sample is of one age, so all the error is the count's."""
    stock.settings.update(unsampled_stratum=unsampled)
    stock.sites.get().daily_counts.filter(counted=300).update(
        counted=None, estimated=300, estimated_se=40
    )
    add_fish(stock, 5, "1.2", "2020-06-02")
    add_fish(stock, 5, "1.3", "2020-06-03")
    add_survey(stock, add_fishery(stock, "Sport", share_above_weir=0.5), 100, 0)
    nets = add_fishery(stock, "Nets")
    add_figure(stock, "reported_harvest", 2000, fishery=nets)
    if nets_sampled:
        add_tally(stock, 5, "1.2", fishery=nets)

    gap = np.random.default_rng(1).normal(300, 40, 100_000)
    count, merged = 700 + gap, 100 * (unsampled == "merge")
    share = (gap + merged) / (gap + merged + 600)
    run = (count + 50) * share + 2000 * (1 if nets_sampled else share)
    truth = {"escapement": (count - 50) * share, "sport": 100 * share, "total_run": run}
    for key, fish in truth.items():
        assert young(stock, key).se == approx(fish.std(), rel=0.02), key
    proportion = component(stock, "total_run").composition.cells[YOUNG].proportion
    assert proportion.se == approx((run / (count + 2050)).std(), rel=0.02)


@pytest.mark.parametrize(("value", "unit"), [(0.3, "proportion"), (300, "fish")])
def test_one_stored_age_is_not_taken_for_the_whole_run(value, unit):
    stock = make_stock(site=None)
    for year in (2019, 2020):
        add_figure(stock, "escapement", 1000, year, se=0)
        add_figure(stock, "harvest_below", 0, year, se=0)
    AnnualAge.objects.create(stock=stock, year=2019, total_age=5, value=value, unit=unit)
    add_tally(stock, 10, "1.2")
    returns = Assessment(stock).broods.returns[2019]
    assert {age: cell.value for age, cell in returns.items()} == {5: approx(300)}
