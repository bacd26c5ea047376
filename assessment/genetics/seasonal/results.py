"""A seasonal fit's draws, named and summarized for storing."""

from dataclasses import asdict
from typing import Any

import numpy as np

from assessment.fits.analysis import Output
from assessment.fits.summaries import convergence_problems, describe
from assessment.stats.draws import Posterior, Variable
from assessment.stats.genetics.seasonal.crossing import crossings
from assessment.stats.genetics.seasonal.curves import curves
from assessment.stats.genetics.seasonal.inputs import RUN_PARAMETERS, Floats, SeasonalData
from assessment.stats.genetics.seasonal.sampling import SeasonalDraws

STEPS = 7
"""Points a stratum, where a curve is drawn or searched for a crossing."""
LARGEST_R_HAT, LEAST_ESS = 1.05, 100
"""Among hundreds of quantities a few pass stricter limits by chance. FDS 13-64 allows 1.2."""
About = dict[str, Any]


def results(about: About, data: SeasonalData, draws: SeasonalDraws) -> Output:
    """Only strata with usable fish have proportions, so no other can be shown as an estimate."""
    groups = about["reported"]
    sampled = [each for each in about["strata"] if each["n"]]
    names, weeks = [each["mixture"] for each in sampled], [w for w, *_ in about["calendar"]]
    by_mixture = {"proportion": Variable(draws.proportion, {"mixture": names, "group": groups})}
    mean_curve = curves(data.two_run, draws.mean, data.weeks)[0]
    by_week = {"global_proportion": Variable(mean_curve, {"stratum": weeks, "group": groups})}
    parameters = _parameters(groups, data, draws)
    fine = np.linspace(data.weeks[0], data.weeks[-1], STEPS * (len(weeks) - 1) + 1)
    middles = np.array([(start + end) / 2 for _, start, end in about["calendar"]])
    days = np.interp(fine, data.weeks, middles)
    smooth = curves(data.two_run, _pooled(draws.mean), fine)[0]
    summary: About = {
        "parameters": describe(parameters),
        "proportions": describe(by_mixture),
        "curve": describe(by_week),
        "global": {"days": days.tolist(), **_band(smooth), "crossings": _crossings(smooth, days)},
        "seasons": [],
    }
    for f, t in np.unique(data.strata[:, :2], axis=0):
        own = (data.strata[:, :2] == (f, t)).all(axis=1)
        at = data.strata[own, 2]
        # A season whose strata start a few days late has its own dates.
        late = [(sampled[i]["start"] + sampled[i]["end"]) / 2 for i in np.flatnonzero(own)]
        own_days = days + np.interp(fine, data.weeks[at], late - middles[at])
        shares, ln_cpue = curves(data.two_run, _pooled(draws.theta[:, :, f, t]), fine)
        # A crossing outside the weeks sampled would rest on the other seasons alone.
        seen = slice(STEPS * at.min(), STEPS * at.max() + 1)
        season = {
            "fishery": about["fisheries"][f],
            "year": about["years"][t],
            "days": own_days.tolist(),
            "trend": shares.mean(axis=0).round(5).tolist(),
            "crossings": _crossings(shares[:, seen], own_days[seen]),
        }
        if data.two_run:
            total = np.exp(ln_cpue)[:, :, None]
            season["cpue"] = _band(np.concatenate([shares * total, total], axis=2))
        summary["seasons"].append(season)
    judged = [*summary["parameters"], *summary["proportions"], *summary["curve"]]
    problems = convergence_problems(judged, largest_r_hat=LARGEST_R_HAT, least_ess=LEAST_ESS)
    return Output(Posterior(parameters | by_week | by_mixture), summary, problems)


def _pooled(values: Floats) -> Floats:
    return values.reshape(-1, values.shape[-1])


def _band(values: Floats) -> About:
    lower, upper = np.quantile(values, (0.05, 0.95), axis=0).tolist()
    return {"mean": values.mean(axis=0).tolist(), "lower": lower, "upper": upper}


def _crossings(shares: Floats, days: Floats) -> list[About]:
    return [asdict(each) for each in crossings(shares, days)]


def _parameters(groups: list[str], data: SeasonalData, draws: SeasonalDraws) -> dict[str, Variable]:
    weight = draws.scales[..., 0]
    if data.two_run:
        named = {"weight": Variable(weight), "cpue_sd": Variable(draws.scales[..., 1])}
        for place, name in enumerate(RUN_PARAMETERS):
            own, axis = slice(place, None, len(RUN_PARAMETERS)), {"group": groups}
            named[name] = Variable(draws.mean[..., own], axis)
            named[f"{name}_year_sd"] = Variable(draws.sd[:, :, 0, own], axis)
        return named
    named = {"rho_squared": Variable(weight / (1 + weight))}
    for kind, (name, means) in enumerate(
        zip(("alpha", "beta"), np.split(draws.mean, 2, axis=2), strict=True)
    ):
        named[name] = Variable(means, {"group": groups[:-1]})
        for level, among in enumerate(("year", "fishery")[: data.shape[0]]):
            named[f"{name}_{among}_sd"] = Variable(draws.sd[:, :, level, kind])
    return named
