"""What an import did, or would do."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from fishdb.importers.drafts import IDENTITIES, Draft
from fishdb.importers.findings import Findings
from fishdb.importers.plan import Plan
from fishdb.models import AnnualAge, DailyCount, Import, UndatedCount

CHANGES = ("new", "changed", "unchanged", "removed")
_SUBJECTS = ("site", "stock", "fishery", "species", "measure", "quantity", "component")


@dataclass
class SeasonTotal:
    """One subject's year in the files."""

    new: int = 0
    changed: int = 0
    unchanged: int = 0
    total: float | None = None
    """Fish, or records if they are not numbers of fish. None if every value is missing."""

    @property
    def total_text(self) -> str:
        return "–" if self.total is None else f"{self.total:,.2f}".removesuffix(".00")


@dataclass
class Outcome:
    findings: Findings = field(default_factory=Findings)
    records: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """By kind of record, how many are new, changed, unchanged and removed."""
    seasons: dict[tuple[str, int], SeasonTotal] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    """Each heading met, with the field it was taken for, or none."""
    stored: Import | None = None

    @property
    def ok(self) -> bool:
        return not self.findings.of("error")

    @property
    def changes_anything(self) -> bool:
        return any(n["new"] or n["changed"] or n["removed"] for n in self.records.values())

    @property
    def summary(self) -> str:
        lines = (
            f"{noun[0].upper()}{noun[1:]}: {', '.join(f'{n[c]:,} {c}' for c in CHANGES if n[c])}."
            for noun, n in self.records.items()
        )
        return "\n".join(lines)

    def count(self, drafts: list[Draft], plan: Plan) -> None:
        model = drafts[0].model
        noun = str(model._meta.verbose_name_plural)
        amounts = IDENTITIES[model].amount
        subjects: dict[tuple[Any, ...], str] = {}
        for change in CHANGES:
            self.records[noun][change] += len(getattr(plan, change))
        for change in CHANGES[:3]:
            for draft in getattr(plan, change):
                if "year" not in draft.values or IDENTITIES[model].fills:
                    continue
                parts = tuple(map(draft.values.get, _SUBJECTS))
                if parts not in subjects:
                    subjects[parts] = _subject(draft)
                season = self.seasons.setdefault(
                    (subjects[parts], draft.values["year"]), SeasonTotal()
                )
                setattr(season, change, getattr(season, change) + 1)
                for amount in [draft.values.get(name) for name in amounts] or [1]:
                    if amount is not None:
                        season.total = (season.total or 0) + amount


def _subject(draft: Draft) -> str:
    """Such as "Clear Creek coho: Weir" or "Clear Creek coho: sampled fish, Sport"."""
    site, stock, fishery, species, *words = map(draft.values.get, _SUBJECTS)
    stock = site.stock if site else stock
    what = " ".join(str(word) for word in (species, *words) if word).replace("_", " ")
    if draft.model is AnnualAge:
        what += " by age"
    elif not what and draft.model not in (DailyCount, UndatedCount):
        what = str(draft.model._meta.verbose_name_plural)
    place = site or (fishery if stock else None)
    named = place and place.name.lower() not in str(stock).lower()
    detail = ", ".join(filter(None, (what, place.name if place and named else "")))
    return ": ".join(filter(None, (str(stock or fishery), detail)))
