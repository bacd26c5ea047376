"""The results of the state-space spawner-recruit model."""

from collections.abc import Callable

from reports.selection import Selection
from reports.table import Result
from reports.tables.state_space import comparison, goals, inputs, parameters, profiles, yearly

TABLES: dict[str, Callable[[Selection], Result]] = {
    "parameters": parameters.parameters,
    "fit-comparison": comparison.fit_comparison,
    "fit-inputs": inputs.fit_inputs,
    "abundance": yearly.abundance,
    "fitted-ages": yearly.fitted_ages,
    "profiles": profiles.profiles,
    "expected-yield": profiles.expected_yield,
    "goal-probabilities": goals.goal_probabilities,
    "goal-range": goals.goal_range,
    "goal-ratios": goals.goal_ratios,
}
