"""Compiles the PyMC model's log density and gradient once, for stocks of every size.

nutpie's own `compile_pymc_model` fixes the number of parameters, and links the whole model anew
in every process, which takes most of a minute. The bare function loads from numba's disk cache.
"""

import hashlib
import os
import pickle
import sys
import threading
import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from assessment.stats.spawner_recruit.layout import Layout
from assessment.stats.spawner_recruit.parameters import Floats

Density = Callable[[Floats], tuple[Any, Floats]]
"""From the coordinates to the log density and its gradient."""

_compiled: Any = None
_compiling = threading.Lock()


def log_density(layout: Layout) -> Density:
    global _compiled
    with _compiling:
        if _compiled is None:
            _compiled = _compile(layout)
    function = _compiled.vm.jit_fn
    data = [
        np.array(layout.arrays[each.name], dtype=each.dtype, order="C")
        for each in _compiled.maker.fgraph.inputs[1:]
    ]
    # numba compiles on the first call, which should not fall to one of the sampler's threads.
    function(layout.start, *data)
    return lambda coordinates: function(coordinates, *data)


def _compile(layout: Layout) -> Any:
    # numba does all the compiling. Left alone, PyTensor would look for a C compiler, and warn
    # where there is none.
    if "pytensor" not in sys.modules:
        flags = os.environ.get("PYTENSOR_FLAGS", "")
        os.environ["PYTENSOR_FLAGS"] = f"cxx=,blas__ldflags=,{flags}".rstrip(",")
    with warnings.catch_warnings():
        # ArviZ announces its next version on import.
        warnings.filterwarnings("ignore", category=FutureWarning, module="arviz")
        import nutpie  # noqa: F401
        import pytensor

    # PyTensor groups operations differently on every run. Without fast maths the numbers are
    # still the same to the last bit, as repeatable draws need. But numba knows its cached code
    # by the grouping, so the first run's graph is kept for the later ones.
    config: Any = pytensor.config
    path = Path(config.base_compiledir) / f"spawner-recruit-{_fingerprint()}.pickle"
    with config.change_flags(numba__fastmath=False):
        with FileLock(path.with_suffix(".lock")):
            if not path.exists():
                partial = path.with_suffix(".partial")
                partial.write_bytes(pickle.dumps(_differentiate(layout)))
                partial.replace(path)
        compiled = pickle.loads(path.read_bytes())
    # So that the thread that reports progress is not held up.
    compiled.vm.jit_fn.targetoptions["nogil"] = True
    return compiled


def _differentiate(layout: Layout) -> Any:
    import pytensor
    from pytensor.graph import rewrite_graph

    from assessment.stats.spawner_recruit.model import build_model

    model = build_model(layout.arrays)
    (coordinates,) = model.value_vars
    density: Any = rewrite_graph(model.logp(), include=("canonicalize", "stabilize"))
    outputs: Any = [density, pytensor.grad(density, coordinates)]
    # The layout makes the shapes agree, and every check of them would have to be compiled.
    mode = pytensor.compile.get_mode("NUMBA").including("local_remove_all_assert")
    return pytensor.function([coordinates], outputs, mode=mode)


def _fingerprint() -> str:
    """Changes with anything that the graph is built from."""
    digest = hashlib.sha256(sys.version.encode())
    for package in ("pymc", "pytensor", "numba", "numpy", "scipy"):
        digest.update(version(package).encode())
    for module in ("compiled", "layout", "model", "parameters"):
        digest.update(Path(__file__).with_name(f"{module}.py").read_bytes())
    return digest.hexdigest()[:16]
