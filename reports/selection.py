"""What a table, figure or report is asked for: which stocks and which years."""

import datetime
import re
from collections import UserDict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Self

from assessment.assess import Assessment
from assessment.fits import store
from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from reports.formatting import year_span


@dataclass(frozen=True)
class Selection:
    """No stock means every stock, and no years means every year with records."""

    stock: Stock | None = None
    years: range | None = None
    as_of: datetime.date | None = None
    fit: Fit | None = None
    """For the results of a model. None means the stock's current fit."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """What else a particular table asks for, such as a candidate goal."""
    memo: dict[Any, Any] = field(default_factory=dict, repr=False, compare=False)
    """What one table has worked out from these records that the next can use."""
    _assessments: list[Assessment] = field(default_factory=list, repr=False, compare=False)

    @classmethod
    def of(cls, assessments: Sequence[Assessment], years: range | None = None) -> Self:
        """Reuse assessments that have read their records already."""
        stock = assessments[0].stock if len(assessments) == 1 else None
        return cls(stock, years, _assessments=list(assessments))

    def during(self, years: range | None) -> Self:
        return replace(self, years=years)

    @property
    def assessments(self) -> list[Assessment]:
        if not self._assessments:
            stocks = [self.stock] if self.stock else list(Stock.objects.select_related("species"))
            self._assessments.extend(Assessment.of_many(stocks))
        return self._assessments

    @property
    def assessment(self) -> Assessment:
        if self.stock is None:
            raise FishdbError("This table is of one stock. Say which, with --stock.")
        return self.assessments[0]

    def fit_of(self, model: str) -> Fit:
        """The finished fit that was chosen, or else the stock's current one."""
        stock = self.assessment.stock
        fit = self.fit or store.current_fit(stock, model)
        if fit is None:
            raise FishdbError(
                f"{stock} has no {model} fit yet. Run: fishdb fit {model} --stock {stock.slug}"
            )
        if (fit.stock_id, fit.model) != (stock.pk, model):
            raise FishdbError(f"{fit} is not a {model} fit of {stock}.")
        if fit.status != Fit.Status.DONE:
            raise FishdbError(f"{fit} has no results: it is {fit.status}.")
        return fit

    def check_date(self, name: str, dated: Sequence[str]) -> None:
        """Only the results in `dated` heed a date. Any other would show later records as well."""
        if self.as_of and name not in dated:
            raise FishdbError(
                f'"{name}" cannot be had as of a date. These can: {", ".join(dated)}.'
            )

    def among(self, years: Iterable[int]) -> list[int]:
        return sorted(year for year in set(years) if self.years is None or year in self.years)

    def subject(self, years: Iterable[int] = ()) -> str:
        """The end of a caption: species, place and years."""
        words = stock_name(self.stock) if self.stock else "each stock"
        return f"{words}, {span}" if (span := year_span(years)) else words


@contextmanager
def using_every_choice(selection: Selection) -> Iterator[Selection]:
    """Refuses a choice that had no effect, since a misspelt one would pass for its default."""
    unread = set(selection.choices)

    class Choices(UserDict[str, str]):
        def __getitem__(self, name: str) -> str:
            unread.discard(name)
            return self.data[name]

    yield replace(selection, choices=Choices(selection.choices))
    if unread:
        raise FishdbError(f"This result makes no use of: {', '.join(sorted(unread))}.")


def stock_name(stock: Stock) -> str:
    """A stock as sentences name it."""
    if not stock.place:
        return stock.name
    name = f"{stock.place} {stock.species.common_name}"
    return f"{name} (simulated)" if stock.simulated and "simulated" not in name.lower() else name


def parse_years(text: str | None) -> range | None:
    """One year, or a span such as 2014-2017."""
    if not text:
        return None
    if match := re.fullmatch(r"\s*(\d{4})\s*(?:[-–:]\s*(\d{4}))?\s*", text):
        first, last = int(match[1]), int(match[2] or match[1])
        if EARLIEST_YEAR <= first <= last <= LATEST_YEAR:
            return range(first, last + 1)
    raise FishdbError(f'"{text}" is not a year, or a span of years with the earlier first.')
