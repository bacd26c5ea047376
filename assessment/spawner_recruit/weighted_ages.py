"""A year's run by age, put together from the stored ages of its escapement and its harvest."""

from dataclasses import dataclass

from assessment.assess import Assessment
from assessment.spawner_recruit.abundance import COUNTING_KINDS
from assessment.stats.surrogate_ages import run_by_age
from fishdb.models import AnnualAge, Site

Part = AnnualAge.Component


@dataclass(frozen=True)
class WeightedAges:
    """Numbers of fish by total age."""

    escapement: dict[int, float]
    harvest: dict[int, float]
    index: Site | None
    """The index whose count stood in for an escapement that is not known."""
    imputed: bool

    @property
    def run(self) -> dict[int, float]:
        return run_by_age(self.escapement, self.harvest)


def _index_count(assessment: Assessment, year: int) -> tuple[Site | None, float | None]:
    """The count at the year's only index that counts fish one by one."""
    found = [
        (site, count)
        for site in assessment.records.sites
        if site.role == Site.Role.INDEX and site.kind in COUNTING_KINDS and site.covers(year)
        if (count := assessment.counts.season(site, year).amount.value) is not None
    ]
    return found[0] if len(found) == 1 else (None, None)


def weighted_ages(assessment: Assessment, year: int) -> WeightedAges | None:
    """None unless both parts have ages and a size. A harvest of 0 needs no ages."""
    broods, run, index = assessment.broods, assessment.runs[year], None
    spawned = broods.numbers(year, Part.ESCAPEMENT, run.escapement.value)
    if not spawned and run.escapement.value is None:
        index, count = _index_count(assessment, year)
        spawned = broods.numbers(year, Part.ESCAPEMENT, count)
    taken = broods.numbers(year, Part.HARVEST, run.harvest.value)
    cells = [*spawned.values(), *taken.values()]
    if not spawned or not (taken or run.harvest.value == 0) or not any(c.value for c in cells):
        return None
    return WeightedAges(
        {age: cell.value or 0.0 for age, cell in spawned.items()},
        {age: cell.value or 0.0 for age, cell in taken.items()},
        index,
        any(cell.imputed for cell in cells),
    )
