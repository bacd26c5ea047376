"""One stock's view of a ledger: its settings, goal, fisheries and figures in a given year."""

from functools import cached_property

from assessment.ledger import Ledger
from fishdb.models import (
    AnnualFigure,
    EscapementGoal,
    Fishery,
    Site,
    Stock,
    StockFishery,
    StockSettings,
)


class StockRecords:
    def __init__(self, stock: Stock, ledger: Ledger) -> None:
        self.stock = stock
        self.ledger = ledger

    @property
    def sites(self) -> list[Site]:
        return self.ledger.sites[self.stock.pk]

    @property
    def fisheries(self) -> list[Fishery]:
        return list(dict.fromkeys(link.fishery for link in self.ledger.links[self.stock.pk]))

    def counting_sites(self, year: int) -> list[Site]:
        return [site for site in self.sites if site.role == Site.Role.COUNT and site.covers(year)]

    def links(self, year: int) -> list[StockFishery]:
        """The fisheries whose harvest is part of the year's run."""
        stored = self.ledger.links[self.stock.pk]
        return [link for link in stored if link.covers(year) and not link.excluded]

    def excluded_links(self, year: int) -> list[StockFishery]:
        stored = self.ledger.links[self.stock.pk]
        return [link for link in stored if link.covers(year) and link.excluded]

    def settings(self, year: int) -> StockSettings:
        stored = self.ledger.settings[self.stock.pk]
        return next((each for each in stored if each.covers(year)), None) or StockSettings()

    def goal(self, year: int) -> EscapementGoal | None:
        """The goal that escapement is held against. An OEG takes precedence over a BEG or an SEG.

        A goal in the units of a site applies only if that site alone gives the year's count.
        """
        counting = [site.pk for site in self.counting_sites(year)]
        in_force = [
            goal
            for goal in self.ledger.goals[self.stock.pk]
            if goal.covers(year) and (goal.site_id is None or counting == [goal.site_id])
        ]
        return min(in_force, key=lambda g: EscapementGoal.Kind.values.index(g.kind), default=None)

    def has_only_index_goal(self, year: int) -> bool:
        """Whether a goal was in force, but in units other than those of the escapement."""
        stored = self.ledger.goals[self.stock.pk]
        return self.goal(year) is None and any(goal.covers(year) for goal in stored)

    @cached_property
    def _figures(self) -> dict[tuple[int, str, int | None], AnnualFigure]:
        return {
            (each.year, each.quantity, each.site_id or each.fishery_id): each
            for each in self.ledger.figures[self.stock.pk]
        }

    def figure(
        self, year: int, quantity: str, of: Site | Fishery | None = None
    ) -> AnnualFigure | None:
        return self._figures.get((year, quantity, of.pk if of else None))

    def figure_years(self, *quantities: str) -> set[int]:
        """The years with a figure of one of these quantities, or of any if none is named."""
        return {year for year, name, _ in self._figures if name in quantities or not quantities}
