"""The sampled density against the reports' model, written in its own parameters with SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import gammaln, xlogy

from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit.compiled import log_density
from assessment.stats.spawner_recruit.geometry import Funnel
from assessment.stats.spawner_recruit.inputs import Covariate, EscapementSeries, Observation
from assessment.stats.spawner_recruit.layout import lay_out
from assessment.stats.spawner_recruit.options import ModelOptions, priors_used
from assessment.stats.spawner_recruit.quantities import quantities, variables
from benchmarks.chilkat import chilkat
from benchmarks.simulated_stock import Truth, simulate

FAMILIES = {
    "normal": stats.norm,
    "lognormal": lambda mean, sd: stats.lognorm(sd, scale=np.exp(mean)),
    "uniform": lambda lower, upper: stats.uniform(lower, upper - lower),
    "beta": stats.beta,
    "gamma": lambda shape, rate: stats.gamma(shape, scale=1 / rate),
    "inverse_gamma": lambda shape, scale: stats.invgamma(shape, scale=scale),
}


def fished(harvests):
    return np.array([each is None or each.value > 0 for each in harvests])


def natural(coordinates, layout, data, options):
    """The quantities on which the reports put priors."""
    found = quantities(coordinates, layout)
    at_weir = found["escapement"] + found["harvest_above"]
    return {name: found.get(name) for name in priors_used(data, options)} | {
        "harvest_rate": np.concatenate(
            [
                (found["harvest_below"] / found["total_run"])[..., fished(data.harvest_below)],
                (found["harvest_above"] / at_weir)[..., fished(data.harvest_above)],
            ],
            axis=-1,
        ),
        "log_recruits": np.log(found["recruits"]),
        "p": found["brood_maturity"][..., :-1].reshape(*coordinates.shape[:-1], -1),
    }


def reports_model(x, data, options):
    """Runs forward from recruits, as the reports do. Gives the log density and yearly numbers."""
    total = 0.0
    for name, prior in priors_used(data, options).items():
        assert np.all((prior.lower < x[name]) & (x[name] < prior.upper))
        total += FAMILIES[prior.family](*prior.arguments).logpdf(x[name]).sum()

    years, oldest, log_r = len(data.years), data.ages[-1], x["log_recruits"]
    p = x["p"].reshape(len(log_r), len(data.ages) - 1)
    p = np.column_stack([p, 1 - p.sum(axis=1)])
    if len(data.ages) > 1:
        pi = []
        for share in [*x["maturing_share"], 1]:
            pi.append(share * (1 - sum(pi)))
        total += stats.dirichlet(np.array(pi) / x["age_scale"] ** 2).logpdf(p.T).sum()
    cells = np.exp(log_r)[:, None] * p
    by_age = np.array(
        [[cells[t + oldest - age, a] for a, age in enumerate(data.ages)] for t in range(years)]
    )
    run = by_age.sum(axis=1)
    # stats.multinomial does not take fractional counts.
    counts = np.array(data.age_counts)
    total += xlogy(counts, by_age / run[:, None]).sum() - gammaln(counts + 1).sum()

    rates = iter(x["harvest_rate"])
    below = run * [next(rates) if open_ else 0 for open_ in fished(data.harvest_below)]
    at_weir = run - below - x.get("unreturned_factor", 0) * np.array(data.unreturned)
    above = at_weir * [next(rates) if open_ else 0 for open_ in fished(data.harvest_above)]
    spawners = at_weir - above

    def lognormal(seen, true):
        return stats.lognorm.logpdf(seen.value, np.sqrt(np.log(seen.cv**2 + 1)), scale=true)

    for harvests, true in ((data.harvest_below, below), (data.harvest_above, above)):
        total += sum(lognormal(h, true[t]) for t, h in enumerate(harvests) if h and h.value)
    coefficients, shares = iter(x.get("index_coefficient", ())), iter(x.get("weir_share", ()))
    for series in data.escapements:
        q = next(coefficients) if series.kind == "index" else 1
        for seen, true in zip(
            series.observations, at_weir if series.at_weir else spawners, strict=True
        ):
            if seen:
                total += lognormal(
                    seen, true * (next(shares) if series.kind == "undercount" else q)
                )

    total += stats.norm.logpdf(
        log_r[:oldest], x["initial_mean"], np.sqrt(x["initial_variance"])
    ).sum()
    mean = np.log(spawners) + x["ln_alpha"] - x["beta"] * spawners
    for effect, covariate in zip(x.get("covariate", ()), data.covariates, strict=True):
        mean += effect * np.array(covariate.values)
    v = log_r[oldest:] - mean[: len(log_r) - oldest]
    phi, lags = x.get("phi", 0.0), abs(np.subtract.outer(range(len(v)), range(len(v))))
    total += stats.multivariate_normal(cov=x["sigma"] ** 2 / (1 - phi**2) * phi**lags).logpdf(v)
    return total, {
        "escapement": spawners,
        "total_run": run,
        "harvest": run - spawners,
        "harvest_rate": 1 - spawners / run,
        "run_by_age": by_age,
        "residual": v,
        **({"maturity": pi} if len(data.ages) > 1 else {}),
    }


def changed(entries, changes):
    return tuple(changes.get(year, each) for year, each in enumerate(entries))


def everything():
    """Five ages, every kind of series, and gaps and closures that overlap."""
    data, escapement = simulate(Truth(maturity=(0.1, 0.2, 0.4, 0.2, 0.1)), 3, years=20, above=0.2)
    weir, survey = data.escapements
    gap, closed = dict.fromkeys((8, 9, 10)), Observation(0, 0.1)
    tower = tuple(Observation(s, 0.03) if t > 15 else None for t, s in enumerate(escapement))
    return replace(
        data,
        escapements=(
            replace(weir, kind="undercount", observations=changed(weir.observations, gap)),
            replace(survey, observations=changed(survey.observations, gap)),
            EscapementSeries("tower", "absolute", False, tower),
            replace(weir, name="sonar", kind="index", observations=changed(tower, {1: tower[-1]})),
        ),
        harvest_below=changed(data.harvest_below, {2: closed, 9: None, 10: closed, 14: None}),
        harvest_above=changed(data.harvest_above, {2: closed, 9: None, 12: closed, 13: None}),
        unreturned=changed((0.0,) * 20, {2: 900.0, 9: 4000.0, 15: 2500.0}),
        age_counts=changed(data.age_counts, {9: (0,) * 5, 10: (0,) * 5, 3: (0, 2.5, 9.25, 1, 0)}),
        covariates=(
            Covariate("fry", tuple(1e6 * (t % 3) for t in range(20))),
            Covariate("temperature", tuple(np.sin(range(20)))),
        ),
    )


CUSTOM = {
    "ln_alpha": "normal(1, 0.5) in [-inf, 3]",
    "beta": "lognormal(-11, 0.7)",
    "phi": "normal(0.3, 0.2) in [-0.5, 0.9]",
    "sigma": "gamma(4, 8)",
    "initial_variance": "inverse_gamma(3, 1) in [0.05, 4]",
    "age_scale": "beta(2, 7)",
    "maturing_share": "beta(2, 3)",
    "harvest_rate": "beta(0.4, 2.5)",
    "index_coefficient": "uniform(0.1, 4)",
    "weir_share": "beta(20, 2)",
    "unreturned_factor": "beta(5.6, 3)",
    "covariate": "normal(0.1, 0.3)",
}
CASES = {
    "chilkat": (chilkat(), ModelOptions()),
    "everything": (everything(), ModelOptions()),
    "custom priors": (
        everything(),
        ModelOptions(priors={name: Prior.parse(text) for name, text in CUSTOM.items()}),
    ),
    "one age, independent": (
        simulate(Truth(maturity=(1.0,), youngest=2), 1, years=20)[0],
        ModelOptions(residuals="independent"),
    ),
}


@pytest.mark.parametrize(("data", "options"), CASES.values(), ids=CASES)
def test_density_is_the_reports_up_to_a_constant(data, options):
    layout = lay_out(data, options)
    density = log_density(layout)
    random = np.random.default_rng(0)
    steps = 1e-5 * np.eye(len(layout.free))[layout.free]

    def flat(points):
        return np.concatenate(list(natural(points, layout, data, options).values()), axis=-1)

    differences = []
    for _ in range(4):
        point = layout.start + layout.free * random.normal(0, 0.3, len(layout.free))
        expected, numbers = reports_model(natural(point, layout, data, options), data, options)
        _, log_jacobian = np.linalg.slogdet(flat(point + steps) - flat(point - steps))
        differences.append(density(point)[0] - expected - log_jacobian)
        reported = variables(point, layout, data)
        for name, values in numbers.items():
            assert reported[name].values == pytest.approx(values, rel=1e-8, abs=1e-8)
    assert np.ptp(differences) < 1e-5

    slopes = [(density(point + step)[0] - density(point - step)[0]) / 2e-5 for step in steps]
    assert density(point)[1][layout.free] == pytest.approx(slopes, rel=1e-4, abs=1e-4)


def test_straightening_the_funnel_keeps_the_density():
    layout = lay_out(*CASES["everything"])
    size, random = layout.free.sum(), np.random.default_rng(0)
    axes = 0.1 * np.eye(len(layout.free))[:, layout.free]
    shares = np.append(0, random.random(size - 1))
    funnel = Funnel(log_density(layout), layout.start, axes, shares, -0.7)
    state, steps = random.normal(size=size), 1e-5 * np.eye(size)
    moves = (funnel.coordinates(state + steps) - funnel.coordinates(state - steps)) / 2e-5
    _, log_jacobian = np.linalg.slogdet(moves[:, layout.free] / 0.1)
    value, gradient = funnel(state)
    assert value - log_jacobian == pytest.approx(funnel.density(funnel.coordinates(state))[0])
    slopes = [(funnel(state + step)[0] - funnel(state - step)[0]) / 2e-5 for step in steps]
    assert gradient == pytest.approx(slopes, rel=1e-4, abs=1e-4)
