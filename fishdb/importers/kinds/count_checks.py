"""Checks on one season's entries, which are in date order."""

import datetime
from collections.abc import Iterator
from itertools import pairwise

from fishdb.importers.directory import choices
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.kinds.count_entries import Entry
from fishdb.importers.reading.sheet import as_text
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


def refuse_mixed_series(table: Table, entries: list[Entry]) -> None:
    """Where dates repeat as a rule, an unused column may be telling two series apart."""
    pairs = [(a.row, b.row) for a, b in pairwise(entries) if a.when == b.when and a.part == b.part]
    if len(pairs) < max(2, len(entries) / 5):
        return
    for index in table.free():
        values = {as_text(entry.row.at(index)) for entry in entries}
        if len(values) <= len(pairs) + 1 and all(a.at(index) != b.at(index) for a, b in pairs):
            heading = table.headings[index]
            raise Refusal(
                "mixed_series",
                f'Dates repeat, with a different "{heading}": {choices(values)}. Pick one with '
                f'--where "{heading}={min(values)}", or add them up with '
                f"{map_flag(heading, 'part')}, or say that it is the site, species or count_type.",
            )


def check_day_totals(entries: list[Entry]) -> None:
    """A total beside the fish counted is the day's or the season's so far."""
    so_far = 0.0
    for entry in entries:
        so_far += entry.fish or 0
        stated = entry.row.number("total")
        if stated is not None and min(abs(stated - n) for n in (entry.fish or 0, so_far)) > 0.51:
            message = f"Only {entry.fish or 0:,.0f} are counted or estimated, and those are used."
            entry.row.warn("total_disagrees", message, "total")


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
    last = max(entry.row.index for entry in entries)
    has_subtotals = any(row.index < last for row in table.total_rows)
    for row in () if has_subtotals else table.total_rows[:1]:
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
