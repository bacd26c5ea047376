"""The demo's fits, from the database, against FMS 18-05 Tables 6-9 and FDS 18-19 Table 20."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from assessment.fits.running import run_fit
from assessment.fits.store import new_fit
from fishdb.demo import load_demo
from fishdb.importers.options import Options
from fishdb.importers.pipeline import run_import
from fishdb.importers.reading import Source
from fishdb.models import AnnualAge, Stock
from fishdb.site.demo_fits import store_demo_settings
from reports.tables import Selection, build_table
from reports.writers.json import records
from tests.public import public_file

pytestmark = pytest.mark.django_db


def fitted(slug, **settings):
    stock = Stock.objects.get(slug=slug)
    fit = run_fit(new_fit(stock, "spawner-recruit", settings))
    assert fit.converged, (fit.error, fit.problems)
    assert fit.summary["divergences"] <= 3
    selection = Selection(stock, fit=fit)
    rows = {row["parameter"]: row for row in records(build_table("parameters", selection))}
    assert max(row["r_hat"] for row in rows.values()) < 1.01
    assert min(row["ess"] for row in rows.values()) > 1000
    return selection, rows


@pytest.fixture
def demo():
    load_demo()
    store_demo_settings()


def test_chilkat(demo):
    # Appendix B2 prints 2, but the authors' data file has the 3 that Table 9 follows from.
    AnnualAge.objects.filter(year=2003, total_age=4, unit="sample").update(value=3)
    selection, rows = fitted("chilkat-sockeye")
    median = {name.lower(): row["median"] for name, row in rows.items()}
    relative = {"s_msy": 98_370, "s_eq": 240_618, "s_msr": 185_726, "beta": 5.38e-6, "alpha": 3.0}
    assert {name: median[name] for name in relative} == approx(relative, rel=0.03)
    absolute = {"ln_alpha": 1.10, "phi": 0.42, "sigma": 0.56, "u_msy": 0.54, "maturity[5]": 0.54}
    assert {name: median[name] for name in absolute} == approx(absolute, abs=0.02)
    indices = sorted(value for name, value in median.items() if name.startswith("index_"))
    assert indices == approx([0.73, 1.58], abs=0.02)
    assert rows["s_msy"]["lower"] == approx(66_765, rel=0.03)

    (chances,) = (
        row
        for row in records(build_table("goal-probabilities", selection))
        if (row["profile"], row["fraction"]) == ("optimal_yield", 0.9)
    )
    assert (chances["at_lower"], chances["at_upper"]) == approx((0.62, 0.34), abs=0.025)

    ours = {}
    for row in selection.fit.summary["yearly"]:
        year, *age = row["labels"]
        if row["variable"] != "brood_maturity":
            ours[year, f"age_{age[0]}" if age else row["variable"]] = row
    with (Path(__file__).parent / "chilkat" / "yearly_medians.csv").open() as stream:
        printed = [row for row in csv.DictReader(stream) if row["median"]]
    # Differences are in posterior SDs, since Monte Carlo error grows with them.
    gaps = []
    for row in printed:
        own = ours[int(row["year"]), row["quantity"].replace("recruitment", "recruits")]
        gaps.append(abs(own["median"] - float(row["median"])) / own["sd"])
    assert len(gaps) > 240
    assert np.mean(gaps) < 0.08
    assert max(gaps) < 0.3


def test_chilkat_with_fry(demo):
    _, rows = fitted("chilkat-sockeye", covariates="fry-released")
    assert rows["s_msy"]["median"] == approx(101_895, rel=0.03)
    assert rows["phi"]["median"] == approx(0.48, abs=0.02)
    effect = rows["covariate_effect[fry-released]"]
    # The report's gamma is subtracted, and its posterior SD is 1e-7.
    ours = (-effect["upper"], -effect["median"], -effect["lower"])
    assert ours == approx((-2.66e-7, -5.69e-8, 1.47e-7), abs=1.5e-8)


def test_buskin_sockeye(demo):
    assert fitted("buskin-sockeye")[1]["s_msy"]["median"] == approx(6_530, rel=0.05)


def test_speel_from_its_file():
    file = public_file("spawner-recruit/speel-sockeye-1983-2019-inputs.csv")
    options = Options(stock="speel-sockeye", create=True)
    assert run_import("run-table", [Source(file.name, file.read_bytes())], options).ok
    assert fitted("speel-sockeye")[1]["s_msy"]["median"] == approx(5_946, rel=0.1)
