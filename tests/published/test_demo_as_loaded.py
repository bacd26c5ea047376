"""What a newcomer sees: the current revision of the records, with nothing put back."""

import shutil

import pytest

from assessment.assess import Assessment
from fishdb.demo import load_demo
from fishdb.site.paths import bundled


@pytest.fixture
def stocks(db, tmp_path):
    shutil.copytree(bundled("fixtures") / "demo" / "buskin-river", tmp_path / "river")
    return {stock.slug: Assessment(stock) for stock in load_demo(tmp_path)}


def test_headline_results(stocks):
    coho, sockeye = stocks["buskin-coho"].runs, stocks["buskin-sockeye"].runs

    assert (round(coho[2018].escapement.value), round(coho[2018].escapement.se)) == (4164, 110)
    assert (round(coho[2018].total_run.value), round(coho[2018].total_run.se)) == (7128, 440)
    assert coho[2015].total_run.value is None
    assert round(sockeye[2014].exploitation().value, 3) == 0.430
    assert round(sockeye[2017].total_run.value) == 7219 + 5549 + 1200
    assert "The sport harvest is provisional." in sockeye[2017].total_run.caveats
    assert sockeye[1996].total_run.value is None


def test_daily_counts_add_up_to_the_published_totals_but_for_known_conflicts(stocks):
    differing, seasons = {}, 0
    for slug, stock in stocks.items():
        (site,) = stock.records.sites
        for year in stock.counts.daily_years(site):
            seasons += 1
            season = stock.counts.season(site, year)
            published = stock.records.figure(year, "count", site)
            assert season.amount.value == published.value
            if season.recorded != published.value:
                differing[slug, year] = (season.recorded, published.value)

    assert seasons == 45
    assert differing == {
        ("buskin-coho", 2015): (4341, None),
        ("buskin-sockeye", 2015): (8719, 8718),
        ("buskin-sockeye", 2016): (11584, 11297),
        ("buskin-sockeye", 2017): (7222, 7219),
        ("louise-sockeye", 2002): (3581, 3541),
    }
