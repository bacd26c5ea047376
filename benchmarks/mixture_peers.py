"""The full Pella-Masuda model in plain NumPy and in JAGS, to time fishdb's sampler against."""

import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from assessment.stats.genetics.data import BaselineCounts, Genotypes
from assessment.stats.genetics.likelihood import allele_prior, population_prior
from benchmarks.spawner_recruit_speed import dump


def numpy_sampler(fish: Genotypes, baseline: BaselineCounts, sweeps: int) -> np.ndarray:
    """(sweep, group). Each sweep is one product of allele counts and log frequencies."""
    rng = np.random.default_rng(1)
    copies = fish.allele_counts(np.arange(len(fish)), len(fish)).astype(float)
    counts, prior = baseline.counts + allele_prior(baseline.loci), population_prior(baseline)
    offsets = baseline.loci.offsets
    shares, added, draws = prior, np.zeros_like(counts), np.empty((sweeps, len(prior)))
    for sweep in range(sweeps):
        gammas = rng.gamma(counts + added)
        totals = np.add.reduceat(gammas, offsets[:-1], axis=1).repeat(np.diff(offsets), axis=1)
        logs = copies @ np.log(gammas / totals).T
        running = (np.exp(logs - logs.max(axis=1, keepdims=True)) * shares).cumsum(axis=1)
        origin = (running < rng.random((len(fish), 1)) * running[:, -1:]).sum(axis=1)
        placed = np.eye(len(prior))[origin]
        added = placed.T @ copies
        draws[sweep] = shares = rng.dirichlet(prior + placed.sum(axis=0))
    return draws @ np.eye(len(baseline.groups))[baseline.group_of]


def jags_sampler(
    fish: Genotypes, baseline: BaselineCounts, sweeps: int
) -> tuple[np.ndarray, float]:
    """(sweep, group), and the CPU seconds, compiling included. For loci of two alleles."""
    owner, locus = np.nonzero(fish.scored)
    calls, starts = fish.calls[owner, locus], baseline.loci.offsets[:-1]
    first = baseline.counts[:, starts]
    data = {
        "prior": population_prior(baseline),
        "populations": len(baseline.populations),
        "loci": len(starts),
        "fish": len(fish),
        "first": first + 0.5,
        "second": np.add.reduceat(baseline.counts, starts, axis=1) - first + 0.5,
        "owner": owner + 1,
        "locus": locus + 1,
        "copies": (calls == 1).sum(axis=1),
        "ploidy": (calls > 0).sum(axis=1),
    }
    script = "model in model.jags\ndata in data.R\ncompile\nparameters in start.R\ninitialize\n"
    script += f"monitor p\nupdate {sweeps}\ncoda *\nexit\n"
    start = {"z": 1 + np.arange(len(fish)) % len(first), ".RNG.seed": 1}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(Path(__file__).with_name("stock_composition.jags"), folder / "model.jags")
        dump(folder / "data.R", data)
        dump(folder / "start.R", start | {".RNG.name": "base::Mersenne-Twister"})
        (folder / "script").write_text(script)
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        run = subprocess.run(["jags", "script"], cwd=folder, capture_output=True, text=True)
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        if not (folder / "CODAchain1.txt").exists():
            sys.exit(run.stdout + run.stderr)
        draws = np.loadtxt(folder / "CODAchain1.txt", usecols=1).reshape(-1, sweeps).T
    return draws @ np.eye(len(baseline.groups))[baseline.group_of], seconds
