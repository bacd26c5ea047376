"""Records as a file proposes them, and how each model's are told apart."""

from dataclasses import dataclass
from typing import Any

from fishdb import models
from fishdb.importers.findings import Place
from fishdb.importers.table import Row
from fishdb.models.base import Record


class Draft:
    """`values` are compared with the stored record. `extras` are written only along with a change.

    A value may be another draft, to stand for the record that it becomes.
    """

    __slots__ = ("agreed", "extras", "model", "origin", "pk", "row", "values")

    def __init__(
        self,
        model: type[Record],
        row: Row | Place,
        values: dict[str, Any],
        extras: dict[str, Any] | None = None,
    ) -> None:
        self.model, self.values, self.extras = model, values, extras
        place = row.place() if isinstance(row, Row) else row
        self.origin, self.row = (place.file, place.sheet), place.row
        self.pk: int | None = None
        self.agreed: tuple[str, ...] = ()
        """Fields whose change the kind has judged itself, so that it needs no --replace."""

    def place(self, column: str = "") -> Place:
        return Place(*self.origin, self.row, column)


@dataclass(frozen=True)
class Identity:
    """A record is known by its `key`, or, if `repeats`, only by all its values within that key.

    Single fish and permit entries repeat: two that are alike in every way are still two.
    """

    key: tuple[str, ...]
    amount: tuple[str, ...] = ()
    """The fields that a preview adds up. With none, it counts records."""
    repeats: bool = False
    tag: tuple[str, ...] = ()
    """Fields that, where filled in, tell repeating records apart."""
    fills: bool = False
    """Several files describe it, so filling in a blank needs no --replace."""


IDENTITIES: dict[type[Record], Identity] = {
    # In writing order: a record comes after those it refers to.
    models.Species: Identity(("name",)),
    models.Stock: Identity(("slug",)),
    models.Fishery: Identity(("area", "name")),
    models.StockFishery: Identity(("stock", "fishery", "first_year")),
    models.StockSettings: Identity(("stock", "first_year")),
    models.Site: Identity(("stock", "name")),
    models.EscapementGoal: Identity(("stock", "kind", "first_year")),
    models.ReferenceGoal: Identity(("species", "system")),
    models.Season: Identity(("site", "year")),
    models.DailyCount: Identity(("site", "year", "date"), ("counted", "estimated")),
    models.UndatedCount: Identity(("site", "year", "period"), ("counted", "estimated")),
    models.Permit: Identity(("fishery", "year", "number")),
    models.PermitHarvest: Identity(("fishery", "year", "species"), ("fish",), True, ("permit",)),
    models.PermitTotal: Identity(("fishery", "year")),
    models.FishTicket: Identity(("fishery", "year", "species"), ("fish",), True, ("number",)),
    models.SurveyEstimate: Identity(("fishery", "year", "measure", "species"), ("value",)),
    models.Stratum: Identity(("stock", "year", "start_date")),
    models.Fish: Identity(("stock", "year", "fishery"), (), True, ("card", "number")),
    models.SampleTally: Identity(("stock", "year", "fishery"), ("fish",), True),
    models.AnnualFigure: Identity(("stock", "year", "quantity", "site", "fishery"), ("value",)),
    models.AnnualAge: Identity(("stock", "year", "component", "total_age"), ("value",)),
    models.AgeClassRun: Identity(("stock", "year", "freshwater_age", "ocean_age"), ("total_run",)),
    models.Covariate: Identity(("stock", "name", "year"), ("value",)),
    models.Interview: Identity(("stock", "year"), (), True),
    models.InterviewSummary: Identity(("stock", "year"), ("interviews",)),
    models.InterviewTally: Identity(("stock", "year", "question", "answer"), ("people",)),
    models.Marker: Identity(("stock", "name"), fills=True),
    models.Baseline: Identity(("stock", "name"), fills=True),
    models.Population: Identity(("baseline", "name")),
    models.Collection: Identity(("baseline", "code"), fills=True),
    models.GroupingScheme: Identity(("baseline", "name")),
    models.GroupMember: Identity(("scheme", "population"), fills=True),
    models.Mixture: Identity(("stock", "name"), fills=True),
    models.Specimen: Identity(("stock", "collection", "mixture", "name"), fills=True),
    models.Rerun: Identity(("specimen",)),
    models.NettingCpue: Identity(("stock", "year", "date"), ("cpue",)),
}
