import math
from statistics import NormalDist

import pytest

from assessment.fits import store
from fishdb.errors import FishdbError
from fishdb.models import AnnualFigure, EscapementGoal
from reports.tables import Selection, build_table, state_space
from reports.writers import FORMATS, write_table
from reports.writers.json import records
from tests import fits
from tests.fits import make_fit, make_run_stock

pytestmark = pytest.mark.django_db

NAMES = [*state_space.TABLES, "fit-settings"]
# The true curve gives 90% of MSY between these escapements: S (2 exp(0.5 - S / 1e5) - 1) = 45,000.
LOW, HIGH = 32_685, 69_175


@pytest.fixture
def stock():
    stock = make_run_stock()
    EscapementGoal.objects.create(stock=stock, kind="BEG", lower=40_000, upper=80_000)
    return stock


def rows(name, stock, fit=None, **choices):
    return records(build_table(name, Selection(stock, fit=fit, choices=choices)))


def only(found, **values):
    (row,) = (row for row in found if values.items() <= row.items())
    return row


def true_chance(spawners):
    """The curve is stretched by a lognormal factor whose log has an SD of 0.2."""
    stretch = NormalDist(0, 0.2)
    return stretch.cdf(math.log(spawners / LOW)) - stretch.cdf(math.log(spawners / HIGH))


def test_parameters_recover_the_truth(stock):
    make_fit(stock)
    found = rows("parameters", stock)
    s_msy = only(found, parameter="s_msy")
    assert s_msy["median"] == pytest.approx(fits.S_MSY)
    ends = [fits.S_MSY * math.exp(z * 0.2) for z in (-1.96, 1.96)]
    assert [s_msy["lower"], s_msy["upper"]] == pytest.approx(ends, rel=0.03)
    assert s_msy["cv"] == pytest.approx((ends[1] - ends[0]) / 3.92 / fits.S_MSY, rel=0.06)
    assert s_msy["ess"] > 1000 and s_msy["r_hat"] < 1.01
    assert only(found, parameter="beta")["median"] == pytest.approx(1e-5)
    assert only(found, parameter="maturity[5]")["median"] == pytest.approx(0.5)


def test_yearly_tables_put_each_number_in_its_year(stock):
    make_fit(stock)
    abundance = rows("abundance", stock)
    assert only(abundance, year=2001, quantity="escapement")["median"] == pytest.approx(54_000)
    assert [row["quantity"] for row in abundance if row["year"] == 1994] == ["recruits"]
    aged = only(rows("fitted-ages", stock), quantity="run_by_age", year=2001, total_age=6)
    assert aged["median"] == pytest.approx(27_000)
    given = only(rows("fit-inputs", stock), year=2001, name="below_weir")
    assert (given["value"], given["cv"]) == pytest.approx((36_000, 0.1))


def test_goals_against_the_closed_form(stock):
    make_fit(stock)
    found = rows("goal-probabilities", stock, goal="30,000-60000")
    for role, bounds in (("current", (40_000, 80_000)), ("candidate", (30_000, 60_000))):
        row = only(found, goal=role, profile="optimal_yield", fraction=0.9)
        assert (row["lower"], row["upper"]) == bounds
        expected = list(map(true_chance, bounds))
        assert [row["at_lower"], row["at_upper"]] == pytest.approx(expected, abs=0.025)
    (met,) = rows("goal-range", stock, probability="0.6", fraction="90%")
    assert [true_chance(met[end]) for end in ("lower", "upper")] == pytest.approx(
        [0.6] * 2, abs=0.025
    )
    (unmet,) = rows("goal-range", stock, probability="0.99", fraction="0.9")
    assert (unmet["lower"], unmet["upper"]) == (None, None)
    (ratios,) = rows("goal-ratios", stock)
    assert (ratios["lower_ratio"], ratios["upper_ratio"]) == pytest.approx((0.8, 1.6))
    at_best = only(rows("expected-yield", stock), escapement=50_000)
    assert at_best["median"] == pytest.approx(50_000, rel=1e-4)
    row = only(rows("profiles", stock), profile="optimal_yield", fraction=0.9, escapement=50_000)
    assert row["probability"] == pytest.approx(true_chance(50_000), abs=0.025)


