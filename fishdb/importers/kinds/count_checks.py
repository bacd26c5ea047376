"""Checks on one season's entries, which are in date order."""

import datetime
from collections.abc import Iterator
from itertools import pairwise

from fishdb.importers.findings import Refusal
from fishdb.importers.kinds.count_entries import Entry
from fishdb.importers.table import Table
from fishdb.models import Season

LONELY_DAYS = 45
"""A count this far from the season's next is probably misdated."""
ENOUGH_TO_JUDGE = 6


def refuse_running_totals(table: Table, entries: list[Entry]) -> None:
    """Daily counts rise and fall. Numbers that only rise, and then level off, are cumulative."""
    steps = [b - a for a, b in pairwise(each.fish for each in entries if each.fish is not None)]
    if len(steps) < ENOUGH_TO_JUDGE or min(steps) < 0 or sum(step > 0 for step in steps) < 4:
        return
    problem = f"The counts of {entries[0].year} never fall, so they look cumulative."
    if steps[-1] < max(steps) / 2 or "cumulative" in table.titles.lower():
        raise Refusal("looks_cumulative", f"{problem} Say --counts cumulative or --counts daily.")
    table.say("warning", "looks_cumulative", f"{problem} If so, say --counts cumulative.")


def differences(entries: list[Entry]) -> Iterator[Entry]:
    """Daily counts from cumulative ones. The fish of a blank day turn up on the next."""
    so_far, skipped, previous = 0.0, False, None
    for entry in entries:
        running = entry.fish
        if running is None:
            skipped = previous is not None
            continue
        if previous and previous.when == entry.when:
            entry.row.error("repeated_date", "A day can have only one cumulative count.", "date")
        elif skipped:
            entry.row.warn("spans_days", "This day also gets the fish of the blank days before it.")
        daily, so_far, skipped, previous = running - so_far, running, False, entry
        if entry.estimated is None:
            entry.counted = daily
        elif entry.counted is None:
            entry.estimated = daily
        else:
            entry.counted = daily - entry.estimated
        yield entry


def check_running_total(entries: list[Entry]) -> None:
    """The file's own cumulative column should agree with its daily one."""
    so_far = 0.0
    for entry in entries:
        so_far += entry.fish or 0
        stated = entry.row.number("cumulative")
        if stated is not None and abs(stated - so_far) > 0.51:
            entry.row.warn(
                "cumulative_disagrees", f"The daily counts come to {so_far:,.0f}.", "cumulative"
            )
            so_far = stated


def check_stated_total(table: Table, entries: list[Entry]) -> None:
    """So should a total row, if it is plain which counts it belongs to."""
    field = entries[0].field
    for row in table.total_rows[:1]:
        is_total = any("total" in str(cell).lower() for cell in row.cells)
        stated = row.raw(field)
        if is_total and (isinstance(stated, float) or str(stated).replace(",", "").isdigit()):
            fish = sum(entry.fish or 0 for entry in entries)
            if abs(float(str(stated).replace(",", "")) - fish) > 0.51:
                row.warn("total_disagrees", f"The counts above come to {fish:,.0f}.", field)


def check_days(entries: list[Entry], season: Season | None) -> None:
    dated = [(each, each.when) for each in entries if isinstance(each.when, datetime.date)]
    for index, (entry, date) in enumerate(dated):
        if (entry.fish or 0) < 0:
            entry.row.warn("negative_count", "More fish went down than up.", entry.field)
        near = [abs((other - date).days) for _, other in dated[max(index - 1, 0) : index + 2]]
        lonely = len(dated) > 2 and sorted(near)[1] > LONELY_DAYS
        start, end = (season.start_date, season.end_date) if season else (None, None)
        if entry.fish is not None and (lonely or not (start or date) <= date <= (end or date)):
            entry.row.warn("outside_season", "This date lies outside the season.", "date")
