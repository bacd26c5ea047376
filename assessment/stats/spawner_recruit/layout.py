"""Lays a stock out as the arrays that the compiled model takes, and as one vector of coordinates.

The vector's blocks, in order:

    parameters   the unbounded u of each parameter with a prior
    level        by year, the log of the number that the year's data pin down best
    below        by year, the log of the harvest below the weir relative to the level
    above        by year, the logit of the harvest rate above the weir
    ages         by year and age, the log of the run relative to the commonest age's
    outside      log numbers of the brood-by-age cells that return before or after the data

A coordinate that a stock has no use for, such as the harvest of a closed year, is not `free`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.stats.spawner_recruit.guesses import Guesses, guess
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.options import ModelOptions, priors_used
from assessment.stats.spawner_recruit.parameters import TERMS, Floats, Parameter

SCALARS = (
    *("ln_alpha", "beta", "phi", "sigma"),
    *("initial_mean", "initial_variance", "age_scale", "unreturned_factor"),
)
"""The first parameters. Maturing shares, covariates, coefficients and weir shares follow."""
YEARLY = ("has_below", "has_above", "level_at_weir", "level_is_run", "undercounted", "unreturned")
SEEN = ("spawners", "at_weir", "below", "above")
"""What an observation can measure."""


@dataclass(frozen=True)
class Layout:
    parameters: list[Parameter]
    start: Floats
    free: NDArray[np.bool_]
    arrays: dict[str, NDArray[Any]]


def lay_out(data: RunData, options: ModelOptions) -> Layout:
    rough = guess(data)
    years, ages = rough.age_shares.shape
    parameters = _parameters(data, options, rough)
    yearly: dict[str, NDArray[Any]] = {name: np.zeros(years) for name in YEARLY}
    yearly.update(has_below=rough.below > 0, has_above=rough.above > 0)
    yearly.update(unreturned=np.array(data.unreturned))
    observations, year_share = _observations(data, options, rough, parameters, yearly)

    cells = np.empty((years + ages - 1, ages), dtype=np.int64)
    # The calendar year, counted from the first, in which each brood's each age returns.
    returning = np.arange(len(cells))[:, None] + np.arange(ages) - (ages - 1)
    inside = (returning >= 0) & (returning < years)
    cells[inside] = (returning * ages + np.arange(ages))[inside]
    cells[~inside] = years * ages + np.arange((~inside).sum())

    mean_shares = rough.age_shares.mean(axis=0)
    commonest = mean_shares.argmax()
    nearest_run = rough.run[returning.clip(0, years - 1)]
    level = rough.spawners + rough.above * yearly["level_at_weir"]
    used = priors_used(data, options)
    blocks: list[tuple[Any, Any]] = [
        ([each.start for each in parameters], [each.name in used for each in parameters]),
        (np.log(level + rough.below * yearly["level_is_run"]), True),
        (np.log(np.where(rough.below > 0, rough.below / level, 1)), rough.below > 0),
        (np.log(np.where(rough.above > 0, rough.above / rough.spawners, 1)), rough.above > 0),
        (np.log(rough.age_shares / rough.age_shares[:, [commonest]]), np.arange(ages) != commonest),
        (np.log(nearest_run * mean_shares)[~inside], True),
    ]
    rate = options.prior("harvest_rate")
    rate_a, rate_b = rate.arguments if rate.family == "beta" else (1, 1)
    broods = years - data.ages[0]
    covariates = np.array([each.values[:broods] for each in data.covariates], dtype=float)
    arrays = {
        "priors": np.array([[each.terms[term] for each in parameters] for term in TERMS]),
        "settings": np.array([options.residuals == "ar1", rate_a, rate_b], dtype=float),
        "yearly": np.array([yearly[name] for name in YEARLY], dtype=float),
        "year_share": year_share,
        "age_counts": np.array(data.age_counts, dtype=float),
        "cells": cells.ravel(),
        "covariates": covariates.reshape(-1, broods),
        "observed_places": observations[:2].astype(np.int64),
        "observed": observations[2:],
    }
    return Layout(
        parameters,
        np.concatenate([np.ravel(start) for start, _ in blocks]),
        np.concatenate([np.broadcast_to(free, np.shape(start)).ravel() for start, free in blocks]),
        arrays,
    )


def _parameters(data: RunData, options: ModelOptions, rough: Guesses) -> list[Parameter]:
    spawners = float(rough.spawners.mean())
    shares = rough.age_shares.mean(axis=0)
    remaining = shares[::-1].cumsum()[::-1]
    guesses_and_units = [
        ("ln_alpha", float(np.log(rough.run.mean() / spawners)) + 0.5, 0.2),
        ("beta", 0.5 / spawners, 0.15 / spawners),
        ("phi", 0.2, 0.3),
        ("sigma", 0.5, 10),
        ("initial_mean", float(np.log(rough.run[: data.ages[-1]]).mean()), 1),
        ("initial_variance", 0.3, 1000),
        ("age_scale", 0.2, 1),
        ("unreturned_factor", 0.6, 1),
        *(("maturing_share", float(share), 1) for share in (shares / remaining)[:-1]),
        *(("covariate", 0, 0.3 / float(np.std(each.values))) for each in data.covariates),
    ]
    return [Parameter(name, options.prior(name), *rest) for name, *rest in guesses_and_units]


def _observations(
    data: RunData,
    options: ModelOptions,
    rough: Guesses,
    parameters: list[Parameter],
    yearly: dict[str, NDArray[Any]],
) -> tuple[Floats, NDArray[np.int64]]:
    """A column for each observation: what it measures, its multiplier's place in `parameters`,
    whether it has one, its log and 1 / its log SD. Also the place of each year's weir share.

    Adds the multipliers to `parameters`, and marks in `yearly` what each year's level is.
    """
    years = len(data.years)
    columns = []
    year_share = np.zeros(years, dtype=np.int64)
    least_cv = np.full(years, np.inf)

    def observe(seen: str, year: int, value: float, cv: float, multiplied: bool) -> None:
        place = SEEN.index(seen) * years + year
        weight = np.log1p(cv**2) ** -0.5
        columns.append((place, len(parameters) - 1, multiplied, np.log(value), weight))

    def add(name: str, start: float, unit: float) -> None:
        parameters.append(Parameter(name, options.prior(name), start, unit))

    for series in data.escapements:
        if series.kind == "index":
            coefficient = rough.coefficients[series.name]
            add("index_coefficient", coefficient, 100 * coefficient)
        for year, each in enumerate(series.observations):
            if each is None:
                continue
            if series.kind == "undercount":
                add("weir_share", 0.97, 1)
            seen = "at_weir" if series.at_weir else "spawners"
            observe(seen, year, each.value, each.cv, series.kind != "absolute")
            if each.cv < least_cv[year]:
                least_cv[year] = each.cv
                yearly["level_at_weir"][year] = series.at_weir and rough.above[year] > 0
                yearly["undercounted"][year] = series.kind == "undercount"
                year_share[year] = len(parameters) - 1
    for seen, harvests in (("below", data.harvest_below), ("above", data.harvest_above)):
        for year, each in enumerate(harvests):
            if each and each.value > 0:
                observe(seen, year, each.value, each.cv, False)
    unknown = np.array([each is None for each in data.harvest_below])
    yearly["level_is_run"] = unknown & np.isinf(least_cv)
    return np.array(columns, dtype=float).T, year_share
