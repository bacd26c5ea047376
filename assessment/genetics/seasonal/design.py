"""Placing mixtures by fishery, year and stratum, and the calendar that their strata imply."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low

import numpy as np

from fishdb.errors import FishdbError
from fishdb.models import Mixture, NettingCpue, Stock

RUN = "Inriver run"
"""Stands for the fishery of a mixture that has none."""
FEWEST_STRATA, MOST_STRATA = 3, 366


def day_of(date: datetime.date) -> int:
    """Days from 1 March, so that a summer's day has one number in every year."""
    return (date - date.replace(month=3, day=1)).days


def date_in(year: int, day: float) -> datetime.date:
    return datetime.date(year, 3, 1) + datetime.timedelta(round(day))


def fishery_of(mixture: Mixture) -> str:
    return mixture.fishery.name if mixture.fishery else RUN


def names_in(text: str, known: Sequence[str], what: str) -> list[str]:
    """The known names that a setting lists between commas, in its order."""
    spelled = {name.casefold(): name for name in known}
    listed = [name for part in text.split(",") if (name := part.strip())]
    for name in listed:
        if name.casefold() not in spelled:
            raise FishdbError(f'There is no {what} "{name}". There are: {", ".join(known)}.')
    return list(dict.fromkeys(spelled[name.casefold()] for name in listed))


@dataclass(frozen=True)
class Stratum:
    record: Mixture
    fishery: str
    year: int
    number: int
    start: int
    end: int


@dataclass(frozen=True)
class Design:
    """`calendar` has each stratum number's usual first and last day."""

    fisheries: list[str]
    strata: list[Stratum]
    calendar: dict[int, tuple[int, int]]
    whole_seasons: list[str]


def lay_out(stock: Stock, mixtures: Sequence[Mixture], order: str, run_only: bool) -> Design:
    """With no `order`, the run comes first and then the fisheries as they were entered."""
    numbered = [each for each in mixtures if each.stratum is not None]
    if not numbered:
        raise FishdbError(
            f"{stock} has no mixtures by stratum. The seasonal model needs each mixture's year, "
            "stratum number and dates, and its fishery unless it is a sample of the run."
        )
    entered = {
        each.fishery_id or 0: fishery_of(each)
        for each in sorted(numbered, key=lambda each: each.fishery_id or 0)
    }
    known = list(entered.values())
    if len(set(known)) < len(known):
        raise FishdbError(f"The fisheries need different names: {', '.join(known)}.")
    fisheries = names_in(order, known, "fishery with mixtures by stratum") or known
    if run_only and len(fisheries) > 1:
        if RUN not in fisheries:
            raise FishdbError(
                "The two-run model is of the netted run alone. Set fisheries to the one whose "
                f"samples came from the netting: {', '.join(fisheries)}."
            )
        fisheries = [RUN]
    strata = [_placed(each) for each in numbered if fishery_of(each) in fisheries]
    strata.sort(key=lambda each: (fisheries.index(each.fishery), each.year, each.number))
    for before, after in pairwise(strata):
        if (before.fishery, before.year) != (after.fishery, after.year):
            continue
        both = f"{before.record} and {after.record}"
        if before.number == after.number:
            raise FishdbError(f"{both} are of the same stratum. Join them, or renumber one.")
        if after.start <= before.end:
            raise FishdbError(f"The dates of {both} overlap, or are not in the strata's order.")
    whole = [each.name for each in mixtures if each.stratum is None]
    return Design(fisheries, strata, _calendar(strata), whole)


def _placed(mixture: Mixture) -> Stratum:
    start, end = mixture.start_date, mixture.end_date
    if not (mixture.year and start and end and mixture.stratum is not None):
        given = {"year": mixture.year, "start date": start, "end date": end}
        lacking = " or ".join(name for name, value in given.items() if not value)
        raise FishdbError(f"The mixture {mixture} has no {lacking}. The seasonal model needs them.")
    place = fishery_of(mixture), mixture.year, mixture.stratum
    return Stratum(mixture, *place, day_of(start), day_of(end))


def _calendar(strata: Sequence[Stratum]) -> dict[int, tuple[int, int]]:
    """The model takes a stratum's number for its time, so a number must keep to one time."""
    numbered = defaultdict(list)
    for each in strata:
        numbered[each.number].append(each)
    numbers = sorted(numbered)
    if len(numbers) < FEWEST_STRATA or numbers[-1] - numbers[0] >= MOST_STRATA:
        raise FishdbError(
            f"A seasonal curve needs at least {FEWEST_STRATA} strata, numbered one after another "
            f"through the season. These are numbered {', '.join(map(str, numbers))}."
        )
    starts = [median_low(each.start for each in numbered[number]) for number in numbers]
    ends = [median_low(each.end for each in numbered[number]) for number in numbers]
    advice = "Give a stratum the same number in every year and fishery."
    for number, start, end in zip(numbers, starts, ends, strict=True):
        for each in numbered[number]:
            if each.end < start or each.start > end:
                usual = " to ".join(f"{date_in(each.year, day):%d %b}" for day in (start, end))
                raise FishdbError(
                    f"{each.record} is outside the usual dates of stratum {number}, {usual}. "
                    + advice
                )
    if (np.diff(np.add(starts, ends)) <= 0).any():
        raise FishdbError(f"The strata's dates do not follow their numbers. {advice}")
    return {
        number: (round(np.interp(number, numbers, starts)), round(np.interp(number, numbers, ends)))
        for number in range(numbers[0], numbers[-1] + 1)
    }


def weekly_cpue(stock: Stock, design: Design) -> dict[str, list[float | None]]:
    """By year, each stratum's mean over the days netted, since strata differ in length."""
    own = {(each.year, each.number): (each.start, each.end) for each in design.strata}
    days = defaultdict(list)
    for date, cpue in NettingCpue.objects.filter(stock=stock).values_list("date", "cpue"):
        days[date.year].append((day_of(date), cpue))

    def mean(year: int, start: int, end: int) -> float | None:
        netted = [cpue for day, cpue in days[year] if start <= day <= end]
        return sum(netted) / len(netted) if netted else None

    return {
        str(year): [
            mean(year, *own.get((year, number), usual)) for number, usual in design.calendar.items()
        ]
        for year in sorted({each.year for each in design.strata})
    }
