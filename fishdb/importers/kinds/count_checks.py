"""Checks on one season's entries, which are in date order."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from fishdb.importers.directory import choices
from fishdb.importers.fields import IGNORE, words
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.kinds.count_entries import Entry
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.table import Table
from fishdb.models import Season

LONELY_DAYS = 45
"""A count this far from the season's next is probably misdated."""
ENOUGH_TO_JUDGE = 6
_SAY_WHICH = "Say --counts cumulative or --counts daily."


def _steps(entries: list[Entry]) -> list[float]:
    return [b - a for a, b in pairwise(each.fish for each in entries if each.fish is not None)]


def _only_rise(steps: list[float]) -> bool:
    """But for the odd day on which a few fish went back down."""
    rises, falls = [step for step in steps if step > 0], [-step for step in steps if step < 0]
    return len(falls) <= len(rises) / 10 and sum(falls) <= sum(rises) / 50


def titled_cumulative(table: Table, entries: list[Entry]) -> bool:
    """Whether the sheet says that it holds running totals, and these numbers bear that out."""
    heading = table.heading(entries[0].field)
    title = words(f"{table.sheet.name} {table.titles} {heading}")
    daily = "daily" in re.sub("daily cum|cumulative daily", "", title)
    if daily or table.has("cumulative") or not re.search(r"\ba?c?cum(ulative)?\b", title):
        return False
    if not _only_rise(_steps(entries)):
        problem = f"The sheet says cumulative, but the counts of {entries[0].year} fall."
        raise Refusal("looks_cumulative", f"{problem} {_SAY_WHICH}")
    table.say("warning", "read_as_cumulative", "Read as cumulative. If not, say --counts daily.")
    return True


def refuse_running_totals(table: Table, entries: list[Entry]) -> None:
    """Daily counts rise and fall. Numbers that only rise are cumulative, or else a run's start."""
    steps = _steps(entries)
    rises = sum(step > 0 for step in steps)
    if len(steps) < ENOUGH_TO_JUDGE or rises < 4 or not _only_rise(steps):
        return
    problem = f"The counts of {entries[0].year} keep rising, so they look cumulative."
    levels_off = max(steps[-2:]) < max(steps) / 2
    # No run comes in at one rate, so even steps are no sign of a running total.
    uneven = Counter(step for step in steps if step > 0).most_common(1)[0][1] < 0.8 * len(steps)
    telling = uneven and (levels_off or rises >= 2 * ENOUGH_TO_JUDGE)
    if telling or "cumulative" in table.titles.lower():
        raise Refusal("looks_cumulative", f"{problem} {_SAY_WHICH}")
    table.say("warning", "looks_cumulative", f"{problem} If so, say --counts cumulative.")


def refuse_other_than_fish(entries: list[Entry]) -> None:
    """Shares of the run, and the numbers with which old databases mark a day not counted."""
    numbers = [each.fish for each in entries if each.fish]
    if sum(0 < n < 1 for n in numbers) > max(1, len(numbers) / 2) and max(numbers) <= 1:
        message = f"The numbers of {entries[0].year} are proportions. Give numbers of fish."
        raise Refusal("proportions", message)
    for entry in entries:
        if entry.fish in (-999, -9999) or (entry.fish == -99 and numbers.count(-99) > 1):
            message = "This looks like a mark for a day not counted. Leave it blank."
            entry.row.error("no_count_mark", message, entry.field)


def refuse_mixed_series(table: Table, entries: list[Entry]) -> None:
    """Where dates repeat as a rule, an unused column may be telling two series apart."""
    pairs = [(a.row, b.row) for a, b in pairwise(entries) if a.when == b.when and a.part == b.part]
    if len(pairs) < max(2, len(entries) / 5):
        return
    if all(a.cells == b.cells for a, b in pairs) and len({str(a.cells) for a, _ in pairs}) > 2:
        days = Counter(entry.when for entry in entries)
        if set(days.values()) <= {1, 2} and len({entry.fish for entry in entries}) > 2:
            message = f"{len(pairs):,} rows, such as this one, stand in the file twice. Keep one."
            raise Refusal("repeated_rows", message, pairs[0][1].place().row)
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


def check_day_totals(table: Table, entries: list[Entry], field: str) -> None:
    """A total beside the fish counted is the day's or the season's so far."""
    so_far = 0.0
    for entry in entries if table.has(field) else ():
        so_far += entry.fish or 0
        stated = entry.row.number(field)
        if stated is None or min(abs(stated - n) for n in (entry.fish or 0, so_far)) < 0.51:
            continue
        problem = f"Only {entry.fish or 0:,.0f} are counted or estimated."
        if table.has("estimated"):
            entry.row.warn("total_disagrees", f"{problem} Those are used.", field)
        else:
            flags = [map_flag(table.heading(name), IGNORE) for name in (field, "counted")]
            message = f"{problem} To use those, add {flags[0]}; to use this total, {flags[1]}."
            entry.row.error("total_disagrees", message, field)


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
        if (entry.fish or 0) < 0 and not entry.row.table.has("direction"):
            entry.row.warn("negative_count", "More fish went down than up.", entry.field)
        near = [abs((other - date).days) for _, other in dated[max(index - 1, 0) : index + 2]]
        lonely = len(dated) > 2 and sorted(near)[1] > LONELY_DAYS
        start, end = (season.start_date, season.end_date) if season else (None, None)
        if entry.fish is not None and (lonely or not (start or date) <= date <= (end or date)):
            entry.row.warn("outside_season", "This date lies outside the season.", "date")
