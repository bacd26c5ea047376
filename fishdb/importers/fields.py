"""The fields of a kind of file, and the headings that each usually goes by."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

IGNORE = "ignore"


@lru_cache(maxsize=10_000)
def simplify(text: str) -> str:
    """Only the letters and digits, so that case, spaces and punctuation do not matter."""
    text = unicodedata.normalize("NFKD", text.replace("#", "number")).casefold()
    return "".join(filter(str.isalnum, text))


@lru_cache(maxsize=10_000)
def without_remark(heading: str) -> str:
    """A heading without its unit or hint, as in "Length (mm)"."""
    return re.sub(r"\(.*?\)|\[.*?\]", "", heading)


@dataclass(frozen=True)
class Field:
    name: str
    aliases: str = ""
    """Other headings between commas, the most telling first."""
    exact: bool = False
    """A remark in brackets makes it another heading."""

    @cached_property
    def names(self) -> list[str]:
        return [simplify(name) for name in (self.name, *self.aliases.split(",")) if name]

    def rank(self, heading: str) -> int | None:
        """How well a heading fits: 0 is best, and None not at all."""
        forms = (heading,) if self.exact else (heading, without_remark(heading))
        return next((self.names.index(f) for f in map(simplify, forms) if f in self.names), None)


def field_named(name: str, fields: Sequence[Field]) -> Field | None:
    ranks = {field: rank for field in fields if (rank := field.rank(name)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


STOCK = Field("stock", "stock slug")
SPECIES = Field("species", "species name, common name, spp, sp, species id, species code")
SITE = Field(
    "site", "site name, count location, location, location name, weir, station, river, stream"
)
FISHERY = Field("fishery", "fishery name, fishery type")
YEAR = Field("year", "yr, sample year, return year, run year, calendar year, season")
DATE = Field(
    "date",
    "count date, sample date, harvest date, harvdate, date sampled, landing date, date landed, "
    "catch date, date fished, obs date, day month, month day, datetime",
)
DATES = (
    DATE,
    YEAR,
    Field("month", "mo"),
    Field("day", "day of month"),
    Field("day_of_year", "doy, julian, julian day, julian date"),
)
NOTE = Field("note", "notes, comment, comments, remarks")
SOURCE = Field("source", "reference, citation")
