"""The seasonal model from records to tables and figures, on two years of the simulated Chinook."""

import datetime
import shutil

import numpy as np
import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from assessment.fits import store
from assessment.fits.running import run_fit
from assessment.genetics.seasonal.design import date_in, day_of
from fishdb.demo import load_demo
from fishdb.demo.simulation.genetics import read_parameters, simulate_genetics
from fishdb.errors import FishdbError
from fishdb.models import NettingCpue
from fishdb.site.paths import bundled
from reports.figures import build_figure
from reports.selection import Selection
from reports.tables import build_table
from reports.writers import write_table
from reports.writers.image import write_figure
from tests.builders import make_stock

pytestmark = pytest.mark.django_db
FOLDER = bundled("fixtures") / "demo" / "sample-river"
MODEL = "seasonal-composition"
BRIEF = {"first_year": 2021, "last_year": 2022, "chains": 2, "draws": 60, "tune": 60}
TWO_RUNS = {"curve": "two-run", "late_groups": "mainstem"}


@pytest.fixture
def stock(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "river")
    return load_demo(tmp_path)[0]


@pytest.fixture(scope="module")
def truth():
    made = simulate_genetics(read_parameters(FOLDER / "genetics.toml"))
    return {
        each.row["name"]: dict(zip(made.groups, each.proportions, strict=True))
        for each in made.mixtures
    }


def fitted(stock, trial=False, **settings):
    fit = run_fit(store.new_fit(stock, MODEL, BRIEF | settings, trial=trial))
    assert fit.status == "done", fit.error
    return fit


def rows(name, stock):
    table = build_table(name, Selection(stock)).tidy
    keys = [column.key for column in table.columns]
    return [dict(zip(keys, row.cells, strict=True)) for row in table.rows]


def test_a_fit_finds_the_truth_and_reports_only_sampled_strata(stock, truth, client):
    spoiled = stock.mixtures.get(name="Netting 2022 stratum 5")
    spoiled.specimens.update(removed="other")
    stock.mixtures.create(name="Trophies", year=2022)
    fit = fitted(stock)

    found = rows("seasonal-composition", stock)
    sampled = {name for name in truth if " 2021 " in name or " 2022 " in name} - {spoiled.name}
    assert {row["mixture"] for row in found} == sampled
    assert "Lower sport 2022 stratum 3" not in sampled
    errors = [row["mean"] - truth[row["mixture"]][row["group"]] for row in found]
    assert np.sqrt(np.mean(np.square(errors))) < 0.05
    text = " ".join(write_table(build_table(MODEL, Selection(stock)), "text").decode().split())
    assert "no usable fish remain" in text and "having no stratum: Trophies" in text
    sizes = {row["mixture"]: row["n"] for row in rows("seasonal-samples", stock)}
    assert sizes[spoiled.name] == 0

    # The true global curve gives Mainstem 50% between the middles of strata 5 and 6.
    (crossing,) = [
        row
        for row in rows("crossing-dates", stock)
        if (row["year"], row["group"]) == (None, "Mainstem")
    ]
    assert crossing["direction"] == "rises" and "06-17" < crossing["median"] < "06-30"
    assert len(rows("seasonal-curve", stock)) == 11 * 3

    assert not store.out_of_date(fit)
    spoiled.end_date -= datetime.timedelta(1)
    spoiled.save()
    selection = Selection(stock)
    for name in ("seasonal-curve", "seasonal-panels"):
        image = write_figure(build_figure(name, selection)).decode()
        assert f"Simulated data. Fit {fit.pk} has not converged and is out of date." in image
    client.force_login(User.objects.create_superuser("staff"))
    page = client.get(reverse("fit", args=[fit.pk])).content.decode()
    assert "Dates on which a reporting group passes 50%" in page and "is out of date" in page


def test_two_runs(stock, truth):
    fit = fitted(stock, trial=True, **TWO_RUNS)

    late = [row for row in rows("two-run-composition", stock) if row["group"] == "Late run"]
    assert len(late) == 22 and {row["fishery"] for row in late} == {"Inriver run"}
    errors = [row["mean"] - truth[row["mixture"]]["Mainstem"] for row in late]
    assert np.sqrt(np.mean(np.square(errors))) < 0.06
    first = rows("two-run-cpue", stock)[0]
    days = NettingCpue.objects.filter(date__range=("2021-05-16", "2021-05-26"))
    assert first["observed"] == pytest.approx(np.mean([day.cpue for day in days]))
    assert b"Observed" in write_figure(build_figure("two-run-cpue", Selection(stock)))
    days.update(cpue=1)
    assert store.out_of_date(fit)


def test_refusals_name_the_cause(stock):
    def refused(message, whose=stock, **settings):
        with pytest.raises(FishdbError, match=message):
            store.new_fit(whose, MODEL, BRIEF | settings)

    refused("no mixtures by stratum", make_stock())
    refused("no mixtures between", first_year=1990, last_year=1991)
    refused('no fishery with mixtures by stratum "Troll"', fisheries="Troll")
    refused("Set late_groups", curve="two-run")
    NettingCpue.objects.all().delete()
    refused("needs netting CPUE", **TWO_RUNS)
    one = stock.mixtures.filter(name="Middle sport 2022 stratum 5")
    one.update(stratum=1)
    refused("stratum 5 is outside the usual dates of stratum 1, 16 May to 26 May")
    one.update(stratum=6)
    refused("are of the same stratum")
    one.update(start_date=None)
    refused("Middle sport 2022 stratum 5 has no start date")


def test_a_summer_day_has_one_number_in_leap_and_common_years():
    day = day_of(datetime.date(2024, 6, 24))
    assert date_in(2023, day) == datetime.date(2023, 6, 24)
