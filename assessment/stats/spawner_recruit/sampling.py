"""Fits the state-space model with nutpie's NUTS.

A short pilot chain finds the posterior and its mean curvature. The real chains then move in
coordinates whitened by that curvature, which removes the correlations (of an index's years with
its coefficient, of ln(alpha) with beta, of neighbouring years without data) that nutpie's own
diagonal adaptation cannot. The map is linear and fixed, so it changes only the speed.
"""

from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from assessment.stats.draws import Posterior, Progress, quietly
from assessment.stats.spawner_recruit.compiled import Target, target
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.layout import Layout, lay_out
from assessment.stats.spawner_recruit.options import ModelOptions, check_data
from assessment.stats.spawner_recruit.parameters import Floats
from assessment.stats.spawner_recruit.quantities import variables

PILOT = ModelOptions(chains=1, tune=150, draws=100, target_accept=0.8)
PILOT_SCALE = 0.1
CURVATURE_POINTS = 20
POLL_SECONDS = 0.25


def fit_state_space(
    data: RunData,
    options: ModelOptions,
    seed: int,
    progress: Progress = quietly,
    cores: int | None = None,
) -> Posterior:
    """The draws depend on the seed, and not on `cores` (by default, all of them)."""
    check_data(data)
    layout = lay_out(data, options)
    pilot_seed, main_seed = map(int, np.random.SeedSequence(seed).generate_state(2))
    progress("Compiling", 0.0)
    rough = target(layout, layout.start, PILOT_SCALE * np.eye(layout.free.sum()))
    # Threaded BLAS would compete with the chains, and round differently with the number of cores.
    with threadpool_limits(1, user_api="blas"):
        pilot, _ = _sample(
            rough, PILOT, pilot_seed, 1, lambda _, done: progress("Tuning", done / 20)
        )
        whitened = _whiten(layout, rough, pilot[0], progress)
        states, divergences = _sample(
            whitened, options, main_seed, cores, lambda at, done: progress(at, 0.05 + 0.95 * done)
        )
        progress("Sampling", 1.0)
        return Posterior(variables(whitened.coordinates(states), layout, data), divergences)


def _whiten(layout: Layout, rough: Target, pilot: Floats, progress: Progress) -> Target:
    used = int(layout.free.sum())
    step = 1e-5
    steps = step * np.eye(used + 1, pilot.shape[1], k=-1)
    curvature = np.zeros((used, used))
    for state in pilot[:: len(pilot) // CURVATURE_POINTS]:
        progress("Tuning", 0.05)
        gradients = rough.evaluate(state + steps)[1][:, :used]
        curvature += (gradients[0] - gradients[1:]) / step / CURVATURE_POINTS
    scale = np.abs(np.diag(curvature)) ** -0.5
    sizes, axes = np.linalg.eigh((curvature + curvature.T) / 2 * np.outer(scale, scale))
    # A mean over few points can be flat or convex along an axis, where the pilot's spread is safer.
    spread = ((pilot[:, :used] / scale) @ axes).var(axis=0)
    sizes = np.maximum(sizes, 0.5 / np.maximum(spread, 1))
    # The symmetric root leaves each state close to one coordinate, for nutpie to rescale.
    root = scale[:, None] * (axes * sizes**-0.5) @ axes.T
    return target(layout, rough.coordinates(pilot.mean(axis=0)), PILOT_SCALE * root)


def _sample(
    goal: Target, options: ModelOptions, seed: int, cores: int | None, progress: Progress
) -> tuple[Floats, int]:
    """States by chain and draw, and the number of divergences after tuning."""
    import nutpie

    sampler: Any = nutpie.sample(
        goal.model,
        chains=options.chains,
        tune=options.tune,
        draws=options.draws,
        target_accept=options.target_accept,
        seed=seed,
        cores=cores,
        progress_bar=False,
        blocking=False,
        return_raw_trace=True,
    )
    length = options.tune + options.draws
    try:
        progress("Sampling", 0.0)
        while True:
            try:
                trace = sampler.wait(timeout=POLL_SECONDS)
                break
            except TimeoutError:
                done = sum(chain.num_rows for chain in sampler.inspect().get_arrow_trace()[0])
            progress("Sampling", done / (options.chains * length))
    finally:
        # nutpie stops a sampler that is still running when it is deleted. A traceback would
        # otherwise keep it alive.
        del sampler
    return _read(trace, options)


def _read(trace: Any, options: ModelOptions) -> tuple[Floats, int]:
    import pyarrow

    states, divergences = [], 0
    for draws, statistics in zip(*trace.get_arrow_trace(), strict=True):
        flat = pyarrow.record_batch(draws)["state"].flatten().to_numpy()
        states.append(flat.reshape(options.tune + options.draws, -1)[options.tune :])
        divergences += sum(
            pyarrow.record_batch(statistics)["diverging"][options.tune :].to_pylist()
        )
    return np.stack(states), divergences
