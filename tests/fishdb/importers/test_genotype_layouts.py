"""rubias, GENEPOP and BAYES files, in and out."""

import pytest

from fishdb import models as m
from fishdb.importers.exporting import export_records, template
from fishdb.importers.genetics.fortran import spans
from tests.fishdb.importers.genotyped import (
    BASELINE,
    CATCH,
    CONTROL,
    COUNTS,
    FISH,
    HEAD,
    groups,
    many,
    stored,
)  # fmt: skip
from tests.fishdb.importers.helpers import attempt, found, load, said, workbook

pytestmark = pytest.mark.django_db
ROWS = [line.split(",") for line in BASELINE.split(" / ")]
GENEPOP = (
    "Title / a / b / Pop / Creek_1 , 0102 0303 / Creek_2 , 0000 0304 / POP / Lake_1, 0202 0404"
)


@pytest.mark.parametrize(
    "file",
    [
        BASELINE,
        BASELINE.replace(",", "\t").replace(" / ", "\r\n").encode("utf-16"),
        BASELINE.replace(",", " ").replace("NA", "000"),
        "A title /  / " + BASELINE.replace("NA", ""),
        BASELINE.replace(".1", "") + " / Total,,,,3,3,2,2,2,0",
        BASELINE.replace("a,a.1,del,del.1,mt,mt.1", "a_1,a_2,del,,mt.a,mt.b"),
        " / ".join(",".join(["x", *(row[i] for i in (8, 5, 3, 6, 2, 4, 1, 9, 7))]) for row in ROWS),
        workbook(Notes=[["Read me"]], Fish=ROWS),
    ],
    ids=range(8),
)
def test_rubias(file):
    load("baseline", file)
    assert (stored(), groups()) == (FISH, {"Creek": "North", "Lake": "South"})
    assert m.Marker.objects.get(kind="haploid").name == "mt"
    assert not load("baseline", BASELINE).changes_anything


def test_only_the_lone_zero_is_missing():
    outcome = load("baseline", many("reference", "c", "1.05E+02,109", "0,0", "1E+02,090", "105,0"))
    assert [fish["L0"] for fish in stored().values()] == ["105/109", "failed", "100/90", "failed"]
    assert found(outcome, "warning") == [("half_missing", None)]
    assert m.Marker.objects.get().kind == "microsatellite"


def test_all_errors_come_at_once():
    bad = "reference,North,Creek,c1,A,A,T,T,TGA,NA / sample,North,Creek,c3,A,G/G,T,T,TGA,NA"
    outcome = attempt("baseline", f"{BASELINE} / {bad} / reference,North,Creek,c4,A,A")
    assert sorted(found(outcome)) == [
        ("not_an_allele", 6), ("ragged_row", 7), ("repeated_id", 5), ("unknown_choice", 6),
    ]  # fmt: skip
    assert not m.Marker.objects.exists()


def test_a_fish_needs_an_id_and_a_collection():
    outcome = attempt("baseline", BASELINE.replace("c1", "").replace("Lake", "NA"))
    assert found(outcome) == [("missing_value", 2), ("missing_value", 4)]


def test_one_file_of_both_kinds():
    both = f"{BASELINE} / mixture,NA,Catch,m1,A,A,T,T,CGG,CGG"
    load("baseline", both, year=2018, fishery="Sport")
    mixture = m.Mixture.objects.get()
    assert (mixture.name, mixture.year, mixture.fishery.name) == ("Catch", 2018, "Sport")
    assert stored()["m1"] == {"a": "A/A", "del": "T/T", "mt": "CGG"}
    assert found(attempt("mixture", BASELINE)) == [("wrong_kind", None)]
    assert found(attempt("mixture", f"{HEAD} / mixture,NA,Catch,m2,A,A,T,T,CGG,TGA")) == [
        ("ploidy", 2)
    ]


@pytest.mark.parametrize(
    "file",
    [
        GENEPOP,
        "\n" + GENEPOP,
        GENEPOP.replace("Title", ""),
        GENEPOP.replace("a / b", "a, b").replace("0102 ", "0102 / "),
        "T / a,b / Pop / Creek_1,001002\t003003 / Creek_2,000000 003004"
        " / pop / Lake_1,002002 004004",
    ],
    ids=range(5),
)
def test_genepop(file):
    load("baseline", file)
    assert stored() == {
        "Creek_1": {"a": "1/2", "b": "3/3"},
        "Creek_2": {"a": "failed", "b": "3/4"},
        "Lake_1": {"a": "2/2", "b": "4/4"},
    }
    assert groups() == {"Creek": "Creek", "Lake": "Lake"}


