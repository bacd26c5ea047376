"""True stock compositions through the season, drawn from the model of FDS 13-64, and netting."""

import datetime
from collections.abc import Iterator

import numpy as np

from fishdb.demo.files import Row
from fishdb.demo.simulation.population import Parameters, date_of, ordinal


def true_curves(plan: Parameters, random: np.random.Generator) -> np.ndarray:
    """Expected proportions, as (fishery, year, week, group). The last group is the base."""
    fisheries, weeks = len(plan["fisheries"]), np.arange(len(plan["starts"]))
    years = plan["last_year"] - plan["first_year"] + 1
    logits = np.zeros((fisheries, years, len(weeks), len(plan["alpha"]) + 1))
    for name, term in (("alpha", np.ones(len(weeks))), ("beta", weeks - weeks.mean())):
        steps = random.normal(0, plan[f"{name}_fishery_sd"], (fisheries, years, len(plan[name])))
        steps[0] = random.normal(plan[name], plan[f"{name}_year_sd"], steps[0].shape)
        logits[..., :-1] += steps.cumsum(axis=0)[:, :, None] * term[:, None]
    return np.exp(logits) / np.exp(logits).sum(axis=3, keepdims=True)


def stratum_days(plan: Parameters, year: int) -> np.ndarray:
    """Each stratum's first day, and the day after the last stratum."""
    starts = [ordinal(year, start) for start in plan["starts"]]
    return np.array([*starts, ordinal(year, plan["last_day"]) + 1])


def weekly_mixtures(
    plan: Parameters, curves: np.ndarray, random: np.random.Generator
) -> Iterator[tuple[Row, int, np.ndarray]]:
    """Each sampled stratum's record, its number of fish, and its true proportions by group."""
    for place, fishery in enumerate(plan["fisheries"]):
        for year, strata in fishery["sampled"].items():
            days = stratum_days(plan, int(year))
            for stratum in strata:
                row = {
                    "name": f"{fishery.get('name', 'Netting')} {year} stratum {stratum}",
                    "fishery": fishery.get("name"),
                    "year": int(year),
                    "stratum": stratum,
                    "start_date": date_of(days[stratum - 1]),
                    "end_date": date_of(days[stratum] - 1),
                }
                usual = fishery["fish"][stratum - 1]
                size = max(1, round(usual * random.gamma(12, 1 / 12)))
                expected = curves[place, int(year) - plan["first_year"], stratum - 1]
                gammas = random.standard_gamma(plan["weight"] * expected)
                yield row, size, gammas / gammas.sum()


def netting(
    plan: Parameters, curves: np.ndarray, random: np.random.Generator
) -> Iterator[tuple[datetime.date, float]]:
    """Daily CPUE: a peak for each run, placed so that they cross when the late group passes 50%."""
    nets = plan["netting"]
    for year, curve in enumerate(curves[0], plan["first_year"]):
        edges = stratum_days(plan, year)
        late = np.maximum.accumulate(curve[:, nets["late_group"]])
        crossing = np.interp(0.5, late, (edges[1:] + edges[:-1] - 1) / 2)
        days = np.arange(edges[0], edges[-1])
        expected = sum(
            run["height"] * np.exp(-0.5 * ((days - crossing - run["days"]) / run["spread"]) ** 2)
            for run in nets["runs"]
        )
        weekly = random.normal(0, nets["week_sd"], len(edges) - 1).repeat(np.diff(edges))
        errors = random.normal(weekly + random.normal(0, nets["year_sd"]), nets["day_sd"])
        for day, cpue in zip(days, expected * np.exp(errors), strict=True):
            yield date_of(day), round(float(cpue), 4)