def test_a_goal_without_an_upper_bound(stock):
    make_fit(stock)
    row = rows("goal-probabilities", stock, goal="45000")[-1]
    assert (row["lower"], row["upper"], row["at_upper"], row["mean"]) == (45_000, None, None, None)


@pytest.mark.parametrize("fault", ["", "has not converged", "is out of date"])
def test_every_table_carries_the_marks(stock, fault):
    make_fit(stock, converged="converged" not in fault)
    if "date" in fault:
        figure = AnnualFigure.objects.filter(stock=stock, year=2005).first()
        figure.value += 10
        figure.save()
    marks = ("converged" not in fault, "date" in fault)
    for name in NAMES:
        result = build_table(name, Selection(stock))
        assert {(row["converged"], row["out_of_date"]) for row in records(result)} == {marks}, name
        for table in result.printed:
            assert {len(row.cells) for row in table.rows} == {len(table.columns)}, name
            said = [
                w for w in ("has not converged", "is out of date") if w in " ".join(table.notes)
            ]
            assert said == [fault] * bool(fault), name
        assert fault or all(write_table(result, format) for format in FORMATS)
    (listed,) = rows("fits", None)
    assert (listed["converged"], listed["out_of_date"]) == marks


def test_fits_are_listed_and_compared(stock):
    rerun, current = make_fit(stock), make_fit(stock, seed=2)
    trial = make_fit(stock, {"solution": "hilborn"}, trial=True, converged=False)
    queued = store.new_fit(stock, "spawner-recruit")
    listed = rows("fits", stock)
    assert [row["fit"] for row in listed if row["current"]] == [current.pk]
    assert only(listed, fit=queued.pk)["converged"] is None
    compared = rows("fit-comparison", stock)
    assert {row["fit"] for row in compared} == {current.pk, trial.pk}
    row = only(compared, fit=trial.pk, parameter="s_msy")
    # 1.19315 (0.5 - 0.07 x 1.19315) / 1e-5
    assert (row["median"], row["converged"]) == (pytest.approx(49_692, abs=1), False)
    asked = rows("fit-comparison", stock, compare=str(rerun.pk))
    assert {row["fit"] for row in asked} == {current.pk, rerun.pk}
    with pytest.raises(FishdbError, match="it is queued"):
        rows("fit-comparison", stock, compare=str(queued.pk))


def test_the_choices_behind_the_numbers_are_printed(stock):
    chosen = {"solution": "hilborn", "recruitment": "median", "prior.ln_alpha": "normal(1, 0.01)"}
    make_fit(stock, {**chosen, "residuals": "independent"})
    text = write_table(build_table("parameters", Selection(stock)), "text").decode()
    assert "median recruitment, by Hilborn's approximation" in text
    settings = {row["name"]: row["value"] for row in rows("fit-settings", stock)}
    assert chosen.items() <= settings.items()
    assert "prior.phi" not in settings


def test_bad_choices_are_explained(stock):
    with pytest.raises(FishdbError, match="no spawner-recruit fit yet"):
        rows("parameters", stock)
    make_fit(stock)
    mistakes = {
        "goal": ["9000-5000", "0-10", "5000-0", "lots", "5,00-900", "-5", "1e3-1e4"],
        "fraction": ["90", "0", "1", "nan", "most"],
        "step": ["0", "1", "2.5"],
    }
    for key, texts in mistakes.items():
        for text in texts:
            with pytest.raises(FishdbError, match=f"will not do for {key}"):
                rows("profiles", stock, **{key: text})
    with pytest.raises(FishdbError, match="will not do for probability"):
        rows("goal-range", stock, probability="80")
    with pytest.raises(FishdbError, match='no choice "gaol"'):
        rows("goal-probabilities", stock, gaol="1-2")
