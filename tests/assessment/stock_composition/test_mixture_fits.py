"""Mixed stock analysis from records to tables, on fish whose origin is beyond doubt."""

import json

import numpy as np
import pytest
from django.urls import reverse
from scipy import stats

from assessment.fits import store
from assessment.fits.arrays import draws, write_draws
from assessment.fits.running import run_fit
from assessment.stock_composition.summaries import verdict
from fishdb import genotypes
from fishdb.errors import FishdbError
from fishdb.models import (
    AnnualFigure,
    Baseline,
    Collection,
    GroupingScheme,
    GroupMember,
    Marker,
    Mixture,
    Population,
    Specimen,
)
from reports.figures import build_figure
from reports.tables import Selection, build_table
from reports.writers import write_table
from reports.writers.image import write_figure
from tests.builders import add_figure, add_fishery, make_stock

pytestmark = pytest.mark.django_db

LOCI, GROUPS = 60, ("Lake", "Creek", "Absent")
FREQUENCIES = np.random.default_rng(0).choice([0.1, 0.5, 0.9], (3, LOCI))


def add_specimens(stock, owner, groups, change=lambda calls: None):
    rng = np.random.default_rng(Specimen.objects.count())
    calls = 1 + (rng.random((len(groups), LOCI, 2)) < FREQUENCIES[groups][:, :, None])
    calls = np.sort(calls, axis=2)
    change(calls)
    field = {type(owner).__name__.lower(): owner}
    Specimen.objects.bulk_create(
        Specimen(stock=stock, name=f"{owner}-{i}", genotype=genotypes.pack(each), **field)
        for i, each in enumerate(calls)
    )


def add_mixture(stock, name, lake=30, creek=10, change=lambda calls: None, **fields):
    mixture = Mixture.objects.create(stock=stock, name=name, **{"year": 2020, **fields})
    add_specimens(stock, mixture, [0] * lake + [1] * creek, change)
    return mixture


@pytest.fixture
def stock():
    stock = make_stock()
    Marker.objects.bulk_create(
        Marker(stock=stock, name=f"L{i}", position=i, alleles=["A", "G"]) for i in range(LOCI)
    )
    baseline = Baseline.objects.create(stock=stock, name="Test")
    scheme = GroupingScheme.objects.create(baseline=baseline, name="Groups")
    for index, name in enumerate(GROUPS):
        population = Population.objects.create(baseline=baseline, name=name)
        GroupMember.objects.create(scheme=scheme, population=population, group=name)
        collection = Collection.objects.create(baseline=baseline, code=name, population=population)
        add_specimens(stock, collection, [index] * 60)
    return stock


def fit(stock, model="stock-composition", **settings):
    done = run_fit(store.new_fit(stock, model, {"burn_in": 100, "thin": 1, **settings}))
    assert done.status == "done", done.error
    return done


def table(stock, name="stock-composition", **choices):
    return json.loads(write_table(build_table(name, Selection(stock, **choices)), "json"))


def text(stock, name="stock-composition"):
    return " ".join(write_table(build_table(name, Selection(stock)), "text").decode().split())


def test_certain_fish_give_the_beta_posterior_and_one_cut_off_for_every_group(stock):
    add_mixture(stock, "June", harvest=1000, harvest_se=0)
    done = fit(stock)
    assert done.converged
    shares = draws(done)["proportion"].values[:, :, 0]
    for index, (row, fish) in enumerate(zip(table(stock), (30, 10, 0), strict=True)):
        exact = stats.beta(fish + 1 / 3, 40 - fish + 2 / 3)
        assert [row[key] for key in ("mean", "sd", "lower", "median", "upper")] == pytest.approx(
            [exact.mean(), exact.std(), *exact.ppf([0.05, 0.5, 0.95])], abs=0.005
        )
        assert row["p_zero"] == pytest.approx((shares[..., index] < 0.0005).mean())
        assert row["p_zero"] == pytest.approx(exact.cdf(0.0005), abs=0.015)
    likeliest = [row for row in table(stock, "fish-assignments") if row["most_likely"]]
    assert [row["group"] for row in likeliest] == ["Lake"] * 30 + ["Creek"] * 10
    assert likeliest[35]["fish"] == "June-35"
    assert b"proportion[June, Lake]" in write_draws(done, "csv")


def test_without_a_harvest_p_zero_is_not_available(stock):
    add_mixture(stock, "June")
    fit(stock)
    absent = table(stock)[2]
    assert absent["p_zero"] is None
    assert absent["p_zero_sample"] == pytest.approx(stats.beta.cdf(1 / 80, 1 / 3, 40.67), abs=0.02)
    assert {row["mean"] for row in table(stock, "harvest-by-stock")} == {None}


def test_a_blank_locus_is_named_and_changes_nothing(stock):
    add_mixture(stock, "June", change=lambda calls: calls[:, 7].fill(genotypes.FAILED))
    blank = fit(stock)
    assert "Left out of June as blank in every fish: L7." in text(stock)
    Marker.objects.filter(name="L7").update(used=False)
    assert fit(stock).summary == blank.summary


