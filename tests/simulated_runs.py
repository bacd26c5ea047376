"""Simulated daily counts: a lognormal run with pulses of several days and overdispersion."""

import numpy as np
from scipy.signal import lfilter


def simulated_run(random, days=70):
    height, peak = 300 * random.lognormal(0, 0.4), 45 * random.lognormal(0, 0.06)
    expected = height * np.exp(-0.5 * (np.log((np.arange(days) + 15) / peak) / 0.22) ** 2)
    pulses = lfilter([1], [1, -0.75], random.normal(0, 0.3, days))
    return random.poisson(expected * np.exp(pulses) * random.gamma(8, 1 / 8, days)).astype(float)
