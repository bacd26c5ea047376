"""Quality control and baseline evaluation, from records to tables. Made-up fish are simulated."""

import io
import json

import numpy as np
import pytest
from django.core.management import call_command

from assessment.genetics.records import GeneticRecords
from assessment.genetics.screening import screen
from fishdb import genotypes, models
from fishdb.errors import FishdbError
from reports.figures import build_figure
from reports.tables import Selection, build_table
from reports.writers import write_table
from reports.writers.image import write_figure
from tests.builders import make_stock
from tests.fishdb.importers.helpers import STOCK, load
from tests.public import public_file

pytestmark = pytest.mark.django_db
FAILED = genotypes.FAILED
FROM_COUNTS = ("markers", "allele-frequencies", "pooling-tests", "fst", "chord-distances", "tree")
FROM_FISH = ("hardy-weinberg", "linkage", "self-assignment")


class Lab:
    """A stock with SNPs at which the first allele has a frequency of 0.8 or of 0.2."""

    def __init__(self, loci=100):
        self.stock, self.loci = make_stock(), loci
        self.random = np.random.default_rng(1)
        models.Marker.objects.bulk_create(
            models.Marker(stock=self.stock, name=f"L{i}", position=i, alleles=["A", "C"])
            for i in range(loci)
        )

    def draw(self, n, frequency=0.8):
        return np.sort(1 + (self.random.random((n, self.loci, 2)) > frequency)).astype(np.uint8)

    def _store(self, calls, **owner):
        return models.Specimen.objects.bulk_create(
            models.Specimen(stock=self.stock, name=f"f{i}", genotype=genotypes.pack(c), **owner)
            for i, c in enumerate(calls)
        )

    def mixture(self, calls, name="Catch", year=2020):
        return self._store(calls, mixture=self.stock.mixtures.create(name=name, year=year))

    def collection(self, code, calls=(), **fields):
        baseline, _ = self.stock.baselines.get_or_create(name="Baseline")
        population = baseline.populations.create(name=code)
        scheme, _ = baseline.schemes.get_or_create(name="Groups")
        scheme.members.create(population=population, group=code)
        made = baseline.collections.create(code=code, population=population, **fields)
        return self._store(calls, collection=made)

    def removed(self):
        return {r.fish: r.reason for r in screen(GeneticRecords(self.stock), True).removals}


def rows(stock, name, **choices):
    return json.loads(write_table(build_table(name, Selection(stock, choices=choices)), "json"))


def text(stock, name, **choices):
    return write_table(build_table(name, Selection(stock, choices=choices)), "text").decode()


def test_each_rule_removes_its_fish_and_no_other():
    lab = Lab()
    lab.collection("Lake", lab.draw(100))
    calls = lab.draw(60)
    calls[0, :20] = calls[1, :21] = FAILED
    calls[3], calls[5] = calls[2], calls[4]
    calls[3, :5] = np.where(calls[2, :5, :1] == 1, 2, 1)
    calls[4, 0] = FAILED
    calls[6], calls[7] = 1, lab.draw(1, 0.3)[0]
    calls[9] = calls[8]
    calls[9, :6] = np.where(calls[8, :6, :1] == 1, 2, 1)
    calls[10, 50:] = genotypes.NOT_RUN
    fish = lab.mixture(calls)
    models.Specimen.objects.filter(pk=fish[11].pk).update(removed="other")
    assert lab.removed() == {
        "f1": "incomplete",
        "f3": "duplicate",
        "f4": "duplicate",
        "f6": "other_species",
        "f7": "outside_baseline",
        "f11": "other",
    }
    assert list(rows(lab.stock, "genetic-samples")[0].values())[2:] == [60, 1, 1, 2, 1, 1, 54]
    assert rows(lab.stock, "genetic-samples", qc="off")[0]["final"] == 60
    assert "Matches f2 at 95 of 100 loci." in text(lab.stock, "removed-fish")


