"""The right answers are those published with the files."""

import csv
from collections import Counter

import pytest
from django.db.models import Avg, Count

from fishdb.models import Fish
from tests.fishdb.importers.helpers import attempt, found, load, sampled, tidy
from tests.public import public_file

pytestmark = pytest.mark.django_db


def asl(name, **options):
    return load("asl", public_file(f"asl/{name}"), species="chinook", **options)


def errors():
    return Counter(Fish.objects.exclude(age_error="").values_list("age_error", flat=True))


def test_george_river_matches_its_authors_composition():
    load("counts", public_file("counts/george-weir-daily.csv"), species="chinook")
    asl("george-weir-asl.csv")
    assert sum(sampled("age").values()) == 5_003
    assert sampled("age", year=2010) == {
        "1.1": 2,
        "1.2": 63,
        "1.3": 46,
        "1.4": 45,
        "1.5": 7,
        "": 21,
    }
    load(
        "settings",
        "stratum_days,stratum_first_day,youngest_age,oldest_age,unsampled_stratum"
        " / 14,165,4,7,omit",
    )
    ours = Counter()
    for row in tidy("composition", component="escapement"):
        if "all" not in (row["sex"], row["age"]):
            total_age = sum(map(int, row["age"].split("."))) + 1
            ours[row["year"], f"{row['sex'][0]}{total_age}"] += row["proportion"]
    with public_file("asl/george-chinook-age-sex-published.csv").open() as file:
        theirs = {
            (int(row["year"]), name): float(row[name])
            for row in csv.DictReader(file)
            for name in ("f4", "f5", "f6", "f7", "m4", "m5", "m6", "m7")
            if row[name] != "NA"
        }
    assert len(theirs) == 24 * 8
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, abs=0.01)


def test_lone_digits_are_error_codes():
    asl("deshka-chinook-2024-asl.csv")
    assert sampled("sex") == {"male": 199, "female": 79}
    assert sampled("age") == {"1.1": 121, "1.2": 66, "1.3": 43, "1.4": 1, "": 47}
    assert errors() == {"3": 30, "4": 3, "5": 1, "6": 13}


def test_a_database_export_with_codes():
    asl("eagle-chinook-asl.csv")
    assert sampled("sex") == {"male": 5_540, "female": 4_107, "unknown": 5}
    ages = {"1.1": 6, "1.2": 616, "1.3": 3_675, "1.4": 3_895, "1.5": 89}
    assert sampled("age") == ages | {"2.2": 5, "2.3": 81, "2.4": 81, "": 1_204}
    assert errors()["3"] == 842


def test_leftover_formulas_are_not_fish():
    asl("chitina-chinook-2022-asl.csv")
    assert sampled("sex") == {"male": 61, "female": 63, "unknown": 7}
    assert sampled("age") == {"1.2": 12, "1.3": 58, "1.4": 2, "2.3": 2, "": 57}
    assert errors() == {"E3": 32, "E4": 8, "E6": 17}


@pytest.mark.parametrize(
    ("sheet", "fish", "measured", "mean"), [("SR", 550, 535, 776), ("WR", 811, 795, 781)]
)
def test_fork_lengths_in_centimeters(sheet, fish, measured, mean):
    asl("yukon-fishwheel-chinook-2004.xls", sheet=sheet, length_unit="cm")
    assert sum(sampled("sex").values()) == fish
    lengths = Fish.objects.filter(length_type="fork").aggregate(
        n=Count("length"), mean=Avg("length")
    )
    assert lengths == {"n": measured, "mean": pytest.approx(mean, abs=0.5)}


def test_partial_ages_are_unaged():
    asl("yukon-fishwheel-chinook-2004.xls", length_unit="cm")
    assert sampled("age").items() >= {"1.2": 159, "1.3": 260, "1.4": 206, "1.5": 8}.items()


def test_gilbert_rich_ages_are_queried_and_then_read():
    name = "yukon-fishwheel-chinook-1998.xlsx"
    outcome = attempt("asl", public_file(f"asl/{name}"))
    assert {code for code, _ in found(outcome)} == {"age_notation", "length_unit"}
    asl(name, ages="gilbert-rich", length_unit="cm")
    assert sampled("year") == {1998: 480 + 557}
    assert sampled("age").items() >= {"1.2": 72, "1.3": 424, "1.4": 156, "1.5": 32}.items()
