"""Run tables, brood tables and harvests whose columns are not what they first seem."""

import pytest

from fishdb.models import AnnualAge, AnnualFigure, EscapementGoal, Permit, SurveyEstimate
from tests.fishdb.importers.helpers import attempt, estimates, load, said, workbook

pytestmark = pytest.mark.django_db


def returns():
    return {(age.year - age.total_age, age.total_age): age.value for age in AnnualAge.objects.all()}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Brood Year,Escapement,12,13,22 / 1990,900,10,20,5", {}),
        ("Brood Year,Escapement,03,04 / 1990,900,10,25", {}),
        ("Brood Year,Escapement,42,52,53 / 1990,900,10,20,5", {"ages": "gilbert-rich"}),
        ("Brood Year,Escapement,1.2,1.3,2.2,Age 4,Age 5 / 1990,900,10,20,5,10,25", {}),
        ("brood_year,spawners,recruits_age4,recruits_age5,recruits / 1990,900,10,25,35", {}),
        ("BroodYear,TotalEscapement,R0.3,R1.2,R1.3 / 1990,900,NA,10,25 / 1991,800,NA,NA,NA", {}),
        ("Brood Year,Escapement,Age 4,Age 5,Total / 1990,900,10,25,35 / 1992,800,0,0,0", {}),
    ],
)
def test_returns_by_age(text, options):
    load("brood-table", text, **options)
    assert returns() == {(1990, 4): 10, (1990, 5): 25}


def test_a_last_brood_with_no_return_yet():
    load("brood-table", "Year,Escapement,Return / 1990,900,3000 / 1991,800,0")
    totals = AnnualFigure.objects.filter(quantity="brood_return").values_list("year", "value")
    assert dict(totals) == {1990: 3000}


def test_a_true_zero_of_a_rare_age_is_kept():
    load("brood-table", "Brood Year,Escapement,Age 5,Age 6 / 1990,900,500,2 / 1991,900,400,0")
    assert returns()[1991, 6] == 0


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Year,Escapement,Harvest,Sport,Total Harvest / 2018,900,100,200,300", {}),
        (
            "Year,Escapement,Gillnet,Sport / 2018,900,100,200",
            {"map": {"Gillnet": "harvest", "Sport": "harvest"}},
        ),
        ("Year,Spawners,Harvest Above,Harvest / 2018,900,100,200", {}),
        ("Year,Spawners,Harvest Above,Total Harvest / 2018,900,100,300", {}),
        ("Year,Weir Count,Harvest Above Weir,Escapement,Run / 2018,1000,100,900,1200", {}),
        ("Year,S,N / 2018,900,1200", {}),
        ("Year,River,Escapement,Catch / 2018,Clear,900,300 / 2018,Mud,5,5", {"site": "Clear"}),
        ("Year,Escapement,Harvest / 2018,900,300 / Min,900,300 / 2009-2018 average,9,3", {}),
    ],
)
def test_escapement_and_total_run(text, options):
    load("run-table", text, **options)
    assert (estimates("escapement"), estimates("total_run")) == ({2018: 900}, {2018: 1200})


@pytest.mark.parametrize(
    "text",
    [
        "Year,Escapement,SE,Harvest,SE / 2018,1000,25,300,7",
        "Year,Escapement,CV,Harvest,CV / 2018,1000,0.025,300,0.5",
        "Year,Escapement,Escapement CV (%) / 2018,1000,2.5",
        "year,esc,esc_sd / 2018,1000,25",
    ],
)
def test_the_error_beside_an_estimate(text):
    load("run-table", text)
    assert estimates("escapement", "se") == {2018: pytest.approx(25)}


@pytest.mark.parametrize(
    "ages", ["Age 4 (%),Age 5 (%) / 2018,900,25,65", "a4,a5 / 2018,900,.25,.65"]
)
def test_shares_are_not_sampled_fish(ages):
    load("run-table", f"Year,Escapement,{ages}")
    shares = AnnualAge.objects.filter(unit="proportion").values_list("total_age", "value")
    assert dict(shares) == pytest.approx({4: 0.25, 5: 0.65})