def test_a_locus_blank_in_the_whole_mixture_costs_no_fish():
    lab = Lab()
    calls = lab.draw(20)
    calls[:, 95:] = calls[0, :19] = calls[1, :20] = FAILED
    lab.mixture(calls)
    assert lab.removed() == {"f1": "incomplete"}  # The first has 76 of 95, which is 80%.


def test_three_poor_fish_leave_none_even_if_they_lack_the_same_loci():
    lab = Lab()
    calls = lab.draw(3)
    calls[:, :30] = FAILED
    lab.mixture(calls)
    assert "No usable fish remain in Catch" in text(lab.stock, "genetic-samples")


def test_a_small_panel_is_too_little_evidence():
    lab = Lab(loci=6)
    lab.collection("Lake", lab.draw(100))
    lab.mixture([*lab.draw(50), np.full((6, 2), 2)])
    assert lab.removed() == {}
    assert "vary too little" in text(lab.stock, "genetic-samples")


def test_a_mixture_that_does_not_fit_at_all_is_kept_with_a_warning():
    lab = Lab()
    lab.collection("Lake", lab.draw(100))
    lab.mixture(lab.draw(20, 0.2))
    assert lab.removed() == {}
    assert "20 of the 20 fish of Catch do not fit" in text(lab.stock, "removed-fish")


def test_marks_are_stored_with_history():
    lab = Lab()
    calls = lab.draw(20)
    calls[0] = FAILED
    poor = lab.mixture(calls)[0]

    def mark(**options):
        call_command("mark-fish", stock=lab.stock.slug, stdout=(out := io.StringIO()), **options)
        poor.refresh_from_db()
        return out.getvalue()

    assert "Would mark 1 fish" in mark(dry_run=True) and not poor.removed
    assert "Marked 1 fish" in mark()
    assert (poor.removed, poor.note) == ("incomplete", "Scored at 0 of 100 loci.")
    assert "Marked 0 fish; 1 had" in mark()
    assert [each.history_change_reason for each in poor.history.all()] == ["Quality control"]
    assert screen(GeneticRecords(lab.stock), False).mixture_kept.tolist() == [True] * 20


def test_published_discrepancy_rates():
    """FDS 18-19, Table 21. Its total of 0.42% is a mean of years; pooled, it is 0.45%."""
    lab = Lab(loci=96)
    for year, n, rerun in ((2014, 190, 16), (2015, 190, 16), (2016, 190, 16), (2017, 126, 12)):
        calls = np.ones((n, 96, 2), np.uint8)
        again = calls[:rerun].copy()
        if year == 2016:
            again[0, :17, 1] = again[1, :9] = 2
            calls.reshape(-1, 2)[-1187:] = FAILED
        for fish, each in zip(lab.mixture(calls, str(year), year), again, strict=False):
            fish.reruns.create(genotype=genotypes.pack(each))
    table = rows(lab.stock, "genetic-quality")
    keys = "failure_rate", "homo_het_rate", "homo_homo_rate", "discrepancy_rate", "error_rate"
    assert [round(100 * table[2][key], 2) for key in keys] == [6.51, 1.11, 0.59, 1.69, 0.85]
    assert [table[4][key] for key in ("genotyped", "rerun", "compared")] == [696, 60, 5760]
    assert round(100 * table[4]["discrepancy_rate"], 2) == 0.45


def test_no_reruns_is_not_an_error_rate_of_zero():
    lab = Lab()
    lab.mixture(lab.draw(5))
    assert rows(lab.stock, "genetic-quality")[0]["error_rate"] is None


def test_collections_without_genotypes():
    lab = Lab()
    numbers = {"sampled": 96, "other_species": 0, "incomplete": 6, "duplicates": 2}
    lab.collection("Beach", **numbers, latitude=57.2, longitude=-154.2)
    lab.collection("Creek", sampled=95)
    assert [row["final"] for row in rows(lab.stock, "collections")] == [88, None]
    figure = build_figure("collections", Selection(lab.stock))
    assert figure.notes == ["Collections without coordinates: 1 of 2."]
    assert b"Latitude" in write_figure(figure)
    with pytest.raises(FishdbError, match="import baseline"):
        rows(lab.stock, "fst")


