"""Harvests, run tables and brood tables. The right answers are those published with the files."""

import re

import pytest
from django.db.models import Sum

from fishdb.models import AnnualAge, AnnualFigure, PermitHarvest, SurveyEstimate
from tests.fishdb.importers.helpers import attempt, estimates, found, load, said, tidy
from tests.public import public_file

pytestmark = pytest.mark.django_db


def load_as_advised(kind, path):
    """With just the flags that the refusal spells out."""
    advice = said(attempt(kind, path))
    load(kind, path, map=dict(re.findall(r"--map (\S+)=(\S+)", advice)))


def permit_fish():
    return dict(PermitHarvest.objects.order_by().values_list("species__code").annotate(Sum("fish")))


def test_stacked_survey_estimates():
    load("swhs", public_file("harvest/cook-inlet-swhs-1980-2016.csv"), site="Russian River")
    assert estimates("harvest_sport")[2010] == 32_745
    assert estimates("harvest_sport", "se")[2010] == pytest.approx(2_627)
    rows = SurveyEstimate.objects.filter(year=2010)
    assert rows.values_list("value", "se").get(species__code=430) == (2_581, 577)
    effort = dict(rows.filter(species=None).values_list("measure", "value"))
    assert effort == {"angler_days": 39_873, "responses": 665}


@pytest.mark.parametrize("kind", ["harvest-totals", "permits"])
def test_a_column_for_each_fishery(kind):
    load_as_advised(kind, public_file("harvest/cook-inlet-personal-use.csv"))
    assert estimates("harvest")[1996] == 145_545
    assert sorted(estimates("harvest")) == list(range(1996, 2016))


def test_permit_entries_with_twins_and_misdated_rows():
    outcome = load("permits", public_file("harvest/chitina-2019-permit-harvest.csv"))
    assert estimates("harvest") == {2019: 151_240}
    assert (estimates("harvest_state_pu"), estimates("harvest_fed_sub")) == (
        {2019: 147_256},
        {2019: 3_984},
    )
    assert permit_fish() == {410: 2_325, 420: 151_240, 430: 947}
    assert [code for code, _ in found(outcome, "warning")] == ["stray_year"] * 14


def test_permit_entries_under_nicknames():
    load("permits", public_file("harvest/glennallen-2021-subsistence-harvest.csv"))
    assert estimates("harvest_state_sub") == {2021: 39_768}
    assert estimates("harvest_federal_sub") == {2021: 12_296}
    assert permit_fish() == {410: 1_941, 420: 52_064}


def test_an_escapement_and_two_indices():
    load_as_advised(
        "run-table", public_file("spawner-recruit/chilkat-sockeye-1976-2016-inputs.csv")
    )
    assert len(estimates("escapement")) == 9
    assert [len(tidy("counts", site=site)) for site in ("mr", "weir")] == [23, 29]
    assert len(estimates("harvest")) == 41
    assert sum(estimates("harvest").values()) == pytest.approx(3_188_628, abs=1)
    assert not AnnualAge.objects.filter(year__range=(1996, 1998))


def test_a_run_table_with_gaps():
    load("run-table", public_file("spawner-recruit/speel-sockeye-1983-2019-inputs.csv"))
    assert (len(estimates("escapement")), len(estimates("harvest"))) == (35, 33)
    assert estimates("escapement", "se")[1983] == pytest.approx(10_484 * 0.05)
    assert len(set(AnnualAge.objects.values_list("year"))) == 37 - 6


def test_a_run_table_with_percentages():
    load("run-table", public_file("spawner-recruit/escapement-goal-app-run-table.csv"))
    assert sum(estimates("escapement").values()) == 5_782_835
    assert sum(estimates("total_run").values()) == 9_494_727
    five = AnnualAge.objects.get(year=1976, total_age=5)
    assert (five.unit, five.value) == ("proportion", pytest.approx(0.408433843 + 0.002486499))


@pytest.mark.parametrize(
    ("year", "spawners", "returned"),
    [(1976, 71_291, 123_362), (1990, 76_119, 13_001), (2009, 33_705, 174_620)],
)
def test_a_brood_table_in_a_working_workbook(year, spawners, returned):
    load(
        "brood-table",
        public_file("spawner-recruit/chilkoot-sockeye-brood-table.xlsx"),
        sheet="Return",
    )
    rows = tidy("brood", brood_year=year)
    assert rows[0]["escapement"] == pytest.approx(spawners, abs=1)
    assert rows[0]["total_return"] == pytest.approx(returned, abs=1)
    assert AnnualFigure.objects.filter(quantity="brood_return").latest("year").year == 2009
