"""The fields of a kind of file, and the headings that each usually goes by."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

IGNORE = "ignore"
REMARK = re.compile(r"\(.*?\)|\[.*?\]")
_NOT_ITSELF = re.compile(r"%|\b(a?c?cum\w*|lbs?|pounds|kg|percent|proportion|se|sd|cv)\b", re.I)


@lru_cache(maxsize=10_000)
def simplify(text: str) -> str:
    """Only the letters and digits, so that case, spaces and punctuation do not matter."""
    text = unicodedata.normalize("NFKD", text.replace("#", "number")).casefold()
    return "".join(filter(str.isalnum, text))


@lru_cache(maxsize=10_000)
def words(heading: str) -> str:
    """In lower case with a space between them, also where it is written like "sampleDate"."""
    return " ".join(re.findall(r"[^\W_]+|%", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))).lower()


@lru_cache(maxsize=10_000)
def without_remark(heading: str) -> str:
    """Without its unit or hint, as in "Length (mm)", unless that makes it another quantity."""
    return REMARK.sub(lambda remark: remark[0] * bool(_NOT_ITSELF.search(remark[0])), heading)


@dataclass(frozen=True)
class Field:
    name: str
    aliases: str = ""
    """Other headings between commas, the most telling first. The name may stand among them."""
    exact: bool = False
    """A remark in brackets makes it another heading."""
    has_unit: bool = False
    """A remark such as (%) or (lbs) is only its unit, and not a sign of another quantity."""
    like: str = ""
    """A pattern for the words of a heading, which counts where no name fits."""

    @cached_property
    def names(self) -> list[str]:
        names, own = [simplify(name) for name in self.aliases.split(",")], simplify(self.name)
        return list(filter(None, names if own in names else (own, *names)))

    def rank(self, heading: str) -> int | None:
        """How well a heading fits: 0 is best, and None not at all."""
        if "%" in heading and not self.has_unit:
            return None
        plain = REMARK.sub("", heading) if self.has_unit else without_remark(heading)
        forms = (heading,) if self.exact else (heading, plain)
        for form in map(simplify, forms):
            if form in self.names:
                return self.names.index(form)
        return len(self.names) if self.like and re.fullmatch(self.like, words(heading)) else None


def field_named(name: str, fields: Sequence[Field]) -> Field | None:
    ranks = {field: rank for field in fields if (rank := field.rank(name)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


STOCK = Field("stock", "stock slug")
SPECIES = Field("species", "species name, common name, spp, sp, species id, species code")
SITE = Field(
    "site",
    "site name, count location, location, location name, weir, station, river, stream, "
    "stream name, river name, waterbody",
)
FISHERY = Field("fishery", "fishery name, fishery type")
YEAR = Field(
    "year",
    "yr, sample year, return year, run year, calendar year, season, catch year, harvest year, "
    "count year, survey year, analysis yr, analysis year, dol year",
)
DATE = Field(
    "date",
    "count date, sample date, harvest date, harvdate, date sampled, landing date, date landed, "
    "catch date, date fished, obs date, day month, month day, datetime, date of landing",
    # Not the dates of the paperwork, nor the bounds of a period.
    like=r"(?!.*\b(issue|return|receiv|age|read|enter|entry|modif|updat|revis|creat|releas|expir"
    r"|birth|end|to\b|julian|week))(.* )?date( .*)?",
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
