"""What the data check reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from django.db.models import Model


class Code(StrEnum):
    """Scripts depend on these values: add to them, but never change one."""

    label: str

    def __new__(cls, value: str, label: str = "") -> "Code":
        code = str.__new__(cls, value)
        code._value_, code.label = value, label
        return code

    NOT_COUNTED = "not-counted", "Days not counted"
    NO_RECORD = "no-record", "Dates with no record"
    OUTSIDE_SEASON = "outside-season", "Counts outside the season"
    FIGURE_DIFFERS = "figure-differs", "Annual figure against the detail"
    ADOPTED_DIFFERS = "adopted-differs", "Adopted figure against the detail"
    PERMITS_DIFFER = "permits-differ", "Permit total against single permits"
    TALLY_DIFFERS = "tally-differs", "Tallies against single fish"
    PERIODS_DIFFER = "periods-differ", "Period against season tallies"
    AGES_DIFFER = "ages-differ", "Figures by age against their total"
    TWO_SOURCES = "two-sources", "Harvest with two kinds of source"
    SHARED_FISHERY = "shared-fishery", "Harvest counted in two stocks"
    HARVEST_EXCEEDS_COUNT = "harvest-exceeds-count", "Harvest above the weir over the count"
    MISSING_HARVEST = "missing-harvest", "Fishery with a missing year"
    UNSAMPLED_STRATUM = "unsampled-stratum", "Unsampled strata"
    LENGTH_OUTLIER = "length-outlier", "Length-at-age outliers"


@dataclass(frozen=True)
class Place:
    """The record to look at or, without `pk`, the records that match `lookup`."""

    model: type[Model]
    pk: int | None = None
    lookup: Mapping[str, object] = field(default_factory=dict)

    @classmethod
    def of(cls, record: Model) -> "Place":
        return cls(type(record), record.pk)


@dataclass(frozen=True)
class Finding:
    code: Code
    year: int
    message: str
    place: Place
    gap_at: str = ""
    """The name of the site, if the finding is a gap whose fish can be estimated."""


def number(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")
