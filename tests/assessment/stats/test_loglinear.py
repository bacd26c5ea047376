import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.composition import Stratum
from assessment.stats.loglinear import fit_model, select_model
from assessment.stats.samples import SEXES, Tally
from assessment.stats.significance import TooFewFish

AGE, SEX, TIME = np.indices((3, 2, 4))
EFFECTS = {"age:sex": AGE == SEX, "age:time": AGE == TIME, "sex:time": SEX == TIME}
MODELS = [(), ("age:sex",), ("sex:time",), ("age:time", "sex:time"), tuple(EFFECTS)]


def strata(table):
    return [
        Stratum(
            str(time),
            None,
            [
                Tally(SEXES[sex], Age(1, age), int(n))
                for (age, sex), n in np.ndenumerate(table[:, :, time])
            ],
        )
        for time in range(table.shape[2])
    ]


@pytest.mark.parametrize("terms", MODELS)
def test_fit_agrees_with_poisson_regression(terms):
    table = np.random.default_rng(3).poisson(15, AGE.shape).astype(float)
    factors = {"age": AGE.ravel(), "sex": SEX.ravel(), "time": TIME.ravel()}
    frame = pd.DataFrame(factors).astype(str).assign(n=table.ravel())
    formula = " + ".join(["n ~ age + sex + time", *terms])
    expected = sm.GLM.from_formula(formula, frame, family=sm.families.Poisson()).fit()
    assert fit_model(table, terms) == approx((expected.deviance, expected.df_resid))


@pytest.mark.parametrize("terms", MODELS)
def test_the_true_model_is_chosen(terms):
    table = np.full(AGE.shape, 20)
    for term in terms:
        table = table * (1 + 2 * EFFECTS[term])
    model = select_model(strata(table))
    assert model.terms == terms
    assert ("age composition changed over" in model.meaning) == ("age:time" in terms)


def test_a_three_way_interaction_needs_the_saturated_model():
    assert select_model(strata(20 + 60 * ((AGE + SEX + TIME) % 2))).name == "saturated"


def test_an_empty_margin_carries_no_degrees_of_freedom():
    table = np.where((AGE == 0) & (TIME == 0), 0.0, 20.0)
    # 22 cells, less 11 age-by-time totals and one parameter for sex.
    assert fit_model(table, ["age:time"]) == approx((0, 10))


def test_sparse_parts_are_left_out_and_sparse_tables_give_no_number():
    table = np.where((AGE == 2) | (TIME == 3), 0, 20)
    table[2, 0, 0] = table[0, 0, 3] = 1
    model = select_model(strata(table))
    assert (model.ages, model.strata) == ((Age(1, 0), Age(1, 1)), ("0", "1", "2"))
    assert isinstance(select_model(strata(np.ones(AGE.shape))), TooFewFish)
