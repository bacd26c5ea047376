"""From draws of the coordinates to fish and parameters: the steps of `model`, in NumPy."""

from typing import Any

import numpy as np

from assessment.stats.draws import Variable
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.layout import YEARLY, Layout
from assessment.stats.spawner_recruit.parameters import Floats

YEARLY_AXES = {"year", "brood_year"}
"""A variable with neither is a parameter."""


def quantities(coordinates: Floats, layout: Layout) -> dict[str, Floats]:
    """Everything in the model. Each parameter has a last axis, of length 1 for a scalar."""
    arrays, draws = layout.arrays, coordinates.shape[:-1]
    years, ages = arrays["age_counts"].shape
    ends = np.cumsum([len(layout.parameters), years, years, years, years * ages])
    u, level, below, above, ratios, outside = np.split(coordinates, ends, axis=-1)
    values = np.stack([each.value(u[..., i]) for i, each in enumerate(layout.parameters)], axis=-1)
    names = np.array([each.name for each in layout.parameters])
    found = {
        name: values[..., names == name]
        for name in {*names.tolist(), "maturing_share", "covariate"}
    }

    y = dict(zip(YEARLY, arrays["yearly"], strict=True))
    above_per_spawner = y["has_above"] * np.exp(above)
    base = np.exp(level) / (1 + y["level_is_run"] * np.exp(below))
    share = np.where(y["undercounted"], values[..., arrays["year_share"]], 1)
    spawners = base / (1 + y["level_at_weir"] * above_per_spawner) / share
    harvest_below = y["has_below"] * base * np.exp(below)
    harvest_above = spawners * above_per_spawner
    harvest = harvest_below + harvest_above + found["unreturned_factor"] * y["unreturned"]
    run = spawners + harvest

    by_age = np.exp(ratios).reshape(*draws, years, ages)
    by_age *= (run / by_age.sum(axis=-1))[..., None]
    cells = np.concatenate([by_age.reshape(*draws, -1), np.exp(outside)], axis=-1)
    by_brood = cells[..., arrays["cells"]].reshape(*draws, -1, ages)
    recruits = by_brood.sum(axis=-1)

    linked = arrays["covariates"].shape[1]
    parents = spawners[..., :linked]
    productivity = found["ln_alpha"] + found["covariate"] @ arrays["covariates"]
    maturing, one = found["maturing_share"], np.ones((*draws, 1))
    unmatured = np.concatenate([one, np.cumprod(1 - maturing, axis=-1)], axis=-1)
    return found | {
        "maturity": unmatured * np.concatenate([maturing, one], axis=-1),
        "escapement": spawners,
        "harvest_below": harvest_below,
        "harvest_above": harvest_above,
        "harvest": harvest,
        "total_run": run,
        "harvest_rate": harvest / run,
        "run_by_age": by_age,
        "recruits": recruits,
        "brood_maturity": by_brood / recruits[..., None],
        "residual": np.log(recruits[..., -linked:] / parents)
        - (productivity - found["beta"] * parents),
    }


def variables(coordinates: Floats, layout: Layout, data: RunData) -> dict[str, Variable]:
    """The labelled results, without the parameters that this stock or these options do not have."""
    found = quantities(coordinates, layout)
    sampled = {
        each.name for each, free in zip(layout.parameters, layout.free, strict=False) if free
    }
    result: dict[str, Variable] = {
        name: Variable(found[name][..., 0])
        for name in ("ln_alpha", "beta", "phi", "sigma", "unreturned_factor")
        if name in sampled
    }
    year: dict[str, list[Any]] = {"year": list(data.years)}
    age: dict[str, list[Any]] = {"total_age": list(data.ages)}
    broods = list(range(data.first_year - data.ages[-1], data.years[-1] - data.ages[0] + 1))
    if "age_scale" in sampled:
        result["age_dispersion"] = Variable(found["age_scale"][..., 0] ** -2)
    result["maturity"] = Variable(found["maturity"], age)
    if indices := [series.name for series in data.escapements if series.kind == "index"]:
        result["index_coefficient"] = Variable(found["index_coefficient"], {"series": indices})
    if covariates := [each.name for each in data.covariates]:
        result["covariate_effect"] = Variable(found["covariate"], {"covariate": covariates})
    for name in ("escapement", "total_run", "harvest", "harvest_rate"):
        result[name] = Variable(found[name], year)
    return result | {
        "run_by_age": Variable(found["run_by_age"], year | age),
        "recruits": Variable(found["recruits"], {"brood_year": broods}),
        "residual": Variable(found["residual"], {"brood_year": broods[data.ages[-1] :]}),
        "brood_maturity": Variable(found["brood_maturity"], {"brood_year": broods} | age),
    }