def test_a_baseline_of_counts_says_what_it_cannot_give():
    lab = Lab(loci=2)
    lab.collection("Lake", allele_counts={"0": [8, 2], "1": [10, 0]})
    lab.collection("River", allele_counts={"0": [2, 8], "1": [10, 0]})
    varied, fixed = rows(lab.stock, "markers")
    assert (varied["least"], varied["observed_heterozygosity"]) == (0.2, None)
    assert (varied["invariant"], fixed["invariant"]) == (False, True)
    for name in FROM_COUNTS:
        assert text(lab.stock, name)
    for name in FROM_FISH:
        with pytest.raises(FishdbError, match="only counts"):
            rows(lab.stock, name)


def test_planted_faults_of_a_baseline_are_found():
    lab = Lab(loci=30)
    for code, frequency in (("Lake", 0.7), ("Beach", 0.7), ("River", 0.3)):
        calls = lab.draw(80, frequency)
        calls[:, 1], calls[:, 2, 1] = calls[:, 0], calls[:, 2, 0]
        lab.collection(code, calls)
    linked = [row for row in rows(lab.stock, "linkage") if row["linked"]]
    assert [(row["marker_1"], row["marker_2"]) for row in linked] == [("L0", "L1")]
    combined = [row for row in rows(lab.stock, "hardy-weinberg") if row["collection"] == "all"]
    assert [row["marker"] for row in combined[:-1] if row["p"] < 0.001] == ["L2"]
    tests = rows(lab.stock, "pooling-tests", within="baseline")
    assert [row["p"] < 0.001 for row in tests] == [False, True, True]
    assert b"River" in write_figure(build_figure("tree", Selection(lab.stock)))


def test_linkage_is_named_though_most_populations_cannot_show_it():
    lab = Lab(loci=2)
    for n in range(7):
        calls = lab.draw(50, 0.5 if n < 3 else 1)
        lab.collection(f"Creek {n}", calls[:, [0, 0]])
    assert "where tested: L0 and L1." in text(lab.stock, "linkage")


def test_thousands_of_loci_with_fixed_differences():
    lab = Lab(loci=5000)
    lake, river = lab.draw(30, 0.6), lab.draw(30, 0.4)
    lake[:, :500], river[:, :500] = 1, 2
    lab.collection("Lake", lake[:25])
    lab.collection("River", river[:25])
    lab.mixture([*lake[25:], *river[25:]])
    assert lab.removed() == {}
    assert rows(lab.stock, "self-assignment")[-1]["correct"] == 50


def public_stock(name):
    load("baseline", public_file(f"genetics/{name}-baseline.csv"), species="sockeye")
    load("mixture", public_file(f"genetics/{name}-mixtures.csv"))
    return models.Stock.objects.get(slug=STOCK)


def test_california_matches_rubias():
    stock = public_stock("california-chinook")
    assert len(rows(stock, "duplicates")) == 441
    printed = text(stock, "self-assignment")
    assert "6,395 of 7,301" in printed and "Quality control would remove" in printed
    samples = rows(stock, "genetic-samples")
    assert sum(row["other_species"] + row["outside_baseline"] for row in samples) == 0


def test_kenai_with_its_haploid_markers():
    stock = public_stock("kenai-sockeye")
    haploid = [row for row in rows(stock, "markers") if row["kind"] == "Haploid"]
    assert [row["observed_heterozygosity"] for row in haploid] == [None, None]
    assigned = {row["group"]: row["n"] for row in rows(stock, "self-assignment")}
    assert assigned == {"KenaiOther": 1594, "RussianLate": 565, "RussianEarly": 284, "all": 2443}
    assert not {row["reason"] for row in rows(stock, "removed-fish")} - {"incomplete", "duplicate"}
