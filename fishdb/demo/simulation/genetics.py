"""Made-up SNP genotypes of a baseline and its mixtures, with a laboratory's usual faults."""

import datetime
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fishdb.demo.files import Row
from fishdb.demo.simulation import seasons
from fishdb.demo.simulation.population import Parameters
from fishdb.genotypes import FAILED


@dataclass
class Sample:
    """A collection or a mixture. `calls` is (fish, marker, 2), as in `fishdb.genotypes`.

    The truth is each fish's population, the `faults` of some, and a mixture's `proportions` by
    group of the first scheme: those of the stratum, from which these fish are a random sample.
    """

    row: Row
    calls: np.ndarray
    origin: np.ndarray
    proportions: np.ndarray | None = None
    faults: dict[int, str] = field(default_factory=dict)
    reruns: dict[int, np.ndarray] = field(default_factory=dict)


@dataclass(frozen=True)
class Genetics:
    parameters: Parameters
    groups: list[str]
    group_of: np.ndarray
    collections: list[Sample]
    mixtures: list[Sample]
    cpue: list[tuple[datetime.date, float]]


def read_parameters(path: Path) -> Parameters:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def simulate_genetics(parameters: Parameters) -> Genetics:
    """The same parameters give the same fish, under one version of NumPy."""
    drift, timing, nets, random = np.random.default_rng(parameters["seed"]).spawn(4)
    populations = parameters["populations"]
    groups = list(dict.fromkeys(each["groups"][0] for each in populations))
    group_of = np.array([groups.index(each["groups"][0]) for each in populations])
    laboratory = Laboratory(parameters, _frequencies(parameters, group_of, drift), random)
    collections = [
        laboratory.genotype(
            {"population": each["name"], **collection}, np.full(collection["fish"], place)
        )
        for place, each in enumerate(populations)
        for collection in each["collections"]
    ]
    planned, cpue = list(_yearly_mixtures(parameters)), []
    if plan := parameters.get("seasons"):
        curves = seasons.true_curves(plan, timing)
        planned += seasons.weekly_mixtures(plan, curves, timing)
        cpue = list(seasons.netting(plan, curves, nets))
    mixtures = []
    for row, size, proportions in planned:
        within = random.standard_gamma(1 / np.bincount(group_of)[group_of])
        shares = proportions[group_of] * within / np.bincount(group_of, within)[group_of]
        mixtures.append(laboratory.genotype(row, random.choice(len(shares), size, p=shares)))
        mixtures[-1].proportions = proportions
    return Genetics(parameters, groups, group_of, collections, mixtures, cpue)


def _yearly_mixtures(parameters: Parameters) -> Iterator[tuple[Row, int, np.ndarray]]:
    for row in parameters.get("mixtures", ()):
        yield row, row["fish"], np.array(row["proportions"])


def _frequencies(
    parameters: Parameters, group_of: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """(population, marker). Groups drift from one ancestor, and populations from their group.

    Each step is Balding and Nichols's Beta(p (1 - F) / F, (1 - p) (1 - F) / F).
    """

    def drifted(parent: np.ndarray, fst: float) -> np.ndarray:
        size = (1 - fst) / fst
        return random.beta(parent * size, (1 - parent) * size).clip(1e-3, 1 - 1e-3)

    markers = parameters["markers"]
    low, high = markers["common_allele"]
    ancestor = random.uniform(low, high, markers["count"])
    by_group = drifted(np.tile(ancestor, (group_of.max() + 1, 1)), markers["fst_groups"])
    return drifted(by_group[group_of], markers["fst_populations"])


class Laboratory:
    def __init__(
        self, parameters: Parameters, frequencies: np.ndarray, random: np.random.Generator
    ) -> None:
        self.plan, self.frequencies, self.random = parameters["laboratory"], frequencies, random

    def genotype(self, row: Row, origin: np.ndarray) -> Sample:
        """`row` may ask for some fish of "other_species", "incomplete" or "duplicates"."""
        random, markers = self.random, self.frequencies.shape[1]
        copies = random.binomial(2, 1 - self.frequencies[origin])
        failure = np.full(len(origin), self.plan["failure"])
        spare = random.permutation(len(origin)).tolist()
        faults = {}
        for _ in range(row.get("other_species", 0)):
            faults[fish := spare.pop()] = "other_species"
            copies[fish] = 2 * (random.random(markers) < 0.3)
        for _ in range(row.get("duplicates", 0)):
            first, second = sorted((spare.pop(), spare.pop()))
            copies[second], origin[second] = copies[first], origin[first]
            faults[first] = faults[second] = "duplicate"
        by_chance = random.binomial(len(origin) - 1, self.plan["poor_tissue"])
        for _ in range(row.get("incomplete", by_chance if "year" in row else 0)):
            faults[fish := spare.pop()] = "incomplete"
            failure[fish] = random.uniform(0.45, 0.8)
        rerun = spare[: round(self.plan["rerun"] * len(origin))] if "name" in row else []
        reruns = dict(zip(rerun, self._read(copies[rerun], failure[rerun]), strict=True))
        return Sample(row, self._read(copies, failure), origin, None, faults, reruns)

    def _read(self, copies: np.ndarray, failure: np.ndarray) -> np.ndarray:
        """Most errors confuse a homozygote with a heterozygote, and a few with the other one."""
        random = self.random
        wrong = random.random(copies.shape) < self.plan["error"]
        opposite = np.where(random.random(copies.shape) < 0.15, 2 - copies, 1)
        mistaken = np.where(copies == 1, 2 * random.integers(2, size=copies.shape), opposite)
        read = np.where(wrong, mistaken, copies)
        calls = np.stack([1 + (read == 2), 1 + (read > 0)], axis=2).astype(np.uint8)
        calls[random.random(copies.shape) < failure[:, None]] = FAILED
        return calls
