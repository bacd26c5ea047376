"""The age and sex composition of each component of a year's run."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from assessment.amount import Amount, derive
from assessment.counts import Counts
from assessment.runs import Runs, YearRun
from assessment.samples import Lot, Sample, Samples
from assessment.stats.combination import combine_compositions
from assessment.stats.composition import Composition, apply_composition, estimate_composition
from assessment.stats.estimate import Estimate, total
from assessment.stats.samples import Cell, Tally
from assessment.stats.shares import Share
from assessment.stats.strata import Stratum
from assessment.stock_records import StockRecords
from assessment.stratification import boundaries, straddles, stratify
from fishdb.models import Fishery, StockSettings

ESCAPEMENT, INRIVER_RUN, TOTAL_RUN = "escapement", "inriver_run", "total_run"
UNSAMPLED_HARVEST = "unsampled_harvest"


@dataclass(frozen=True)
class Component:
    """Some fish of a year's run, and the sample that gives their ages."""

    key: str
    name: str
    amount: Amount
    composition: Composition
    sample: Sample | None = None
    """None for a total run that is pieced together from several samples."""
    source: str = ""
    """The key of the component that was sampled."""
    strata: Sequence[Stratum] = ()
    caveats: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    """The keys of the fisheries that a combined harvest is made of."""

    @property
    def sampled(self) -> bool:
        return self.source == self.key

    @property
    def cells(self) -> Mapping[Cell, Share]:
        """The composition's. If the total has no SE, no number passes for a census."""
        cells = self.composition.cells
        if self.amount.se is not None:
            return cells

        def honest(share: Share) -> Share:
            if share.n and share.number and share.number.variance == 0:
                return replace(share, number=Estimate(share.number.value, None))
            return share

        return {cell: honest(share) for cell, share in cells.items()}

    def lent_to(self, key: str, name: str, amount: Amount) -> "Component":
        # The escapement and the total run are the fish at the weir, give or take some harvest.
        includes_own = key in (ESCAPEMENT, TOTAL_RUN)
        composition = apply_composition(
            self.composition, amount.estimate, includes_own=includes_own
        )
        return replace(self, key=key, name=name, amount=amount, composition=composition, strata=())


