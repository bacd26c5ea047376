"""The draws of a mixed stock analysis, summed up as a fit stores them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assessment.fits.summaries import LEAST_ESS, convergence_problems, describe
from assessment.stats.draws import Variable
from assessment.stats.genetics.stock_harvest import Floats, harvest_draws, p_zero

Rows = list[dict[str, Any]]

TRACE = 0.02
LARGEST_R_HAT = 1.05
"""Among hundreds of mixtures and groups, a few would pass 1.01 by chance."""
_UNACCOUNTED = 0.01


def verdict(rows: Rows, draws: int) -> list[str]:
    """Groups that stay within TRACE of none or of all are not judged.

    Their ranks are ruled by whether a single fish comes or goes, which moves no estimate.
    """
    if draws < LEAST_ESS:
        return [f"{draws} draws are too few."]
    judged = [row for row in rows if row["q975"] > TRACE and row["q025"] < 1 - TRACE]
    return convergence_problems(judged, largest_r_hat=LARGEST_R_HAT) if judged else []


def composition_rows(variable: Variable, mixtures: Sequence[Mapping[str, Any]]) -> Rows:
    """`variable` is (chain, draw, mixture, group), for these mixtures."""
    rows = describe({"proportion": variable})
    groups = variable.values.shape[3]
    for place, mixture in enumerate(mixtures):
        draws, harvest = variable.values[:, :, place], mixture["harvest"]
        of_harvest = p_zero(draws, harvest).tolist() if harvest else [None] * groups
        for group, of_sample in enumerate(p_zero(draws, mixture["n"]).tolist()):
            rows[place * groups + group] |= {
                "p_zero": of_harvest[group],
                "p_zero_sample": of_sample,
            }
    return rows


def harvests(
    data: Mapping[str, Any], proportions: Mapping[str, Floats], rngs: Mapping[str, Any]
) -> Rows:
    """An entry for each mixture and each season. Its "groups" are empty if it has no estimate."""
    drawn: dict[str, Floats] = {}
    entries: dict[str, dict[str, Any]] = {}
    for mixture in data["mixtures"]:
        name, harvest, se = mixture["name"], mixture["harvest"], mixture["harvest_se"]
        gaps = [f"{name} has no harvest on record."] if harvest is None else []
        # A stratum in which nothing was caught needs no sample.
        gaps += [mixture["problem"]] if mixture["problem"] and harvest != 0 else []
        caveats = list(mixture["caveats"])
        if harvest and se is None:
            caveats.append(f"The harvest of {name} has no SE, and is treated as known.")
        if not gaps:
            shares = proportions.get(name, np.zeros_like(next(iter(proportions.values()))))
            drawn[name] = harvest_draws(shares, harvest, se, rngs[name])
        about = {key: mixture[key] for key in ("fishery", "year", "stratum", "harvest")}
        entries[name] = about | {"mixture": name, "gaps": gaps, "caveats": caveats}
        entries[name]["groups"] = _by_group(drawn.get(name), data["groups"])
    totals = [_season(season, entries, drawn, data["groups"]) for season in data["seasons"]]
    return [*entries.values(), *totals]


def _season(
    season: Mapping[str, Any],
    entries: Mapping[str, Mapping[str, Any]],
    drawn: Mapping[str, Floats],
    groups: Sequence[str],
) -> dict[str, Any]:
    parts = [entries[name] for name in season["mixtures"] if name in entries]
    gaps = [*season["gaps"], *(gap for part in parts for gap in part["gaps"])]
    harvest = None if gaps else sum(part["harvest"] for part in parts)
    caveats = list(dict.fromkeys(text for part in parts for text in part["caveats"]))
    whole = season["fishery_harvest"]
    if harvest is not None and whole is not None and abs(harvest - whole) > _UNACCOUNTED * whole:
        caveats.append(
            f"The strata of {season['fishery']} in {season['year']} hold {harvest:,.0f} fish, "
            f"but the fishery's harvest is {whole:,.0f}."
        )
    total = None if gaps else np.sum([drawn[name] for name in season["mixtures"]], axis=0)
    return {
        **{key: season[key] for key in ("fishery", "year")},
        **{"stratum": None, "mixture": "", "harvest": harvest, "gaps": gaps, "caveats": caveats},
        "groups": _by_group(total, groups),
    }


def _by_group(draws: Floats | None, groups: Sequence[str]) -> Rows:
    if draws is None:
        return []
    lower, median, upper = np.quantile(draws, (0.05, 0.5, 0.95), axis=(0, 1))
    columns = {
        "mean": draws.mean(axis=(0, 1)),
        "sd": draws.std(axis=(0, 1), ddof=1),
        **{"median": median, "q05": lower, "q95": upper, "p_zero": p_zero(draws, 1)},
    }
    return [{key: float(each[g]) for key, each in columns.items()} for g in range(len(groups))]
