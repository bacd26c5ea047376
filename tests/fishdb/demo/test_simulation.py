"""The simulated stock's estimates, against the truth that the generator keeps."""

import math
import shutil
import statistics

import numpy as np
import pytest

from assessment.assess import Assessment
from assessment.stats.ages import Age
from fishdb import models
from fishdb.demo import load_demo
from fishdb.demo.simulation import simulate
from fishdb.demo.simulation.population import Fate
from fishdb.site.paths import bundled

FOLDER = bundled("fixtures") / "demo" / "example-river"
FLOOD, EARLY_REMOVAL, THIN_STRATUM = 2023, 2024, 2025


@pytest.fixture(scope="module")
def truth():
    return simulate(FOLDER / "simulation.toml").truth


@pytest.fixture
def assessment(db, tmp_path):
    shutil.copytree(FOLDER, tmp_path / "river")
    (stock,) = load_demo(tmp_path)
    return Assessment(stock)


def test_the_seed_decides_the_records(tmp_path):
    path = FOLDER / "simulation.toml"
    other = tmp_path / "other.toml"
    other.write_text(path.read_text(encoding="utf-8").replace("seed = 1", "seed = 2"))

    assert simulate(path).rows == simulate(path).rows
    assert simulate(other).rows["daily_counts"] != simulate(path).rows["daily_counts"]


def test_runs_are_near_the_truth(assessment, truth):
    assert assessment.run_years == list(truth)
    for year, true in truth.items():
        run = assessment.runs[year]
        harvests = {each.fishery.key: each.final for each in run.fisheries}
        assert harvests["commercial"].value == len(true.fish(Fate.COMMERCIAL))
        subsistence = len(true.fish(Fate.SUBSISTENCE))
        assert harvests["subsistence"].value == pytest.approx(subsistence, rel=0.08)
        if year in (FLOOD, EARLY_REMOVAL):
            assert run.count.se > 0
            assert run.count.value == pytest.approx(len(true.at_weir), rel=0.08)
        else:
            assert (run.count.value, run.count.se) == (len(true.at_weir), 0)
        assert run.escapement.value == pytest.approx(true.escapement, rel=0.08)
        assert run.total_run.value == pytest.approx(true.total, rel=0.1)
        rate = 1 - true.escapement / true.total
        assert run.exploitation().value == pytest.approx(rate, abs=0.06)


def test_age_compositions_err_by_about_their_standard_errors(assessment, truth):
    errors = []
    for year, true in truth.items():
        cells = assessment.compositions.weir(year).composition.cells
        for age in np.unique(true.age):
            share = cells[None, Age.parse(age)].proportion
            errors.append((share.value - np.mean(true.age[true.at_weir] == age)) / share.se)

    assert len(errors) == 4 * 14
    assert 0.6 < math.sqrt(statistics.fmean(error**2 for error in errors)) < 1.5


def test_brood_returns_are_near_the_truth(assessment, truth):
    complete = [each for each in assessment.broods.table.broods if each.total and not each.imputed]

    assert len(complete) == 8
    for brood in complete:
        returns = sum(
            np.sum(truth[brood.year + Age.parse(age).total].age == age)
            for age in ("1.2", "1.3", "2.2", "2.3")
        )
        assert brood.total == pytest.approx(returns, rel=0.15)


def test_it_has_the_awkward_records_that_the_published_data_lack(assessment):
    ages = assessment.compositions.weir(THIN_STRATUM).composition.age
    assert (ages.method, len(ages.merged)) == ("stratified", 1)
    assert models.DailyCount.objects.filter(year=FLOOD, counted=None, estimated__gt=0).count() == 4
    assert models.UndatedCount.objects.get().year == EARLY_REMOVAL
    assert models.Fish.objects.filter(ocean_age=None).exclude(age_error="").exists()
    assert models.Fish.objects.filter(sex="unknown", ocean_age__isnull=False).exists()
    assert models.Permit.objects.filter(returned=False).exists()
    assert models.FishTicket.objects.filter(statistical_area="999-90").exists()
    assert assessment.runs[THIN_STRATUM].harvest_above.value > 0
