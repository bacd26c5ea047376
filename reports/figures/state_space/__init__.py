"""The figures of the state-space spawner-recruit model."""

from collections.abc import Callable

from reports.figure import Figure
from reports.figures.state_space import ages, curves, posterior, ratios, yearly
from reports.selection import Selection

FIGURES: dict[str, Callable[[Selection], Figure | None]] = {
    "escapement-fit": yearly.escapement_fit,
    "escapement-history": yearly.escapement_history,
    "yearly": yearly.yearly_estimates,
    "ages": ages.age_estimates,
    "spawner-recruit": curves.spawner_recruit,
    "profiles": curves.probability_profiles,
    "expected-yield": curves.yield_curve,
    "goal-ratios": ratios.goal_comparison,
    "posteriors": posterior.posterior_densities,
    "traces": posterior.traces,
}
