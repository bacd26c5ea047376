"""Real baselines and mixtures, against the figures that come with them."""

from collections import Counter

import pytest

from fishdb import genotypes
from fishdb import models as m
from tests.fishdb.importers.genotyped import groups
from tests.fishdb.importers.helpers import attempt, found, load
from tests.public import public_file

pytestmark = pytest.mark.django_db


def file(name):
    return public_file(f"genetics/{name}")


def fish_by(path):
    return Counter(filter(None, m.Specimen.objects.values_list(path, flat=True)))


def missing(loci):
    fish = m.Specimen.objects.values_list("genotype", flat=True)
    return sum(loci - genotypes.scored(each) for each in fish)


def test_kenai():
    load("mixture", file("kenai-sockeye-mixtures.csv"))
    load("baseline", file("kenai-sockeye-baseline.csv"))
    by_group = fish_by("collection__population__memberships__group")
    assert by_group == {"KenaiOther": 1594, "RussianLate": 565, "RussianEarly": 284}
    mixtures = fish_by("mixture__name")
    assert (len(mixtures), mixtures.total(), mixtures["S1_2018"]) == (16, 1517, 73)
    assert Counter(each.kind for each in m.Marker.objects.all()) == {"snp": 91, "haploid": 2}
    assert sum("-" in each.alleles for each in m.Marker.objects.all()) == 3


def test_kenai_as_genepop():
    load("baseline", file("kenai-sockeye-baseline.gen"))
    collections = fish_by("collection__code")
    assert (len(collections), collections.total(), missing(91)) == (14, 2443, 2618)
    assert {"SRAIL97.SJOHN97", "SQUAR93"} <= set(collections)
    outcome = attempt("mixture", file("kenai-sockeye-mixtures.csv"))
    assert set(found(outcome)) == {("allele_coding", None)}


def test_california():
    load(
        "baseline", file("california-chinook-baseline.csv"), file("california-chinook-mixtures.csv")
    )
    assert fish_by("collection__code").total() == 7301
    assert (len(groups()), len(set(groups().values())), m.Marker.objects.count()) == (69, 39, 91)
    assert fish_by("mixture__name") == {"rec1": 743, "rec2": 772, "rec3": 741}


def test_bayes():
    control = file("chinook-akutan-2017.ctrl")
    load("baseline", file("chinook-coastwide-172pops.bse"), control)
    load("mixture", file("chinook-akutan-2017.mix"), control)
    load("reporting-groups", file("chinook-coastwide-reporting-groups.csv"))
    assert sum(sum(each.allele_counts["0"]) for each in m.Collection.objects.all()) == 44290
    assert (m.Specimen.objects.count(), missing(43)) == (193, 135)
    assert list(Counter(groups().values()).values()) == [4, 29, 8, 13, 6, 19, 11, 7, 25, 36, 14]
    assert m.Marker.objects.get(kind="haploid").name == "C3N3"
