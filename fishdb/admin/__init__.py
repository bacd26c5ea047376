"""The pages on which staff keep the records, one module a subject."""

from fishdb.admin import (
    counts,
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
