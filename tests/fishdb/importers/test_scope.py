"""Which sites, runs and species a file's rows are taken for."""

import pytest

from fishdb.importers.undo import undo_import
from fishdb.models import DailyCount, Species
from tests.fishdb.importers.helpers import attempt, found, load, said, sampled, tidy, workbook

pytestmark = pytest.mark.django_db
HERRING = "Date,Alewife,Shad / 2018-06-13,10,3"


def counts_on(*sheets):
    """One fish on the first sheet, two on the second."""
    days = enumerate(sheets, 1)
    return workbook(**{name: [["date", "count"], [f"2018-06-1{n}", n]] for n, name in days})


def test_sheets_of_two_sites_are_not_merged():
    book = counts_on("Upper weir", "Lower weir 2018")
    assert "several sites: Lower weir 2018; Upper weir" in said(attempt("counts", book))
    load("counts", book, site="Lower weir")
    assert DailyCount.objects.values_list("site__name", "counted").get() == ("Lower weir", 2)


@pytest.mark.parametrize(
    ("sheets", "warned"),
    [
        (("Sheet1", "Sheet2"), False),
        (("June", "July counts"), False),
        (("Weir 2017-18", "Sockeye"), False),
        (("Buskin", "Karluk"), True),
    ],
)
def test_sheets_that_may_be_of_one_site(sheets, warned):
    outcome = load("counts", counts_on(*sheets))
    assert tidy("counts")[0]["total"] == 3
    assert found(outcome, "warning") == [("several_sites", None)] * warned


def test_a_site_picks_its_sheet_of_samples():
    heads = ["year", "sex", "age", "length"]
    book = workbook(SR=[heads, [2018, "M", 1.3, 500]], WR=[heads, [2018, "F", 1.2, 480]])
    load("asl", book, site="WR")
    assert sampled("age") == {"1.2": 1}


def test_a_column_of_runs_is_pointed_out():
    text = "date,run,count / 2018-06-13,Early,10 / 2018-07-13,Late,20"
    assert '--where "run=Early"' in said(load("counts", text), "warning")


def test_a_new_species_is_made_and_undone():
    outcome = load("counts", HERRING, stock="mill-brook", species="alewife")
    assert tidy("counts", "mill-brook")[0]["total"] == 10
    undo_import(outcome.stored)
    assert not Species.objects.filter(name="alewife")


@pytest.mark.parametrize(
    ("species", "create"), [("alewife", False), ("sokeye", True), ("421", True), ("CH", True)]
)
def test_no_species_is_made_unasked_or_of_a_slip(species, create):
    outcome = attempt("counts", HERRING, stock="mill-brook", species=species, create=create)
    assert found(outcome) == [("unknown_species", None)]


def test_beside_the_surveys_code_for_sockeye_sk_is_shark():
    load("swhs", "Year,SK,RS / 2018,3,500")
    assert tidy("runs", quantity="harvest")[0]["estimate"] == 500
