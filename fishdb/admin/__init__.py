"""The pages on which staff keep the records, one module a subject."""

from fishdb.admin import (
    counts,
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
    "grids",
    "harvests",
    "importing",
    "interviews",
    "samples",
    "stocks",
    "summaries",
    "users",
]
