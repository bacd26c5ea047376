"""Each year's run by total age, as counts out of an effective sample size."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from assessment.assess import Assessment
from assessment.compositions import TOTAL_RUN
from assessment.fits.analysis import Settings
from assessment.stats.surrogate_ages import surrogate_counts
from fishdb.errors import FishdbError
from fishdb.models import AnnualAge, AnnualFigure

RARE_SHARE = 0.02
"""An age at either end with less of the average run than this is pooled with its neighbour."""


@dataclass(frozen=True)
class YearAges:
    """`weights` are in proportion to the run. If `partial`, an absent age is unknown and not 0."""

    weights: Mapping[int, float]
    sample_size: float | None = None
    partial: bool = False
    fish: bool = False


def year_ages(assessment: Assessment, year: int) -> YearAges | None:
    """What was observed of a year's ages. Imputed figures are no observation."""
    broods = assessment.broods
    # Without a known harvest there is no run by age, and the weir's sample must do.
    component = assessment.compositions[year].get(TOTAL_RUN) or assessment.compositions.weir(year)
    shares = component.composition.by_total_age if component else {}
    size = None
    if shares:
        spread = sum(
            each.proportion.value * (1 - each.proportion.value) for each in shares.values()
        )
        variance = sum(each.proportion.variance or 0.0 for each in shares.values())
        aged = sum(each.n for each in shares.values())
        size = min(spread / variance, aged) if variance else aged

    stored = broods.stored.get((year, AnnualAge.Component.TOTAL_RUN), [])
    # Adopted figures from the edge of a brood table lack ages that the samples have.
    adopted = broods.adopted(year)
    sampled = {age: share.proportion.value for age, share in shares.items()}
    if sum(share for age, share in sampled.items() if age not in adopted) > RARE_SHARE:
        return YearAges(sampled, size)
    if stored:
        if any(row.imputed for row in stored):
            return None
        weights, unit = {row.total_age: row.value for row in stored}, stored[0].unit
        size = sum(weights.values()) if unit == AnnualAge.Unit.SAMPLE else size
        numbers = unit == AnnualAge.Unit.FISH
        return YearAges(weights, size, numbers, numbers) if any(weights.values()) else None
    cells = broods.summarised(year)
    if not any(cell.value for cell in cells.values()) or any(c.imputed for c in cells.values()):
        return None
    return YearAges({age: cell.value or 0.0 for age, cell in cells.items()})


def age_range(years: Mapping[int, YearAges], settings: Settings) -> tuple[int, ...]:
    mean: dict[int, float] = defaultdict(float)
    widest = max((len(each.weights) for each in years.values() if each.partial), default=0)
    whole = [each for each in years.values() if not each.partial or len(each.weights) == widest]
    for each in whole:
        total = sum(each.weights.values())
        for age, weight in each.weights.items():
            mean[age] += weight / total / len(whole)
    common = [age for age, share in mean.items() if share >= RARE_SHARE]
    youngest = settings["youngest_age"] or min(common, default=None)
    oldest = settings["oldest_age"] or max(common, default=None)
    if youngest is None or oldest is None:
        raise FishdbError(
            "No year has the ages of its run. Enter samples, or annual figures by age."
        )
    if youngest > oldest:
        raise FishdbError(f"The youngest age, {youngest}, is above the oldest, {oldest}.")
    return tuple(range(youngest, oldest + 1))


def covers(observed: YearAges | None, ages: tuple[int, ...]) -> bool:
    """At the edges of a brood table, a year has only some of its ages."""
    return observed is not None and not (observed.partial and set(ages) - set(observed.weights))


def age_counts(
    assessment: Assessment,
    year: int,
    observed: YearAges | None,
    ages: tuple[int, ...],
    settings: Settings,
) -> tuple[float, ...]:
    if observed is None or not covers(observed, ages):
        return (0.0,) * len(ages)
    figure = assessment.records.figure(year, AnnualFigure.Quantity.AGE_SAMPLE_SIZE)
    size = figure.value if figure else observed.sample_size
    if size is None or (size and settings["surrogate_ages"]):
        size = settings["age_sample_size"]
    return tuple(surrogate_counts(observed.weights, ages, size).values())
