"""Values as a reader sees them. This is the only place where a number is rounded."""

import datetime
import math
import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

from reports.table import Format, Value

MISSING = "–"
DASH_NOTE = "A dash means that the value is not available."
"""Writers add it to any table with a dash that nothing else explains."""
SYMBOL = re.compile(r"\b([SUF])_(MSY|MSR|EQ|ST)\b")
"""A statistic's letter and subscript. Where type allows, it is set as such."""
_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)  # Room for the largest float.
_MONTHS = (  # Not strftime, whose names follow the machine's locale.
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def show(value: Value, format: Format, *, true_minus: bool = False) -> str:
    """The value in print. `true_minus` sets "−" for a hyphen, which suits type but not pasting."""
    if value is None:
        return MISSING
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.date):
        day = f"{value.day} {_MONTHS[value.month - 1][:3]}"
        return day if format.kind == "day" else f"{day} {value.year}"
    if math.isnan(value):
        return MISSING
    text = _number(value, format)
    return text.replace("-", "−") if true_minus else text


def _number(value: float, format: Format) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    # Fifteen digits drop binary noise, so 2.675 rounds as it is written and not as it is stored.
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if format.kind == "significant":
        return _significant(number, format.digits)
    if format.kind not in ("number", "percent"):
        return f"{number:f}"
    if format.kind == "percent":
        number *= 100
    step = Decimal(1).scaleb(-format.digits)
    rounded = _HALF_UP.quantize(number, step)
    if rounded == 0 and format.floor and number > 0:
        return f"<{step:f}"
    return f"{rounded or abs(rounded):,f}"


def _significant(number: Decimal, digits: int) -> str:
    if number == 0:
        return "0"
    rounded = Context(prec=max(digits, 1), rounding=ROUND_HALF_UP).plus(number)
    places = max(digits, 1) - 1
    if rounded.adjusted() < -3:
        return f"{rounded:.{places}e}"
    return f"{rounded:,.{max(places - rounded.adjusted(), 0)}f}"


def listing(items: Iterable[object]) -> str:
    """Items in a sentence: "a and b", or "a, b, and c". Semicolons part items with commas."""
    words = [str(item) for item in items]
    if len(words) < 3:
        return " and ".join(words)
    mark = "; " if any(", " in word for word in words) else ", "
    return f"{mark.join(words[:-1])}{mark}and {words[-1]}"


def year_span(years: Iterable[int]) -> str:
    """Years in a sentence: "2014–2017", or "2010 and 2014–2017" when there is a gap."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return listing(f"{run[0]}–{run[-1]}" if len(run) > 1 else run[0] for run in runs)


def long_day(date: datetime.date) -> str:
    """A day in a sentence: "26 July"."""
    return f"{date.day} {_MONTHS[date.month - 1]}"


def site_name(name: str) -> str:
    """A site in a sentence. One that is named only for its kind reads "the weir"."""
    return f"the {name.lower()}" if name.lower() in ("weir", "sonar", "tower") else name


def letters(index: int) -> str:
    """The label of a footnote or appendix, counting from 0: a to z, then aa, ab and so on."""
    rest, last = divmod(index, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("a") + last)
