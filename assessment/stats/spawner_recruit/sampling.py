"""Fits the state-space model with nutpie's NUTS.

A short pilot chain finds the posterior and its shape, and is discarded. The real chains then move
in the variables that `geometry` makes from it. If they mix poorly, they become the pilot of longer
ones.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from assessment.stats.diagnostics import summarise
from assessment.stats.draws import Posterior, Progress, quietly
from assessment.stats.spawner_recruit.compiled import log_density
from assessment.stats.spawner_recruit.geometry import Target, reshape
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.layout import lay_out
from assessment.stats.spawner_recruit.nuts import Chains, sample
from assessment.stats.spawner_recruit.options import ModelOptions, check_data
from assessment.stats.spawner_recruit.quantities import YEARLY_AXES, variables

PILOT = Chains(number=1, tune=120, draws=80, target_accept=0.8)
PILOT_SCALE = 0.1
PILOT_SHARE = 0.15
ROUNDS = ((1000, 0.0), (2000, 0.88), (4000, 0.95))
"""Draws a chain, and the least `target_accept`, of each attempt when the draws are left open."""
ENOUGH_ESS = 1200
"""Above 1,000, so that the reference points derived from the parameters reach that too."""
ENOUGH_R_HAT = 1.008
STRAY_SHARE = 0.0005


def fit_state_space(
    data: RunData, options: ModelOptions, seed: int, progress: Progress = quietly, cores: int = 1
) -> Posterior:
    """The draws depend on the seed, and not on `cores`.

    One core is the default because chains side by side lose time waiting for Python's lock.
    """
    check_data(data)
    layout = lay_out(data, options)
    pilot_seed, *seeds = map(int, np.random.SeedSequence(seed).generate_state(1 + len(ROUNDS)))
    progress("Compiling", 0.0)
    axes = np.eye(len(layout.free))[:, layout.free]
    rough = Target(log_density(layout), layout.start, PILOT_SCALE * axes)

    def reporter(stage: str, start: float, end: float) -> Callable[[float], None]:
        return lambda done: progress(stage, start + (end - start) * done)

    # Threaded BLAS would compete with the chains, and round differently with the number of cores.
    with threadpool_limits(1, user_api="blas"):
        (pilot,), _ = sample(rough, PILOT, pilot_seed, 1, reporter("Tuning", 0, PILOT_SHARE))
        for attempt, chains in enumerate(_attempts(options)):
            report = reporter("Sampling longer" if attempt else "Sampling", PILOT_SHARE, 1)
            whitened = reshape(rough, pilot, layout, partial(report, 0))
            states, divergences = sample(whitened, chains, seeds[attempt], cores, report)
            report(1)
            coordinates = whitened.coordinates(states)
            posterior = Posterior(variables(coordinates, layout, data), divergences)
            if _has_mixed(posterior):
                break
            pilot = (np.concatenate(coordinates) - layout.start) @ axes / PILOT_SCALE
    return posterior


def _attempts(options: ModelOptions) -> list[Chains]:
    rounds = ROUNDS if options.draws is None else [(options.draws, 0.0)]
    return [
        Chains(options.chains, options.tune, draws, max(options.target_accept, least))
        for draws, least in rounds
    ]


def _has_mixed(posterior: Posterior) -> bool:
    parameters = [
        np.atleast_3d(each.values)
        for each in posterior.variables.values()
        if not YEARLY_AXES & set(each.coordinates)
    ]
    summary = summarise(np.concatenate(parameters, axis=2))
    poor = (summary.ess < ENOUGH_ESS) | (summary.r_hat > ENOUGH_R_HAT)
    strays = STRAY_SHARE * posterior.variables["beta"].values.size
    return posterior.divergences <= strays and not poor.any()
