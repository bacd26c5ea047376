import datetime

import pytest
from django.utils import timezone

from assessment.assess import Assessment
from fishdb.models import DailyCount, Season, Site, UndatedCount
from tests.builders import add_counts, add_figure, make_stock

pytestmark = pytest.mark.django_db


def escapement(stock, year=2020):
    return Assessment(stock).runs[year].escapement


def test_a_day_not_counted_leaves_the_total_unavailable_and_is_named():
    stock = make_stock()
    add_counts(stock, [40, None, 0])
    assert escapement(stock).value is None
    assert "2 June" in escapement(stock).missing[0]


def test_accepted_gaps_give_a_total_that_says_it_is_a_minimum():
    stock = make_stock()
    add_counts(stock, [40, None, 0])
    Season.objects.create(site=stock.sites.get(), year=2020, gaps_accepted=True)
    assert escapement(stock).value == 40
    assert "minimum" in escapement(stock).caveats[0]


def test_blank_days_are_gaps_only_within_the_operating_dates():
    stock = make_stock()
    add_counts(stock, [None, 5, 7, None])
    assert (escapement(stock).value, escapement(stock).caveats) == (12, ())
    Season.objects.create(site=stock.sites.get(), year=2020, end_date=datetime.date(2020, 6, 4))
    assert escapement(stock).value is None


def test_a_day_with_no_record_is_not_passed_over_in_silence():
    stock = make_stock()
    add_counts(stock, [5, 6, 7])[1].delete()
    assert "no record" in escapement(stock).caveats[0]


def test_estimates_bring_their_variance_or_say_that_they_have_none():
    stock = make_stock()
    site = stock.sites.get()
    add_counts(stock, [10, 20])
    DailyCount.objects.create(
        site=site, date=datetime.date(2020, 6, 3), estimated=9, estimated_se=3
    )
    late = UndatedCount.objects.create(
        site=site, year=2020, period="after", estimated=8, estimated_se=4
    )
    assert (escapement(stock).value, escapement(stock).se, escapement(stock).caveats) == (47, 5, ())
    late.estimated_se = None
    late.save()
    assert escapement(stock).se == 3
    assert "without an SE" in escapement(stock).caveats[0]


def test_daily_counts_win_over_an_annual_figure_unless_it_is_adopted():
    stock = make_stock()
    add_counts(stock, [10, 20])
    figure = add_figure(stock, "count", 35, site=stock.sites.get())
    assert escapement(stock).value == 30
    figure.adopted, figure.reason = True, "Five fish were seen late"
    figure.save()
    assert (escapement(stock).value, escapement(stock).computed.value) == (35, 30)
    assert "Five fish were seen late" in escapement(stock).caveats[0]


def test_a_withheld_figure_hides_the_daily_total():
    stock = make_stock()
    add_counts(stock, [10, 20])
    add_figure(stock, "count", None, site=stock.sites.get(), adopted=True, reason="Flooded")
    assert escapement(stock).value is None
    assert "Flooded" in escapement(stock).missing[0]


def test_sites_add_up_in_their_years_and_an_index_never_does():
    stock = make_stock()
    fork = Site.objects.create(stock=stock, name="Fork", first_year=2020)
    add_counts(stock, [500], site=Site.objects.create(stock=stock, name="Aerial", role="index"))
    for year in (2019, 2020, 2021):
        add_counts(stock, [100], f"{year}-06-01", site=stock.sites.get(name="Weir"))
    add_counts(stock, [11], site=fork)
    assert [escapement(stock, year).value for year in (2019, 2020, 2021)] == [100, 111, None]
    assert escapement(stock, 2021).missing == ("the count at Fork",)


def test_a_season_under_way_has_no_escapement_yet():
    stock, today = make_stock(), timezone.localdate()
    add_counts(stock, [10], today.isoformat())
    assert "rest of the season" in escapement(stock, today.year).missing[0]


def test_drainage_total_needs_every_stock_of_the_species():
    main = make_stock(drainage="Clear")
    lake = make_stock("Clear Lake sockeye", drainage="clear")
    add_counts(make_stock("Clear Creek coho", "coho", drainage="Clear"), [9000])
    add_counts(main, [100])
    assert Assessment(main).drainage_escapement(2020).value is None
    add_counts(lake, [20])
    assert Assessment(main).drainage_escapement(2020).value == 120
