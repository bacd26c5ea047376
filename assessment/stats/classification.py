"""One way of classing a season's fish (by age, by sex or by both), pooled or stratified."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from . import estimate
from .estimate import Estimate
from .samples import Cell, Tally
from .shares import Class, Share, effective_sample_size, sample_shares, stratified_shares
from .significance import ChiSquareTest, TooFewFish
from .strata import Fallback, Grouping, Merge, Omission, Stratum, Unsampled, group_strata


@dataclass(frozen=True)
class StratumShares:
    """One stratum's own estimates, before any merging or pooling. No shares if n is 0."""

    label: str
    abundance: Estimate | None
    n: int
    shares: Mapping[Cell, Share]


@dataclass(frozen=True)
class Classification:
    """How one classification was estimated, from n usable fish.

    `fallback` says why it was pooled against the settings. `oversampled` is set where more fish
    were sampled than counted, so that a finite population correction was withheld.
    """

    method: Literal["pooled", "stratified"]
    n: int
    effective_sample_size: float
    test: ChiSquareTest | TooFewFish | None = None
    merged: tuple[Merge, ...] = ()
    omitted: tuple[Omission, ...] = ()
    fallback: Fallback | None = None
    oversampled: bool = False
    strata: tuple[StratumShares, ...] = ()


@dataclass(frozen=True)
class Season:
    """The samples and settings that all the classifications share."""

    strata: Sequence[Stratum]
    season_tallies: Sequence[Tally]
    total: Estimate | None
    finite_population: bool
    unsampled: Unsampled

    @property
    def population(self) -> float | None:
        """N for the finite population correction of a pooled sample."""
        if not self.finite_population:
            return None
        whole = self.total or self.passage
        return whole.value if whole else None

    @property
    def passage(self) -> Estimate | None:
        """The fish in all the strata, if each one's are known."""
        known = [stratum.abundance for stratum in self.strata if stratum.abundance is not None]
        return estimate.total(known) if known and len(known) == len(self.strata) else None

    @property
    def shares_errors(self) -> bool:
        """Whether the total has an error, and has it from the strata's counts."""
        total, passage = self.total, self.passage
        return bool(total and total.variance and passage and total.matches(passage))


def classify(
    season: Season,
    count: Callable[[Iterable[Tally]], Counter[Class]],
    classes: Sequence[Class],
    stratify: bool,
) -> tuple[dict[Class, Share], Classification | None]:
    """Estimate the shares of `classes` among the fish that `count` can use, if there are any."""
    counts = [count(stratum.tallies) for stratum in season.strata]
    sizes = [stratum.total() for stratum in counts]
    grouping = Grouping()
    if not any(sizes):
        counts = [count(season.season_tallies)]
        grouping = Grouping(fallback="season_tallies" if stratify else None)
    elif stratify:
        grouping = group_strata(season.strata, sizes, season.unsampled)

    if not grouping.groups:
        pooled: Counter[Class] = sum(counts, Counter())
        n, population = pooled.total(), season.population
        if n == 0:
            return {}, None
        return sample_shares(pooled, classes, season.total, population), Classification(
            "pooled",
            n,
            float(n),
            fallback=grouping.fallback,
            oversampled=population is not None and n > population,
        )

    groups: list[tuple[Estimate, Counter[Class]]] = [
        (
            estimate.total(size for i in group if (size := season.strata[i].abundance)),
            sum((counts[i] for i in group), Counter()),
        )
        for group in grouping.groups
    ]
    design = [(abundance.value, sample.total()) for abundance, sample in groups]
    shares = stratified_shares(
        groups,
        classes,
        season.total,
        season.finite_population,
        includes_strata=season.shares_errors,
    )
    return shares, Classification(
        "stratified",
        sum(n for _, n in design),
        effective_sample_size(design),
        merged=grouping.merged,
        omitted=grouping.omitted,
        oversampled=season.finite_population and any(n > size for size, n in design),
    )


def shares_by_stratum(
    season: Season, count: Callable[[Iterable[Tally]], Counter[Cell]], cells: Sequence[Cell]
) -> tuple[StratumShares, ...]:
    """Each stratum on its own (FDS 07-50 Appendices B and C); nothing if none has a usable fish."""
    result = []
    for stratum in season.strata:
        counts = count(stratum.tallies)
        # A negative net count cannot be shared out among classes.
        size = stratum.abundance if stratum.abundance and stratum.abundance.value >= 0 else None
        population = size.value if size and season.finite_population else None
        shares = sample_shares(counts, cells, size, population)
        result.append(StratumShares(stratum.label, stratum.abundance, counts.total(), shares))
    return tuple(result) if any(stratum.n for stratum in result) else ()
