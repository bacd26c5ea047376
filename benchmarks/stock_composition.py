"""The Pella-Masuda samplers beside plain NumPy and JAGS, on one core each.

python -m benchmarks.stock_composition BASELINE.csv MIXTURES.csv [JAGS_FISH]

The files are in rubias's layout, with SNPs, such as its California Chinook. Needs the jags command,
whose graph grows with fish x loci x populations, so it is given only the first few fish.
"""

import os
import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks.scratch import fishdb, new_home, start_django

SWEEPS, BURN_IN, JAGS_SWEEPS = 2000, 200, 200


def main(baseline_file: str, mixture_file: str, jags_fish: str = "20") -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads: idle threads count as CPU time.
    new_home()
    fishdb("import", "baseline", baseline_file, "--stock", "timed-chinook", "--create")
    fishdb("import", "mixture", mixture_file, "--stock", "timed-chinook")
    start_django()
    import numpy as np

    from assessment.genetics.prepared import prepare
    from assessment.genetics.records import GeneticRecords
    from assessment.stats.diagnostics import summarise
    from assessment.stats.genetics.data import Genotypes
    from assessment.stats.genetics.mixture import Sampling, estimate_mixture
    from benchmarks.mixture_peers import jags_sampler, numpy_sampler
    from fishdb.models import Stock

    prepared = prepare(GeneticRecords(Stock.objects.get()), qc=False)
    baseline, mixtures = prepared.baseline, [each.fish for each in prepared.mixtures]
    few = mixtures[0].fish(np.arange(int(jags_fish)))

    def ours(fish: Genotypes, method: str) -> np.ndarray:
        sampling = Sampling(method, 1, SWEEPS - BURN_IN, BURN_IN)
        return estimate_mixture(fish, baseline, sampling, 1).proportions[0]

    def timed(name: str, sampler: Callable[[Genotypes], np.ndarray]) -> tuple[float, np.ndarray]:
        began, wall = time.process_time(), time.perf_counter()
        draws = np.stack([sampler(fish) for fish in mixtures], axis=1)
        seconds, wall = time.process_time() - began, time.perf_counter() - wall
        summary = summarise(draws[None])
        ess = summary.ess[summary.mean > 0.01].min()
        print(f"{name:22}{seconds:7.2f} CPU s {wall:7.2f} s wall   least ESS over 1%: {ess:.0f}")
        return seconds, summary.mean

    ours(few, "full")  # Compiles the kernel, or loads it.
    print(f"{SWEEPS:,} sweeps of {len(mixtures)} mixtures, {sum(map(len, mixtures)):,} fish")
    timed("fishdb, conditional", partial(ours, method="conditional"))
    seconds, means = timed("fishdb, full", partial(ours, method="full"))
    plain, theirs = timed("NumPy, full", lambda f: numpy_sampler(f, baseline, SWEEPS)[BURN_IN:])
    print(f"Full model: {plain / seconds:.1f} times NumPy (target 3); conditional: target 0.5 s")
    print(f"Largest difference of a mean from NumPy's: {np.abs(means - theirs).max():.4f}")

    compiling = jags_sampler(few, baseline, 1)[1]
    jags = (jags_sampler(few, baseline, 1 + JAGS_SWEEPS)[1] - compiling) * SWEEPS / JAGS_SWEEPS
    began = time.process_time()
    ours(few, "full")
    seconds = time.process_time() - began
    print(
        f"{len(few)} fish, full model, {SWEEPS:,} sweeps: fishdb {seconds:.3f} CPU s; JAGS "
        f"{jags:.0f} CPU s (from {JAGS_SWEEPS} sweeps, after {compiling:.0f} s of compiling), "
        f"{jags / seconds:,.0f} times as long. Load average {os.getloadavg()[0]:.1f}."
    )


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
