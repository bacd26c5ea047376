"""Dates in their many spellings. The order of day and month is decided for a whole column."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from fishdb.importers.findings import Refusal
from fishdb.importers.reading.sheet import Cell, as_text
from fishdb.importers.values.numbers import Unreadable

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_TIME = re.compile(
    r"[ t,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]\.?m\.?)? ?(z|[-+]\d\d:?\d\d|[a-z]{3,4})?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})(?:\2 ?(\d{2}|\d{4}|\d))?\.?")
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_FIRST_SERIAL = 7_000
"""Excel's day number for about 1919. Smaller ones, and those years ahead, are something else."""


class Day(NamedTuple):
    year: int | None
    month: int
    day: int


@lru_cache(maxsize=50_000)
def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", " ".join(text.lower().split())))


def month_number(word: str) -> int | None:
    word = word.lower().rstrip(".")
    return next(
        (n for n, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word)), None
    )


def day_order(cells: Iterable[Cell]) -> str:
    """Which of "mdy" and "dmy" the dates written in figures follow."""
    found = [
        match
        for cell in dict.fromkeys(cells)
        if isinstance(cell, str)
        and (match := _NUMERIC.fullmatch(_bare(cell)))
        and len(match[1]) < 3
    ]
    day_first = next((m[0] for m in found if int(m[1]) > 12 >= int(m[3])), None)
    month_first = next((m[0] for m in found if int(m[3]) > 12 >= int(m[1])), None)
    short = [m for m in found if m[4] and len(m[4]) < 3]
    year_first = (
        short and len({m[4] for m in short}) > len({m[1] for m in short}) and not month_first
    )
    if day_first and month_first:
        problem = (
            f'"{day_first}" has the day first, but "{month_first}" the month. Write all one way'
        )
    elif year_first:
        problem = f'"{short[0][0]}" may begin or end with its year. Say which'
    elif day_first or month_first or all(int(m[1]) == int(m[3]) for m in found):
        return "dmy" if day_first else "mdy"
    else:
        problem = (
            f'No date shows whether "{found[-1][0]}" has the day or the month first. Say which'
        )
    raise Refusal("date_order", f"{problem}, with --date-order mdy, dmy or ymd.")


@lru_cache(maxsize=50_000)
def parse_day(cell: Cell, order: str) -> Day:
    day = _parts(cell, order)
    if day is None:
        raise Unreadable("not_a_date", "This is not a date. Write it like 2018-07-26 or 26 Jul.")
    try:
        datetime.date(day.year if day.year is not None else 2000, day.month, day.day)
    except (ValueError, OverflowError):
        raise Unreadable("not_a_date", "The calendar has no such day. Correct it.") from None
    return day


def _parts(cell: Cell, order: str) -> Day | None:
    if isinstance(cell, datetime.date):
        return Day(cell.year, cell.month, cell.day)
    text = _bare(as_text(cell))
    if match := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return Day(*map(int, match.groups()))
    if match := re.fullmatch(r"(\d{4,5})([.,]\d+)?", text):
        if not _FIRST_SERIAL <= int(match[1]) <= (datetime.date.today() - _SERIAL_ZERO).days + 730:
            return None
        return _parts(_SERIAL_ZERO + datetime.timedelta(int(match[1])), order)
    if isinstance(cell, float):
        return None  # 6.1 could be 1 June or 10 June.
    if match := _NUMERIC.fullmatch(text):
        first, second, third = match[1], int(match[3]), match[4]
        if len(first) > 2 or (order == "ymd" and third):
            return Day(_year(first), second, int(third)) if third and len(first) != 3 else None
        month, day = (second, int(first)) if order == "dmy" else (int(first), second)
        return (
            None if third and len(third) == 1 else Day(_year(third) if third else None, month, day)
        )
    return _with_month_name(text)


def _with_month_name(text: str) -> Day | None:
    tokens = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
    words = [token for token in tokens if token.isalpha()]
    numbers = [token for token in tokens if token.isdigit()]
    month = month_number(words[0]) if len(words) == 1 else None
    if month is None or len(numbers) not in (1, 2) or re.search(r"[^\w\s,./'-]", text):
        return None
    if len(numbers[0]) == 4:
        numbers.reverse()
    if len(numbers[0]) > 2 or (len(numbers) == 2 and len(numbers[1]) not in (2, 4)):
        return None
    return Day(_year(numbers[1]) if len(numbers) == 2 else None, month, int(numbers[0]))


def _year(digits: str) -> int:
    """Two digits are the latest such year that is not beyond next year."""
    if len(digits) > 2:
        return int(digits)
    latest = datetime.date.today().year + 1
    return latest - (latest - int(digits)) % 100
