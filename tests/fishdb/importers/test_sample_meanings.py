"""Samples as databases export them, with their own columns and marks."""

import pytest

from fishdb.models import Fish
from tests.fishdb.importers.helpers import attempt, load, said, sampled, workbook

pytestmark = pytest.mark.django_db


def fish(*fields):
    return list(Fish.objects.order_by("pk").values_list(*fields))


def test_a_statewide_compilation():
    load(
        "asl",
        "Salmon,Length.Measurement.Type,sampleDate,ASLProjectType,Length,Sex,Salt.Water.Age,"
        "Fresh.Water.Age"
        " / sockeye,mid-eye to fork of tail,2018-06-13,escapement,560,male,3,1"
        " / sockeye,length not taken,2018-06-13,escapement,NA,examined but did not identify,NA,NA"
        " / sockeye,unknown,2018-06-14,commercial catch,500,female,2,1"
        " / chum,unknown,2018-06-14,escapement,600,female,3,0",
    )
    assert sampled("age", component="escapement") == {"1.3": 1, "": 1}
    assert fish("fishery__kind", "sex") == [
        (None, "male"),
        (None, "unknown"),
        ("commercial", "female"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "sex,Age (GR) / M,52 / F,",
        "sex,GR_AGE,EU_AGE / M,52,13 / F,,",
        "sex,age / M,1.3 / F,0.0",
        "sex,age / M,13 / F,9.9",
        "sex,fresh,marine / M,1,3 / F,0,0",
        "sex,age,final age / M,1.2,1.3 / F,1.2,",
    ],
)
def test_one_aged_fish_and_one_unaged(text):
    load("asl", text, year=2018)
    assert sampled("age") == {"1.3": 1, "": 1}


def test_ages_that_lost_their_leading_zero():
    text = "year,sex,age / 2018,M,.3 / 2018,F,.4"
    assert "--single-digits ocean" in said(attempt("asl", text))
    load("asl", text, single_digits="ocean")
    assert sampled("age") == {"0.3": 1, "0.4": 1}


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("sex,Length (FL mm) / M,600", (600, "fork")),
        ("sex,Length Centimeters / M,60", (600, "mid_eye_fork")),
        ("sex,Length,Units / M,60,cm", (600, "mid_eye_fork")),
        ("sex,MEFL / M,9999", (None, "mid_eye_fork")),
    ],
)
def test_lengths(text, length):
    load("asl", text, year=2018)
    assert fish("length", "length_type") == [length]


def test_a_change_of_unit_between_years_is_queried():
    text = "year,sex,length" + " / 2017,M,560" * 3 + " / 2018,M,56" * 2
    assert "lengths of 2018 look like centimeters" in said(attempt("asl", text))


def test_a_date_under_an_unusual_heading_but_not_that_of_the_reading():
    load("asl", "Year,Capture Date,Date Aged,Sex / 2018,6/13/2018,11/20/2018,M")
    assert str(Fish.objects.get().date) == "2018-06-13"


def test_a_sheet_named_for_a_fishery():
    rows = [["Sex", "Age"], ["M", "1.3"]]
    load("asl", workbook(Weir=rows, Commercial=rows), year=2018)
    assert fish("fishery__kind") == [(None,), ("commercial",)]


def test_test_fishing_alone_samples_the_escapement():
    load("asl", "Project Type,Sex,Age / Escapement,M,1.3 / Test Fishing,F,1.3", year=2018)
    assert sampled("age", component="escapement") == {"1.3": 2}
