"""An escapement goal from past escapements alone."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from assessment.stats.draws import TooLittleData

LEAST_YEARS, FEW_YEARS = 5, 10
HIGH_CONTRAST, LOW_CONTRAST = 8, 4
HIGHEST_HARVEST_RATE = 0.4
TIERS = {1: (20, 60), 2: (15, 65), 3: (5, 65)}


@dataclass(frozen=True)
class PercentileGoal:
    contrast: float | None
    """None if the smallest escapement is 0, which counts as high contrast."""
    tier: int
    percentiles: tuple[int, int]
    lower: float
    upper: float
    warnings: tuple[str, ...]


def percentile_goal(
    escapements: Collection[float], harvest_rate: float | None, *, high_error: bool
) -> PercentileGoal:
    """The three tiers of Clark et al. (2014), with contrast = max(S) / min(S).

        Tier 1: contrast over 8 and high counting error, 20th to 60th percentile
        Tier 2: contrast over 8 and low counting error, 15th to 65th
        Tier 3: contrast of 8 or less, 5th to 65th

    All are for a mean harvest rate under 0.40. Percentiles are interpolated linearly.
    """
    if len(escapements) < LEAST_YEARS:
        raise TooLittleData(
            f"It needs {LEAST_YEARS} years with an escapement, and has {len(escapements)}."
        )
    if max(escapements) <= 0:
        raise TooLittleData("It needs an escapement above 0.")
    contrast = max(escapements) / min(escapements) if min(escapements) else None
    tier = 3 if contrast and contrast <= HIGH_CONTRAST else 1 if high_error else 2
    warnings = []
    if harvest_rate is None:
        warnings.append(
            f"The harvest rate is not known. The method is for rates under "
            f"{HIGHEST_HARVEST_RATE:.2f}."
        )
    elif harvest_rate >= HIGHEST_HARVEST_RATE:
        warnings.append(
            f"The mean harvest rate is {harvest_rate:.2f}. The method is for rates under "
            f"{HIGHEST_HARVEST_RATE:.2f}, and this range may be too low."
        )
    if high_error and contrast and contrast < LOW_CONTRAST:
        warnings.append(
            f"The method is not advised with high counting error and contrast under {LOW_CONTRAST}."
        )
    if len(escapements) < FEW_YEARS:
        warnings.append(f"The percentiles rest on only {len(escapements)} years.")
    lower, upper = map(float, np.percentile(list(escapements), TIERS[tier]))
    return PercentileGoal(contrast, tier, TIERS[tier], lower, upper, tuple(warnings))
