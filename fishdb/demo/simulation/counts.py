"""What the weir crew counted, and estimated when they could not."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from fishdb.demo.files import Row
from fishdb.demo.simulation.population import Parameters, Run, date_of, ordinal


def counted_days(run: Run, parameters: Parameters) -> tuple[range, range]:
    """The days of the weir's season, and those among them on which it was flooded."""
    weir = parameters["weir"]
    flood, removal = weir["flood"], weir["early_removal"]
    last_day = (removal if run.year == removal["year"] else weir)["last_day"]
    season = range(ordinal(run.year, weir["first_day"]), ordinal(run.year, last_day) + 1)
    start = ordinal(run.year, flood["first_day"])
    return season, range(start, start + (flood["days"] if run.year == flood["year"] else 0))


def count_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    site = {"stock": parameters["stock"], "site": parameters["site"]}
    annual = {**site, "year": run.year}
    if run.year < parameters["first_daily_year"]:
        yield "annual_figures", {**annual, "quantity": "count", "value": len(run.at_weir), "se": 0}
        return

    weir = parameters["weir"]
    passage = Counter(run.day[run.at_weir].tolist())
    season, flooded = counted_days(run, parameters)
    yield "seasons", {**annual, "start_date": date_of(season[0]), "end_date": date_of(season[-1])}
    for day in season:
        count: Row = {"counted": passage[day]}
        if day in flooded:
            around = [flooded.start - 1, flooded.stop]
            fish = round(float(np.interp(day, around, [passage[edge] for edge in around])))
            count = _estimate(fish, weir["flood"]["cv"], "interpolation", "Weir under water.")
        yield "daily_counts", {**site, "date": date_of(day), **count}

    if late := sum(fish for day, fish in passage.items() if day >= season.stop):
        cv = weir["early_removal"]["cv"]
        fish = round(late * random.lognormal(0, cv))
        estimate = _estimate(fish, cv, "run_timing", "Weir taken out early.")
        yield "undated_counts", {**annual, "period": "after", **estimate}


def _estimate(fish: int, cv: float, method: str, note: str) -> Row:
    return {"estimated": fish, "estimated_se": round(fish * cv), "method": method, "note": note}
