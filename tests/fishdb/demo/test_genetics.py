"""The simulated genotypes, against the faults that the generator planted."""

import shutil
from collections import Counter

import numpy as np
import pytest

from assessment.genetics.records import GeneticRecords
from assessment.genetics.screening import screen
from fishdb.demo import load_demo
from fishdb.demo.simulation.genetics import read_parameters, simulate_genetics
from fishdb.errors import FishdbError
from fishdb.models import Rerun, Specimen
from fishdb.site.paths import bundled

DEMO = bundled("fixtures") / "demo"


def test_the_chinook_follow_the_published_design():
    parameters = read_parameters(DEMO / "sample-river" / "genetics.toml")
    made, again = simulate_genetics(parameters), simulate_genetics(parameters)

    assert np.array_equal(made.mixtures[-1].calls, again.mixtures[-1].calls)
    assert sum(len(each.calls) for each in made.mixtures) == pytest.approx(8892, rel=0.03)
    # The rows of FDS 13-64's Appendices B1, B2 and B3.
    strata = Counter(each.row["fishery"] for each in made.mixtures)
    assert strata == {None: 121, "Lower sport": 67, "Middle sport": 26}


def test_screening_finds_the_planted_faults(db, tmp_path):
    shutil.copytree(DEMO / "example-river", tmp_path / "river")
    (stock,) = load_demo(tmp_path)
    made = simulate_genetics(read_parameters(tmp_path / "river" / "genetics.toml"))

    planted = Counter(
        fault for each in (*made.collections, *made.mixtures) for fault in each.faults.values()
    )
    planted["duplicate"] //= 2
    assert Counter(each.reason for each in screen(GeneticRecords(stock), True).removals) == planted
    assert Rerun.objects.count() == 4 * 16
    tied = Specimen.objects.exclude(sampled_fish=None)
    assert tied.count() == 4 * 120
    assert Specimen.history.filter(history_import__kind="demo").count() == Specimen.objects.count()
    for fish in tied[::50]:
        fish.full_clean()
        assert fish.sampled_fish.year == fish.mixture.year


def test_a_real_stock_gets_no_simulated_genotypes(db, tmp_path):
    listing = shutil.copytree(DEMO / "sample-river", tmp_path / "river") / "stocks.csv"
    listing.write_text(listing.read_text().replace(",true,", ",false,"))
    for name in ("fisheries.csv", "stock_fisheries.csv"):
        (tmp_path / "river" / name).unlink()

    with pytest.raises(FishdbError, match="must be marked simulated"):
        load_demo(tmp_path)
