"""The right answers are those published with the files."""

import pytest
from django.db.models import Sum

from fishdb.models import DailyCount, Site
from tests.fishdb.importers.helpers import days, fish_by_year, found, load, said, tidy
from tests.public import public_file

pytestmark = pytest.mark.django_db


def counts(name, **options):
    return load("counts", public_file(f"counts/{name}"), **options)


@pytest.mark.parametrize(
    ("name", "year", "fish", "number", "first", "last"),
    [
        ("buskin-sockeye-2013-fishcounts.json", 2013, 16_178, 131, "05-21", "09-28"),
        ("kenai-sockeye-fishcounts-export.csv", 2014, 1_524_706, 45, "07-01", "08-14"),
        ("deshka-chinook-2024-weir.csv", 2024, 3_440, 70, "06-01", "08-09"),
        ("deshka-chinook-2023-cumulative.csv", 2023, 3_741, 86, "06-01", "08-25"),
    ],
)
def test_one_season(name, year, fish, number, first, last):
    counts(name)
    assert [(row["year"], row["total"]) for row in tidy("counts")] == [(year, fish)]
    assert (len(days()), min(days()), max(days())) == (number, f"{year}-{first}", f"{year}-{last}")


@pytest.mark.parametrize(
    ("name", "seasons", "some", "together"),
    [
        (
            "situk-sockeye-1988-2021-wide.xlsx",
            34,
            {1988: 46_404, 2010: 53_499, 2021: 119_072},
            2_312_086,
        ),
        ("kogrukluk-chinook-wide.csv", 47, {1976: 5_500, 2005: 21_482, 2022: 4_926}, 356_154),
        ("chilkat-weir-1971-2021.csv", 48, {1971: 49_342, 2021: 64_998}, 3_723_382.03),
    ],
)
def test_many_seasons(name, seasons, some, together):
    counts(name)
    fish = fish_by_year()
    assert {year: fish[year] for year in some} == some
    assert (len(fish), sum(fish.values())) == (seasons, pytest.approx(together, abs=0.01))


def test_one_species_of_four_with_estimates_apart():
    counts("george-weir-daily.csv", stock="george", species="king")
    rows = {row["year"]: row for row in tidy("counts", "george")}
    assert (rows[1996]["counted"], rows[1996]["estimated"]) == (6_684, 1_086)
    assert [rows[year]["total"] for year in (1996, 2010, 2012)] == [7_770, 1_498, 2_201]


def test_count_types_are_not_just_summed():
    outcome = counts("situk-weir-1988-2018-long.csv")
    rows = {row["year"]: row for row in tidy("counts")}
    assert (rows[1988]["counted"], rows[1988]["total"]) == (46_404, 46_404)
    assert (rows[2010]["counted"], rows[2010]["estimated"]) == (47_408, 6_783)
    assert "Weir mortalities" in said(outcome, "warning")


def test_a_whole_state_in_one_zip():
    outcome = counts("fishcounts-statewide.zip", stock="")
    assert Site.objects.count() == 73
    # The published sum is of all rows, but 23 days, with 70 fish, stand in two files each.
    assert DailyCount.objects.aggregate(fish=Sum("counted")) == {"fish": 604_601_986 - 70}
    codes = [code for code, _ in found(outcome, "warning")]
    assert (codes.count("same_record"), codes.count("repeated_date")) == (23, 7)
    assert DailyCount.history.count() == 74_975 - 23 - 7
