"""The tables of a goal review that need no fitted state-space model."""

from collections.abc import Callable

from reports.selection import Selection
from reports.table import Result
from reports.tables.review import (
    annual_ages,
    goals,
    harvest_by_age,
    markov_yield,
    percentile_goal,
    ricker,
    series,
    surrogate_ages,
)

TABLES: dict[str, Callable[[Selection], Result]] = {
    "escapement-series": series.escapement_series,
    "covariates": series.covariates,
    "excluded-harvests": series.excluded_harvests,
    "annual-ages": annual_ages.annual_ages,
    "harvest-by-age": harvest_by_age.harvest_by_age,
    "surrogate-ages": surrogate_ages.surrogate_ages,
    "goals": goals.goals,
    "reference-goals": goals.reference_goals,
    "ricker": ricker.ricker,
    "markov-yield": markov_yield.markov_yield,
    "percentile-goal": percentile_goal.percentile_goal,
}