@pytest.mark.parametrize(
    "text",
    [
        "Year,Harvest,SE,Catch,SE / 2018,300,30,500,50",
        "Year,Sockeye Harvest,Sockeye Harvest SE,Sockeye Catch,SE / 2018,300,30,500,50",
        "Year,Type,Estimate,SE / 2018,Catch,500,50 / 2018,Harvest,300,30",
        "2018 season / Catch,CV,Harvest,CV / 500,0.1,300,0.1",
    ],
)
def test_survey_estimates_keep_their_own_errors(text):
    load("swhs", text)
    stored = set(SurveyEstimate.objects.values_list("year", "measure", "value", "se"))
    assert stored == {(2018, "harvest", 300, 30), (2018, "catch", 500, 50)}


def test_survey_years_across():
    load("swhs", "Area Fished,2017,2018 / Clear River,100,200 / Mud Lake,1,2", site="Clear River")
    assert estimates("harvest") == {2017: 100, 2018: 200}


def test_survey_years_across_are_of_the_species_in_the_title():
    load("swhs", "Sport harvest of king salmon / Area Fished,2018 / Clear River,100")
    assert SurveyEstimate.objects.get().species.name == "Chinook"


def test_fish_and_not_pounds():
    load(
        "fish-tickets", "Date,Stat Area,Sockeye (lbs),Sockeye (number) / 2018-06-13,259-22,550,100"
    )
    assert estimates("harvest") == {2018: 100}


@pytest.mark.parametrize(
    "text",
    [
        "Permit,Year,Status,Sockeye / 1,2018,Returned,20 / 2,2018,Not returned,",
        "Permit,Year,Date Returned,Sockeye / 1,2018,7/15/2018,20 / 2,2018,,",
    ],
)
def test_permits_that_did_not_come_back(text):
    load("permits", text)
    assert dict(Permit.objects.values_list("number", "returned")) == {"1": True, "2": False}


def test_permit_harvests_at_one_place():
    load("permits", "Year,Location,Sockeye / 2018,Clear,20 / 2018,Mud,10", site="Clear")
    assert estimates("harvest") == {2018: 20}


def test_a_goal_from_a_regions_list():
    load(
        "goals",
        "System,Species,Lower,Upper,Type,Initial Year"
        " / Clear,Sockeye,5000,8000,BEG,2011 / Clear,Coho,4700,9600,SEG,2014",
    )
    assert list(EscapementGoal.objects.values_list("lower", "first_year")) == [(5000, 2011)]


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("brood-table", "Brood Year,Escapement,4.2,5.2 / 1990,900,10,20", "Gilbert-Rich"),
        ("brood-table", "Year,Spawners (thousands),Recruits / 1990,9.5,20", "thousands"),
        ("brood-table", "Year,Escapement,Total Run,Age 4 / 1990,900,1500,1500", "run-table"),
        ("run-table", "In millions of fish / Year,Escapement / 1990,1.5", "millions"),
        ("run-table", "Year,Escapement,Age 4,Recruits / 1990,900,1500,1500", "brood-table"),
        ("run-table", "Year,River,Escapement / 1990,Clear,900 / 1991,Mud,5", "--site"),
        (
            "run-table",
            "Year,Escapement,Catch,Sport Harvest / 1990,900,10,20",
            '--map Catch=harvest --map "Sport Harvest=harvest"',
        ),
        (
            "run-table",
            "Year,Escapement,Harvest,a4,a5 / 1990,9000,5000,2000,7000",
            "add up to the escapement",
        ),
        (
            "run-table",
            workbook(Old=[["Year", "Esc"], [1990, 1]], New=[["Year", "Esc"], [1990, 2]]),
            '--sheet "Old"',
        ),
        ("fish-tickets", "Year,Stat Area,Sockeye (lbs) / 2018,259-22,550", "number of fish"),
    ],
)
def test_refusals_name_the_cause(kind, text, cause):
    assert cause in said(attempt(kind, text))
