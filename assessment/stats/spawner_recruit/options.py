"""The choices a user can make about the state-space model. Light enough for any page to import."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.requirements import check_data

__all__ = ["DEFAULT_PRIORS", "ModelOptions", "check_data", "check_prior", "priors_used"]

DEFAULT_PRIORS: dict[str, tuple[str, str]] = {
    "ln_alpha": ("normal(0, 1000) in [0, inf]", "Log of recruits per spawner at low escapement"),
    "beta": ("normal(0, 1000) in [0, inf]", "Density dependence, per fish"),
    "phi": ("uniform(-0.98, 0.98)", "Correlation of one brood's residual with the next"),
    "sigma": ("inverse_gamma(0.01, 0.01)", "SD of the process error in log recruits"),
    "initial_mean": ("normal(0, 1000)", "Mean log recruits of broods before the first escapement"),
    # Unbounded, it lets an early brood without ages fall to no fish, where a chain sticks.
    "initial_variance": ("inverse_gamma(0.1, 0.1) in [0, 2]", "Variance of those log recruits"),
    "age_scale": ("uniform(0, 1)", "Variation in maturity among broods, 1 / sqrt(D)"),
    "maturing_share": (
        "beta(1, 1)",
        "Mean share of a brood's remaining fish that return at an age",
    ),
    "harvest_rate": ("beta(1, 1)", "Each year's harvest rate, below the weir and above it"),
    "index_coefficient": ("lognormal(0, 100)", "What an index reads for each fish present"),
    "weir_share": ("beta(30, 1)", "Share of the fish that an undercounting series sees in a year"),
    "unreturned_factor": ("beta(1.9, 1)", "Harvest of an unreturned permit over a returned one's"),
    "covariate": ("normal(0, 1000)", "Change in log recruits for one unit of a covariate"),
}

_DOMAINS = {
    "phi": (-1.0, 1.0),
    **dict.fromkeys(("ln_alpha", "initial_mean", "covariate"), (-math.inf, math.inf)),
    **dict.fromkeys(("maturing_share", "harvest_rate", "weir_share"), (0.0, 1.0)),
}


def check_prior(name: str, prior: Prior) -> None:
    """Refuse impossible values rather than cut them off, so the printed prior is the one used."""
    if name not in DEFAULT_PRIORS:
        raise ValueError(f"There is no prior for {name}. Use one of {', '.join(DEFAULT_PRIORS)}.")
    lowest, highest = _DOMAINS.get(name, (0.0, math.inf))
    if prior.support[0] < lowest or prior.support[1] > highest:
        raise ValueError(
            f"{name} lies between {lowest:g} and {highest:g}, but {prior} allows other values. "
            f'Bound it, as with "in [{lowest:g}, {highest:g}]".'
        )
    # Harvest rates are derived from numbers of fish, so the sampler cannot keep them in bounds.
    if name == "harvest_rate" and (
        prior.family not in ("beta", "uniform") or prior.support != (0, 1)
    ):
        raise ValueError(f"harvest_rate takes a beta prior without bounds, not {prior}.")


@dataclass(frozen=True)
class ModelOptions:
    residuals: Literal["ar1", "independent"] = "ar1"
    priors: Mapping[str, Prior] = field(default_factory=dict)
    """Those that replace a default."""
    chains: int = 4
    draws: int | None = None
    """Kept from each chain. None leaves it to how well the chains mix."""
    tune: int = 150
    target_accept: float = 0.75

    def __post_init__(self) -> None:
        if self.residuals not in ("ar1", "independent"):
            raise ValueError(f"residuals is ar1 or independent, not {self.residuals}.")
        for name, least in (("chains", 1), ("draws", 10), ("tune", 10)):
            if (given := getattr(self, name)) is not None and given < least:
                raise ValueError(f"{name} must be at least {least}.")
        if not 0 < self.target_accept < 1:
            raise ValueError("target_accept must be between 0 and 1.")
        for name, prior in self.priors.items():
            check_prior(name, prior)

    def prior(self, name: str) -> Prior:
        return self.priors.get(name) or Prior.parse(DEFAULT_PRIORS[name][0])


def priors_used(data: RunData, options: ModelOptions) -> dict[str, Prior]:
    """The prior of each parameter that the model has for these data."""
    kinds = {series.kind for series in data.escapements if any(series.observations)}
    needed = {
        "phi": options.residuals == "ar1",
        "age_scale": len(data.ages) > 1,
        "maturing_share": len(data.ages) > 1,
        "index_coefficient": "index" in kinds,
        "weir_share": "undercount" in kinds,
        "unreturned_factor": any(data.unreturned),
        "covariate": bool(data.covariates),
    }
    return {name: options.prior(name) for name in DEFAULT_PRIORS if needed.get(name, True)}
