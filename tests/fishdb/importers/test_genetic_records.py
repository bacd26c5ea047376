"""What an import of genotypes refuses, changes and takes back, and the kinds that describe them."""

import pytest
from django.core.exceptions import ValidationError

from fishdb import models as m
from fishdb.importers.exporting import export_records
from fishdb.importers.undo import undo_import
from tests.fishdb.admin.pages import url
from tests.fishdb.importers.genotyped import BASELINE, FISH, HEAD, groups, many, stored
from tests.fishdb.importers.helpers import attempt, found, load, said
from tests.fishdb.records import make

pytestmark = pytest.mark.django_db
SIZES = ["100,104", "104,108", "108,112"] * 20


def test_one_collection_under_two_groups():
    moved = f"{HEAD} / reference,East,Creek,c9,A,A,T,T,TGA,NA"
    refused = [attempt("baseline", BASELINE, moved)]
    refused.append(attempt("baseline", BASELINE.replace("North,Creek,c2", "East,Creek,c2")))
    refused.append(attempt("reporting-groups", "collection,group / Creek,North / Creek,East"))
    load("baseline", BASELINE)
    for outcome in (*refused, attempt("baseline", moved)):
        assert all(name in said(outcome) for name in ("Creek", "North", "East"))


@pytest.mark.parametrize("first", ["baseline", "mixture"])
@pytest.mark.parametrize(
    ("reference", "mixed"),
    [
        (["A,G"], ["1,2"]),
        (["1,2"], ["1,3"]),
        (["A,G"], ["T,C"]),
        (SIZES, ["101,105", "105,109"] * 5),
        (SIZES, ["1,2"]),
        (["1,1,1,1,1,1"] * 20 + ["1,2,1,2,1,2"], ["2,2,2,2,2,2"] * 20 + ["1,2,1,2,1,2"]),
    ],
    ids=["letters", "third", "strand", "shifted", "ranks", "swapped"],
)
def test_other_allele_coding_is_refused_in_either_order(first, reference, mixed):
    files = {
        "baseline": many("reference", "c", *reference),
        "mixture": many("mixture", "m", *mixed),
    }
    load(first, files.pop(first))
    assert found(attempt(*files.popitem())) == [("allele_coding", None)]


def test_a_rare_new_allele_is_only_a_warning():
    load("baseline", many("reference", "c", *SIZES))
    outcome = load("mixture", many("mixture", "m", *SIZES[:9], "96,104"))
    assert "L0 (96)" in said(outcome, "warning")
    assert (stored()["m9"], stored()["c0"]) == ({"L0": "104/96"}, {"L0": "100/104"})
    assert found(attempt("mixture", "indiv,x,x.1 / f,A,A")) == [("no_shared_loci", None)]


def test_new_alleles_are_refused_only_if_common_at_several_loci():
    load("baseline", many("reference", "c", *(",".join([each] * 3) for each in SIZES)))
    own = ["100,104,100,104,100,104"] * 10
    outcome = load("mixture", many("mixture", "m", *own, *["96,96,100,104,100,104"] * 4))
    assert "fish from elsewhere: L0 has 96" in said(outcome, "warning")
    shifted = many("mixture", "n", *own, *["101,105,101,105,101,105"] * 4)
    assert found(attempt("mixture", shifted)) == [("allele_coding", None)]


def test_an_undone_import_does_not_leave_a_marker_haploid():
    undo_import(load("baseline", many("reference", "c", "A,NA", "G,NA")).stored)
    load("baseline", many("reference", "c", "A,G", "G,G"))
    assert stored() == {"c0": {"L0": "A/G"}, "c1": {"L0": "G/G"}}


def test_collections_may_be_fixed_for_opposite_alleles():
    load("baseline", many("reference", "c", *["A,A"] * 20), many("reference", "d", *["G,G"] * 20))
    assert not load("mixture", many("mixture", "m", *["G,G"] * 20)).findings.of("warning")


def test_replace_and_undo():
    first = load("baseline", BASELINE).stored
    corrected = "collection,indiv,new,new.1,a,a.1 / Creek,c1,C,T,A,A"
    assert "c1 at a." in said(attempt("baseline", corrected))
    second = load("baseline", corrected, replace=True).stored
    assert stored() == {"c1": FISH["c1"] | {"a": "A/A", "new": "C/T"}, "l1": FISH["l1"]}
    undo_import(second)
    assert stored() == FISH
    undo_import(first)
    assert not m.Baseline.objects.exists()
    assert [marker.name for marker in m.Marker.objects.all()] == ["a", "del", "mt", "new"]
    # Only stored genotypes settle the coding.
    load("baseline", "collection,indiv,a,a.1 / Creek,c1,1,2")
    assert stored() == {"c1": {"a": "1/2"}}