def test_genepop_haplotypes_and_fish_named_for_their_population():
    load("baseline", "T / mt / Pop / Site 1, 01 / Site 1, 02 / Pop / Site 2, 00 / Site 2, 02")
    assert list(groups()) == ["Site 1", "Site 2"]
    assert [fish["mt"] for fish in stored().values()] == ["1", "2", "failed", "2"]


def test_genepop_errors():
    outcome = attempt("baseline", f"{GENEPOP} / Lake_2, 0101 / Lake_3, 102 0404 / Lake_4, AG 0404")
    assert found(outcome) == [("ragged_row", 9), ("not_an_allele", 10), ("not_an_allele", 11)]


@pytest.mark.parametrize("control", [(), (CONTROL,)], ids=["stored", "given"])
def test_bayes(control):
    load("markers", "name / mt / sat")
    load("baseline", COUNTS, CONTROL)
    assert groups() == {"Upper Creek": "1", "Lake": "2"}
    counts = m.Collection.objects.get(code="Lake").allele_counts
    assert counts == {"2": [1000, 1000], "1": [0, 1, 9], "0": [2, 3]}
    load("mixture", *control, CATCH, mixture="Catch")
    assert stored() == {
        "Catch_1": {"snp": "1/2", "sat": "1/3", "mt": "1"},
        "Catch_2": {"snp": "2/2", "sat": "2/2", "mt": "2"},
        "Catch_3": dict.fromkeys(("snp", "sat", "mt"), "failed"),
    }
    load("reporting-groups", "population,group / Lake,South / Upper Creek,North")
    assert not load("baseline", CONTROL, COUNTS).changes_anything
    assert groups() == {"Upper Creek": "North", "Lake": "South"}


def test_bayes_errors():
    for kind, file in (("baseline", COUNTS), ("mixture", CATCH), ("baseline", CONTROL)):
        assert found(attempt(kind, file)) == [("missing_file", None)]
    assert "add to 21, not 20" in said(
        attempt("baseline", CONTROL, COUNTS.replace("12   8", "13   8"))
    )
    assert "Lake at mt" in said(attempt("baseline", CONTROL, COUNTS[:-25]))
    outcome = attempt("mixture", CONTROL, f"{CATCH}11 101\n21 101 20\n11 101 20 20")
    assert sorted(found(outcome)) == [("not_an_allele", 5), ("ragged_row", 4), ("ragged_row", 6)]


def test_fortran_formats():
    assert spans("(A3,2(I1,1X),T10,I2/2i3)") == [
        (0, 3, 4), (0, 5, 6), (0, 9, 11), (1, 0, 3), (1, 3, 6),
    ]  # fmt: skip


@pytest.mark.parametrize("format", ["csv", "xlsx", "genepop"])
def test_exports_import_back(format):
    load("baseline", f'{BASELINE} / mixture,NA,"Bay, 1|2",=m1,A,A,T,T,CGG,NA')
    load("baseline", "collection,indiv,sat,sat.1 / Creek,c1,105,109")
    load("reruns", "indiv,a,a.1 / c1,A,A")
    stock = m.Stock.objects.get()
    for kind in ("baseline", "mixture", "reruns"):
        file = export_records(kind, stock, format)
        assert not load(kind, file).changes_anything
        load(kind, file, stock="other-sockeye")
    # A file has one mark for a locus that failed and for one that was not run.
    before = stored()
    for name in ("c2", "l1"):
        before[name]["sat"] = "failed"
    assert stored("other-sockeye") == before
    assert groups(stock="other-sockeye") == groups()
    assert {each.name for each in m.Mixture.objects.all()} == {"Bay, 1|2"}


def test_rubias_export_is_plain():
    load("baseline", BASELINE)
    lines = export_records("baseline", None, "csv").decode().splitlines()
    assert lines[:2] == [HEAD, "reference,North,Creek,c1,A,G,-,T,TGA,NA"]


@pytest.mark.parametrize(
    "kind",
    ["baseline", "mixture", "reruns", "collections", "reporting-groups", "mixtures", "markers"],
)
def test_templates(kind):
    outcome = attempt(kind, template(kind, "xlsx"))
    assert found(outcome) == [("nothing_found", None)]
    assert all(outcome.columns.values())