class Compositions:
    def __init__(self, records: StockRecords, counts: Counts, runs: Runs, samples: Samples) -> None:
        self.records = records
        self.counts = counts
        self.runs = runs
        self.samples = samples
        self._years: dict[int, dict[str, Component]] = {}

    def __getitem__(self, year: int) -> dict[str, Component]:
        """By key, the components that have a sample of their own or one to borrow."""
        if year not in self._years:
            self._years[year] = {each.key: each for each in self._components(self.runs[year])}
        return self._years[year]

    def weir(self, year: int) -> Component | None:
        """The fish that the weir's sample stands for."""
        return self[year].get(INRIVER_RUN) or self[year].get(ESCAPEMENT)

    def _components(self, run: YearRun) -> Iterable[Component]:
        weir = self._weir(run)
        if weir:
            yield weir
            if weir.key == INRIVER_RUN:
                yield weir.lent_to(ESCAPEMENT, "escapement", run.escapement)
        own = {
            each.fishery.pk: self._harvest(run.year, each.fishery, each.final)
            for each in run.fisheries
        }
        harvests = {}
        for each in run.fisheries:
            lender = own.get(each.link.ages_from_id) if each.link.ages_from_id else weir
            if component := own[each.fishery.pk]:
                harvests[component.key] = component
            elif lender:
                key = each.fishery.key
                harvests[key] = lender.lent_to(key, _harvest_name([each.fishery]), each.final)
        yield from harvests.values()
        if weir:
            borrowers = [
                each
                for each in run.fisheries
                if each.fishery.key in harvests and harvests[each.fishery.key].source == weir.key
            ]
            if len(borrowers) > 1:
                amount = derive([each.final for each in borrowers], "Sum of the harvests")
                fisheries = [each.fishery for each in borrowers]
                combined = weir.lent_to(UNSAMPLED_HARVEST, _harvest_name(fisheries), amount)
                yield replace(combined, members=tuple(fishery.key for fishery in fisheries))
            if whole := self._total_run(run, weir, harvests):
                yield whole

    def _weir(self, run: YearRun) -> Component | None:
        sample = self.samples.of(run.year)
        if sample is None:
            return None
        settings = self.records.settings(run.year)
        fished = any(part.share_above_weir for part in run.parts)
        key, amount = (INRIVER_RUN, run.count) if fished else (ESCAPEMENT, run.escapement)

        periods, caveats = sample.periods, self.samples.caveats(run.year)
        bounds = boundaries(self.records, run.year)
        if straddles(periods, bounds):
            periods = ()
        strata = stratify(self.counts, run.year, periods)
        used = strata
        unplaced = sample.size - sum(lot.tally.n for lot in periods)
        # Tallies by date often leave out unaged fish, so a small shortfall there is no loss.
        undated = unplaced if sample.single_fish else 0
        if unplaced > sample.size / 2 or (
            undated and (len(strata) < 2 or settings.pooling == "pooled")
        ):
            used = [replace(stratum, tallies=()) for stratum in strata]
        elif undated:
            caveats.append(f"{undated:,} fish without a date are in no stratum and were left out.")
        elif (placed := _aged(periods)) and (aged := _aged(sample.lots)) > placed:
            caveats.append(
                f"Ages are those of the {placed:,} fish tallied by date, of {aged:,} aged in all."
            )
        caveats += _outside_ages(sample, settings)
        composition = _estimate(used, sample, amount, settings, settings.pooling)
        methods = {how.method for how in (composition.age, composition.sex) if how}
        sites = self.records.counting_sites(run.year)
        seasons = (self.counts.season(site, run.year) for site in sites)
        if "stratified" in methods and any(each.missing_days for each in seasons):
            caveats.append("Days that were not counted add nothing to the weights of the strata.")
        name = key.replace("_", " ")
        return Component(key, name, amount, composition, sample, key, strata, tuple(caveats))

    def _harvest(self, year: int, fishery: Fishery, amount: Amount) -> Component | None:
        """A harvest is known only for the whole season, so its sample is pooled."""
        sample = self.samples.of(year, fishery)
        if sample is None:
            return None
        settings = self.records.settings(year)
        composition = _estimate((), sample, amount, settings, "pooled")
        key, name = fishery.key, _harvest_name([fishery])
        caveats = (*self.samples.caveats(year, fishery), *_outside_ages(sample, settings))
        return Component(key, name, amount, composition, sample, key, caveats=caveats)

    def _total_run(
        self, run: YearRun, weir: Component, harvests: dict[str, Component]
    ) -> Component | None:
        """The fish at the weir plus each harvest below it, whose totals are independent."""
        if run.run is None:
            return None
        fisheries = {each.fishery.key for each in run.fisheries}
        sources = {weir.key: weir, **harvests}
        by_sample: dict[str, list[Estimate]] = defaultdict(list)
        for harvest in run.run.harvests:
            if harvest.below_weir.value == 0:
                continue
            if harvest.name in fisheries and harvest.name not in harvests:
                return None
            by_sample[harvests.get(harvest.name, weir).source].append(harvest.below_weir)
        if set(by_sample) <= {weir.key}:
            return weir.lent_to(TOTAL_RUN, "total run", run.total_run)

        parts = []
        if self.records.settings(run.year).shared_sample_covariance:
            fish = total([run.run.weir, *by_sample.pop(weir.key, ())])
            parts.append(apply_composition(weir.composition, fish, includes_own=True))
        else:
            parts.append(weir.composition)
        for key, totals in by_sample.items():
            parts.append(apply_composition(sources[key].composition, total(totals)))
        return Component(TOTAL_RUN, "total run", run.total_run, combine_compositions(parts))


def _aged(lots: Iterable[Lot]) -> int:
    return sum(lot.tally.n for lot in lots if lot.tally.age)


def _is_kept(tally: Tally, settings: StockSettings) -> bool:
    youngest, oldest = settings.youngest_age or 0, settings.oldest_age or float("inf")
    return not tally.age or youngest <= tally.age.total <= oldest


def _outside_ages(sample: Sample, settings: StockSettings) -> list[str]:
    fish = sum(lot.tally.n for lot in sample.lots if not _is_kept(lot.tally, settings))
    return [f"The stock's age limits leave out {fish:,} of the fish sampled."] * bool(fish)


def _estimate(
    strata: Sequence[Stratum], sample: Sample, amount: Amount, settings: StockSettings, pooling: Any
) -> Composition:
    def wanted(tallies: Iterable[Tally]) -> list[Tally]:
        return [each for each in tallies if _is_kept(each, settings)]

    unsampled: Any = settings.unsampled_stratum
    return estimate_composition(
        [replace(stratum, tallies=wanted(stratum.tallies)) for stratum in strata],
        amount.estimate,
        pooling=pooling,
        finite_population=settings.finite_population,
        unsampled=unsampled,
        season_tallies=wanted(sample.tallies()),
    )


def _harvest_name(fisheries: Sequence[Fishery]) -> str:
    *others, last = (fishery.name.lower() for fishery in fisheries)
    return f"{', '.join(others)} and {last} harvest" if others else f"{last} harvest"
