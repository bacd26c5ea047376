"""From the records of small stocks to the state-space model's inputs."""

import math
from dataclasses import astuple

import pytest

from assessment.assess import Assessment
from assessment.spawner_recruit.run_data import run_data
from assessment.spawner_recruit.settings import SETTINGS
from fishdb.errors import FishdbError
from fishdb.models import AnnualAge, Covariate, PermitTotal, Site, UndatedCount
from tests.builders import add_counts, add_figure, add_fishery, add_survey, add_tally, make_stock

pytestmark = pytest.mark.django_db


def load(stock, **settings):
    return run_data(Assessment(stock), {each.name: each.default for each in SETTINGS} | settings)


def add_ages(stock, values, year=2020, unit="sample", **fields):
    for age, value in values.items():
        AnnualAge.objects.create(
            stock=stock, year=year, total_age=age, value=value, unit=unit, **fields
        )


def add_total(stock, fish, year=2020, site=None, **fields):
    add_figure(stock, "count", fish, year, site=site or stock.sites.first(), **fields)


def pairs(observations):
    return [each and pytest.approx(astuple(each)) for each in observations]


@pytest.fixture
def stock():
    stock = make_stock()
    add_ages(stock, {4: 30, 5: 50})
    return stock


@pytest.mark.parametrize(
    ("ends", "cv"), [((), 0.05), (("after",), 0.1), (("before", "after"), 0.2)]
)
def test_a_count_takes_its_cv_from_how_it_was_expanded(stock, ends, cv):
    add_counts(stock, [400, 600])
    for period in ends:
        UndatedCount.objects.create(site=stock.sites.get(), year=2020, period=period, estimated=50)
    (series,) = load(stock).escapements
    assert pairs(series.observations) == [(1000 + 50 * len(ends), cv)]


def test_an_expansion_with_an_se_adds_to_the_counting_error(stock):
    add_counts(stock, [900])
    UndatedCount.objects.create(
        site=stock.sites.get(), year=2020, period="after", estimated=100, estimated_se=30
    )
    assert pairs(load(stock).escapements[0].observations) == [(1000, math.hypot(0.05, 0.03))]


def test_season_totals_and_daily_counts_are_one_series_and_a_gap_stays_missing(stock):
    add_total(stock, 800, 2018, se=120)
    add_counts(stock, [1000])
    data = load(stock)
    (series,) = data.escapements
    assert series.at_weir
    assert pairs(series.observations) == [(800, 0.15), None, (1000, 0.05)]
    assert data.harvest_below == (None, None, None)
    assert data.age_counts == ((0, 0), (0, 0), (30, 50))


def test_the_ses_of_two_sites_are_not_added_to_the_rule(stock):
    add_total(stock, 600, se=30)
    add_total(stock, 400, site=Site.objects.create(stock=stock, name="Fork"), se=40)
    assert pairs(load(stock).escapements[0].observations) == [(1000, 0.05)]


def test_harvest_above_the_weir_is_not_taken_off_the_count(stock):
    add_total(stock, 1000)
    add_survey(stock, add_fishery(stock, "Sport", share_above_weir=0.25), 400, 80)
    add_figure(stock, "reported_harvest", 500, fishery=add_fishery(stock, "Seine"))
    data = load(stock)
    assert pairs(data.escapements[0].observations) == [(1000, 0.05)]
    assert pairs([*data.harvest_below, *data.harvest_above]) == [(800, 60 / 800), (100, 0.2)]


def test_a_stored_escapement_is_of_spawners(stock):
    add_figure(stock, "escapement", 900, se=90)
    add_survey(stock, add_fishery(stock, "Sport", share_above_weir=0.25), 400, None)
    data = load(stock)
    assert [each.at_weir for each in data.escapements] == [False]
    assert pairs(data.harvest_below) == [(400, 0.3)]
    assert data.harvest_above[0].value == 0


