"""The goal-review tables that need no fit, and the records behind them, on small stocks."""

import json

import pytest
from django.core.management import call_command

from assessment.assess import Assessment
from assessment.checks import check_stocks
from assessment.checks.finding import Code
from fishdb import models
from fishdb.errors import FishdbError
from reports.tables import Selection, build_table
from reports.writers import write_table
from tests.builders import add_figure, add_fishery, add_survey, make_stock

pytestmark = pytest.mark.django_db


def rows(name, stock, years=None, **choices):
    selection = Selection(stock, years, choices=choices)
    return json.loads(write_table(build_table(name, selection), "json"))


def stock_with(escapements, returns=(), **site):
    stock = make_stock(site=None)
    site = models.Site.objects.create(stock=stock, name="Creek", **site)
    for year, fish in enumerate(escapements, 2000):
        add_figure(stock, "count", fish, year, site=site)
    for year, fish in enumerate(returns, 2000):
        add_figure(stock, "brood_return", fish, year)
    return stock


def test_ricker_warns_in_tidy_output_too_and_leaves_out_incomplete_broods():
    stock = stock_with(range(100, 900, 100), [300, 350, 1000, 700, 1600, 1100, 0])
    found = {row["parameter"]: row for row in rows("ricker", stock)}
    assert found["broods"]["estimate"] == 6
    assert "not significantly" in found["s_msy"]["note"]
    assert "leaves out the brood of 2006" in found["s_msy"]["note"]
    with pytest.raises(FishdbError, match="has 3"):
        rows("ricker", stock, range(2000, 2003))


def test_a_brood_total_on_record_is_preferred_to_an_imputed_one():
    stock = stock_with([100] * 4, [500, 500, 500, 470])
    cells = [(year + 4, 4, 475) for year in range(2000, 2004)]
    for year, age, fish in cells + [(year + 5, 5, 25) for year in range(2000, 2003)]:
        models.AnnualAge.objects.create(
            stock=stock, year=year, total_age=age, value=fish, unit="fish"
        )
    last = rows("brood", stock, range(2003, 2004))[-1]
    assert (last["imputed"], last["total_return"]) == (True, 470)


def test_the_markov_bin_width_can_be_chosen():
    stock = stock_with([100, 150, 200, 250], [400, 250, 150])
    assert [row["n"] for row in rows("markov-yield", stock, bin_width="200")] == [2, 3, 1]
    with pytest.raises(FishdbError, match="bin_width"):
        rows("markov-yield", stock, bin_width="0")


@pytest.mark.parametrize(
    ("site", "choices", "tier"),
    [
        ({"kind": "weir"}, {}, 2),
        ({"kind": "weir"}, {"counting_error": "high"}, 1),
        ({"kind": "survey", "role": "index"}, {}, 1),
    ],
)
def test_counting_error_follows_the_site_unless_chosen(site, choices, tier):
    (goal,) = rows("percentile-goal", stock_with(range(100, 1200, 100), **site), **choices)
    assert (goal["tier"], goal["lower"]) == (tier, {1: 300, 2: 250}[tier])
    assert "not known" in goal["note"]


def test_a_goal_at_a_site_holds_while_that_site_alone_counts():
    stock = stock_with([100, 200])
    goal = models.EscapementGoal.objects.create(
        stock=stock, kind="SEG", lower=50, site=stock.sites.get()
    )
    models.Site.objects.create(stock=stock, name="Fork", first_year=2001)
    assert [Assessment(stock).records.goal(year) for year in (2000, 2001)] == [goal, None]


def shared(stock):
    return [each.year for each in check_stocks([stock])[stock] if each.code == Code.SHARED_FISHERY]


@pytest.mark.parametrize(
    ("other", "areas", "flagged"),
    [
        ({}, "", True),
        ({}, "259-22", True),
        ({"statistical_areas": "25922, 25923"}, "259-22", True),
        ({"statistical_areas": "25923"}, "259-22", False),
        ({"last_year": 2019}, "", False),
        ({"excluded": True}, "", False),
    ],
)
def test_tickets_that_count_in_two_stocks_are_flagged(other, areas, flagged):
    stock = make_stock()
    fishery = add_fishery(stock, "Seine", statistical_areas=areas)
    models.StockFishery.objects.create(stock=make_stock("Other"), fishery=fishery, **other)
    models.StockFishery.objects.create(stock=make_stock("Coho", "coho"), fishery=fishery)
    models.FishTicket.objects.create(
        fishery=fishery, year=2020, species=stock.species, statistical_area="25922", fish=30
    )
    assert shared(stock) == [2020] * flagged


def test_areas_do_not_part_a_survey_but_an_adopted_figure_does():
    stock = make_stock()
    fishery = add_fishery(stock, "Sport", statistical_areas="1")
    models.StockFishery.objects.create(
        stock=make_stock("Other"), fishery=fishery, statistical_areas="2"
    )
    add_survey(stock, fishery, 400, 80)
    assert shared(stock) == [2020]
    add_figure(stock, "fishery_harvest", 150, fishery=fishery, adopted=True, reason="Genetics")
    assert shared(stock) == []


@pytest.mark.parametrize(
    ("kind", "text", "name", "column", "expected"),
    [
        ("covariates", "name,Brood year,value\nfry,2001,1500", "covariates", "brood_year", 2001),
        (
            "reference-goals",
            "species,system,type,s_msy,lower,upper,reference\nsockeye,Far Lake,BEG,100,80,160,Doe",
            *("reference-goals", "upper_multiple", 1.6),
        ),
        (
            "age-class-runs",
            "year,freshwater_age,ocean_age,total_run,harvest_rate\n2001,1,3,1000,0.25",
            *("harvest-by-age", "harvest", 250),
        ),
    ],
)
def test_the_records_can_be_imported_and_exported(tmp_path, kind, text, name, column, expected):
    stock, path = make_stock(), tmp_path / "rows.csv"
    path.write_text(text, encoding="utf-8")
    call_command("import", kind, str(path), stock=stock.slug)
    assert rows(name, stock)[0][column] == expected
    call_command("export", kind, stock=stock.slug, out=tmp_path / "out.csv")
    assert len((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()) == 2
