"""What the state-space model needs of its data before a fit means anything."""

import math
from collections.abc import Iterable, Iterator

from assessment.stats.draws import TooLittleData
from assessment.stats.spawner_recruit.inputs import EscapementSeries, RunData

LEAST_ESCAPEMENTS = 10
LEAST_BROODS = 6
LEAST_HARVESTS = 5
LEAST_AGED_YEARS = 3


def check_data(data: RunData) -> None:
    """Raise TooLittleData with everything that is lacking or that the model cannot take."""
    problems = list(_malformed(data)) or [*_impossible(data), *_lacking(data)]
    if problems:
        raise TooLittleData(" ".join(problems))


def _malformed(data: RunData) -> Iterator[str]:
    ages = data.ages
    if not ages or ages[0] < 1 or list(ages) != list(range(ages[0], ages[-1] + 1)):
        yield "Total ages must be consecutive, and at least 1."
    yearly = [
        data.harvest_above,
        data.unreturned,
        data.age_counts,
        *(series.observations for series in data.escapements),
        *(covariate.values for covariate in data.covariates),
    ]
    if any(len(entries) != len(data.years) for entries in yearly):
        yield "Every series needs an entry for each year."
    if any(len(counts) != len(ages) for counts in data.age_counts):
        yield "Each year needs a count for each age."


def _impossible(data: RunData) -> Iterator[str]:
    def flag(problem: str, flags: Iterable[object]) -> Iterator[str]:
        if years := [str(year) for year, bad in zip(data.years, flags, strict=True) if bad]:
            yield problem.replace("YEARS", ", ".join(years))

    measured = [
        *((series.name, series.observations) for series in data.escapements),
        ("harvest below the weir", data.harvest_below),
        ("harvest above the weir", data.harvest_above),
    ]
    for name, entries in measured:
        yield from flag(
            f"The figure for {name} is negative or not a number in YEARS.",
            (each and not 0 <= each.value < math.inf for each in entries),
        )
        yield from flag(
            f"The figure for {name} needs a CV above 0 in YEARS.",
            (each and each.value > 0 and not 0 < each.cv < math.inf for each in entries),
        )
    yield from flag(
        "An age count or unreturned harvest is negative or not a number in YEARS.",
        (
            not all(0 <= number < math.inf for number in (*counts, unreturned))
            for counts, unreturned in zip(data.age_counts, data.unreturned, strict=True)
        ),
    )
    for covariate in data.covariates:
        yield from flag(
            f"The covariate {covariate.name} is not a number in YEARS.",
            (not math.isfinite(value) for value in covariate.values),
        )
    for series in data.escapements:
        yield from flag(
            f"The escapement from {series.name} is 0 in YEARS, which lognormal errors cannot "
            "give. Leave it missing if the fish were not counted.",
            (each and each.value == 0 for each in series.observations),
        )
        if series.at_weir and series.kind != "index":
            yield from flag(
                f"The harvest above the weir leaves none of the {series.name} count in YEARS.",
                (
                    count and above and above.value >= count.value > 0
                    for count, above in zip(series.observations, data.harvest_above, strict=True)
                ),
            )


def _lacking(data: RunData) -> Iterator[str]:
    counted = set().union(*map(_observed, data.escapements))
    if len(counted) < LEAST_ESCAPEMENTS:
        yield f"Years with an escapement: {len(counted)}; at least {LEAST_ESCAPEMENTS} are needed."
    broods = sum(year + data.ages[-1] < len(data.years) for year in counted)
    if broods < LEAST_BROODS:
        yield (
            f"Complete broods (an escapement, and every age since returned): {broods}; "
            f"at least {LEAST_BROODS} are needed."
        )
    yield from _unscaled(data)
    for place, harvests in (("below", data.harvest_below), ("above", data.harvest_above)):
        if (known := sum(each is not None for each in harvests)) < LEAST_HARVESTS:
            yield (
                f"Years with a known harvest {place} the weir: {known}; at least "
                f"{LEAST_HARVESTS} are needed. A year without fishing has a harvest of 0."
            )
    if len(data.ages) > 1:
        aged = sum(any(counts) for counts in data.age_counts)
        if aged < LEAST_AGED_YEARS:
            yield f"Years with ages: {aged}; at least {LEAST_AGED_YEARS} are needed."
        for age, counts in zip(data.ages, zip(*data.age_counts, strict=True), strict=False):
            if aged and not any(counts):
                yield f"No fish of total age {age} was sampled. Narrow the range of ages."
    for covariate in data.covariates:
        if len(set(covariate.values[: -data.ages[0]])) < 2:
            yield f"The covariate {covariate.name} is the same for every brood that has returned."


def _unscaled(data: RunData) -> Iterator[str]:
    """An index gets its scale from years shared with a count, or with an index that has one."""
    scaled = set().union(*(_observed(each) for each in data.escapements if each.kind != "index"))
    if not scaled:
        yield "There is no absolute escapement series; indices alone do not give numbers of fish."
        return
    indices = [series for series in data.escapements if series.kind == "index"]
    while linked := [series for series in indices if _observed(series) & scaled]:
        scaled = scaled.union(*map(_observed, linked))
        indices = [series for series in indices if series not in linked]
    for series in indices:
        yield f"The index {series.name} shares no year with a series of known scale."


def _observed(series: EscapementSeries) -> set[int]:
    return {year for year, each in enumerate(series.observations) if each}
