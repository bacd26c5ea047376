"""Sex, age and length as the rows of a sample file give them."""

import re
from collections import Counter
from statistics import median
from typing import Any

from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.table import Row, Table
from fishdb.importers.values.ages import AgeColumn, ReadAge
from fishdb.models import LengthType, Sex

SEX = Field("sex", "gender, sex code, sex id, m/f")
AGE_FIELDS = (
    Field(
        "freshwater_age",
        "fw age, age fresh, fresh age, age fw, fresh water, fw, fwa, age freshwater",
    ),
    Field(
        "ocean_age",
        "sw age, age salt, saltwater age, salt age, marine age, age sw, "
        "age ocean, age saltwater, salt water, sw, swa",
    ),
    Field(
        "age",
        "european age, age european, scale age, age class, euro age, gilbert rich age, "
        "gr age, total age",
    ),
)
LENGTH_TYPE = Field(
    "length_type", "meas type, measurement type, length measurement type, length code"
)
MILLIMETERS = {"mm": 1.0, "cm": 10.0, "in": 25.4}
SHORTEST_IN_MM = 150
"""If half of the lengths are below this, they are hardly millimeters."""

_SEXES = {
    **dict.fromkeys(("m", "male", "males", "1"), Sex.MALE),
    **dict.fromkeys(("f", "female", "females", "2"), Sex.FEMALE),
    **dict.fromkeys(("", "u", "unknown", "und", "undetermined", "unsexed", "x"), Sex.UNKNOWN),
}
_LENGTH_TYPES = {
    LengthType.POST_ORBIT_HYPURAL: r"postorbit.*hypural|^pohl?$|^poh",
    LengthType.POST_ORBIT_FORK: r"postorbit.*fork|^pof",
    LengthType.MID_EYE_HYPURAL: r"mideye.*hypural|^meh",
    LengthType.MID_EYE_FORK: r"mideye.*fork|^met?f|met?f$",
    LengthType.FORK: r"fork|^fl(mm|cm|in)?$|^stf",
    LengthType.TOTAL: r"total|tailtip|^tl(mm|cm|in)?$",
    LengthType.OTHER: r"^other$",
}


def read_sex(row: Row) -> str:
    text = row.text("sex").lower().removesuffix(".0")
    if text not in _SEXES and not re.fullmatch(r"-?\d+", text):
        row.error("unknown_sex", "Write M, F or U, or 1 for male and 2 for female.", "sex")
    return _SEXES.get(text, Sex.UNKNOWN).value


def check_sex_codes(table: Table, rows: list[Row]) -> None:
    if {row.text("sex").removesuffix(".0") for row in rows} - {""} == {"0", "1"}:
        message = "Sexes are coded 0 and 1, which could be either way round. Write M and F."
        raise Refusal("unknown_sex", message)


def length_type_named(text: str) -> str | None:
    found = (kind for kind, words in _LENGTH_TYPES.items() if re.search(words, simplify(text)))
    return next((kind.value for kind in found), None)


class Ages:
    """From split columns where a row has them, and otherwise from the one column."""

    def __init__(self, table: Table, rows: list[Row]) -> None:
        self.split = table.has("freshwater_age", "ocean_age")
        options = table.options
        cells = [cell for row in rows if (cell := row.raw("age")) is not None]
        if self.split:
            # Beside split columns this one may hold total ages, which add nothing.
            self.column = AgeColumn.of(cells, options.ages or "european", "codes")
            return
        self.column = AgeColumn.of(cells, options.ages, options.single_digits)
        if cells and not any(None not in self.read(row)[:2] for row in rows):
            table.say("warning", "no_ages", "No age is like 1.3 or 13, so no fish is aged.", "age")
        read = Counter(self.column.single_digits.get(row.text("age")) for row in rows)
        for meaning, words in (("codes", "error codes"), ("freshwater", "ages such as 1.0")):
            if read[meaning] and not options.single_digits:
                message = (
                    f"{read[meaning]:,} single digits are read as {words}. See --single-digits."
                )
                table.say("warning", "single_digit_ages", message, "age")

    def read(self, row: Row) -> ReadAge:
        age = row.read("age", self.column.read) or ReadAge()
        if self.split:
            parts = [
                None if re.fullmatch(r"[xrXR]|-1|-?99?", row.text(field)) else row.whole(field)
                for field in ("freshwater_age", "ocean_age")
            ]
            whole = None not in age[:2] and not row.text("age").isdigit()
            if whole and any(
                part not in (None, own) for part, own in zip(parts, age, strict=False)
            ):
                row.error(
                    "ages_disagree", "The split age columns give another age. Correct one.", "age"
                )
            if not whole:
                age = ReadAge(parts[0], parts[1], "" if age.error.isdigit() else age.error)
        if (age.freshwater or 0) > 4 or (age.ocean or 0) > 6:
            row.warn("odd_age", f"An age of {age.freshwater}.{age.ocean} is unusual.", "age")
        return age


class Lengths:
    def __init__(self, table: Table, rows: list[Row], field: str) -> None:
        options = table.options
        heading = table.headings[table.columns[field]] if table.has(field) else ""
        stated = re.search(r"(?:\b|_)(mm|cm|in)(?:ches)?\W*$", heading.lower())
        unit = options.length_unit or (stated[1] if stated else "")
        lengths = [length for row in rows if (length := row.number(field))]
        if not unit and lengths and median(lengths) < SHORTEST_IN_MM:
            raise Refusal(
                "length_unit",
                f"Lengths of about {median(lengths):g} look like centimeters or inches. "
                "Say --length-unit cm, in or mm.",
            )
        self.factor = MILLIMETERS[unit or "mm"]
        if options.length_type and not length_type_named(options.length_type):
            raise Refusal("bad_option", f"A length type is one of: {', '.join(LengthType.values)}.")
        self.usual_type = (
            length_type_named(options.length_type or heading) or LengthType.MID_EYE_FORK.value
        )

    def read(self, row: Row, field: str) -> float | None:
        length = row.number(field)
        return (
            None
            if length is None
            else round(length * self.factor, 6)
            if self.factor != 1
            else length
        )

    def type(self, row: Row) -> dict[str, Any]:
        text = row.text("length_type")
        kind = length_type_named(text) if text else self.usual_type
        if kind is None:
            row.error(
                "unknown_length_type",
                f"Write one of: {', '.join(LengthType.values)}.",
                "length_type",
            )
        return {"length_type": kind}
