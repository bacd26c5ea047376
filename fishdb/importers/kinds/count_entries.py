"""The numbers in a file of counts, before they are gathered into days."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fishdb.importers.calendar import dated_rows
from fishdb.importers.directory import choices
from fishdb.importers.fields import simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds.base import map_flag
from fishdb.importers.scope import left_out
from fishdb.importers.table import Row, Table
from fishdb.models import UndatedCount

COUNTED, ESTIMATED, IGNORED = "counted", "estimated", "ignore"
_TYPES = {
    IGNORED: r"carcass|mort|downstream|dead|closed|harvest|kelt",
    COUNTED: r"^(count(ed)?|live|observed|obs|actual|visual|video|weir|zerofishobserved)+$|^c$",
    ESTIMATED: r"^(e|est)$|estimate|calculat|interpolat|extrapolat|expan|imputed|model",
}
_LUMP = re.compile(r"(?P<before>pre|before|prior|earlier)\b|(?P<after>post|after|later)\b", re.I)
_FLAGS = {"e", "est", "estimate", "estimated", "*", "y", "yes", "true", "t", "x"}
_NO_FLAGS = {"n", "no", "false", "f", ""}
UP, DOWN = {"u", "up", "us", "upstream", "upriver"}, {"d", "down", "ds", "downstream", "downriver"}


@dataclass(slots=True)
class Entry:
    row: Row
    year: int
    when: datetime.date | str
    """A day, or the period of an undated count."""
    field: str
    counted: float | None = None
    estimated: float | None = None

    @property
    def part(self) -> tuple[str, ...]:
        """What tells it from the other entries of its day."""
        hour = re.findall(r"\d\d?:\d\d", self.row.text("date"))
        return (*map(self.row.text, ("count_type", "maturity", "part", "direction")), *hour)

    @property
    def fish(self) -> float | None:
        if self.counted is None and self.estimated is None:
            return None
        return (self.counted or 0) + (self.estimated or 0)


def lump_named(text: str) -> str:
    """The period of fish that passed before or after the days listed, as in "Pre 1-Jun"."""
    return UndatedCount.Period(lump.lastgroup or "") if (lump := _LUMP.match(text)) else ""


def meaning_of(count_type: str) -> str:
    return next((each for each, words in _TYPES.items() if re.search(words, count_type)), "")


def _meanings(table: Table, rows: list[Row]) -> dict[str, str]:
    """Whether each count type in the file is counted, estimated or no part of the passage."""
    said = {simplify(name): meaning.lower() for name, meaning in table.options.count_type.items()}
    if wrong := set(said.values()) - set(_TYPES):
        raise Refusal(
            "bad_option", f"A count type is counted, estimated or ignore, not {wrong.pop()}."
        )
    types, meanings = Counter(row.text("count_type") for row in rows), {}
    for name in types:
        meanings[name] = said.get(simplify(name)) or meaning_of(simplify(name) or COUNTED)
    if unknown := [name for name, meaning in meanings.items() if not meaning]:
        raise Refusal(
            "unknown_count_type",
            f"These count types are not known: {choices(unknown)}. Say what each is, as in "
            f'--count-type "{unknown[0]}=counted" (or estimated, or ignore).',
        )
    ignored = Counter({name: n for name, n in types.items() if meanings[name] == IGNORED})
    left_out(table, "count_type", ignored, "warning")
    return meanings


def _includes_estimates(table: Table, rows: list[Row], field: str) -> bool:
    """Whether a column headed just "count" holds the estimated fish too, or only those seen."""
    if field != "count":
        return field != "counted"
    pairs = [(row.number(field), row.number("estimated")) for row in rows]
    overlaps = [(count or 0, estimate) for count, estimate in pairs if estimate]
    if not overlaps or any(count < estimate for count, estimate in overlaps):
        return False
    running = [(row.number("cumulative"), *pair) for row, pair in zip(rows, pairs, strict=True)]
    steps = [
        (b[0] - a[0], b[1])
        for a, b in pairwise(running)
        if b[2] and a[0] is not None and b[0] is not None
    ]
    if steps:
        return all(step == count for step, count in steps)
    count, estimate = (table.heading(name) for name in (field, "estimated"))
    raise Refusal(
        "ambiguous_estimates",
        f'Does "{count}" include the estimated fish? If so, add --map "{count}=total"; if not, '
        f'--map "{count}=counted". If "{estimate}" only marks days, '
        f'--map "{estimate}=is_estimate".',
    )


def _downward(rows: list[Row]) -> set[int]:
    ways = {row: simplify(row.text("direction")) for row in rows if row.table.has("direction")}
    for row, way in ways.items():
        if way and way not in UP | DOWN:
            row.error("unknown_direction", "Write up or down.", "direction")
    return {row.index for row, way in ways.items() if way in DOWN}


def long_entries(table: Table, rows: list[Row], field: str) -> Iterator[Entry]:
    """A row a day, or several where types of count are listed apart."""
    meanings = _meanings(table, rows)
    rows = [row for row in rows if meanings[row.text("count_type")] != IGNORED]
    marks = {row.text("estimated").lower() for row in rows}
    # Beside the fish counted, 0 and 1 are numbers of fish too.
    known = _FLAGS | _NO_FLAGS | (set() if field in ("counted", "estimated") else {"0", "1"})
    flags = "estimated" if marks - {""} and marks <= known else "is_estimate"
    if flags == "estimated" and "1" in marks:
        flag = map_flag(table.heading(field), "counted")
        message = f'A 1 is read as "yes". If it is one fish, add {flag}.'
        table.say("warning", "estimate_flags", message, flags)
    beside = table.has("estimated") and flags != "estimated" and field != "estimated"
    included = beside and _includes_estimates(table, rows, field)
    downward = _downward(rows)
    if downward or (field == "upstream" and table.has("downstream")):
        table.say("warning", "net_count", "Each day's count is upstream less downstream.")
    lumps = {row: period for row in rows if (period := lump_named(row.text("date")))}
    dated = dated_rows(table, [row for row in rows if row not in lumps])
    for row, period in lumps.items():
        years = {row.year()} if table.has("year") else {each.year for each in dated}
        own = years.pop() if len(years) == 1 else None
        if row.require("year", own) and own and table.options.year in (None, own):
            yield Entry(row, own, period, field, row.summed(field))
    for row, year, date in dated:
        fish, estimated = row.summed(field), row.number("estimated") if beside else None
        if fish and row.index in downward:
            fish = -abs(fish)
        if field == "upstream" and fish is not None:
            fish -= abs(row.number("downstream") or 0)
        marked = row.text(flags).lower() in _FLAGS or row.flag(flags)
        if marked or meanings[row.text("count_type")] == ESTIMATED or field == "estimated":
            fish, estimated = None, fish if estimated is None else estimated
        elif included and estimated and fish is not None:
            if estimated > fish:
                row.error("invalid", "More fish are estimated than the day's total.", "estimated")
            fish = fish - estimated or None
        if row.require("date", date) and date and row.ok:
            yield Entry(row, year, date, field, fish, estimated)
