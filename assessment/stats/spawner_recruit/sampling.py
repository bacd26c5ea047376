"""Fits the state-space model with nutpie's NUTS.

A short pilot chain finds the posterior and its shape, and is discarded. The real chains then move
in the variables that `geometry` makes from it.
"""

import numpy as np
from threadpoolctl import threadpool_limits

from assessment.stats.draws import Posterior, Progress, quietly
from assessment.stats.spawner_recruit.compiled import log_density
from assessment.stats.spawner_recruit.geometry import Target, reshape
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.layout import lay_out
from assessment.stats.spawner_recruit.nuts import sample
from assessment.stats.spawner_recruit.options import ModelOptions, check_data
from assessment.stats.spawner_recruit.quantities import variables

PILOT = ModelOptions(chains=1, tune=120, draws=80, target_accept=0.8)
PILOT_SCALE = 0.1
PILOT_SHARE = 0.15


def fit_state_space(
    data: RunData, options: ModelOptions, seed: int, progress: Progress = quietly, cores: int = 1
) -> Posterior:
    """The draws depend on the seed, and not on `cores`.

    One core is the default because chains side by side lose time waiting for Python's lock.
    """
    check_data(data)
    layout = lay_out(data, options)
    pilot_seed, main_seed = map(int, np.random.SeedSequence(seed).generate_state(2))
    progress("Compiling", 0.0)
    axes = np.eye(len(layout.free))[:, layout.free]
    rough = Target(log_density(layout), layout.start, PILOT_SCALE * axes)

    def tuning(done: float) -> None:
        progress("Tuning", PILOT_SHARE * done)

    def sampling(done: float) -> None:
        progress("Sampling", PILOT_SHARE + (1 - PILOT_SHARE) * done)

    # Threaded BLAS would compete with the chains, and round differently with the number of cores.
    with threadpool_limits(1, user_api="blas"):
        (pilot,), _ = sample(rough, PILOT, pilot_seed, 1, tuning)
        whitened = reshape(rough, pilot, layout, lambda: tuning(1))
        states, divergences = sample(whitened, options, main_seed, cores, sampling)
        sampling(1)
        return Posterior(variables(whitened.coordinates(states), layout, data), divergences)
