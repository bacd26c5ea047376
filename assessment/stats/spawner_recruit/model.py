"""The age-structured state-space Ricker model (FMS 18-05; FDS 18-19 equations 13-32), in PyMC.

A stock's size, gaps and priors are all data, so one compiled model serves every stock. The
sampler moves the coordinates of `layout`; the reports' own parameters are derived from those, and
their densities carry the Jacobian of that change. Constants are dropped.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt
from numpy.typing import NDArray

from assessment.stats.spawner_recruit.layout import SCALARS, YEARLY
from assessment.stats.spawner_recruit.parameters import TERMS

Tensor = Any


def build_model(arrays: Mapping[str, NDArray[Any]]) -> pm.Model:
    with pm.Model(check_bounds=False) as model:
        data: dict[str, Tensor] = {name: pm.Data(name, array) for name, array in arrays.items()}
        coordinates = pm.Flat("coordinates", shape=pm.Data("size", np.array(0)))

        years, ages = data["age_counts"].shape[0], data["age_counts"].shape[1]
        count = data["priors"].shape[1]
        u, level, below, above, ratios, outside = _cut(
            coordinates, [count, years, years, years, years * ages, ages * (ages - 1)]
        )
        values, logs = _parameters(u, data["priors"])
        named = {name: values[place] for place, name in enumerate(SCALARS)}
        first_effect = len(SCALARS) + ages - 1
        maturing = values[len(SCALARS) : first_effect]
        effects = values[first_effect : first_effect + data["covariates"].shape[0]]

        log_spawners, log_run = _years(level, below, above, named, logs, data)
        log_cells = _ages(ratios.reshape((years, ages)), log_run, data["age_counts"])
        by_brood = pt.concatenate([log_cells.ravel(), outside])[data["cells"]].reshape((-1, ages))
        log_recruits = pt.log(pt.exp(by_brood).sum(axis=1))
        _maturity(by_brood, log_recruits, maturing, named["age_scale"])
        _recruitment(log_recruits, log_spawners, named, effects, data)
    return model


def _cut(vector: Tensor, sizes: list[Tensor]) -> list[Tensor]:
    return pt.split(vector, pt.stack(sizes), n_splits=len(sizes))


def _parameters(u: Tensor, priors: Tensor) -> tuple[Tensor, Tensor]:
    """Values, and logs of the positive ones. `parameters` gives the transform and the density."""
    t = {name: priors[place] for place, name in enumerate(TERMS)}
    rise, excess = pt.softplus(u), pt.softplus(u - t["width"])
    x = t["bound"] + t["unit"] * pt.switch(t["bounded"], rise - excess, u)
    positive = pt.switch(t["positive"], x, 1)
    log_x = pt.log(positive)
    density = (
        t["a"] * log_x
        + t["b"] * pt.log1p(-pt.switch(t["b"], x, 0))
        - t["c"] * x
        - t["d"] / positive
        - 0.5 * (t["e"] * (x - t["m"])) ** 2
        - 0.5 * (t["f"] * (log_x - t["m"])) ** 2
    )
    pm.Potential("prior", pt.sum(density + t["bounded"] * (u - rise - excess)))
    return x, log_x


def _years(
    level: Tensor,
    below: Tensor,
    above: Tensor,
    named: Mapping[str, Tensor],
    logs: Tensor,
    data: Mapping[str, Tensor],
) -> tuple[Tensor, Tensor]:
    """Log spawners S and run N, with the harvest rates' priors and the lognormal observations.

    The fish at the weir are W = S + A, and N = W + B + factor x unreturned, for harvests A above
    and B below. From (log S, log B, log A) to (log N, B / N, A / W) the Jacobian is
    (S / N)(B / N)(A / W), less the factor of a harvest that is 0. The steps from the coordinates
    to those logs are shears, whose Jacobian is 1.
    """
    y = {name: data["yearly"][place] for place, name in enumerate(YEARLY)}
    weir_over_spawners = y["has_above"] * pt.softplus(above)
    base = level - y["level_is_run"] * pt.softplus(below)
    log_below = base + below
    log_spawners = (
        base
        - y["level_at_weir"] * weir_over_spawners
        - y["undercounted"] * logs[data["year_share"]]
    )
    log_weir = log_spawners + weir_over_spawners
    rest = pt.exp(log_weir) + named["unreturned_factor"] * y["unreturned"]
    log_run = pt.log(rest + y["has_below"] * pt.exp(log_below))
    a, b = data["settings"][1], data["settings"][2]
    rates = y["has_below"] * (a * (log_below - log_run) + (b - 1) * (pt.log(rest) - log_run))
    rates += y["has_above"] * (a * above - (a + b - 1) * weir_over_spawners)
    pm.Potential("harvest_rates", pt.sum(rates + log_spawners - log_run))

    seen = pt.concatenate([log_spawners, log_weir, log_below, log_spawners + above])
    places, observed = data["observed_places"], data["observed"]
    expected = seen[places[0]] + observed[0] * logs[places[1]]
    pm.Potential("counts", -0.5 * pt.sum(((observed[1] - expected) * observed[2]) ** 2))
    return log_spawners, log_run


def _ages(ratios: Tensor, log_run: Tensor, counts: Tensor) -> Tensor:
    """Log run by year and age, with the multinomial age counts (FDS 18-19 equation 31)."""
    log_shares = ratios - pt.log(pt.exp(ratios).sum(axis=1))[:, None]
    pm.Potential("age_samples", pt.sum(counts * log_shares))
    return log_run[:, None] + log_shares


def _maturity(by_brood: Tensor, log_recruits: Tensor, maturing: Tensor, scale: Tensor) -> None:
    """Each brood's p ~ Dirichlet(D pi), with D = 1 / scale^2 (FDS 18-19 equations 15 and 16).

    The Jacobian from log cells to (log R, p) is the product of p, which cancels the Dirichlet's
    "- 1" in each exponent.
    """
    unmatured = pt.concatenate([pt.zeros(1), pt.cumsum(pt.log1p(-maturing))])
    total = scale**-2
    weights = total * pt.exp(unmatured) * pt.concatenate([maturing, pt.ones(1)])
    log_p = by_brood.sum(axis=0) - log_recruits.sum()
    broods = log_recruits.shape[0]
    log_gammas = _log_gamma(pt.concatenate([weights, total[None]]))
    pm.Potential(
        "maturity", pt.sum(weights * log_p) + broods * (log_gammas[-1] - log_gammas[:-1].sum())
    )


def _log_gamma(x: Tensor) -> Tensor:
    """Stirling's series at x + 8, less log(2 pi) / 2, stepped back down to x; good to 1e-11.

    The gradient of PyTensor's gammaln cannot be cached, and would have every process compile anew.
    """
    z = x + 8
    w = 1 / (z * z)
    series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w / 1680))) / z
    pair = x * (x + 7)
    steps = pair * (pair + 6) * (pair + 10) * (pair + 12)
    return (z - 0.5) * pt.log(z) - z + series - pt.log(steps)


def _recruitment(
    log_recruits: Tensor,
    log_spawners: Tensor,
    named: Mapping[str, Tensor],
    effects: Tensor,
    data: Mapping[str, Tensor],
) -> None:
    """ln R = ln S + ln(alpha) - beta S + effects + v, v AR(1) (FDS 18-19 equations 13 and 14).

    Integrating out the reports' v_0 leaves the first v with the stationary variance. Broods
    before the first escapement share a lognormal.
    """
    linked = data["covariates"].shape[1]
    initial = log_recruits.shape[0] - linked
    spread = pt.sum((log_recruits[:initial] - named["initial_mean"]) ** 2)
    variance = named["initial_variance"]
    pm.Potential("initial_broods", -0.5 * (spread / variance + initial * pt.log(variance)))

    parents = log_spawners[:linked]
    expected = parents + named["ln_alpha"] - named["beta"] * pt.exp(parents)
    v = log_recruits[initial:] - expected - (effects[:, None] * data["covariates"]).sum(axis=0)
    phi, sigma = named["phi"] * data["settings"][0], named["sigma"]
    squares = (1 - phi**2) * v[0] ** 2 + pt.sum((v[1:] - phi * v[:-1]) ** 2)
    pm.Potential(
        "ricker", 0.5 * (pt.log1p(-(phi**2)) - squares / sigma**2) - linked * pt.log(sigma)
    )
