"""The pages on which staff keep the records, one module a subject."""

# The index lists records in the order in which they register, so the everyday ones come first.
from fishdb.admin import stocks, summaries

# isort: split
from fishdb.admin import (
    counts,
    genetics,
    goal_reviews,
    grids,
    harvests,
    importing,
    interviews,
    samples,
    users,
)

__all__ = [
    "counts",
    "genetics",
    "goal_reviews",
    "grids",
    "harvests",
    "importing",
    "interviews",
    "samples",
    "stocks",
    "summaries",
    "users",
]