@pytest.mark.parametrize(("estimate", "expected"), [(False, (900, 0)), (True, (800, 200))])
def test_unreturned_permits_are_expanded_here_or_left_to_the_model(stock, estimate, expected):
    add_total(stock, 1000)
    fishery = add_fishery(stock, "Subsistence", unreturned_factor=0.5)
    add_figure(stock, "reported_harvest", 800, fishery=fishery)
    PermitTotal.objects.create(fishery=fishery, year=2020, issued=100, returned=80)
    data = load(stock, estimate_unreturned=estimate)
    assert (data.harvest_below[0].value, data.unreturned[0]) == pytest.approx(expected)


def test_one_missing_fishery_makes_the_harvest_unknown_unless_it_is_excluded(stock):
    add_total(stock, 1000)
    add_figure(stock, "reported_harvest", 0, fishery=add_fishery(stock, "Seine"))
    sport = add_fishery(stock, "Sport")
    assert load(stock).harvest_below == (None,)
    sport.stock_links.update(excluded=True)
    assert load(stock).harvest_below[0].value == 0


def test_rare_ages_are_pooled_into_the_ends():
    stock = make_stock()
    add_total(stock, 1000)
    add_ages(stock, {3: 1, 4: 79, 5: 100, 6: 18, 7: 2})
    assert (load(stock).ages, load(stock).age_counts) == ((4, 5, 6), ((80, 100, 20),))
    assert load(stock, oldest_age=5, surrogate_ages=True).age_counts == ((40, 60),)


def test_adopted_ages_give_way_to_a_sample_if_they_lack_some_of_its_ages():
    stock = make_stock()
    add_counts(stock, [1000])
    add_tally(stock, 30, "1.2")
    add_tally(stock, 70, "1.3")
    adopted = {"unit": "fish", "adopted": True, "reason": "As published."}
    add_ages(stock, {5: 500}, **adopted)
    assert load(stock).age_counts == ((30, 70),)
    add_ages(stock, {4: 500}, **adopted)
    assert load(stock).age_counts == ((50, 50),)


def test_the_ages_of_escapement_and_harvest_are_weighted_by_their_fish():
    stock = make_stock()
    add_total(stock, 1000)
    add_figure(stock, "harvest_below", 3000)
    add_ages(stock, {4: 0.6, 5: 0.4}, unit="proportion", component="escapement")
    add_ages(stock, {4: 0.2, 5: 0.8}, unit="proportion", component="harvest")
    assert load(stock).age_counts[0] == pytest.approx((30, 70))


def test_a_sample_counts_for_no_more_than_its_fish():
    stock = make_stock()
    add_counts(stock, [100])
    add_tally(stock, 20, "1.2")
    add_tally(stock, 30, "1.3")
    assert load(stock).age_counts[0] == pytest.approx((20, 30))


def test_a_brood_table_alone_gives_the_harvest_and_ages_of_its_whole_years():
    stock = make_stock(site=None)
    runs = {2018: {4: 500}, 2019: {4: 600, 5: 900}, 2020: {4: 300, 5: 900}}
    for year, ages in runs.items():
        add_figure(stock, "escapement", 400, year)
        add_ages(stock, ages, year, "fish", imputed=year == 2020)
    data = load(stock)
    assert pairs(data.harvest_below) == [None, (1100, 0.3), None]
    assert data.age_counts == ((0, 0), (40, 60), (0, 0))


def test_what_is_lacking_is_named(stock):
    with pytest.raises(FishdbError, match="no year with a complete count"):
        load(stock)
    for year in (2015, 2020):
        add_total(stock, 1000, year)
    Covariate.objects.create(stock=stock, name="fry", year=2015, value=10)
    with pytest.raises(FishdbError, match="It has: fry"):
        load(stock, covariates="smolts")
    with pytest.raises(FishdbError, match="brood years 2016\\."):
        load(stock, covariates="fry")
