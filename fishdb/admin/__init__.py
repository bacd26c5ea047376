"""The pages on which staff keep the records, one module a subject."""

from fishdb.admin import counts, harvests, interviews, samples, stocks, summaries, users

__all__ = ["counts", "harvests", "interviews", "samples", "stocks", "summaries", "users"]
