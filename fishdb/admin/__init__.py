"""The pages on which staff keep the records, one module a subject."""

from fishdb.admin import (
    counts,
    genetics,
    goal_reviews,
    grids,
    harvests,
    importing,
    interviews,
    samples,
    stocks,
    summaries,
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
