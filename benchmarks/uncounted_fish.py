"""Hides real stretches of days from complete seasons, and scores each method on them.

    OPENBLAS_NUM_THREADS=1 python -m benchmarks.uncounted_fish FOLDER_OF_PUBLIC_COUNTS

Rivers are split in two by name. Constants and defaults are chosen on the tuning half only.
"""

import argparse
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from assessment.stats.uncounted.gaps import Gap, Record, Season
from assessment.stats.uncounted.methods import Options, offer
from benchmarks.complete_seasons import read_sites

LEAST_FISH, LEAST_DAYS = 500, 30
REPEATS = 2


def is_tuning(river: str) -> bool:
    return zlib.crc32(river.encode()) % 2 == 0


def is_complete(record: Record) -> bool:
    season = record.season
    large = season.size >= LEAST_FISH and season.last - season.first >= LEAST_DAYS
    cut_short = any(record.is_cut_short(record.end(kind)) for kind in ("before", "after"))
    return large and bool(record.whole) and not record.holes() and not cut_short


def stretches(record: Record, random: np.random.Generator) -> Iterator[tuple[str, str, range]]:
    """Outages fall within the middle 98% of the usual run. An end loses 3% to 30% of it.

    Dates chosen by the season's own fish would favour some methods and bias others.
    """
    season = record.season
    passed = np.cumsum(record.shares.mean(axis=0).clip(0))
    early, late = np.searchsorted(passed, [0.01, 0.99])
    for label, least, most in (
        ("1 day", 1, 1),
        ("2-3 days", 2, 3),
        ("4-14 days", 4, 14),
        ("15-25 days", 15, 25),
    ):
        length = int(random.integers(least, most + 1))
        start = int(random.integers(early, late + 1)) - length // 2
        start = min(max(start, season.first + 1), season.last - length)
        yield label, "days", range(start, start + length)
    cut = int(np.searchsorted(passed, random.uniform(0.03, 0.3)))
    yield "late start", "before", range(season.first, max(cut + 1, season.first))
    cut = int(np.searchsorted(passed, 1 - random.uniform(0.03, 0.3)))
    yield "early pull", "after", range(cut + 1, season.last + 1)


def trials(record: Record, random: np.random.Generator) -> Iterator[dict[str, object]]:
    whole = record.season
    for label, kind, days in stretches(record, random):
        fish = whole.fish.copy()
        fish[days.start : days.stop] = np.nan
        left = np.flatnonzero(~np.isnan(fish))
        if not days or not len(left):
            continue
        hidden = Record(record.year, Season(fish, int(left[0]), int(left[-1])), record.others)
        # An end is as long as the site's usual season makes it: the true length is hidden too.
        gap = Gap("days", days) if kind == "days" else hidden.end(kind)
        offers = offer(hidden, [gap], Options())[gap]
        named = dict(offers.estimates)
        if offers.default:
            named["default"] = named[offers.default]
        true = max(float(whole.fish[days.start : days.stop].sum()), 0)
        for method, each in named.items():
            yield {
                "gap": label,
                "method": method,
                "all_apply": not set(offers.refusals) - {"foot_survey"},
                "true": true / whole.size,
                "error": (each.fish - true) / whole.size,
                "se": each.se / whole.size,
                "covered": round(each.lower) <= true <= round(each.upper),
            }


def score(rows: pd.DataFrame) -> pd.Series:
    """Bias and error are shares of the hidden fish, where every method applies."""
    alike = rows[rows.all_apply]
    return pd.Series(
        {
            "trials": len(rows),
            "bias %": 100 * alike.error.sum() / alike.true.sum(),
            "error %": 100 * alike.error.abs().sum() / alike.true.sum(),
            "coverage %": 100 * rows.covered.mean(),
            "within 1.645 SE %": 100 * (rows.error.abs() <= 1.645 * rows.se).mean(),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("public", type=Path)
    parser.add_argument("--seasons", type=int, default=50, help="At most this many a series.")
    parser.add_argument("--tuning-only", action="store_true")
    arguments, rows = parser.parse_args(), []
    for (river, series), seasons in read_sites(arguments.public).items():
        if arguments.tuning_only and not is_tuning(river):
            continue
        random = np.random.default_rng(zlib.crc32(f"{river} {series}".encode()))
        records = [
            Record(year, season, {y: each for y, each in seasons.items() if y != year})
            for year, season in seasons.items()
        ]
        complete = list(filter(is_complete, records))
        place = {"river": river, "rivers": "tuning" if is_tuning(river) else "held out"}
        for index in random.permutation(len(complete))[: arguments.seasons]:
            for _ in range(REPEATS):
                rows += [place | trial for trial in trials(complete[index], random)]
    results = pd.DataFrame(rows)
    for rivers, part in results.groupby("rivers"):
        print(f"\n{rivers.capitalize()}: {', '.join(part.river.unique())}")
        print(
            part.groupby(["gap", "method"]).apply(score, include_groups=False).round(1).to_string()
        )
        default = part[part.method == "default"]
        by_river = default.groupby("river").covered.mean()
        print(f"The default covers {default.covered.mean():.1%} of {len(default)} stretches;")
        print(f"by river, {by_river.min():.0%} to {by_river.max():.0%}.")


if __name__ == "__main__":
    main()
