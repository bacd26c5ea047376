"""Each fishery's harvest of a stock, from permits, tickets, the survey or annual figures."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from assessment.amount import Amount, detail_or_summary, no_se
from assessment.stats.estimate import Estimate
from assessment.stats.harvest import expand_permits
from assessment.stock_records import StockRecords
from fishdb.models import AnnualFigure, Fishery, StockFishery, SurveyEstimate

Quantity = AnnualFigure.Quantity
Measure = SurveyEstimate.Measure


@dataclass(frozen=True)
class PermitReturns:
    issued: int | None
    returned: int | None
    rate: float | None
    from_totals: bool = True


@dataclass(frozen=True)
class FisheryHarvest:
    """`reported` is the harvest as it came in, and `final` allows for unreturned permits."""

    link: StockFishery
    year: int
    reported: Amount
    final: Amount
    permits: PermitReturns | None

    @property
    def fishery(self) -> Fishery:
        return self.link.fishery

    @property
    def expanded(self) -> bool:
        """Whether the final harvest was computed from the reported one and the return rate."""
        return bool(self.link.unreturned_factor and self.final.estimate and not self.final.figure)


class Harvests:
    def __init__(self, records: StockRecords) -> None:
        self.records = records
        self.ledger = records.ledger
        self.species_id = records.stock.species_id

    @property
    def years(self) -> set[int]:
        """The years in which one of the stock's fisheries has a record of its species."""
        return self._years(self.records.links)

    @property
    def excluded_years(self) -> set[int]:
        """The same, for the fisheries that are left out of the run."""
        return self._years(self.records.excluded_links)

    def _years(self, links: Callable[[int], list[StockFishery]]) -> set[int]:
        ledger = self.ledger
        keys = {*ledger.permit_harvests, *ledger.tickets, *ledger.surveys}
        return {
            year
            for fishery_id, year in keys
            for link in links(year)
            if link.fishery_id == fishery_id and self._sources(link, year)
        }

    def of_year(self, year: int) -> list[FisheryHarvest]:
        return [self._harvest(link, year) for link in self.records.links(year)]

    def excluded(self, year: int) -> list[FisheryHarvest]:
        return [self._harvest(link, year) for link in self.records.excluded_links(year)]

    def survey(self, fishery: Fishery, year: int, measure: str) -> Estimate | None:
        for row in self.ledger.surveys.get((fishery.pk, year), ()):
            if row.measure == measure and row.species_id in (None, self.species_id):
                return Estimate.from_se(row.value, row.se)
        return None

    def other_species(self, fishery: Fishery, year: int) -> Amount:
        """Fish of other species reported on the fishery's permits."""
        rows = self.ledger.permit_harvests.get((fishery.pk, year), ())
        others = [row["total"] for row in rows if row["species_id"] != self.species_id]
        detail = Amount(Estimate(sum(others)), "Sum over permits") if others else Amount(None)
        amount = detail_or_summary(
            detail, self.records.figure(year, Quantity.OTHER_SPECIES, fishery)
        )
        return replace(amount, caveats=())

    def permits(self, fishery: Fishery, year: int) -> PermitReturns | None:
        """The year's totals come first, since files of permits often hold only returned ones."""
        if stored := self.ledger.permit_totals.get((fishery.pk, year)):
            return PermitReturns(stored.issued, stored.returned, stored.rate)
        if single := self.ledger.permits.get((fishery.pk, year)):
            issued, returned = single["issued"], single["back"]
            return PermitReturns(issued, returned, returned / issued, from_totals=False)
        return None

    def _sources(self, link: StockFishery, year: int) -> list[Amount]:
        """The harvest according to each kind of detailed record that has any of this species."""
        key, sources = (link.fishery_id, year), []
        for row in self.ledger.permit_harvests.get(key, ()):
            if row["species_id"] == self.species_id:
                sources.append(Amount(Estimate(row["total"]), "The sum over returned permits"))
        tickets = [
            t for t in self.ledger.tickets.get(key, ()) if t["species_id"] == self.species_id
        ]
        if tickets:
            fish = sum(t["total"] for t in tickets if link.takes_area(t["statistical_area"]))
            areas = link.statistical_areas or "all statistical areas"
            sources.append(Amount(Estimate(fish), f"The sum over fish tickets from {areas}"))
        if surveyed := self.survey(link.fishery, year, Measure.HARVEST):
            subject = f"{link.fishery.name.lower()} harvest"
            caveats = (no_se(subject),) if surveyed.variance is None else ()
            sources.append(
                Amount(surveyed, "The Statewide Harvest Survey's estimate", caveats=caveats)
            )
        return sources

    def _harvest(self, link: StockFishery, year: int) -> FisheryHarvest:
        fishery = link.fishery
        name = f"the {fishery.name.lower()} harvest"
        sources = self._sources(link, year)
        if len(sources) > 1:
            detail = Amount.lacking(f"a single source for {name}, which has {len(sources)}")
        else:
            detail = sources[0] if sources else Amount.lacking(name)
        reported = detail_or_summary(
            detail, self.records.figure(year, Quantity.REPORTED_HARVEST, fishery)
        )
        permits = self.permits(fishery, year)
        final = detail_or_summary(
            _expanded(reported, permits, link),
            self.records.figure(year, Quantity.FISHERY_HARVEST, fishery),
        )
        return FisheryHarvest(link, year, reported, final, permits)


def _expanded(reported: Amount, permits: PermitReturns | None, link: StockFishery) -> Amount:
    if reported.estimate is None or link.unreturned_factor == 0:
        return reported
    name = link.fishery.name.lower()
    if permits is None or not permits.rate:
        return Amount.lacking(f"the share of {name} permits that were returned")
    estimate = expand_permits(
        reported.estimate,
        permits.rate,
        Estimate.from_se(link.unreturned_factor, link.unreturned_factor_se),
    )
    method = f"{reported.method}, expanded for unreturned permits"
    amount = Amount(estimate, method, caveats=reported.caveats)
    if permits.rate == 1 and not permits.from_totals:
        return amount.qualified(
            f"The {name} harvest is not expanded: only returned permits are on record, and no "
            "total of those issued."
        )
    if link.unreturned_factor_se or permits.rate == 1:
        return amount
    return amount.qualified(f"SEs treat the {name} harvest on unreturned permits as known.")
