"""Drafts of what fish belong to: a baseline, its collections and groups, and mixtures."""

from collections.abc import Sequence
from typing import Any

from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.findings import Place, Refusal
from fishdb.importers.genetics.panel import Entry
from fishdb.importers.job import Job
from fishdb.models import (
    Baseline,
    Collection,
    Fishery,
    GroupingScheme,
    GroupMember,
    Mixture,
    Population,
    Stock,
)

BASELINE, SCHEME = "Baseline", "Reporting groups"
_OF_MIXTURES = ("year", "fishery", "stratum", "harvest", "harvest_se")


def stored_baseline(stock: Stock, name: str) -> Baseline | None:
    """By name, or else the stock's only one."""
    stored = list(stock.baselines.all())
    if not name and len(stored) > 1:
        known = choices(each.name for each in stored)
        raise Refusal("which_baseline", f"{stock} has these baselines: {known}. Give --baseline.")
    return next((each for each in stored if name.casefold() in ("", each.name.casefold())), None)


class BaselineDrafts:
    """One baseline's parts, each drafted once however many rows name it."""

    def __init__(self, stock: Stock, name: str, place: Place, job: Job) -> None:
        self.job, self.stored = job, stored_baseline(stock, name)
        name = self.stored.name if self.stored else name or BASELINE
        self.baseline = Draft(Baseline, place, {"stock": stock, "name": name})
        self.drafts = [self.baseline]
        collections = Collection.objects.filter(baseline=self.stored)
        self.pooled = dict(collections.values_list("code", "population__name"))
        """By collection, its population."""
        self.populations = {each.name for each in Population.objects.filter(baseline=self.stored)}
        self._moved: dict[str, tuple[str, Place]] = {}
        self._schemes = [each.name for each in GroupingScheme.objects.filter(baseline=self.stored)]
        members = GroupMember.objects.filter(scheme__baseline=self.stored)
        self._members = {
            (scheme, population): group
            for scheme, population, group in members.values_list(
                "scheme__name", "population__name", "group"
            )
        }
        self._parts: dict[tuple[type, str], Draft] = {}
        self._groups: dict[tuple[str, str], tuple[str, str, Place]] = {}

    def _part(self, model: Any, name: str, place: Place) -> Draft:
        if (model, name) not in self._parts:
            self._parts[model, name] = Draft(
                model, place, {"baseline": self.baseline, "name": name}
            )
            self.drafts.append(self._parts[model, name])
        return self._parts[model, name]

    def collection(self, code: str, population: str, place: Place, /, **values: Any) -> Draft:
        """Unless told otherwise it stays in its population, or is one by itself."""
        alone = self.pooled.get(code) == code
        if population and self.pooled.get(code, population) != population:
            self._moved[code] = (self.pooled[code], place)
        self.pooled[code] = population or self.pooled.get(code, code)
        values |= {"baseline": self.baseline, "code": code}
        values["population"] = self._part(Population, self.pooled[code], place)
        draft = Draft(Collection, place, values)
        draft.agreed = ("population",) if alone else ()
        self.drafts.append(draft)
        return draft

    def scheme_name(self, name: str) -> str:
        fitting = (each for each in self._schemes if name.casefold() in ("", each.casefold()))
        return next(fitting, name or SCHEME)

    def group_of(self, scheme: str, population: str) -> str:
        return self._members.get((self.scheme_name(scheme), population), "")

    def member(self, scheme: str, name: str, group: str, place: Place, **values: Any) -> None:
        """Puts a population, or the population of a collection, in a group."""
        scheme = self.scheme_name(scheme)
        population = name if name in self.pooled.values() else self.pooled.get(name, name)
        if earlier := self._groups.get((scheme, population)):
            if earlier[0] != group:
                what = name if earlier[1] == name else f"{population} ({earlier[1]}, {name})"
                message = (
                    f"{what} is under two reporting groups: {group} here, and {earlier[0]} at "
                    f"{earlier[2]}. Keep one."
                )
                self.job.findings.add("error", "two_groups", message, place)
            return
        self._groups[scheme, population] = (group, name, place)
        values |= {"group": group, "scheme": self._part(GroupingScheme, scheme, place)}
        values["population"] = self._part(Population, population, place)
        draft = Draft(GroupMember, place, values)
        stored = self.group_of(scheme, population)
        if stored == population or (stored.isdecimal() and not group.isdecimal()):
            draft.agreed = ("group",)  # It only stood in until the groups were named.
        elif stored not in ("", group) and not self.job.options.replace:
            draft.agreed = ("group",)
            message = (
                f"{name} is under two reporting groups: {group} here, and {stored} in {scheme}. "
                "To move it, add --replace. To keep both, name another --scheme."
            )
            self.job.findings.add("error", "changed", message, place)
        self.drafts.append(draft)

    def carry_groups(self) -> None:
        """A newly pooled population takes its collections' group, in every scheme."""
        said = set(self._groups)
        for code, (earlier, place) in self._moved.items():
            population = self.pooled[code]
            for scheme in self._schemes:
                group = self.group_of(scheme, earlier)
                if group and (scheme, population) not in said:
                    stand_in = self.group_of(scheme, population) or population
                    self.member(scheme, code, stand_in if group == earlier else group, place)

    def left_out(self) -> dict[str, set[str]]:
        """By scheme drafted, the populations that were put in none of its groups."""
        left = {scheme: set(self.pooled.values()) for scheme, _ in self._groups}
        for scheme, population in self._groups:
            left[scheme].discard(population)
        return {scheme: populations for scheme, populations in left.items() if populations}

    def from_entries(self, entries: Sequence[Entry], numbered: bool, **values: Any) -> Draft:
        """The collection of these fish, in its group."""
        first, scheme = entries[0], self.job.options.scheme
        said = agreed(entries, ("population",), self.job)
        years = {entry.details.get("year") for entry in entries}
        if len(years) == 1 and None not in years:
            values["year"] = years.pop()
        draft = self.collection(first.unit, said.get("population", ""), first.place, **values)
        groups = {entry.group: entry.place for entry in reversed(entries) if entry.group}
        stored = self.group_of(scheme, self.pooled[first.unit])
        if numbered and stored and not stored.isdecimal():
            return draft
        for group, place in sorted(groups.items(), key=lambda item: item[1].row or 0):
            self.member(scheme, first.unit, group, place)
        if not groups and not stored and first.unit not in self._moved:
            self.member(scheme, first.unit, self.pooled[first.unit], first.place)
            message = "Collections without a reporting group are each a group of their own."
            self.job.findings.add("note", "no_groups", f"{message} See the kind reporting-groups.")
        return draft


def agreed(entries: Sequence[Entry], fields: Sequence[str], job: Job) -> dict[str, Any]:
    """What the rows of one collection or mixture say of it. They may not differ."""
    said = {}
    for field in fields:
        values = {entry.details.get(field): entry.place for entry in entries}
        values = {value: place for value, place in values.items() if value not in (None, "")}
        if len(values) > 1:
            listed = choices(map(str, values))
            message = f"The rows of {entries[0].unit} differ in {field}: {listed}. Give it one."
            job.findings.add("error", "conflicting_rows", message, list(values.values())[1])
        if values:
            said[field] = next(iter(values))
    return said


def mixture_draft(stock: Stock, entries: Sequence[Entry], job: Job) -> Draft:
    values = agreed(entries, _OF_MIXTURES, job)
    for field in ("year", "fishery"):
        if given := getattr(job.options, field):
            values.setdefault(field, given)
    if "fishery" in values:
        kinds = (Fishery.Kind.OTHER, *Fishery.Kind.values)
        values["fishery"] = job.directory.fishery(stock, values["fishery"], kinds)
    return Draft(Mixture, entries[0].place, {"stock": stock, "name": entries[0].unit, **values})
