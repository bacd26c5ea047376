"""How one year's run stands among those before it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.passage import Window, last_counted_day, passage_within

EARLIER_YEARS = 10


@dataclass(frozen=True)
class Standing:
    """`amounts` are escapements, or with `through` the counts up to that day of each year."""

    year: int
    through: datetime.date | None
    amounts: Mapping[int, Amount]

    @property
    def value(self) -> float | None:
        return self.amounts[self.year].value

    @property
    def earlier(self) -> list[float]:
        known = (each.value for year, each in self.amounts.items() if year != self.year)
        return [value for value in known if value is not None]

    @property
    def mean(self) -> float | None:
        return fmean(self.earlier) if self.earlier else None

    @property
    def larger(self) -> int:
        """How many of the earlier years had more fish."""
        return sum(value > (self.value or 0) for value in self.earlier)


def in_progress(assessment: Assessment, year: int) -> bool:
    sites = assessment.records.counting_sites(year)
    return any(assessment.counts.season(site, year).in_progress for site in sites)


def standing(assessment: Assessment, year: int, as_of: datetime.date | None = None) -> Standing:
    """A season under way is compared with the same dates of earlier ones."""
    through = as_of
    if through is None and in_progress(assessment, year):
        through = last_counted_day(assessment.counts, year)
    years = [*(y for y in assessment.run_years if year - EARLIER_YEARS <= y < year), year]
    if through is None:
        return Standing(year, None, {y: assessment.runs[y].escapement for y in years})
    window = Window(None, (through.month, through.day))
    return Standing(year, through, {y: passage_within(assessment.counts, y, window) for y in years})
