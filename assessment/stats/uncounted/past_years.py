"""Methods that take a gap's fish from the same dates in other years."""

from collections.abc import Sequence

import numpy as np

from .gaps import Floats, Gap, Record
from .result import Filled, Lacking, settle, spread, student

RECENT_YEARS = 5
LEAST_RECENT = 3
LEAST_BASE = 5


def _fish(record: Record, years: Sequence[int]) -> Floats:
    return np.array([record.others[year].filled for year in years])


def _shape(fish: Floats, gap: Gap) -> Floats:
    return np.asarray(fish[:, gap.days.start : gap.days.stop].mean(axis=0))


def _check_given(record: Record, gap: Gap, years: Sequence[int]) -> None:
    for year in years:
        season = record.others.get(year)
        if year == record.year:
            raise Lacking(f"It needs base years other than {year} itself.")
        if season is None or season.running:
            raise Lacking(f"It needs a finished season of daily counts in base year {year}.")
        if not season.whole:
            raise Lacking(f"It needs complete base years, and {year} has too much uncounted.")
        lumped = {"before": season.before, "after": season.after}.get(gap.kind)
        if not (season.counted[gap.reach].any() or lumped):
            raise Lacking(f"It needs counts on these dates, and base year {year} has none.")


def recent_mean(record: Record, gap: Gap, count: int = RECENT_YEARS) -> Filled:
    """The mean of the same dates in the latest earlier years that counted them (FDS 07-50).

    With a standard deviation s among n years, SE = s sqrt(1 + 1/n): the error of predicting one
    more year, not that of the mean.
    """
    years = [year for year in record.base_years(gap) if year < record.year][-count:]
    if len(years) < LEAST_RECENT:
        raise Lacking(
            f"It needs {LEAST_RECENT} earlier complete seasons that counted these dates, "
            f"and has {len(years)}."
        )
    fish = _fish(record, years)
    missed = fish[:, gap.reach].sum(axis=1)
    mean = max(float(missed.mean()), 0.0)
    se = float(missed.std(ddof=1) * np.sqrt(1 + 1 / len(years)))
    draws = mean + se * student(len(years) - 1)
    errors = dict(zip(years, missed - mean, strict=True))
    basis = f"The mean of these dates in {len(years)} years."
    return settle(
        record.season, gap, spread(mean, _shape(fish, gap)), draws, basis, years, errors, se
    )


def regression(
    record: Record, gap: Gap, gaps: Sequence[Gap], base_years: Sequence[int] | None = None
) -> Filled:
    """Over base years, regress the total on the count outside the season's `gaps`.

        total = a + b x,   SE = s sqrt(1 + 1/n + (x - mean x)^2 / Sxx)

    This is the expansion of Fishery Manuscript 17-06, with the SE of a new observation. Each gap
    has a line of its own, whose total is the count plus that gap; their estimates add up to that
    of one line for all.
    """
    years = record.base_years(gap) if base_years is None else sorted(set(base_years))
    _check_given(record, gap, years)
    if len(years) < LEAST_BASE:
        raise Lacking(
            f"It needs {LEAST_BASE} complete seasons that counted these dates, "
            f"and has {len(years)}."
        )
    fish, window = _fish(record, years), record.window([gap, *gaps])
    x, y = fish[:, window].sum(axis=1), fish[:, gap.reach].sum(axis=1)
    count, n = float(record.season.filled[window].sum()), len(years)
    squares = float(((x - x.mean()) ** 2).sum())
    if squares == 0:
        raise Lacking("It needs base years whose counts differ.")
    slope = float((x - x.mean()) @ y / squares)
    intercept = float(y.mean() - slope * x.mean())
    residuals = y - intercept - slope * x
    leverage = 1 / n + (count - x.mean()) ** 2 / squares
    se = float(np.sqrt(residuals @ residuals / (n - 2) * (1 + leverage)))
    missed = max(intercept + slope * count, 0.0)
    basis = f"Count with this gap = {intercept:,.1f} + {1 + slope:.5f} × {count:,.0f}."
    if not x.min() <= count <= x.max():
        basis += " The count is outside the range of the base years."
    daily, draws = spread(missed, _shape(fish, gap)), missed + se * student(n - 2)
    errors = dict(zip(years, residuals, strict=True))
    return settle(record.season, gap, daily, draws, basis, years, errors, se)
