"""A question about the runs of several stocks, and its answer."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.passage import Window, passage_within
from assessment.runs import YearRun
from fishdb.errors import FishdbError
from fishdb.importers.species import SpeciesNames
from fishdb.models import Stock
from fishdb.models.stocks import month_days
from reports.figures.style import calendar_day
from reports.formatting import show
from reports.selection import Selection
from reports.table import DAY

QUANTITIES = {
    "escapement": "Escapement",
    "count": "Count",
    "harvest": "Harvest",
    "total_run": "Total run",
    "exploitation_rate": "Exploitation rate",
}
GOAL_FILTERS = {
    "below": ("below",),
    "met": ("within", "above", "met"),
    "within": ("within",),
    "above": ("above",),
}
KEYS = ("stocks", "species", "from", "to", "quantities", "goal", "least", "most")


def _listed(text: str) -> list[str]:
    return [part for part in map(str.strip, text.split(",")) if part]


def _day(text: str) -> tuple[int, int] | None:
    try:
        days = month_days(text)
    except ValidationError as error:
        raise FishdbError(error.messages[0]) from None
    if len(days) > 1:
        raise FishdbError(f'"{text}" is more than one day.')
    return days[0] if days else None


def _number(text: str) -> float | None:
    if text and not re.fullmatch(r"(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?", text.strip() or "?"):
        raise FishdbError(f'"{text}" is not a number such as 5,000 or 0.4.')
    return float(text.replace(",", "")) if text else None


def _check_choice(name: str, known: Collection[str]) -> None:
    if name and name not in known:
        raise FishdbError(f'"{name}" is not one of: {", ".join(known)}.')


@dataclass(frozen=True)
class Answer:
    assessment: Assessment
    run: YearRun
    amounts: Mapping[str, Amount]


class Query:
    """Read from a selection's choices, which are named in KEYS."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        if unknown := set(selection.choices) - set(KEYS):
            raise FishdbError(f'A query has no "{unknown.pop()}". It has: {", ".join(KEYS)}.')
        self.given = {key: selection.choices.get(key, "") for key in KEYS}
        self.window = Window(_day(self.given["from"]), _day(self.given["to"]))
        if self.window.first and self.window.last and self.window.last < self.window.first:
            raise FishdbError("The date window ends before it starts.")
        self.least, self.most = _number(self.given["least"]), _number(self.given["most"])
        asked = _listed(self.given["quantities"])
        for name in asked:
            _check_choice(name, QUANTITIES)
        _check_choice(self.given["goal"], GOAL_FILTERS)
        self.quantities = {"passage": self._window_title} if any(self.window) else {}
        self.quantities |= {name: QUANTITIES[name] for name in asked or ["escapement"]}

    @property
    def _window_title(self) -> str:
        first, last = (show(calendar_day(*day), DAY) if day else "" for day in self.window)
        if first and last:
            return f"Count, {first}–{last}"
        return f"Count from {first}" if first else f"Count through {last}"

    def stocks(self) -> QuerySet[Stock]:
        """Simulated stocks only when named, and never beside real ones."""
        stocks = Stock.objects.select_related("species")
        own = self.selection.stock
        if slugs := _listed(self.given["stocks"]) or ([own.slug] if own else []):
            stocks = stocks.filter(slug__in=slugs)
            found = dict(stocks.values_list("slug", "simulated"))
            if missing := set(slugs) - set(found):
                raise FishdbError(f'There is no stock "{missing.pop()}".')
            if len(set(found.values())) > 1:
                raise FishdbError("Simulated and real stocks cannot be compared.")
        else:
            stocks = stocks.filter(simulated=False)
        if name := self.given["species"]:
            if (named := SpeciesNames().find(name)) is None:
                raise FishdbError(f'There is no species "{name}".')
            stocks = stocks.filter(species=named.species)
        return stocks

    def answers(self) -> Iterator[Answer]:
        """`least` and `most` bound the first quantity."""
        years = self.selection.years
        for assessment in Assessment.of_many(list(self.stocks()), years[0] if years else 0):
            for year in self.selection.among(assessment.run_years):
                run = assessment.runs[year]
                if self.given["goal"] and run.goal_status not in GOAL_FILTERS[self.given["goal"]]:
                    continue
                amounts = {name: self._amount(assessment, run, name) for name in self.quantities}
                if self._in_bounds(next(iter(amounts.values())).value):
                    yield Answer(assessment, run, amounts)

    def _amount(self, assessment: Assessment, run: YearRun, name: str) -> Amount:
        if name == "passage":
            return passage_within(assessment.counts, run.year, self.window)
        return run.exploitation() if name == "exploitation_rate" else getattr(run, name)

    def _in_bounds(self, value: float | None) -> bool:
        if value is None:
            return self.least is None and self.most is None
        return (self.least is None or value >= self.least) and (
            self.most is None or value <= self.most
        )
