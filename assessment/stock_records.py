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
        return [link for link in self.ledger.links[self.stock.pk] if link.covers(year)]

    def settings(self, year: int) -> StockSettings:
        stored = self.ledger.settings[self.stock.pk]
        return next((each for each in stored if each.covers(year)), None) or StockSettings()

    def goal(self, year: int) -> EscapementGoal | None:
        """The goal that managers aim at. An OEG takes precedence over a BEG or an SEG."""
        in_force = [goal for goal in self.ledger.goals[self.stock.pk] if goal.covers(year)]
        return min(in_force, key=lambda g: EscapementGoal.Kind.values.index(g.kind), default=None)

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
