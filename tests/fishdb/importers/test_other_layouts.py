"""Samples, harvests, run tables and brood tables: the right answer, or the cause."""

import datetime

import pytest

from fishdb.models import AnnualAge, AnnualFigure, Fish, Permit
from tests.fishdb.importers.helpers import (
    attempt,
    estimates,
    found,
    load,
    said,
    sampled,
    tidy,
    workbook,
)

pytestmark = pytest.mark.django_db
DAY = datetime.date(2018, 6, 13)


@pytest.mark.parametrize(
    "text",
    [
        "sex,age,length / M,1.3,560 / F,2.2,510 / F,3,500",
        "Sex,Age,Length (cm) / 1,13,56 / 2,22,51 / 2,E3,50",
        "sex,fw_age,sw_age,length / male,1,3,560 / female,2,2,510 / female,,2,500",
        "Sex,Age,,Length / ,Fresh,Salt,(mm) / M,1,3,560 / F,2,2,510 / F,,,500",
        "sex;age;length / M;1,3;560 / F;2,2;510 / F;x,2;500 / Mean;;523",
    ],
)
def test_ages_in_any_spelling(text):
    load("asl", text, year=2018)
    assert sampled("age") == {"1.3": 1, "2.2": 1, "": 1}
    assert sampled("sex") == {"male": 1, "female": 2}
    assert sorted(Fish.objects.values_list("length", flat=True)) == [500, 510, 560]


def test_ages_and_permits_stored_as_numbers():
    fish = workbook(Sheet=[["Date", "Age"], [DAY, 1.0], [DAY, 0.3], [DAY, 1.2]])
    permits = workbook(Sheet=[["Permit", "Date", "Sockeye"], [1234, DAY, 5]])
    for changes in (True, False):
        assert load("asl", fish).changes_anything is changes
        assert load("permits", permits).changes_anything is changes
    assert sampled("age") == {"1.0": 1, "0.3": 1, "1.2": 1}
    assert Permit.objects.get().number == "1234"


def test_types_of_length_are_not_averaged_together():
    load("asl", "sex,age,length,meas_type / M,1.3,500,METF / M,1.3,600,Fork", year=2018)
    assert {row["mean"] for row in tidy("lengths")} == {500, 600}


def test_a_very_long_fish_is_a_warning():
    outcome = load("asl", "sex,age,length / M,1.3,560 / M,1.3,900", year=2018)
    assert found(outcome, "warning") == [("odd_length", 3)]


@pytest.mark.parametrize("heading", ["n", "Count", "Number", "Fish"])
def test_tallies_are_not_taken_for_single_fish(heading):
    text = f"sex,age,{heading} / M,1.3,40 / F,1.3,25"
    assert "sample-tallies" in said(attempt("asl", text, year=2018))
    load("sample-tallies", text, year=2018)
    assert sampled("sex") == {"male": 40, "female": 25}


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("asl", "date,sex,1.2,1.3 / 2018-06-13,M,4,9", "sample-tallies"),
        ("asl", "year,sex,age / 2018,M,52 / 2018,F,42", "--ages gilbert-rich"),
        ("asl", "year,sex,age / 2018,M,4 / 2018,F,5", "--single-digits"),
        ("asl", "year,sex,length / 2018,M,56.5", "--length-unit"),
        ("asl", "year,sex,length / 2018,0,560 / 2018,1,570", "either way round"),
        ("swhs", "year,area,harvest / 2018,Upper,5 / 2018,Lower,6", "--site"),
        (
            "harvest-totals",
            "Year,Set net,Dip,Page / 2018,5,6,12",
            'add: --map "Set net=harvest" --map Dip=harvest',
        ),
        (
            "run-table",
            "year,a1r,a1r.cv,mr,cv.mr / 2018,5,0.1,6,0.1",
            "--map a1r=escapement --map mr=index_mr",
        ),
        ("run-table", "year,escapement,escapement_cv / 2018,900,15", "as a fraction"),
        ("brood-table", "year,spawners,age 4,age 5 / 2000,900,0.4,0.6", "proportions"),
    ],
)
def test_refusals_name_the_cause(kind, text, cause):
    assert cause in said(attempt(kind, text))


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (
            "permits",
            "permit,date,species,fish / 007,2018-06-13,red,20 / 007,2018-06-13,coho,4"
            " / 8,2018-06-14,420,10",
        ),
        ("permits", "permit,returned,date,red / 1,yes,2018-06-13,30 / 2,no,,"),
        ("permits", "year,permit,sockeye / 2018,1,20 / 2018,2,10 / 2018,Total,30"),
        ("permits", "year,permit,sockeye,coho,harvest / 2018,1,20,4,24 / 2018,2,10,,10"),
        (
            "fish-tickets",
            "date,stat area,species,number / 2018-06-13,259-22,420,30 / 2018-06-13,259-22,430,4",
        ),
        (
            "fish-tickets",
            "year,stat area,sockeye,pink / 2018,259-22,30,9 / 2018,District total,30,9",
        ),
        ("swhs", "year,what,RS,SS / 2018,Standard Errors,3,1 / 2018,Estimates,30,4"),
        ("swhs", ",Harvest,,Catch, / Year,Estimate,SE,Estimate,SE / 2018,30,3,50,8"),
        ("harvest-totals", "year,sockeye,coho / 2018,30,4"),
        ("run-table", "year,escapement,total run / 2018,70,100"),
    ],
)
def test_harvests(kind, text):
    load(kind, text)
    assert estimates("harvest") == {2018: 30}


def test_a_run_table_with_an_index_and_harvest_above_the_weir():
    headings = "year,escapement,escapement_cv,harvest,harvest_above,index_air,index_air_cv"
    load("run-table", f"{headings} / 2018,1000,5%,300,100,400,0.25")
    assert (estimates("escapement"), estimates("total_run")) == ({2018: 900}, {2018: 1300})
    errors = dict(AnnualFigure.objects.filter(quantity="count").values_list("value", "se"))
    assert errors == {1000: 50, 400: 100}


@pytest.mark.parametrize(
    "ages",
    [
        "age_4,age_5 / 2018,9000,0.255,0.745",
        "Age 4 (%),Age 5 (%) / 2018,9000,25.5,74.5",
        "1.2,1.3 / 2018,9000,25.5%,74.5%",
    ],
)
def test_ages_as_shares(ages):
    load("run-table", f"year,escapement,{ages}")
    shares = AnnualAge.objects.filter(unit="proportion").values_list("total_age", "value")
    assert dict(shares) == pytest.approx({4: 0.255, 5: 0.745})


def test_ages_of_one_total_age_are_added():
    load("brood-table", "brood year,escapement,1.2,1.3,2.2 / 2000,900,10,100,50")
    returns = {row["total_age"]: row["returns"] for row in tidy("brood", brood_year=2000)}
    assert returns == {4: 10, 5: 150}
