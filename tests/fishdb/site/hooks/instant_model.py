"""A model that takes no time, and notes in the home of its worker each seed that it runs."""

import time

import numpy as np
from django.conf import settings as site

from assessment.fits.analysis import Analysis, Inputs, Output
from assessment.stats.draws import Posterior, Variable


class Instant(Analysis):
    name = title = "instant"
    table = "fits"
    settings = ()

    def inputs(self, assessment, settings):
        return Inputs({})

    def run(self, inputs, settings, seed, progress):
        with (site.HOME / "seeds").open("a") as seeds:
            print(seed, file=seeds)
        while (site.HOME / "hold").exists():
            time.sleep(0.02)
        return Output(Posterior({name: Variable(np.full((4, 5), seed)) for name in "ab"}), {})
