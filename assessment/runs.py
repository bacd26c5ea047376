"""A year's escapement, harvest, total run and exploitation rates."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from assessment.amount import Amount, derive, detail_or_summary
from assessment.counts import Counts
from assessment.harvests import FisheryHarvest, Harvests
from assessment.stats.run import GoalStatus, Harvest, Run, goal_status, reconstruct_run
from assessment.stock_records import StockRecords
from fishdb.models import AnnualFigure, EscapementGoal

Quantity = AnnualFigure.Quantity
UNUSED_HARVEST_ABOVE = (
    "A harvest above the weir is on record but is not subtracted, because it is not adopted and "
    "no fishery has a share above the weir."
)


@dataclass(frozen=True)
class HarvestPart:
    """One of the independent harvests that add up to the total, as a rule one fishery's."""

    key: str
    amount: Amount
    share_above_weir: float = 0.0


@dataclass(frozen=True)
class YearRun:
    year: int
    count: Amount
    fisheries: Sequence[FisheryHarvest]
    parts: Sequence[HarvestPart]
    harvest_above: Amount
    escapement: Amount
    harvest: Amount
    total_run: Amount
    run: Run | None
    goal: EscapementGoal | None

    @property
    def goal_status(self) -> GoalStatus | None:
        if self.goal is None or self.escapement.value is None:
            return None
        return goal_status(self.escapement.value, self.goal.lower, self.goal.upper)

    def exploitation(self, keys: Iterable[str] | None = None) -> Amount:
        """The share of the total run taken by these fisheries, or by all."""
        known = [part.key for part in self.parts]
        chosen = known if keys is None else list(keys)
        if self.run is None:
            return Amount.lacking(*self.total_run.missing)
        if not set(chosen) <= set(known):
            return Amount.lacking("the harvest by fishery")
        rate = self.run.exploitation_of(chosen)
        if rate is None:
            return Amount.lacking("any fish in the run")
        method = "Harvest over total run, with a delta-method variance"
        return Amount(rate, method, caveats=self.total_run.caveats)


class Runs:
    def __init__(self, records: StockRecords, counts: Counts, harvests: Harvests) -> None:
        self.records = records
        self.counts = counts
        self.harvests = harvests
        self._years: dict[int, YearRun] = {}

    def __getitem__(self, year: int) -> YearRun:
        if year not in self._years:
            self._years[year] = self._reconstruct(year)
        return self._years[year]

    def _parts(self, year: int, fisheries: Sequence[FisheryHarvest]) -> list[HarvestPart]:
        """The fisheries, or the stock's own annual figures where those must stand in for them."""
        parts = [
            HarvestPart(each.fishery.key, each.final, each.link.share_above_weir)
            for each in fisheries
        ]
        below = self.records.figure(year, Quantity.HARVEST_BELOW)
        above = self.records.figure(year, Quantity.HARVEST_ABOVE)
        complete = bool(parts) and all(part.amount.estimate for part in parts)
        stand_ins = [each for each in (below, above) if each and (each.adopted or not complete)]
        if parts and not stand_ins:
            return parts

        def side(shares: list[float], name: str) -> Amount:
            taken = [part.amount.scaled(s) for part, s in zip(parts, shares, strict=True) if s]
            return derive(taken, "Sum over fisheries") if parts else Amount.lacking(name)

        shares = [part.share_above_weir for part in parts]
        downstream = side([1 - share for share in shares], "the harvest")
        sides = [HarvestPart("below_weir", detail_or_summary(downstream, below))]
        if above and not any(shares):
            sides.append(HarvestPart("above_weir", detail_or_summary(Amount(None), above), 1.0))
        elif any(shares) or (not parts and self.records.figure_years(Quantity.HARVEST_ABOVE)):
            upstream = side(shares, "the harvest above the weir")
            sides.append(HarvestPart("above_weir", detail_or_summary(upstream, above), 1.0))
        return sides

    def _reconstruct(self, year: int) -> YearRun:
        count = self.counts.stock_count(year)
        fisheries = self.harvests.of_year(year)
        parts = self._parts(year, fisheries)
        upstream = [p.amount.scaled(p.share_above_weir) for p in parts if p.share_above_weir]
        above = derive(upstream, "Each harvest times its share above the weir")

        counted = count
        if upstream:
            counted = derive([count, above.scaled(-1)], "The count less the harvest above the weir")
            if (counted.value or 0) < 0:
                counted = Amount.lacking("a count as large as the harvest above the weir")
        elif (unused := self.records.figure(year, Quantity.HARVEST_ABOVE)) and unused.value:
            counted = count.qualified(UNUSED_HARVEST_ABOVE)
        escapement = detail_or_summary(counted, self.records.figure(year, Quantity.ESCAPEMENT))
        base = count
        if escapement is not counted:
            # A stored escapement is net of every harvest, so all of them are added back.
            base, parts = escapement, [replace(part, share_above_weir=0.0) for part in parts]

        harvest = derive([part.amount for part in parts], "Sum of the harvests")
        if harvest.estimate and (excluded := self.records.excluded_links(year)):
            names = "; ".join(link.fishery.name for link in excluded)
            harvest = harvest.qualified(f"The harvest and run leave out these fisheries: {names}.")
        total_run = derive([escapement, harvest], "Escapement plus harvest")
        run = None
        if total_run.estimate and base.estimate:
            taken = [
                Harvest(part.key, part.amount.estimate, part.share_above_weir)
                for part in parts
                if part.amount.estimate
            ]
            run = reconstruct_run(base.estimate, taken)
            total_run = replace(total_run, estimate=run.total_run)
        goal = self.records.goal(year)
        return YearRun(
            year, count, fisheries, parts, above, escapement, harvest, total_run, run, goal
        )
