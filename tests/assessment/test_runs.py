import pytest
from pytest import approx

from assessment.assess import Assessment
from fishdb.models import EscapementGoal, FishTicket, Permit, PermitHarvest, PermitTotal, Species
from tests.builders import add_counts, add_figure, add_fishery, add_survey, make_stock

pytestmark = pytest.mark.django_db


@pytest.fixture
def stock():
    stock = make_stock()
    add_counts(stock, [600, 400])
    return stock


def run(stock, year=2020):
    return Assessment(stock).runs[year]


def test_a_survey_not_yet_out_leaves_the_run_unavailable_but_not_the_escapement(stock):
    add_fishery(stock, "Sport")
    assert (run(stock).escapement.value, run(stock).total_run.value) == (1000, None)
    assert (
        run(stock).total_run.missing == run(stock).exploitation().missing == ("the sport harvest",)
    )


def test_no_fishery_on_record_is_not_no_harvest(stock):
    assert run(stock).harvest.value is None


def test_harvest_above_the_weir_comes_off_the_count_and_is_in_the_run_once(stock):
    sport = add_fishery(stock, "Sport", share_above_weir=0.25)
    assert run(stock).escapement.missing == ("the sport harvest",)
    add_survey(stock, sport, 400, 80)
    result = run(stock)
    assert (result.escapement.value, result.escapement.se) == approx((900, 20))
    assert (result.total_run.value, result.total_run.se) == approx((1300, 60))
    assert result.exploitation().value == approx(400 / 1300)


def test_more_harvest_above_the_weir_than_fish_counted_gives_no_escapement(stock):
    add_survey(stock, add_fishery(stock, "Sport", share_above_weir=1), 1001, 5)
    assert (run(stock).escapement.value, run(stock).total_run.value) == (None, None)


def test_a_survey_estimate_without_an_se_is_not_a_census(stock):
    add_survey(stock, add_fishery(stock, "Sport"), 400, None)
    assert (run(stock).total_run.value, run(stock).total_run.se) == (1400, None)
    assert "no SE" in run(stock).total_run.caveats[0]


def test_permits_are_expanded_by_their_return_rate_and_totals_come_first(stock):
    nets = add_fishery(stock, "Subsistence", unreturned_factor=0.5)
    for number in range(4):
        Permit.objects.create(fishery=nets, year=2020, number=number, returned=number > 0)
    for species, fish in ((stock.species, 90), (Species.objects.get(name="coho"), 7)):
        PermitHarvest.objects.create(fishery=nets, year=2020, species=species, fish=fish)
    assert run(stock).harvest.value == approx(90 + 30 * 0.5)
    PermitTotal.objects.create(fishery=nets, year=2020, issued=6, returned=3)
    assert run(stock).harvest.value == approx(90 + 90 * 0.5)


def test_an_unknown_return_rate_is_not_taken_as_complete(stock):
    nets = add_fishery(stock, "Subsistence", unreturned_factor=0.5)
    add_figure(stock, "reported_harvest", 90, fishery=nets)
    assert "permits that were returned" in run(stock).harvest.missing[0]


def test_only_tickets_from_the_stocks_areas_count_and_never_beside_the_annual_figure(stock):
    seine = add_fishery(stock, "Commercial", statistical_areas="259-22, 259-26")
    for area, fish in (("25922", 5), ("259-26", 6), ("259-23", 700)):
        FishTicket.objects.create(
            fishery=seine, year=2020, statistical_area=area, species=stock.species, fish=fish
        )
    add_figure(stock, "reported_harvest", 12, fishery=seine)
    assert run(stock).harvest.value == 11


def test_a_stocks_own_figures_stand_in_for_missing_detail():
    stock = make_stock(site=None)
    add_figure(stock, "escapement", 800, se=30)
    add_figure(stock, "harvest_below", 200, se=40)
    assert (run(stock).total_run.value, run(stock).total_run.se) == (1000, 50)


def test_a_year_without_the_harvest_above_the_weir_that_others_have_is_unavailable(stock):
    add_counts(stock, [500], "2019-06-01")
    for year in (2019, 2020):
        add_figure(stock, "harvest_below", 200, year, se=0)
    add_figure(stock, "harvest_above", 100, se=0)
    assert (run(stock).escapement.value, run(stock).total_run.value) == (900, 1200)
    assert run(stock, 2019).escapement.value is None


def test_an_optimal_goal_takes_precedence_in_its_years(stock):
    EscapementGoal.objects.create(stock=stock, kind="BEG", lower=500, upper=1000)
    assert run(stock).goal_status == "within"
    EscapementGoal.objects.create(stock=stock, kind="OEG", lower=1200, first_year=2020)
    assert run(stock).goal_status == "below"
