import subprocess
import sys
from dataclasses import replace

import pytest

from assessment.stats.draws import TooLittleData
from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit.inputs import Covariate, Observation
from assessment.stats.spawner_recruit.options import (
    DEFAULT_PRIORS,
    ModelOptions,
    check_data,
    check_prior,
    priors_used,
)
from benchmarks.simulated_stock import Truth, simulate

DATA, _ = simulate(Truth(), 1, years=20, missing=0)
WEIR, SURVEY = DATA.escapements


def last(entries, entry):
    return (*entries[:-1], entry)


def weir_ending(entry):
    return (replace(WEIR, observations=last(WEIR.observations, entry)), SURVEY)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"escapements": (SURVEY,)}, "no absolute"),
        ({"escapements": ()}, "Years with an escapement: 0"),
        ({"escapements": weir_ending(Observation(0, 0.1))}, "weir is 0 in 1999"),
        ({"escapements": weir_ending(Observation(50, 0))}, "CV above 0 in 1999"),
        ({"escapements": weir_ending(Observation(float("nan"), 0.1))}, "not a number in 1999"),
        ({"escapements": (WEIR, replace(SURVEY, observations=(None,) * 20))}, "shares no year"),
        ({"harvest_below": (None,) * 20}, "known harvest below the weir: 0"),
        ({"harvest_above": (None,) * 20}, "known harvest above the weir: 0"),
        ({"harvest_above": last(DATA.harvest_above, Observation(1e9, 0.1))}, "leaves none.*1999"),
        ({"age_counts": ((0, 0, 0),) * 20}, "Years with ages: 0"),
        ({"age_counts": ((5, 5, 0),) * 20}, "total age 6"),
        ({"ages": (4, 5, 7)}, "consecutive"),
        ({"ages": (14, 15, 16)}, "Complete broods.*: 4"),
        ({"unreturned": (0,)}, "entry for each year"),
        ({"covariates": (Covariate("fry", last((0,) * 20, 5)),)}, "fry is the same"),
    ],
)
def test_refusals_say_what_is_lacking(changes, message):
    check_data(DATA)
    with pytest.raises(TooLittleData, match=message):
        check_data(replace(DATA, **changes))


@pytest.mark.parametrize("name", DEFAULT_PRIORS)
def test_default_priors_are_valid_and_print_as_written(name):
    text, _ = DEFAULT_PRIORS[name]
    check_prior(name, Prior.parse(text))
    assert str(Prior.parse(text)) == text


def test_printing_a_prior_loses_no_digits():
    prior = Prior("normal", (1 / 3, 5.38e-9), upper=1e22)
    assert Prior.parse(str(prior)) == prior


@pytest.mark.parametrize(
    "text",
    [
        *("", "normal(1)", "normal(1, 2, 3)", "normal(a, 1)", "cauchy(0, 1)", "normal(0, 0)"),
        *("normal(nan, 1)", "uniform(3, 0)", "uniform(0, inf)", "beta(0, 1)", "gamma(1, -1)"),
        *("normal(0, 1) in [2, 1]", "beta(1, 1) in [2, 3]", "normal(0, 1) in [nan, 1]"),
    ],
)
def test_bad_priors_are_refused(text):
    with pytest.raises(ValueError):
        Prior.parse(text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("beta", "normal(0, 1)"),
        ("phi", "uniform(-2, 1)"),
        ("weir_share", "gamma(30, 31)"),
        ("harvest_rate", "uniform(0, 0.5)"),
        ("alpha", "uniform(0, 3)"),
    ],
)
def test_a_prior_outside_its_domain_is_refused(name, text):
    with pytest.raises(ValueError, match=name):
        ModelOptions(priors={name: Prior.parse(text)})


def test_only_the_priors_that_matter_are_listed():
    tight = Prior.parse("normal(1, 0.01)")
    used = priors_used(DATA, ModelOptions("independent", {"ln_alpha": tight}))
    assert used["ln_alpha"] == tight
    assert DEFAULT_PRIORS.keys() - used == {"phi", "weir_share", "unreturned_factor", "covariate"}


def test_importing_does_not_load_the_samplers():
    code = (
        "import sys, assessment.stats.spawner_recruit.sampling, assessment.stats.diagnostics;"
        "assert not {'pymc', 'nutpie', 'numba', 'arviz'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
