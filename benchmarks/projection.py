"""Replays real seasons at 25, 50 and 75% of usual passage, from earlier years only.

Targets: smaller errors than the mean of earlier years and than the count over mean timing, and 80%
intervals that cover 75-85%. The files go through the importer and the projector that pages use.
The priors were chosen on every second statewide series, in order of location and species code.
"""

import json
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from assessment.stats.past_seasons import SeasonDays, date_of, representative
from benchmarks.scratch import ROOT, fishdb, new_home, start_django

COUNTS = ROOT.parent / "shared" / "public" / "counts"
STATEWIDE = COUNTS / "fishcounts-statewide.zip"
RIVERS = {
    "george-chinook": ("george-weir-daily.csv", "chinook"),
    "george-chum": ("george-weir-daily.csv", "chum"),
    "george-coho": ("george-weir-daily.csv", "coho"),
    "kogrukluk": ("kogrukluk-chinook-wide.csv", "chinook"),
    "situk": ("situk-sockeye-1988-2021-wide.xlsx", "sockeye"),
    "chilkat": ("chilkat-weir-1971-2021.csv", "sockeye"),
}
POINTS = (0.25, 0.5, 0.75)
STRAYS = 100
"""A series whose usual run is smaller than this is reported apart."""


def tuning_series() -> tuple[set[tuple[float, ...]], int]:
    """The half used for tuning, each known by its years and peak, and the file's last year."""
    series: dict[Any, dict[Any, float]] = defaultdict(dict)
    with zipfile.ZipFile(STATEWIDE) as archive:
        for name in archive.namelist():
            export = json.loads(archive.read(name))
            for values in export["DATA"]:
                row = dict(zip(export["COLUMNS"], values, strict=True))
                days = series[row["COUNTLOCATIONID"], row["SPECIESID"]]
                days[row["YEAR"], row["COUNTDATE"]] = row["FISHCOUNT"] or 0
    last = max(int(year) for days in series.values() for year, _ in days)
    chosen = [series[key] for key in sorted(series)[::2]]
    return {(len({y for y, _ in days}), max(days.values())) for days in chosen}, last


def replay(assessment: Any, before: int, skipped: Counter[str]) -> Iterator[tuple[Any, ...]]:
    from assessment.outlook import Projector

    for year in (year for year in assessment.run_years if year < before):
        projector = Projector(assessment, year)
        past, final = projector.past, sum(season.recorded for season in projector.seasons)
        # Known only afterwards, so it sorts the results and never enters a projection.
        seasons = {
            int(y): SeasonDays(days) for y, days in zip(past.years, past.daily[0], strict=True)
        }
        whole = year in representative({**seasons, year: projector.seasons[0]})
        for point in POINTS:
            if not len(past.years) or not projector.dates or final <= 0:
                skipped["first season, or no fish"] += 1
                continue
            day = int(np.argmax(past.usual_share >= point))
            if (date := date_of(day, year)) > projector.dates[-1]:
                skipped["counting had ended"] += 1
            elif (found := projector.on(date)).median is None:
                skipped["too soon to tell"] += 1
            else:
                ratio = (found.counted or 0) / (found.usual_share or 1)
                covered = (found.lower or 0) <= final <= (found.upper or 0)
                guesses = (found.median, past.totals.mean(), ratio)
                yield point, np.median(past.totals) < STRAYS, whole, (final, covered, *guesses)


def main() -> None:
    if not STATEWIDE.exists():
        raise SystemExit(f"This needs the public daily counts in {COUNTS}.")
    new_home()
    fishdb("import", "counts", STATEWIDE, "--create")
    for slug, (name, species) in RIVERS.items():
        fishdb("import", "counts", COUNTS / name, "--create", "--stock", slug, "--species", species)
    start_django()
    from assessment.assess import Assessment
    from fishdb.models import Stock

    tuned, last_year = tuning_series()
    cases, skipped, halves = defaultdict(list), Counter[str](), Counter[str]()
    for assessment in Assessment.of_many(list(Stock.objects.all())):
        if (slug := assessment.stock.slug) in RIVERS:
            for point, _, whole, case in replay(assessment, last_year, Counter()):
                cases[slug.partition("-")[0], point].append(case)
                if whole:
                    cases[f"{slug.partition('-')[0]}, well counted", point].append(case)
            continue
        site, years = assessment.records.sites[0], assessment.run_years
        peak = max(day.counted or 0 for y in years for day in assessment.counts.days(site, y))
        half = "statewide, tuning half" if (len(years), peak) in tuned else "statewide, other half"
        halves[half] += 1
        # The file ends part way through its last year.
        for point, strays, _, case in replay(assessment, last_year, skipped):
            for group in ["statewide, strays"] if strays else ["statewide", half]:
                cases[group, point].append(case)

    print("Mean and median of |ln(projected / final)|")
    print("| Series | Passage | Seasons | Projection | Past mean | Count / timing | Covered |")
    for (group, point), rows in sorted(cases.items()):
        final, covered, *guesses = np.array(rows).T
        errors = (np.abs(np.log(np.maximum(guess, 1) / final)) for guess in guesses)
        cells = " | ".join(f"{each.mean():.2f}, {np.median(each):.2f}" for each in errors)
        print(f"| {group} | {point:.0%} | {len(rows)} | {cells} | {covered.mean():.1%} |")
    print("Series:", dict(halves), "\nStatewide dates not scored:", dict(skipped))


if __name__ == "__main__":
    main()
