"""Age-sex-length samples of a simulated run, with the usual unreadable scales."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fishdb.demo.files import Row
from fishdb.demo.simulation.counts import counted_days
from fishdb.demo.simulation.population import Fate, Parameters, Run, date_of, ordinal, winters

FISH_PER_CARD = 40


def sample_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    plan = parameters["samples"]
    weir = {"stock": parameters["stock"]}
    subsistence = {**weir, "fishery": parameters["subsistence"]["fishery"]}
    caught = random.choice(run.fish(Fate.SUBSISTENCE), plan["subsistence"], replace=False)

    if run.year < parameters["first_detail_year"]:
        # A tally has no dates to weight by, so these samples follow the run's abundance.
        size = plan["per_stratum"] * len(plan["stratum_starts"])
        passed = random.choice(run.at_weir, size, replace=False)
        for origin, sample in ((weir, passed), (subsistence, caught)):
            for tally in _tallies([_examine(run, fish, plan, random) for fish in sample]):
                yield "sample_tallies", {**origin, "year": run.year, **tally}
        return

    starts = [ordinal(run.year, start) for start in plan["stratum_starts"]]
    for start in starts:
        yield "strata", {**weir, "start_date": date_of(start)}
    passed = _stratified_sample(run, starts, parameters, random)
    for origin, series, sample in ((weir, "W", passed), (subsistence, "S", caught)):
        for position, fish in enumerate(sorted(sample, key=lambda fish: run.day[fish])):
            card, number = divmod(position, FISH_PER_CARD)
            label = {"card": f"{series}{card + 1:02}", "number": str(number + 1)}
            seen = _examine(run, fish, plan, random)
            yield "fish", {**origin, "date": date_of(run.day[fish]), **label, **seen}


def _stratified_sample(
    run: Run, starts: list[int], parameters: Parameters, random: np.random.Generator
) -> np.ndarray:
    plan = parameters["samples"]
    thin = plan["thin_stratum"]
    season, flooded = counted_days(run, parameters)
    trapped = run.at_weir[np.isin(run.day[run.at_weir], sorted({*season} - {*flooded}))]
    stratum = np.searchsorted(starts, run.day[trapped], side="right") - 1
    samples = []
    for position in range(len(starts)):
        is_thin = (run.year, position) == (thin["year"], thin["position"])
        fish = trapped[stratum == position]
        size = min(len(fish), thin["fish"] if is_thin else plan["per_stratum"])
        samples.append(random.choice(fish, size, replace=False))
    return np.concatenate(samples)


def _examine(run: Run, fish: int, plan: Parameters, random: np.random.Generator) -> Row:
    seen: Row = {"sex": "female" if run.female[fish] else "male", "length": float(run.length[fish])}
    if random.random() < plan["unsexed"]:
        seen["sex"] = "unknown"
    if random.random() < plan["unaged"]:
        seen["age_error"] = str(random.choice(plan["age_errors"]))
    else:
        seen["freshwater_age"], seen["ocean_age"] = winters(run.age[fish])
    return seen


def _tallies(sample: list[Row]) -> Iterator[Row]:
    columns = ("sex", "freshwater_age", "ocean_age")
    classes = defaultdict(list)
    for fish in sample:
        classes[tuple(fish.get(column) for column in columns)].append(fish["length"])
    for key, lengths in sorted(classes.items(), key=str):
        n = len(lengths)
        yield {
            **dict(zip(columns, key, strict=True)),
            "fish": n,
            "mean_length": round(statistics.fmean(lengths), 1),
            "length_se": round(statistics.stdev(lengths) / math.sqrt(n), 2) if n > 1 else None,
            "minimum_length": min(lengths),
            "maximum_length": max(lengths),
        }