def test_a_stratum_with_no_usable_fish_has_no_estimate_and_bars_the_total(stock):
    def spoil(calls):
        for fish in range(3):
            calls[fish, 20 * fish : 20 * fish + 15] = genotypes.FAILED

    about = {"fishery": add_fishery(stock, "Nets"), "harvest": 100}
    add_mixture(stock, "Poor", 3, 0, spoil, stratum=1, **about)
    with pytest.raises(FishdbError, match="Poor, no usable fish remain"):
        fit(stock)
    add_mixture(stock, "Good", stratum=2, **about)
    fit(stock)
    assert [row["mean"] is None for row in table(stock)] == [True] * 3 + [False] * 3
    assert "no usable fish remain" in text(stock)
    total = table(stock, "harvest-by-stock")[-1]
    assert (total["level"], total["mean"]) == ("season", None)
    assert "no usable fish remain" in total["note"]
    fit(stock, qc="off")
    assert table(stock)[0]["n"] == 3


def test_harvest_is_summed_over_strata_with_its_own_error(stock):
    nets = add_fishery(stock, "Nets")
    add_mixture(stock, "Early", fishery=nets, stratum=1, harvest=1000, harvest_se=200)
    late = add_mixture(stock, "Late", 10, 30, fishery=nets, stratum=2, harvest=500)
    fit(stock)
    early_share, late_share = stats.beta(30 + 1 / 3, 10 + 2 / 3), stats.beta(10 + 1 / 3, 30 + 2 / 3)
    variance = (1000**2 + 200**2) * early_share.moment(2) - (1000 * early_share.mean()) ** 2
    lake = table(stock, "harvest-by-stock")[-3]
    assert lake["mean"] == pytest.approx(1000 * early_share.mean() + 500 * late_share.mean(), 0.01)
    assert lake["sd"] == pytest.approx(np.sqrt(variance + 500**2 * late_share.var()), 0.03)
    assert "Late has no SE" in lake["note"]
    fit(stock, mixtures="Early")
    assert "Late was not analysed" in table(stock, "harvest-by-stock")[-1]["note"]
    late.stratum = 3
    late.save()
    fit(stock)
    assert "Stratum 2 has no sample" in table(stock, "harvest-by-stock")[-1]["note"]


def test_a_whole_season_stands_for_the_fishery_s_harvest(stock):
    nets = add_fishery(stock, "Nets")
    add_figure(stock, "fishery_harvest", 2000, fishery=nets, se=10)
    add_mixture(stock, "Season", fishery=nets)
    done = fit(stock)
    assert table(stock, "harvest-by-stock")[0]["mean"] == pytest.approx(2000 * 30.33 / 41, 0.01)
    AnnualFigure.objects.update(value=2100)
    assert store.out_of_date(done)


def test_each_mixture_is_its_own_analysis(stock):
    add_mixture(stock, "Before", year=2019)
    add_mixture(stock, "After")
    fit(stock)
    together = [row["mean"] for row in table(stock, years=range(2020, 2021))]
    alone = fit(stock, year=2020)
    assert [row["mean"] for row in table(stock)] == pytest.approx(together, rel=1e-12)
    add_mixture(stock, "Later", year=2021)
    assert not store.out_of_date(alone)
    with pytest.raises(FishdbError, match='no mixture "July"'):
        fit(stock, mixtures="After, July")


def test_another_allele_coding_is_refused(stock):
    stock.markers.update(alleles=["A", "G", "1", "2"])
    add_mixture(stock, "June", change=lambda calls: np.add(calls, 2, out=calls))
    with pytest.raises(FishdbError, match="allele coding of June does not match"):
        fit(stock)


def test_proof_tests_pass_distinct_groups_and_fail_twins(stock):
    fit(stock, "proof-tests", size=20)
    assert [row["passed"] for row in table(stock, "proof-tests") if row["true"] == 1] == [True] * 3
    Specimen.objects.filter(collection__code="Absent").delete()
    add_specimens(stock, Collection.objects.get(code="Absent"), [0] * 60)
    fit(stock, "proof-tests", method="conditional")
    passed = {
        row["group"]: row["passed"] for row in table(stock, "proof-tests") if row["true"] == 1
    }
    assert passed["Creek"] and not (passed["Lake"] and passed["Absent"])


@pytest.mark.parametrize(
    "model, tables, figures",
    [
        (
            "stock-composition",
            ("stock-composition", "harvest-by-stock", "fish-assignments"),
            ("stock-composition", "composition-traces"),
        ),
        ("proof-tests", ("proof-tests",), ("proof-tests", "proof-test-traces")),
    ],
)
def test_everything_shown_is_marked(stock, admin_client, model, tables, figures):
    add_mixture(stock, "June", harvest=10)
    done = fit(stock, model, draws=20)
    assert not store.out_of_date(done)
    Specimen.objects.filter(name="Lake-0").update(removed="other")
    mark = "has not converged and is out of date"
    for name in (*tables, "fit-settings"):
        result = build_table(name, Selection(stock))
        for each in (result.tidy, *result.printed):
            assert mark in each.caption
            assert {len(row.cells) for row in each.rows} == {len(each.columns)}
    for name in figures:
        assert mark in write_figure(build_figure(name, Selection(stock))).decode()
    assert table(stock, "fits")[0]["out_of_date"]
    assert mark in admin_client.get(reverse("fit", args=[done.pk])).text


def test_only_groups_that_matter_decide_convergence():
    row = {"variable": "proportion", "labels": ["June", "Lake"], "r_hat": 1.3, "ess": 30}
    assert verdict([row | {"q025": 0, "q975": 0.004}], 10_000) == []
    assert "R-hat is 1.300" in verdict([row | {"q025": 0, "q975": 0.1}], 10_000)[0]
