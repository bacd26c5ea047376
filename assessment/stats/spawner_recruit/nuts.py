"""Runs nutpie's NUTS on a compiled density, reporting progress from the calling thread."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from assessment.stats.spawner_recruit.geometry import Target
from assessment.stats.spawner_recruit.parameters import Floats

POLL_SECONDS = 0.2


class Chains(NamedTuple):
    number: int
    tune: int
    draws: int
    target_accept: float


def sample(
    target: Target, chains: Chains, seed: int, cores: int, report: Callable[[float], None]
) -> tuple[Floats, int]:
    """States by chain and draw, and the number of divergences after tuning."""
    import nutpie
    import pyarrow
    from nutpie.compiled_pyfunc import from_pyfunc

    size = target.whitening.shape[1]
    length = chains.tune + chains.draws
    done = 0

    def keep(state: Floats) -> dict[str, Floats]:
        nonlocal done
        done += 1
        return {"state": state.copy()}

    def start_chain() -> Target:
        # Overflow on a rejected step is routine. This runs in, and affects, the chain's own thread.
        np.seterr(all="ignore")
        return target

    model = from_pyfunc(
        size,
        start_chain,
        lambda *seeds: keep,
        [np.dtype(float)],
        [(size,)],
        ["state"],
        make_initial_point_fn=lambda seed: np.random.default_rng(seed).uniform(-1, 1, size),
    )
    sampler: Any = nutpie.sample(
        model,
        chains=chains.number,
        tune=chains.tune,
        draws=chains.draws,
        target_accept=chains.target_accept,
        seed=seed,
        cores=cores,
        progress_bar=False,
        blocking=False,
        return_raw_trace=True,
    )
    trace = None
    while trace is None:
        try:
            report(done / (chains.number * length))
        except BaseException:
            sampler.cancel()
            raise
        try:
            trace = sampler.wait(timeout=POLL_SECONDS)
        except TimeoutError:
            continue
        except KeyboardInterrupt:
            sampler.cancel()
            raise

    states, divergences = [], 0
    for draws, statistics in zip(*trace.get_arrow_trace(), strict=True):
        flat = pyarrow.record_batch(draws)["state"].flatten().to_numpy()
        states.append(flat.reshape(length, size)[chains.tune :])
        diverging = pyarrow.record_batch(statistics)["diverging"].to_pylist()
        divergences += sum(diverging[chains.tune :])
    return np.stack(states), divergences
