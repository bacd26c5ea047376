"""Chilkat in fishdb and in JAGS: the least effective sample size for each second of CPU time.

python -m benchmarks.spawner_recruit_speed [JAGS_ITERATIONS]

Needs the jags command. Both times include tuning. fishdb's leaves out compiling, given apart.
"""

import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from assessment.stats.diagnostics import summarise
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.options import ModelOptions
from assessment.stats.spawner_recruit.sampling import fit_state_space
from benchmarks.chilkat import chilkat

COMPARED = ("ln_alpha", "beta", "phi", "sigma", "age_dispersion", "maturity", "index_coefficient")
JAGS_CHAINS = 2
JAGS_WARM_UP = 2000


def dump(path: Path, values: dict[str, Any]) -> None:
    """R's dump format, which JAGS reads."""
    lines = []
    for name, value in values.items():
        if isinstance(value, str):
            text = f'"{value}"'
        else:
            array = np.asarray(value)
            text = f"c({', '.join(map(str, array.ravel('F').tolist()))})"
            if array.ndim == 2:
                text = f"structure({text}, .Dim = c{array.shape})"
        lines.append(f'"{name}" <- {text}\n')
    path.write_text("".join(lines))


def jags_data(data: RunData) -> dict[str, Any]:
    counts = [
        (series, year, each.value, 1 / np.log1p(each.cv**2))
        for series, escapement in enumerate(data.escapements, 1)
        for year, each in enumerate(escapement.observations, 1)
        if each
    ]
    columns = zip(*counts, strict=True)
    ages = np.array(data.age_counts)
    aged = np.flatnonzero(ages.any(axis=1))
    return dict(zip(("series", "year", "count", "count_precision"), columns, strict=True)) | {
        "years": len(data.years),
        "broods": len(data.years) + len(data.ages) - 1,
        "oldest": data.ages[-1],
        "harvest": [each.value for each in data.harvest_below if each],
        "harvest_precision": [1 / np.log1p(each.cv**2) for each in data.harvest_below if each],
        "aged_year": aged + 1,
        "aged": ages[aged].sum(axis=1),
        "age_counts": ages[aged],
    }


def fit_jags(data: RunData, iterations: int) -> tuple[np.ndarray, float]:
    given = jags_data(data)
    start = {
        **{"ln_alpha": 1.1, "beta": 5e-6, "phi": 0.4, "precision": 3, "age_scale": 0.2},
        **{"initial_mean": 12, "initial_precision": 5, "first_share": 0.05, "second_share": 0.55},
        "log_recruits": np.full(given["broods"], 12.0),
        "weight": np.tile([1.2, 14.0, 10.0], (given["broods"], 1)),
        "rate": np.full(given["years"], 0.4),
        ".RNG.name": "base::Mersenne-Twister",
    }
    chains = range(1, JAGS_CHAINS + 1)
    script = [
        *("model in model.jags", "data in data.R", f"compile, nchains({JAGS_CHAINS})"),
        *(f"parameters in start{chain}.R, chain({chain})" for chain in chains),
        *("initialize", f"adapt {JAGS_WARM_UP // 2}", f"update {JAGS_WARM_UP // 2}"),
        *(f"monitor {name}" for name in COMPARED),
        *(f"update {iterations}", "coda *", "exit\n"),
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(Path(__file__).with_name("spawner_recruit.jags"), folder / "model.jags")
        dump(folder / "data.R", given)
        for chain in chains:
            dump(folder / f"start{chain}.R", start | {".RNG.seed": chain})
        (folder / "script").write_text("\n".join(script))
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        run = subprocess.run(["jags", "script"], cwd=folder, capture_output=True, text=True)
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        if not (folder / "CODAchain1.txt").exists():
            sys.exit(run.stdout + run.stderr)
        draws = [np.loadtxt(folder / f"CODAchain{chain}.txt", usecols=1) for chain in chains]
    return np.reshape(draws, (JAGS_CHAINS, -1, iterations)).transpose(0, 2, 1), seconds


def main(iterations: int = 30_000) -> None:
    data = chilkat()
    theirs, jags_seconds = fit_jags(data, iterations)
    began = time.process_time()
    fit_state_space(data, ModelOptions(chains=1, tune=10, draws=10), 1)
    print(f"Importing and compiling: {time.process_time() - began:.1f} CPU s")
    began, wall = time.process_time(), time.perf_counter()
    posterior = fit_state_space(data, ModelOptions(), 1, cores=1)
    seconds, wall = time.process_time() - began, time.perf_counter() - wall

    variables = [(name, posterior.variables[name]) for name in COMPARED]
    ours = summarise(np.concatenate([np.atleast_3d(each.values) for _, each in variables], axis=2))
    jags = summarise(theirs)
    print(f"{'':36}{'fishdb':>11}{'ESS':>7}{'JAGS':>11}{'ESS':>7}")
    for i, label in enumerate(label for name, each in variables for label in each.names(name)):
        cells = (f"{fit.quantiles[0.5][i]:11.4g}{fit.ess[i]:7.0f}" for fit in (ours, jags))
        print(f"{label:36}{''.join(cells)}")
    rate, jags_rate = ours.ess.min() / seconds, jags.ess.min() / jags_seconds
    print(f"fishdb: {seconds:.1f} CPU s ({wall:.1f} s wall), least ESS a CPU second {rate:.0f}")
    print(f"JAGS: {jags_seconds:.1f} CPU s, least ESS a CPU second {jags_rate:.2f}")
    print(f"Ratio {rate / jags_rate:.0f} (target 200); divergences {posterior.divergences}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
