"""Escapement, total run and exploitation rates."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .estimate import Estimate, total

GoalStatus = Literal["below", "within", "above", "met"]


class HarvestExceedsCount(ValueError):
    """More fish were harvested above the weir than passed it."""


@dataclass(frozen=True)
class Harvest:
    """A fishery's harvest, and the share of it taken from fish already counted at the weir."""

    name: str
    estimate: Estimate
    share_above_weir: float = 0.0

    def __post_init__(self) -> None:
        if self.estimate.value < 0:
            raise ValueError(f"The {self.name} harvest cannot be negative.")
        if not 0 <= self.share_above_weir <= 1:
            raise ValueError(f"The share of {self.name} harvest above the weir must be 0 to 1.")

    @property
    def above_weir(self) -> Estimate:
        return self.estimate.scaled(self.share_above_weir)

    @property
    def below_weir(self) -> Estimate:
        return self.estimate.scaled(1 - self.share_above_weir)


@dataclass(frozen=True)
class Run:
    """A year's run. One of no fish has no exploitation rates."""

    weir: Estimate
    harvests: tuple[Harvest, ...]
    escapement: Estimate
    harvest: Estimate
    total_run: Estimate

    def exploitation_of(self, names: Iterable[str]) -> Estimate | None:
        """The rate U = H / N of a group of fisheries (FDS 23-11 equations 5-8, generalised).

        The delta method is applied to the independent inputs, the count W and each harvest H_j with
        share a_j above the weir, so the covariance of H and N is included:

            dU/dW = -U / N        dU/dH_j = ([j is in the group] - U (1 - a_j)) / N
        """
        group = set(names)
        if unknown := group - {harvest.name for harvest in self.harvests}:
            raise ValueError(f"This run has no harvest named {', '.join(sorted(unknown))}.")
        run = self.total_run.value
        if run == 0:
            return None
        rate = sum(each.estimate.value for each in self.harvests if each.name in group) / run
        terms = [self.weir.scaled(-rate / run)]
        for each in self.harvests:
            slope = (each.name in group) - rate * (1 - each.share_above_weir)
            terms.append(each.estimate.scaled(slope / run))
        return Estimate(rate, total(terms).variance)


def reconstruct_run(weir: Estimate, harvests: Iterable[Harvest]) -> Run:
    """Build the run from a count and independent harvests (FDS 23-11 equations 1-4).

    escapement = W - sum of a_j H_j        total run = W + sum of (1 - a_j) H_j
    """
    taken = tuple(harvests)
    if len({harvest.name for harvest in taken}) < len(taken):
        raise ValueError("Each harvest needs a name of its own.")
    if weir.value < 0:
        raise ValueError(f"A season's count cannot be negative: {weir.value:,.0f}.")
    above = total(harvest.above_weir for harvest in taken)
    if above.value > weir.value:
        raise HarvestExceedsCount(
            f"The harvest above the weir ({above.value:,.0f} fish) is more than "
            f"the count at the weir ({weir.value:,.0f})."
        )
    return Run(
        weir,
        taken,
        escapement=total([weir, above.scaled(-1)]),
        harvest=total(harvest.estimate for harvest in taken),
        total_run=total([weir, *(harvest.below_weir for harvest in taken)]),
    )


def goal_status(escapement: float, lower: float, upper: float | None = None) -> GoalStatus:
    """Where an escapement falls, bounds included. A goal with no upper bound is "met" or not."""
    if upper is not None and upper < lower:
        raise ValueError("A goal's upper bound cannot be below its lower bound.")
    if escapement < lower:
        return "below"
    if upper is None:
        return "met"
    return "above" if escapement > upper else "within"
