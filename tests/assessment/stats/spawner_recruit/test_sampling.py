import threading
import time
from dataclasses import replace

import numpy as np
import pytest

from assessment.stats.diagnostics import summarise
from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit import sampling
from assessment.stats.spawner_recruit.options import ModelOptions
from assessment.stats.spawner_recruit.sampling import fit_state_space
from benchmarks.chilkat import chilkat
from benchmarks.simulated_stock import Truth, simulate

SHORT = ModelOptions(chains=2, tune=100, draws=100)
ONE_AGE, _ = simulate(Truth(maturity=(1.0,), youngest=2), 1, years=25)


def test_chilkat_converges_to_the_published_parameters():
    posterior = fit_state_space(chilkat(), ModelOptions(), 1)
    # FMS 18-05 Table 7.
    published = {
        "ln_alpha": pytest.approx(1.10, abs=0.02),
        "beta": pytest.approx(5.38e-6, rel=0.025),
        "phi": pytest.approx(0.42, abs=0.02),
        "sigma": pytest.approx(0.56, abs=0.01),
        "age_dispersion": pytest.approx(29.87, rel=0.025),
        "maturity": pytest.approx([0.04, 0.54, 0.41], abs=0.007),
        "index_coefficient": pytest.approx([1.58, 0.73], abs=0.01),
    }
    for name, median in published.items():
        summary = summarise(posterior.variables[name].values)
        assert summary.quantiles[0.5] == median
        assert summary.r_hat.max() < 1.01
        assert summary.ess.min() > 1000
    assert posterior.divergences <= 1
    for each in posterior.variables.values():
        assert each.values.shape[2:] == tuple(map(len, each.coordinates.values()))
    for name, first in (("recruits", 1970), ("residual", 1976)):
        assert posterior.variables[name].coordinates == {"brood_year": list(range(first, 2013))}


@pytest.mark.parametrize("text", ["normal(2.5, 0.001)", "uniform(2.499, 2.501)"])
def test_a_tight_prior_moves_the_posterior(text):
    options = replace(SHORT, priors={"ln_alpha": Prior.parse(text)})
    draws = fit_state_space(ONE_AGE, options, 1).variables["ln_alpha"].values
    assert draws == pytest.approx(2.5, abs=0.005)


def test_the_seed_alone_decides_the_draws():
    first, again, other = (
        fit_state_space(ONE_AGE, SHORT, seed, cores=cores).variables["beta"].values
        for seed, cores in ((1, 1), (1, 2), (2, 1))
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert not np.array_equal(*first)


def test_chains_that_mix_poorly_are_run_longer_unless_the_draws_are_given(monkeypatch):
    monkeypatch.setattr(sampling, "ROUNDS", ((20, 0.0), (1500, 0.85), (9000, 0.95)))
    monkeypatch.setattr(sampling, "ENOUGH_ESS", 300)
    left_open, given = (
        fit_state_space(ONE_AGE, replace(SHORT, draws=draws), 1).variables["beta"].values
        for draws in (None, 20)
    )
    assert (left_open.shape, given.shape) == ((2, 1500), (2, 20))
    assert summarise(left_open).ess > 300


def test_parameters_that_a_stock_lacks_are_left_out():
    found = fit_state_space(ONE_AGE, replace(SHORT, residuals="independent"), 1).variables
    assert not found.keys() & {"phi", "age_dispersion", "unreturned_factor", "covariate_effect"}


def test_progress_comes_from_the_calling_thread_and_can_stop_the_sampler():
    threads, shares = set(), []

    def progress(stage, share):
        threads.add(threading.current_thread())
        shares.append(share)
        if stage == "Sampling" and share > shares[-2] and len(shares) > 25:
            raise TimeoutError("Cancelled")

    with pytest.raises(TimeoutError, match="Cancelled"):
        fit_state_space(ONE_AGE, replace(SHORT, draws=100_000), 1, progress)
    assert threads == {threading.current_thread()}
    assert shares == sorted(shares)
    busy = time.process_time()
    time.sleep(0.5)
    assert time.process_time() - busy < 0.15
