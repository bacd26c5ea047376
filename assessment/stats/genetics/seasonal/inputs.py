"""What the seasonal model is given, and its priors."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]

RUN_PARAMETERS = ("ln_size", "peak", "ln_width", "ln_freedom")
LARGEST_LOGIT_SD = 10.0
"""The inverse-gamma prior has almost no upper end, so with few years an SD would overflow."""


@dataclass(frozen=True)
class SeasonalData:
    """`shape` is fisheries, years and weeks, and `strata` has those three places for each sample.

    `dosage` is (fish, allele), and `stratum_of` each fish's row of `strata`. `baseline` is
    (population, allele), with each locus starting at its offset. Giving `cpue`, which is
    (year, week) with NaN for no netting, chooses the two-run model: group 0 early and 1 late.
    """

    shape: tuple[int, int, int]
    strata: Integers
    stratum_of: Integers
    dosage: NDArray[Any]
    baseline: NDArray[Any]
    offsets: Integers
    group_of: Integers
    cpue: Floats | None = None

    @property
    def groups(self) -> int:
        return int(self.group_of.max()) + 1

    @property
    def two_run(self) -> bool:
        return self.cpue is not None

    @property
    def weeks(self) -> Floats:
        """Week numbers less their mean."""
        return np.arange(self.shape[2]) - (self.shape[2] - 1) / 2


@dataclass(frozen=True)
class SeasonalOptions:
    """A draw is `thin` sweeps and one new set of allele frequencies, unless those are fixed."""

    chains: int = 4
    draws: int = 1000
    tune: int = 200
    thin: int = 5
    conditional: bool = False


class Priors(NamedTuple):
    """For each parameter of a curve: the normal prior of its global mean, and which SD it shares.

    `largest` bounds each of those SDs.
    """

    centre: Floats
    spread: Floats
    kind: Integers
    largest: Floats


def priors_for(data: SeasonalData) -> Priors:
    """A logistic curve has G - 1 intercepts, then G - 1 slopes. Two runs have RUN_PARAMETERS each.

    The logistic priors are those of FDS 13-64. For two runs, Appendix C1 gives widths and degrees
    of freedom gamma distributions. Here they are lognormal, and scaled to the season's length.
    """
    if data.cpue is None:
        size = 2 * (data.groups - 1)
        kind = np.arange(2).repeat(data.groups - 1)
        return Priors(np.zeros(size), np.full(size, 1000**0.5), kind, np.full(2, LARGEST_LOGIT_SD))
    quarter = data.shape[2] / 4
    ln_size = np.log(np.nanmean(data.cpue) * data.shape[2] / 2)
    centre = [[ln_size, peak, np.log(quarter / 2), np.log(10)] for peak in (-quarter, quarter)]
    spread, largest = np.tile([3, quarter, 1, 1], 2), np.tile([3, quarter, 1, 1], 2)
    return Priors(np.ravel(centre), spread, np.arange(8), largest)