def test_a_fish_that_moves_is_not_counted_twice():
    load("baseline", BASELINE)
    moved = f"{HEAD} / reference,North,Pond,c1,A,G,-,T,TGA,NA"
    assert "c1 is stored in Creek" in said(attempt("baseline", moved))
    load("baseline", moved, replace=True)
    assert m.Specimen.objects.get(name="c1").collection.code == "Pond"


def test_several_baselines_and_schemes():
    load("baseline", BASELINE)
    load("reporting-groups", "collection,group / Creek,All / Lake,All", scheme="Broad")
    assert (groups("Broad"), groups()["Lake"]) == ({"Creek": "All", "Lake": "All"}, "South")
    assert found(attempt("reporting-groups", "pop,group / Lak,All")) == [("unknown_population", 2)]
    load("baseline", BASELINE, baseline="Second")
    assert m.Specimen.objects.count() == 6
    assert found(attempt("baseline", BASELINE)) == [("which_baseline", None)]


def test_pooled_collections_keep_their_group():
    load("baseline", BASELINE, f"{HEAD} / reference,North,Pond,p1,A,A,T,T,TGA,NA")
    assert found(attempt("collections", "code,population / Creek,X / Lake,X")) == [
        ("two_groups", 3)
    ]
    load("collections", "code,population,date,lat / Creek,Up,2018-08-01,57.5 / Pond,Up,,")
    creek = m.Collection.objects.get(code="Creek")
    assert (creek.population.name, creek.year, creek.latitude) == ("Up", 2018, 57.5)
    assert groups()["Up"] == "North"
    assert not load("baseline", BASELINE).changes_anything


def test_mixtures_are_described_and_tied_to_asl_records():
    load("asl", "date,sex,card,number / 2018-07-01,M,7,1 / 2019-07-01,F,7,1")
    head = "collection,indiv,year,stratum,harvest,card,number,a,a.1"
    file = f"{head} / W1,f1,2019,1,1000,007,1,A,G / W1,f2,2019,1,,8,1,A,A"
    assert found(load("mixture", file), "warning") == [("not_tied", 3)]
    assert m.Specimen.objects.get(name="f1").sampled_fish.year == 2019
    load("mixtures", "name,start,se / W1,2019-07-01,50", fishery="Sport")
    mixture = m.Mixture.objects.get()
    assert (mixture.stratum, mixture.harvest, mixture.harvest_se) == (1, 1000, 50)
    assert mixture.fishery.name == "Sport"
    assert found(attempt("mixture", file.replace("1,,8", "2,,8"))) == [("conflicting_rows", 3)]


def test_reruns_are_matched_by_id_and_shown(admin_client):
    load("baseline", BASELINE)
    assert found(attempt("reruns", "indiv,a,a.1 / c7,A,A")) == [("unknown_fish", 2)]
    load("reruns", "indiv,a,a.1 / c2,G,A")
    page = admin_client.get(url(m.Rerun, "change", m.Rerun.objects.get().pk)).text
    assert "<td>a</td><td>G/G</td><td>A/G</td>" in page
    shorter = f"{HEAD} / reference,North,Creek,c1,A,G,-,T,TGA,NA"
    assert "reruns: c2" in said(attempt("baseline", shorter, replace=True))


def test_markers_keep_what_genotypes_rely_on():
    load("baseline", BASELINE)
    stale = m.Marker.objects.get(name="mt")
    load("mixture", "indiv,mt,mt.1 / f,AAA,NA / g,TGA,NA")
    stale.save()
    assert stored()["f"] == {"mt": "AAA"}
    assert "haploid" in said(attempt("markers", "name,kind / mt,snp", replace=True))
    unticked = load("markers", "name,kind,used / mt,,no", replace=True).stored
    assert m.Marker.objects.get(used=False).kind == "haploid"
    undo_import(unticked)
    assert not m.Marker.objects.filter(used=False).exists()
    for record in (stale, m.Baseline.objects.get(), m.Mixture.objects.get()):
        record.stock = make(m.Stock)
        with pytest.raises(ValidationError, match="another stock"):
            record.full_clean()


def test_descriptions_import_back():
    load("baseline", BASELINE)
    load("collections", "code,place,year,n / Creek,Mouth,2001,95")
    load("mixtures", "name,fishery,year,harvest / W1,Sport,2018,40 / W2,,,")
    load("netting-cpue", "date,cpue / 2018-07-01,0.25")
    for kind in ("markers", "collections", "reporting-groups", "mixtures", "netting-cpue"):
        file = export_records(kind, m.Stock.objects.get(slug="clear-sockeye"), "csv")
        assert not load(kind, file).changes_anything
        copy = file.replace(b"clear-sockeye", b"other-sockeye")
        load(kind, copy, stock="other-sockeye")
        assert export_records(kind, m.Stock.objects.get(slug="other-sockeye"), "csv") == copy
