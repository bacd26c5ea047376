"""Compiles the model once a process, and points it at a stock."""

import ctypes
import os
import sys
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.stats.spawner_recruit.layout import Layout
from assessment.stats.spawner_recruit.parameters import Floats

# nutpie fixes the number of states when it compiles. Rounding that up with spare standard normals
# lets a stock gain a year or a covariate without compiling again.
STATES_STEP = 64

_models: dict[int, Any] = {}
_compiling = threading.Lock()


@dataclass(frozen=True)
class Target:
    """A nutpie model whose state stands for the coordinates `centre + whitening @ state`."""

    model: Any
    centre: Floats
    whitening: Floats

    def coordinates(self, states: Floats) -> Floats:
        return self.centre + states @ self.whitening.T

    def evaluate(self, states: Floats) -> tuple[Floats, Floats]:
        """The log density and its gradient at each row, from the very function that is sampled."""
        states = np.ascontiguousarray(states, dtype=float)
        densities, gradients = np.full(len(states), np.nan), np.full_like(states, np.nan)
        pointers = [ctypes.c_void_p] * 4
        signature = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_uint64, *pointers)
        function = signature(self.model.compiled_logp_func.address)
        state, gradient, density, data = (
            array.ctypes.data for array in (states, gradients, densities, self.model.user_data)
        )
        for row in range(len(states)):
            offset = row * states.strides[0]
            function(states.shape[1], state + offset, gradient + offset, density + 8 * row, data)
        return densities, gradients


def target(layout: Layout, centre: Floats, scales: Floats) -> Target:
    """`scales` is the square matrix that takes a state to the free coordinates."""
    used = len(scales)
    size = -(-used // STATES_STEP) * STATES_STEP
    whitening = np.zeros((len(centre), size))
    whitening[layout.free, :used] = scales
    spare = (np.arange(size) >= used).astype(float)
    arrays = layout.arrays | {"centre": centre, "whitening": whitening, "spare": spare}
    with _compiling:
        if size not in _models:
            _models[size] = _compile(arrays)
    return Target(_models[size].with_data(**arrays), centre, whitening)


def _compile(arrays: dict[str, Any]) -> Any:
    # numba does all the compiling. Left alone, PyTensor would spend time on a C compiler for
    # nutpie's helper functions, and warn where there is none.
    if "pytensor" not in sys.modules:
        flags = os.environ.get("PYTENSOR_FLAGS", "")
        os.environ["PYTENSOR_FLAGS"] = f"cxx=,blas__ldflags=,{flags}".rstrip(",")
    import nutpie

    from assessment.stats.spawner_recruit.model import build_model

    return nutpie.compile_pymc_model(build_model(arrays))
