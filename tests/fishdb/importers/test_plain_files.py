"""Small, honest files, which no guard against misreading may refuse or reinterpret."""

import pytest

from fishdb.models import AnnualAge, FishTicket
from tests.fishdb.importers.helpers import (
    attempt,
    days,
    fish_by_year,
    found,
    load,
    said,
    sampled,
    tidy,
    workbook,
)

pytestmark = pytest.mark.django_db
RUNS = "year,escapement,escapement_cv,harvest,harvest_cv,age_4,age_5"


def returns(brood_year):
    return {row["total_age"]: row["returns"] for row in tidy("brood", brood_year=brood_year)}


@pytest.mark.parametrize("counts", [(10, 20, 30), range(10, 200, 10), (0, 0, 1, 3, 3, 8, 20, 22)])
def test_rising_daily_counts(counts):
    rows = (f" / 2018-06-{day:02},{fish}" for day, fish in enumerate(counts, 1))
    load("counts", "date,count" + "".join(rows))
    assert fish_by_year() == {2018: sum(counts)}


def test_days_across_keep_blank_and_zero_apart():
    load("counts", "Year,Pre 1-Jun,1-Jun,2-Jun,3-Jun / 2017,5,40,,0 / 2018,,,7,8")
    assert fish_by_year() == {2017: 45, 2018: 15}
    assert days() == {
        **{"2017-06-01": 40, "2017-06-02": None, "2017-06-03": 0},
        **{"2018-06-02": 7, "2018-06-03": 8},
    }


def test_a_sheet_named_for_a_creek_is_not_of_that_species():
    load("counts", workbook(**{"Coho Creek": [["date", "count"], ["2018-06-13", 10]]}))
    assert fish_by_year() == {2018: 10}


def test_fish_numbers_that_skip_and_coloured_tags():
    load("asl", "number,year,sex,age,length,tag / 1,2018,M,1.3,550,pink / 4,2018,F,1.2,500,")
    assert sampled("age") == {"1.3": 1, "1.2": 1}


def test_error_codes_written_with_a_point():
    load("asl", "year,sex,age / 2018,M,1.3 / 2018,F,3.0 / 2018,F,6.0")
    assert sampled("age") == {"1.3": 1, "": 2}


def test_a_ticket_beside_its_number_of_fish():
    load("fish-tickets", "ticket,date,stat_area,number / A1,2018-06-13,259-22,100")
    assert FishTicket.objects.values_list("number", "fish").get() == ("A1", 100)


@pytest.mark.parametrize("by_chance", ["750,750", "550,550", "1,0"])
def test_one_years_sum_does_not_decide_what_ages_are(by_chance):
    years = {2000: "50,150", 2003: by_chance, 2004: "50,150"}.items()
    load("run-table", RUNS + "".join(f" / {year},1100,0.1,400,0.1,{ages}" for year, ages in years))
    assert set(AnnualAge.objects.values_list("unit", flat=True)) == {"sample"}
    assert returns(2000)[4] == 1500 / 4


def test_a_sample_among_whole_runs_is_flagged():
    rows = " / 2004,1100,,400,,700,800 / 2005,1100,,400,,50,150 / 2006,1100,,400,,700,800"
    assert found(load("run-table", RUNS + rows), "warning") == [("total_disagrees", 3)]


def test_broods_of_one_fish_and_of_none():
    load("brood-table", "brood_year,escapement,age_4,age_5 / 2000,10,3,4 / 2001,9,1,0")
    assert (returns(2000), returns(2001)) == ({4: 3, 5: 4}, {4: 1, 5: 0})


@pytest.mark.parametrize("ages", [("1.2", "1.3", "2.2"), ("12", "13", "22")])
def test_a_long_brood_table_adds_european_ages(ages):
    rows = (f" / 2000,1000,{age},{fish}" for age, fish in zip(ages, (7, 100, 50), strict=True))
    load("brood-table", "brood_year,escapement,age,recruits" + "".join(rows))
    assert returns(2000) == {4: 7, 5: 150}


@pytest.mark.parametrize(
    ("second", "cause"), [("1.3,9", "also in row 2"), ("5,9", "Write every age like 1.3")]
)
def test_a_long_brood_table_counts_no_fish_twice(second, cause):
    text = f"brood_year,escapement,age,returns / 2000,1000,1.3,100 / 2000,1000,{second}"
    assert cause in said(attempt("brood-table", text))
