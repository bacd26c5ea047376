"""Running a simulation from its parameter file."""

import tomllib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fishdb.demo.files import Rows
from fishdb.demo.simulation import counts, harvests, samples
from fishdb.demo.simulation.population import Run, simulate_runs

OBSERVERS = (
    counts.count_records,
    samples.sample_records,
    harvests.permit_records,
    harvests.ticket_records,
    harvests.survey_records,
    harvests.interview_records,
)


@dataclass(frozen=True)
class Simulation:
    truth: dict[int, Run]
    rows: Rows


def simulate(path: Path) -> Simulation:
    """The same file gives the same records, under one version of NumPy."""
    parameters = tomllib.loads(path.read_text(encoding="utf-8"))
    # A stream each, so that changing how the runs are observed leaves the runs as they were.
    nature, *streams = np.random.default_rng(parameters["seed"]).spawn(1 + len(OBSERVERS))
    truth = simulate_runs(parameters, nature)
    rows: Rows = defaultdict(list)
    for observe, random in zip(OBSERVERS, streams, strict=True):
        for run in truth.values():
            for kind, row in observe(run, parameters, random):
                rows[kind].append(row)
    return Simulation(truth, dict(rows))
