"""A model that takes no time, so that the machinery around fits can be tested alone."""

import time

import numpy as np
import pytest

from assessment.fits import registry
from assessment.fits.analysis import Analysis, Inputs, Output, Setting, number
from assessment.fits.summaries import convergence_problems, describe
from assessment.stats.draws import Posterior, Variable
from tests.builders import add_counts, make_stock


class Noise(Analysis):
    name = title = "noise"
    table = "fits"
    libraries = ("numpy",)
    settings = (
        Setting("spread", 1.0, "SD.", number(0, 10)),
        Setting("behave", "well", "How.", choices=("well", "badly", "slowly", "apart")),
    )

    def inputs(self, assessment, settings):
        return Inputs(
            {"fish": assessment.runs[2020].count.value}, {"years": np.array([2019, 2020])}
        )

    def run(self, inputs, settings, seed, progress):
        if settings["behave"] == "badly":
            raise ZeroDivisionError("by design")
        for _ in range(2000 * (settings["behave"] == "slowly")):
            progress("Waiting", 0.5)
            time.sleep(0.01)
        values = np.random.default_rng(seed).normal(
            inputs.data["fish"], settings["spread"], (4, 1000, 2)
        )
        values[0] += 5 * (settings["behave"] == "apart")
        variables = {"fish": Variable(values, {"year": inputs.arrays["years"].tolist()})}
        rows = describe(variables)
        return Output(Posterior(variables), {"parameters": rows}, convergence_problems(rows))


@pytest.fixture
def stock(db, monkeypatch):
    monkeypatch.setitem(registry.MODELS, "noise", f"{__name__}.Noise")
    stock = make_stock()
    add_counts(stock, [60, 40])
    return stock
