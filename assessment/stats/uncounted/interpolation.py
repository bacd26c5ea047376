"""A straight line across a gap, with the error that such lines make at this site."""

import numpy as np

from .gaps import DAYS, Floats, Gap, Record, Season
from .result import Filled, Lacking, settle, student

LEAST_TRIALS = 8
NEAREST_SEASONS = 10


def _trials(season: Season, gap: Gap, within: int) -> Floats:
    """The errors of lines drawn across counted stretches as long as the gap and near it."""
    length = len(gap.days)
    first = max(gap.days.start - within, 1)
    starts = np.arange(first, min(gap.days.start + within + 1, DAYS - length))
    fish = np.maximum(season.fish, 0)
    true = fish[starts[:, None] + np.arange(length)].sum(axis=1)
    line = length * (fish[starts - 1] + fish[starts + length]) / 2
    errors = (np.cbrt(true) - np.cbrt(line)) / np.cbrt(max(season.size, 1))
    return np.asarray(errors[~np.isnan(errors)])


def interpolate(record: Record, gap: Gap) -> Filled:
    """For n missed days between counts a and b, day i gets a + (b - a) i / (n + 1).

    One day is thus the mean of its neighbours. The error comes from hiding stretches of n days
    near the same dates, in this season and the nearest others. It is measured between cube roots,
    relative to the season's size, where it is about symmetric and as large in any year.
    """
    season, days = record.season, gap.days
    inside = gap.kind == "days" and days.start > 0 and days.stop < DAYS
    if not (inside and season.counted[days.start - 1] and season.counted[days.stop]):
        raise Lacking("It needs a fully counted day on each side.")
    ends = np.maximum(season.fish[[days.start - 1, days.stop]], 0)
    daily = np.linspace(ends[0], ends[1], len(days) + 2)[1:-1]

    nearest = sorted(record.others, key=lambda year: (abs(year - record.year), year))
    others = [record.others[year] for year in nearest[:NEAREST_SEASONS]]
    for within in (5, 15, DAYS):
        own = _trials(season, gap, within + len(days) + 2)
        errors = np.concatenate([own, *(_trials(each, gap, within) for each in others)])
        if len(errors) >= 3 * LEAST_TRIALS and errors.any():
            break
    if len(errors) < LEAST_TRIALS:
        raise Lacking(
            f"Its SE needs {LEAST_TRIALS} counted stretches of {len(days) + 2} days, "
            f"and the site has {len(errors)}."
        )
    # Overlapping stretches repeat one another, so they count for fewer.
    freedom = max(len(errors) / np.sqrt(len(days) + 1), 3)
    scale = np.sqrt(np.mean(errors**2)) * np.cbrt(max(season.size, 1))
    draws = np.maximum(np.cbrt(daily.sum()) + scale * student(freedom), 0) ** 3
    basis = (
        f"A line from {ends[0]:,.0f} to {ends[1]:,.0f} fish a day; "
        f"the error is that of {len(errors)} such lines across counted days."
    )
    return settle(season, gap, daily, draws, basis)
