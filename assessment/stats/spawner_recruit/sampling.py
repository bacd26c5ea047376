"""Fits the state-space model with nutpie's NUTS.

A short pilot chain finds the posterior and its mean curvature. The real chains then move in
coordinates whitened by that curvature, which removes the correlations (of an index's years with
its coefficient, of ln(alpha) with beta, of neighbouring years without data) that nutpie's own
diagonal adaptation cannot. The map is linear and fixed, so it changes only the speed.
"""

import numpy as np
from threadpoolctl import threadpool_limits

from assessment.stats.draws import Posterior, Progress, quietly
from assessment.stats.spawner_recruit.compiled import log_density
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.layout import lay_out
from assessment.stats.spawner_recruit.nuts import Target, sample
from assessment.stats.spawner_recruit.options import ModelOptions, check_data
from assessment.stats.spawner_recruit.parameters import Floats
from assessment.stats.spawner_recruit.quantities import variables

PILOT = ModelOptions(chains=1, tune=120, draws=80, target_accept=0.8)
PILOT_SCALE = 0.1
PILOT_SHARE = 0.15
CURVATURE_POINTS = 16


def fit_state_space(
    data: RunData, options: ModelOptions, seed: int, progress: Progress = quietly, cores: int = 1
) -> Posterior:
    """The draws depend on the seed, and not on `cores`."""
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
        curvatures = []
        for state in pilot[:: len(pilot) // CURVATURE_POINTS]:
            tuning(1)
            curvatures.append(_curvature(rough, state))
        whitening = rough.whitening @ _inverse_root(np.mean(curvatures, axis=0), pilot)
        whitened = Target(rough.density, rough.coordinates(pilot.mean(axis=0)), whitening)
        states, divergences = sample(whitened, options, main_seed, cores, sampling)
        sampling(1)
        return Posterior(variables(whitened.coordinates(states), layout, data), divergences)


def _curvature(target: Target, state: Floats) -> Floats:
    """Minus the Hessian of the log density, by differences of its gradient."""
    step = 1e-5
    moved = np.array([target(each)[1] for each in state + step * np.eye(len(state))])
    slopes = (target(state)[1] - moved) / step
    return (slopes + slopes.T) / 2


def _inverse_root(curvature: Floats, pilot: Floats) -> Floats:
    scale = np.abs(np.diag(curvature)) ** -0.5
    sizes, axes = np.linalg.eigh(curvature * np.outer(scale, scale))
    # A mean over few points can be flat or convex along an axis, where the pilot's spread is safer.
    spread = ((pilot / scale) @ axes).var(axis=0)
    sizes = np.maximum(sizes, 0.5 / np.maximum(spread, 1))
    # The symmetric root leaves each state close to one coordinate, for nutpie to rescale.
    return scale[:, None] * (axes * sizes**-0.5) @ axes.T
