"""The Chilkat demo stock against the appendices of FMS 18-05."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from assessment.assess import Assessment
from assessment.spawner_recruit.run_data import run_data
from assessment.spawner_recruit.settings import SETTINGS
from fishdb.demo import load_demo
from fishdb.models import Stock
from fishdb.site.paths import bundled
from reports.figures.history import escapement
from reports.tables import Selection, build_table
from reports.writers import write_table
from tests.published.oracle import Expected

pytestmark = pytest.mark.django_db
POOLED = {"2-4": 4, "5": 5, "6-8": 6}


@pytest.fixture
def stock(tmp_path):
    shutil.copytree(bundled("fixtures") / "demo" / "chilkat-lake", tmp_path / "lake")
    load_demo(tmp_path)
    return Stock.objects.get()


def read(name):
    with (Path(__file__).parent / "chilkat" / f"{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def table(stock, name, *keys):
    rows = json.loads(write_table(build_table(name, Selection(stock)), "json"))
    return {tuple(row[key] for key in keys): row for row in rows}


def mismatches(name, keys, compute):
    """How many cells were compared, and those that differ from the print or the recomputation."""
    compared, wrong = 0, []
    for row in read(name):
        about = {key: row.pop(key) for key in keys}
        for statistic, cell in row.items():
            if cell:
                expected = Expected(name, "FMS 18-05", about, statistic, *cell.split())
                value = compute(*about.values(), statistic)
                assert expected.matches_recomputed(value), (expected, value)
                compared += 1
                wrong += [] if expected.matches_printed(value) else [expected.label]
    return compared, wrong


def test_the_records_give_the_model_inputs_of_appendix_b2(stock):
    settings = {each.name: each.default for each in SETTINGS} | {"covariates": "fry"}
    data, rows = run_data(Assessment(stock), settings), read("model_inputs")

    assert (list(data.years), data.ages) == ([int(row["year"]) for row in rows], (4, 5, 6))
    assert [each.kind for each in data.escapements] == ["absolute", "index", "index"]
    series = [*(each.observations for each in data.escapements), data.harvest_below]
    for name, seen in zip(("didson", "mark_recapture", "weir", "harvest"), series, strict=True):
        for row, each in zip(rows, seen, strict=True):
            printed = (int(row[name]), float(row[f"{name}_cv"])) if row[name] else None
            assert (each and (each.value, round(each.cv, 12))) == printed
    assert data.age_counts == tuple(tuple(map(float, [*row.values()][-3:])) for row in rows)
    assert {each.value for each in data.harvest_above} == set(data.unreturned) == {0}
    fry = dict(zip(data.years, data.covariates[0].values, strict=True))
    assert (fry[1987], fry[1988], fry[1993], fry[2002], fry[2003]) == (0, 15094, 5368629, 49500, 0)


def test_harvest_by_age(stock):
    rows = table(stock, "harvest-by-age", "year", "age")

    def compute(year, age, statistic):
        row = rows[int(year), age]
        return 100 * row["harvest_rate"] if statistic == "harvest_rate_percent" else row[statistic]

    assert mismatches("early_run_by_age", ("year", "age"), compute) == (332, [])
    for printed in read("mixed_harvest_proportions"):
        year = printed.pop("year")
        for age, share in printed.items():
            found = compute(year, age, "mixed_harvest_proportion")
            assert found == pytest.approx(float(share), abs=0.001)


def test_surrogate_ages(stock):
    rows = table(stock, "surrogate-ages", "year", "total_age")

    def compute(year, age, statistic):
        if age == "all":
            return sum(rows[int(year), each][statistic] for each in range(2, 9))
        return rows[int(year), POOLED.get(age) or int(age)][statistic.removesuffix("_unrounded")]

    # The printed ages of that year are rounded, and add up to 2 more than its printed total.
    drifted = ["total_run_age_counts 2010 all total_run"]
    assert mismatches("total_run_age_counts", ("year", "total_age"), compute) == (147, drifted)


def test_earlier_surrogate_ages_are_weighted_by_the_weir_and_say_so(stock):
    rows = table(stock, "surrogate-ages", "year", "total_age")
    for printed in read("model_inputs"):
        if printed["weir"]:
            found = [rows[int(printed["year"]), age] for age in (4, 5, 6)]
            counts = [float(count) for count in [*printed.values()][-3:]]
            # Both the proportions and the counts are printed to 1 in 100.
            assert [row["count"] for row in found] == pytest.approx(counts, abs=1.5)
            assert "Weir stands in" in found[0]["note"]
    assert not {year for year, _ in rows} & {1996, 1997, 1998, 2008, 2009}


def test_goal_ratios(stock):
    rows = table(stock, "reference-goals", "system")
    mean = build_table("reference-goals", Selection(stock)).printed[0].rows[-1].cells
    rows["average",] = {"lower_multiple": mean[6], "upper_multiple": mean[7]}

    def compute(system, statistic):
        return 100 * rows[system,][f"{statistic[:5]}_multiple"]

    assert mismatches("goal_ratios", ("system",), compute) == (46, [])


def test_excluded_harvests_match_appendix_a6_and_stay_out_of_the_run(stock):
    means = build_table("excluded-harvests", Selection(stock)).printed[0].rows[-1].cells[1:]
    assert sorted(map(round, means)) == [805, 3538, 4329, 4749, 9038, 27619]
    run = Assessment(stock).runs[2013].total_run
    assert run.value == 116300 + 75588
    assert "leave out" in run.caveats[0]


def test_a_goal_in_other_units_is_not_held_against_the_sonar(stock):
    runs = Assessment(stock).runs
    assert (runs[2008].escapement.value, runs[2008].goal) == (74919, None)
    assert runs[2009].goal.lower == 70000
    assert "The goal of 2008 is in the units of an index" in escapement(Selection(stock)).notes[0]
    assert table(stock, "goals", "first_year")[2006,]["site"] == "Mark-recapture"


def test_stored_figures_are_tabled(stock):
    assert table(stock, "escapement-series", "year", "site")[2002, "Mark-recapture"]["cv"] == (
        pytest.approx(0.17)
    )
    ages = table(stock, "annual-ages", "year", "component", "total_age")
    assert ages[2000, "harvest", 6]["value"] == 0.85
    assert table(stock, "covariates", "name", "brood_year")["fry", 1994]["value"] == 2623764
