"""Simulated microsatellites, from files to estimates."""

import numpy as np
import pytest

from assessment.fits import store
from assessment.genetics.prepared import prepare
from assessment.genetics.records import GeneticRecords
from fishdb.importers.undo import undo_import
from fishdb.models import Stock
from tests.assessment.stock_composition.test_mixture_fits import fit, table
from tests.fishdb.importers.genotyped import many
from tests.fishdb.importers.helpers import load

pytestmark = pytest.mark.django_db


def add(kind, unit, calls, **options):
    rows = (",".join(map(str, np.ravel(each))) for each in calls)
    sample_type = "reference" if kind == "baseline" else kind
    return load(kind, many(sample_type, unit, *rows), **options).stored


@pytest.mark.parametrize("method", ["full", "conditional"])
def test_a_fit_counts_only_the_alleles_of_its_baseline_and_mixture(method):
    """One fish of 100/112, where a pond has 100/104 twice and a lake 104/108 twenty times."""
    add("baseline", "Pond", [(100, 104)] * 2)
    add("baseline", "Lake", [(104, 108)] * 20)
    add("mixture", "June", [(100, 112)])
    stock = Stock.objects.get()
    settings = {"method": method, "qc": "off", "baseline": "Baseline"}
    before = fit(stock, mixtures="June", **settings)
    add("mixture", "July", [(104, 116), (108, 120)])
    add("baseline", "Bay", [(104, size) for size in range(200, 260)], baseline="Other")
    wrong = [(104, size, 1, 2) for size in range(300, 360)]
    undo_import(add("baseline", "Slip", wrong, baseline="Baseline"))
    assert not store.out_of_date(before)

    after = fit(stock, **settings)
    prior = 1 / 4
    pond, lake = (2 + prior) * prior / (5 * 6), prior * prior / (41 * 42)
    june = [row for row in table(stock, "fish-assignments") if row["mixture"] == "June"]
    assert {row["group"]: row["probability"] for row in june} == pytest.approx(
        {"Pond": pond / (pond + lake), "Lake": lake / (pond + lake)}
    )
    assert after.inputs["loci"]["alleles"] == [["100", "104", "108", "112", "116", "120"]]
    assert "under 20 fish (Pond)" in " ".join(after.inputs["notes"])
    choices = {"baseline": "Baseline"}
    alleles = {row["allele"] for row in table(stock, "allele-frequencies", choices=choices)}
    assert alleles == {"100", "104", "108"}


def test_small_collections_cost_no_honest_fish_but_a_stray_still_goes():
    """Ten fish miss many of a locus's 40 alleles, so a fresh fish often brings a new one."""
    rng = np.random.default_rng(1)
    frequencies = rng.dirichlet(np.full(40, 0.3), 13)

    def draw(fish):
        return np.stack([100 + 2 * rng.choice(40, (fish, 2), p=each) for each in frequencies], 1)

    add("baseline", "Creek", draw(10))
    for size in (1, 2, 5, 10):
        add("mixture", f"Few {size}", draw(size))
    add("mixture", "Many", [*draw(300), np.tile([301, 303], (13, 1))])
    ready = prepare(GeneticRecords(Stock.objects.get()), qc=True)
    removed = {each.fish: each.reason for each in ready.screening.removals}
    assert removed == {"Many300": "outside_baseline"}
