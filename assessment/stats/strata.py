"""Temporal strata, and what is done with those that cannot stand alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .estimate import Estimate
from .samples import Tally

Unsampled = Literal["merge", "omit"]
OmissionReason = Literal["too_few_samples", "no_fish_counted", "unknown_abundance"]
# Why strata that were to be weighted were pooled.
Fallback = Literal["unknown_abundance", "too_few_strata", "season_tallies"]

# A variance needs two fish.
LEAST_SAMPLES = 2


@dataclass(frozen=True)
class Stratum:
    """A part of the season: the fish that passed (None if not known) and those sampled."""

    label: str
    abundance: Estimate | None
    tallies: Sequence[Tally] = ()


@dataclass(frozen=True)
class Merge:
    """A stratum with only n usable samples, and the stratum that it joined."""

    label: str
    into: str
    n: int


@dataclass(frozen=True)
class Omission:
    """A stratum that was given no weight, with its n usable samples."""

    label: str
    reason: OmissionReason
    n: int


@dataclass(frozen=True)
class Grouping:
    """Positions of the strata that are weighted as one, or the reason that none can be."""

    groups: tuple[tuple[int, ...], ...] = ()
    merged: tuple[Merge, ...] = ()
    omitted: tuple[Omission, ...] = ()
    fallback: Fallback | None = None


def group_strata(strata: Sequence[Stratum], sizes: Sequence[int], unsampled: Unsampled) -> Grouping:
    """Arrange strata, given in date order with their usable sample sizes, for weighting.

    One with fish but too few samples joins the nearest that has enough (the earlier on a tie), or
    is omitted. One whose net count is zero or negative has no weight. Samples from a stratum of
    unknown abundance cannot be weighted at all, so the season must then be pooled.
    """
    groups: dict[int, list[int]] = {}
    thin: list[int] = []
    omitted: list[Omission] = []
    for position, (stratum, n) in enumerate(zip(strata, sizes, strict=True)):
        if stratum.abundance is None:
            if n:
                return Grouping(fallback="unknown_abundance")
            omitted.append(Omission(stratum.label, "unknown_abundance", n))
        elif stratum.abundance.value <= 0:
            if n or stratum.abundance.value < 0:
                omitted.append(Omission(stratum.label, "no_fish_counted", n))
        elif n >= LEAST_SAMPLES:
            groups[position] = [position]
        elif unsampled == "merge":
            thin.append(position)
        else:
            omitted.append(Omission(stratum.label, "too_few_samples", n))
    if len(groups) < 2:
        return Grouping(fallback="too_few_strata")
    merged = []
    for position in thin:
        _, host = min((abs(other - position), other) for other in groups)
        groups[host].append(position)
        merged.append(Merge(strata[position].label, strata[host].label, sizes[position]))
    return Grouping(
        tuple(tuple(sorted(group)) for group in groups.values()), tuple(merged), tuple(omitted)
    )
