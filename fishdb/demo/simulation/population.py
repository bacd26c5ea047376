"""The true runs of a Ricker population, fish by fish."""

import datetime
import enum
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Parameters = dict[str, Any]
"""The contents of a `simulation.toml`."""

WARM_UP_YEARS = 20


class Fate(enum.IntEnum):
    SPAWNED = 0
    SUBSISTENCE = 1
    COMMERCIAL = 2
    SPORT_BELOW_WEIR = 3
    SPORT_ABOVE_WEIR = 4


@dataclass(frozen=True)
class Run:
    """One year's fish. Each array has an element a fish."""

    year: int
    age: NDArray[np.str_]
    female: NDArray[np.bool_]
    length: NDArray[np.float64]
    day: NDArray[np.int64]
    """The ordinal of the date on which it reached the weir or was caught."""
    fate: NDArray[np.int64]

    def fish(self, *fates: Fate) -> NDArray[np.intp]:
        return np.flatnonzero(np.isin(self.fate, fates))

    @property
    def at_weir(self) -> NDArray[np.intp]:
        return self.fish(Fate.SPAWNED, Fate.SPORT_ABOVE_WEIR)

    @property
    def escapement(self) -> int:
        return len(self.fish(Fate.SPAWNED))

    @property
    def total(self) -> int:
        return len(self.fate)


def ordinal(year: int, month_day: str) -> int:
    return datetime.date.fromisoformat(f"{year}-{month_day}").toordinal()


def date_of(day: Any) -> datetime.date:
    return datetime.date.fromordinal(int(day))


def winters(age: str) -> tuple[int, int]:
    freshwater, ocean = age.split(".")
    return int(freshwater), int(ocean)


def simulate_runs(parameters: Parameters, random: np.random.Generator) -> dict[int, Run]:
    """Runs by year, from R = S exp(ln_alpha - beta S + e) with autocorrelated e (Ricker 1954)."""
    model = parameters["population"]
    total_ages = {age: sum(winters(age)) + 1 for age in model["ages"]}
    shares = np.array([age["share"] for age in model["ages"].values()])
    start = parameters["first_year"] - WARM_UP_YEARS
    returning: defaultdict[int, Counter[str]] = defaultdict(Counter)
    runs = {}
    residual = 0.0
    for year in range(start, parameters["last_year"] + 1):
        spawners = model["starting_escapement"]
        if year >= start + max(total_ages.values()):
            runs[year] = _run(year, returning[year], parameters, random)
            spawners = runs[year].escapement
        residual = model["phi"] * residual + random.normal(0, model["sigma"])
        recruits = spawners * math.exp(model["ln_alpha"] - model["beta"] * spawners + residual)
        maturity = random.dirichlet(shares * model["maturity_concentration"])
        for age, fish in zip(
            total_ages, random.multinomial(round(recruits), maturity), strict=True
        ):
            returning[year + total_ages[age]][age] += int(fish)
    return {year: run for year, run in runs.items() if year >= parameters["first_year"]}


def _run(year: int, fish: Counter[str], parameters: Parameters, random: np.random.Generator) -> Run:
    model, weir = parameters["population"], parameters["weir"]
    days = np.arange(ordinal(year, weir["first_day"]), ordinal(year, weir["last_day"]) + 1)
    peak = random.normal(ordinal(year, weir["peak_day"]), weir["peak_sd"])
    pulses = random.lognormal(0, weir["pulse_sd"], len(days))
    arrivals = []
    for age, n in fish.items():
        # Ages arrive at different times, so that stratifying matters.
        distance = (days - peak - model["ages"][age]["delay"]) / weir["spread"]
        weights = pulses * np.exp(-(distance**2) / 2)
        arrivals.append(random.choice(days, n, p=weights / weights.sum()))

    sizes = list(fish.values())
    female = random.random(sum(sizes)) < model["female_share"]
    mean_length = np.repeat([model["ages"][age]["length"] for age in fish], sizes)
    length = random.normal(mean_length + ~female * model["male_extra_length"], model["length_sd"])
    fate = random.choice(len(Fate), sum(sizes), p=_chances(parameters, random))
    ages = np.repeat(list(fish), sizes)
    return Run(year, ages, female, length.round(), np.concatenate(arrivals), fate)


def _chances(parameters: Parameters, random: np.random.Generator) -> list[float]:
    """The chance of each fate, in their order."""
    subsistence, commercial, sport = (
        parameters[fishery]["rate"] * random.lognormal(0, parameters["harvest"]["rate_sd"])
        for fishery in ("subsistence", "commercial", "sport")
    )
    above = sport * parameters["sport"]["share_above_weir"]
    return [1 - subsistence - commercial - sport, subsistence, commercial, sport - above, above]
