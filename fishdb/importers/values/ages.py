"""Scale ages. What a cell means can depend on the rest of its column."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fishdb.importers.findings import Refusal
from fishdb.importers.reading.sheet import Cell, as_text
from fishdb.importers.values.numbers import Unreadable

_PAIR = re.compile(r"(\d)(?:([.,_(\-]) ?)?(\d)(?:\)|(?<=[.,]\d)0+)?")
_OCEAN_ONLY = re.compile(r"[x?r_-]?[.,](\d)|[mx](\d)|(\d)m")
_FRESHWATER_ONLY = re.compile(r"(\d)(?:[.,][x?r_-]|[fx])|f(\d)")
_NO_AGE = ("99", "00", "-1", "-9", "-99", "999")
"""Databases' marks for an unread scale."""


class ReadAge(NamedTuple):
    freshwater: int | None = None
    ocean: int | None = None
    error: str = ""


def _digits(cell: Cell) -> str:
    text = unicodedata.normalize("NFKC", as_text(cell)).lower()
    # A spreadsheet saved as text can turn 13 into 13.0.
    return re.sub(r"^(\d\d)[.,]0+$", r"\1", text)


@dataclass(frozen=True)
class AgeColumn:
    gilbert_rich: bool
    single_digits: dict[str, str]
    """By digit, whether it is an error code ("codes"), N.0 ("freshwater") or 0.N ("ocean")."""

    @classmethod
    def of(cls, cells: Iterable[Cell], notation: str = "", single_digits: str = "") -> "AgeColumn":
        """Settle what the user has not, or ask."""
        tally = Counter(cells)
        pairs: Counter[tuple[int, int]] = Counter()
        pointed = False
        for cell, n in tally.items():
            if (text := _digits(cell)) not in _NO_AGE and (match := _PAIR.fullmatch(text)):
                pairs[int(match[1]), int(match[3])] += n
                pointed |= bool(match[2])
        if not notation and looks_gilbert_rich(pairs):
            first, second = pairs.most_common(1)[0][0]
            raise Refusal(
                "age_notation",
                f"Ages such as {first}{'.' * pointed}{second} look like Gilbert-Rich notation. "
                "Say --ages gilbert-rich, or --ages european if they are not.",
            )
        shortened = [cell for cell in tally if re.fullmatch(r"[.,]\d", _digits(cell))]
        if shortened and not pairs and not single_digits:
            raise Refusal(
                "single_digit_ages",
                f"An age of {shortened[0]} could be 0{shortened[0]}, or lack its freshwater part. "
                "Say --single-digits ocean for the first, or --single-digits codes.",
            )
        lone = {_digits(cell): cell for cell in tally if re.fullmatch(r"\d", _digits(cell))}
        # Software that writes every number with a point turns error code 4 into 4.0.
        padded = {text: text for text in map(_digits, tally) if re.fullmatch(r"[1-9][.,]0", text)}
        if max(padded, default="") >= "4" and any(second for _, second in pairs):
            lone |= padded
        if single_digits or notation == "gilbert-rich" or set(lone) <= {"0"}:
            meanings = dict.fromkeys(lone, single_digits or "codes")
        elif pointed:
            # A workbook cannot tell 1.0 from 1. Fish seldom spend over two winters in fresh water
            # and none at sea, so a higher digit shows that single digits are codes.
            ages = max(lone) < "4"
            meanings = {
                digit: "freshwater"
                if ages and isinstance(cell, float) and digit in "12"
                else "codes"
                for digit, cell in lone.items()
            }
        elif not pairs and all(isinstance(c, float) and d in "12" for d, c in lone.items()):
            meanings = dict.fromkeys(lone, "freshwater")
        else:
            raise Refusal(
                "single_digit_ages",
                f"An age of {max(lone)} could be an error code, {max(lone)}.0 or 0.{max(lone)}. "
                "Say --single-digits codes, freshwater or ocean. Total ages go in as annual-ages.",
            )
        if single_digits == "ocean":
            meanings |= dict.fromkeys(map(_digits, shortened), single_digits)
        return cls(notation == "gilbert-rich", meanings)

    def read(self, cell: Cell) -> ReadAge:
        if isinstance(cell, datetime.date):
            raise Unreadable(
                "not_an_age", "A spreadsheet made a date of this age. Retype it as text."
            )
        text = _digits(cell)
        if meaning := self.single_digits.get(text):
            digit = text.lstrip(".,")[0]
            if meaning == "codes":
                return ReadAge(error=digit)
            return ReadAge(int(digit), 0) if meaning == "freshwater" else ReadAge(0, int(digit))
        if text not in _NO_AGE and (match := _PAIR.fullmatch(text)):
            first, second = int(match[1]), int(match[3])
            if not self.gilbert_rich:
                return ReadAge(first, second)
            if not 1 <= second <= first:
                raise Unreadable("not_an_age", "This is not a Gilbert-Rich age. Correct it.")
            return ReadAge(second - 1, first - second)
        if match := _OCEAN_ONLY.fullmatch(text):
            return ReadAge(ocean=int(match[match.lastindex or 1]))
        if match := _FRESHWATER_ONLY.fullmatch(text):
            return ReadAge(freshwater=int(match[match.lastindex or 1]))
        if text not in _NO_AGE and re.search(r"\d[.,]\d|^[-\d]+$", text):
            raise Unreadable("not_an_age", "This is not an age such as 1.3 or 13. Correct it.")
        return ReadAge(error=as_text(cell))


def looks_gilbert_rich(pairs: Counter[tuple[int, int]]) -> bool:
    """Its first digit is the total age: never below the second, and mostly 3 or more."""
    possible = sum(n for (first, second), n in pairs.items() if first >= max(second, 3) and second)
    return possible > pairs.total() / 2
