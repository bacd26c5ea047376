"""Sex, age and length as the rows of a sample file give them."""

import re
from collections import Counter, defaultdict
from statistics import median
from typing import Any

from fishdb.importers.fields import REMARK, Field, simplify, words
from fishdb.importers.findings import Refusal
from fishdb.importers.table import Row, Table
from fishdb.importers.values.ages import AgeColumn, ReadAge
from fishdb.models import LengthType, Sex

SEX = Field("sex", "gender, sex code, sex id, m/f")
AGE_FIELDS = (
    Field(
        "freshwater_age",
        "fw age, age fresh, fresh age, age fw, fresh water, fw, fwa, age freshwater, fresh",
    ),
    Field(
        "ocean_age",
        "sw age, age salt, saltwater age, salt age, marine age, age sw, "
        "age ocean, age saltwater, salt water, sw, swa, salt, marine, age marine",
    ),
    Field(
        "age",
        "final age, european age, age european, age, scale age, age class, euro age, eu age, "
        "age euro, age eu, european, gilbert rich age, gr age, age gr, gilbert rich, total age",
    ),
)
LENGTH_TYPE = Field(
    "length_type", "meas type, measurement type, length measurement type, length code"
)
MILLIMETERS = {"mm": 1.0, "cm": 10.0, "in": 25.4}
_UNITS = {"mm": r"mm|millimet\w+", "cm": r"cm|centimet\w+", "in": r"in$|inch(es)?"}
SHORTEST_IN_MM = 150
"""If half of the lengths are below this, they are hardly millimeters."""

_NO_AGES = ((0, 0), (9, 9))
"""How other offices' databases mark an unread scale. An export means what it says."""
_SEXES = {
    **dict.fromkeys(("m", "male", "males", "1"), Sex.MALE),
    **dict.fromkeys(("f", "female", "females", "2"), Sex.FEMALE),
}
_UNSEXED = re.compile(r"|-?\d+|[uxi]|u(n[kd]|nsex|nid).*|indet.*|.*\bnot\b.*|[mf] ?\?")
_LENGTH_TYPES = {
    LengthType.POST_ORBIT_HYPURAL: r"postorbit.*hypural|^pohl?$|^poh",
    LengthType.POST_ORBIT_FORK: r"postorbit.*fork|^pof",
    LengthType.MID_EYE_HYPURAL: r"mideye.*hypural|^meh",
    LengthType.MID_EYE_FORK: r"mideye.*fork|^met?f|met?f$|^meft",
    LengthType.FORK: r"fork|^fl(mm|cm|in)?$|^stf",
    LengthType.TOTAL: r"total|tailtip|^tl(mm|cm|in)?$",
    LengthType.OTHER: r"^other$|^unk|nottaken|notmeasured|cleithr",
}


def read_sex(row: Row) -> str:
    text = row.text("sex").lower().removesuffix(".0")
    if text not in _SEXES and not _UNSEXED.fullmatch(text):
        row.error("unknown_sex", "Write M, F or U, or 1 for male and 2 for female.", "sex")
    return _SEXES.get(text, Sex.UNKNOWN).value


def check_sex_codes(table: Table, rows: list[Row]) -> None:
    if {row.text("sex").removesuffix(".0") for row in rows} - {""} == {"0", "1"}:
        message = "Sexes are coded 0 and 1, which could be either way round. Write M and F."
        raise Refusal("unknown_sex", message)


def length_type_named(text: str) -> str | None:
    found = (kind for kind, named in _LENGTH_TYPES.items() if re.search(named, simplify(text)))
    return next((kind.value for kind in found), None)


def _unit_named(text: str) -> str:
    found = (unit for unit, named in _UNITS.items() if re.search(rf"\b({named})\b", words(text)))
    return next(found, "")


def _notation_named(heading: str) -> str:
    if re.search(r"\b(gr|g r|gilbert)\b", words(heading)):
        return "gilbert-rich"
    return "european" if re.search(r"\b(eu|euro|european)\b", words(heading)) else ""


class Ages:
    """From split columns where a row has them, and otherwise from the one column."""

    def __init__(self, table: Table, rows: list[Row]) -> None:
        self.split = table.has("freshwater_age", "ocean_age")
        options = table.options
        cells = [cell for row in rows if (cell := row.raw("age")) is not None]
        notation = options.ages or _notation_named(table.heading("age"))
        if self.split:
            # Beside split columns this one may hold total ages, which add nothing.
            self.column = AgeColumn.of(cells, notation or "european", "codes")
        else:
            self.column = AgeColumn.of(cells, notation, options.single_digits)
        given = cells or any(row.text("freshwater_age") or row.text("ocean_age") for row in rows)
        if given and not any(None not in self.read(row)[:2] for row in rows):
            message = "No age has both a freshwater and an ocean part, so no fish is aged."
            table.say("warning", "no_ages", message, "age")
        if self.split:
            return
        read = Counter(self.column.single_digits.get(row.text("age")) for row in rows)
        for meaning, said in (("codes", "error codes"), ("freshwater", "ages such as 1.0")):
            if read[meaning] and not options.single_digits:
                message = (
                    f"{read[meaning]:,} single digits are read as {said}. See --single-digits."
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
        if age[:2] in _NO_AGES and not row.table.has("stock"):
            row.warn("no_age", "Taken to mean that the fish was not aged.", "age")
            return ReadAge(error=row.text("age"))
        if (age.freshwater or 0) > 4 or (age.ocean or 0) > 6:
            row.warn("odd_age", f"An age of {age.freshwater}.{age.ocean} is unusual.", "age")
        return age


def _refuse_small(table: Table, rows: list[Row], field: str) -> None:
    """A year at a time, since a compilation may change its unit on the way."""
    years = defaultdict(list)
    for row in rows:
        if (length := row.number(field) or 0) > 0:
            dated = re.search(r"\b\d{4}\b", row.text("year") or row.text("date"))
            years[dated[0] if dated else ""].append(length)
    small = {year: median(each) for year, each in years.items() if median(each) < SHORTEST_IN_MM}
    if small and len(small) == len(years):
        raise Refusal(
            "length_unit",
            f"Lengths of about {median(small.values()):g} look like centimeters or inches. "
            "Say --length-unit cm, in or mm.",
        )
    if odd := [year for year in small if year and len(years[year]) > 1]:
        raise Refusal(
            "length_unit",
            f"The lengths of {', '.join(odd)} look like centimeters or inches, unlike the rest. "
            "Import a year at a time, with --year and --length-unit.",
        )


class Lengths:
    def __init__(self, table: Table, rows: list[Row], field: str) -> None:
        options, heading = table.options, table.heading(field)
        self.unit = options.length_unit or _unit_named(heading)
        if not self.unit:
            _refuse_small(table, [row for row in rows if not row.text("length_unit")], field)
        if options.length_type and not length_type_named(options.length_type):
            raise Refusal("bad_option", f"A length type is one of: {', '.join(LengthType.values)}.")
        remarks = words(" ".join(REMARK.findall(heading))).split()
        named = map(length_type_named, (options.length_type, heading, *remarks))
        self.usual_type = next(filter(None, named), LengthType.MID_EYE_FORK.value)

    def read(self, row: Row, field: str) -> float | None:
        length, own = row.number(field), row.text("length_unit")
        if length is not None and own and not _unit_named(own):
            row.error("unknown_unit", "Write mm, cm or in.", "length_unit")
        factor = MILLIMETERS[_unit_named(own) or self.unit or "mm"]
        return length if length is None or factor == 1 else round(length * factor, 6)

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
