"""An import's season totals, laid out for a terminal."""

from collections.abc import Iterator
from itertools import groupby

from fishdb.importers.outcome import Outcome, SeasonTotal

SEASONS_SHOWN = 60
"""Beyond this, a subject's years are shown as one line."""


def preview_lines(outcome: Outcome, in_full: bool) -> Iterator[str]:
    seasons = sorted(outcome.seasons.items())
    brief = len(seasons) > SEASONS_SHOWN and not in_full
    if seasons:
        yield f"{'Year':11} {'New':>7} {'Changed':>7} {'Unchanged':>9} {'Total':>14}"
    for subject, group in groupby(seasons, key=lambda item: item[0][0]):
        years = {str(year): total for (_, year), total in group}
        if brief:
            span = "-".join(dict.fromkeys((min(years), max(years))))
            yield f"{_line(span, _together(list(years.values())))}  {subject}"
        else:
            yield subject
            yield from (_line(year, total) for year, total in years.items())
    if brief:
        yield "--dry-run lists each year."


def _together(seasons: list[SeasonTotal]) -> SeasonTotal:
    totals = [each.total for each in seasons if each.total is not None]
    return SeasonTotal(
        sum(each.new for each in seasons),
        sum(each.changed for each in seasons),
        sum(each.unchanged for each in seasons),
        sum(totals) if totals else None,
    )


def _line(years: str, each: SeasonTotal) -> str:
    return f"  {years:9} {each.new:7,} {each.changed:7,} {each.unchanged:9,} {each.total_text:>14}"
