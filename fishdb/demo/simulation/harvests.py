"""The permits, fish tickets, survey estimates and interviews of a simulated run's fisheries."""

from collections.abc import Iterator

import numpy as np

from fishdb.demo.files import Row
from fishdb.demo.simulation.population import Fate, Parameters, Run, date_of

TRIPS_PER_PERMIT = 2
MOST_YEARS_FISHED = 45


def permit_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    plan = parameters["subsistence"]
    annual = {"fishery": plan["fishery"], "year": run.year}
    days = run.day[run.fish(Fate.SUBSISTENCE)]
    returned = random.random(plan["permits"]) < plan["return_rate"]
    effort = random.gamma(2, size=plan["permits"]) * np.where(
        returned, 1, plan["unreturned_factor"]
    )
    taken = random.multinomial(len(days), effort / effort.sum())

    if run.year < parameters["first_detail_year"]:
        yield "permit_totals", {**annual, "issued": len(returned), "returned": int(returned.sum())}
        yield _reported(run, parameters, plan, int(taken[returned].sum()))
        return
    for position, fish in enumerate(taken):
        number = f"SIM-{position + 1:03}"
        yield "permits", {**annual, "number": number, "returned": bool(returned[position])}
        if not returned[position]:
            continue
        for trip in filter(None, _split(fish, TRIPS_PER_PERMIT, random)):
            line = {"date": date_of(random.choice(days)), "species": parameters["species"]}
            yield "permit_harvests", {**annual, "permit": number, **line, "fish": trip}


def ticket_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    plan = parameters["commercial"]
    days = run.day[run.fish(Fate.COMMERCIAL)]
    if run.year < parameters["first_detail_year"]:
        yield _reported(run, parameters, plan, len(days))
        return
    own = _split(len(days), plan["tickets"], random)
    landings = [(str(random.choice(plan["areas"])), fish) for fish in own]
    # As many fish again of other stocks, so that counting the wrong area would show.
    landings += [(plan["other_area"], fish) for fish in _split(len(days), len(own) // 2, random)]
    for number, (area, fish) in enumerate(landings, 1):
        ticket = {
            "fishery": plan["fishery"],
            "number": f"SIM-{run.year}-{number:03}",
            "date": date_of(random.choice(days)),
            "statistical_area": area,
            "species": parameters["species"],
            "fish": fish,
            "pounds": round(fish * plan["pounds_per_fish"]),
        }
        if fish:
            yield "fish_tickets", ticket


def survey_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    plan, species = parameters["sport"], parameters["species"]
    cv = plan["cv"]
    # One error for all three measures, as they come from the same questionnaires.
    error = random.lognormal(-(cv**2) / 2, cv)
    harvest = len(run.fish(Fate.SPORT_BELOW_WEIR, Fate.SPORT_ABOVE_WEIR))
    measures = [
        ({"measure": "harvest", "species": species}, harvest),
        ({"measure": "catch", "species": species}, harvest * plan["catch_per_harvest"]),
        ({"measure": "angler_days"}, plan["angler_days"]),
    ]
    for measure, truth in measures:
        estimate = {"value": round(truth * error), "se": round(truth * error * cv)}
        yield (
            "survey_estimates",
            {"fishery": plan["fishery"], "year": run.year, **measure, **estimate},
        )


def interview_records(
    run: Run, parameters: Parameters, random: np.random.Generator
) -> Iterator[tuple[str, Row]]:
    plan = parameters["interviews"]
    if run.year < parameters["first_detail_year"]:
        return
    for day in sorted(random.choice(run.day[run.fish(Fate.SUBSISTENCE)], plan["per_year"])):
        usual = str(random.choice(plan["places"]))
        others = [place for place in sorted({*plan["places"]} - {usual}) if random.random() < 0.5]
        interview = {
            "stock": parameters["stock"],
            "date": date_of(day),
            "residency": str(random.choice(plan["residencies"])),
            "usual_location": usual,
            "fishes_elsewhere": bool(others),
            "other_areas": ", ".join(others),
            "years_fished": int(random.integers(1, MOST_YEARS_FISHED)),
        }
        yield "interviews", interview


def _split(fish: int, parts: int, random: np.random.Generator) -> list[int]:
    return random.multinomial(fish, random.dirichlet([2] * parts)).tolist()


def _reported(run: Run, parameters: Parameters, plan: Parameters, fish: int) -> tuple[str, Row]:
    figure = {"quantity": "reported_harvest", "fishery": plan["fishery"], "value": fish, "se": 0}
    return "annual_figures", {"stock": parameters["stock"], "year": run.year, **figure}
