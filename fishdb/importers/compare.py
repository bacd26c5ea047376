"""Sorts drafts into new, changed and unchanged, against what is stored."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from django.db.models import Model, QuerySet

from fishdb.importers.drafts import IDENTITIES, Draft, Identity
from fishdb.importers.findings import Findings
from fishdb.importers.options import Options
from fishdb.importers.reading.sheet import as_text
from fishdb.models.base import Record

Stored = dict[str, Any]


@dataclass
class Plan:
    new: list[Draft] = field(default_factory=list)
    changed: list[Draft] = field(default_factory=list)
    unchanged: list[Draft] = field(default_factory=list)
    removed: list[int] = field(default_factory=list)


def plain(value: Any) -> Any:
    """A value as it comes from the database, and as it survives a text file."""
    if isinstance(value, Model | Draft):
        return value.pk
    if isinstance(value, memoryview):
        return bytes(value)
    return value.replace("\r\n", "\n").strip() if isinstance(value, str) else value


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float | int):
        # Spreadsheets keep fifteen digits.
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)


def _key(values: dict[str, Any], names: Iterable[str]) -> tuple[Any, ...]:
    return tuple(plain(values.get(name)) for name in names)


def _rounded(values: dict[str, Any], names: Iterable[str]) -> tuple[Any, ...]:
    return tuple(f"{v:.12g}" if isinstance(v, float) else v for v in _key(values, names))


def by_owner(drafts: Sequence[Draft]) -> Iterator[list[Draft]]:
    """One site's, stock's or fishery's drafts at a time, so that memory stays small."""
    first = IDENTITIES[drafts[0].model].key[0]
    groups = defaultdict(list)
    for draft in drafts:
        groups[plain(draft.values[first])].append(draft)
    yield from groups.values()


class Comparison:
    def __init__(self, options: Options, findings: Findings) -> None:
        self.options, self.findings = options, findings

    def plan(self, drafts: Sequence[Draft]) -> Plan:
        """For drafts of one model and one owner."""
        model: type[Record] = drafts[0].model
        identity = IDENTITIES[model]
        rows: QuerySet[Any] = model._default_manager.filter(
            **{identity.key[0]: plain(drafts[0].values[identity.key[0]])}
        )
        if "year" in identity.key:
            rows = rows.filter(year__in={draft.values["year"] for draft in drafts})
        stored = defaultdict(list)
        for row in rows.order_by("pk").values(*(each.name for each in model._meta.fields)):
            stored[_key(row, identity.key)].append(row)
        groups = defaultdict(list)
        for draft in drafts:
            groups[_key(draft.values, identity.key)].append(draft)
        plan = Plan()
        for key, group in groups.items():
            if identity.repeats:
                self._repeating(identity, group, stored[key], plan)
            else:
                self._keyed(self._merged(group), stored[key], plan)
                for twin in group[1:]:
                    twin.pk = group[0].pk
        return plan

    def _merged(self, group: list[Draft]) -> Draft:
        first = group[0]
        for draft in group[1:]:
            shared = [name for name in draft.values if name in first.values]
            if difference := _difference(first.values, draft.values, shared):
                message = f"Also at {first.place()}. Keep one: this changes {difference}."
                if draft.origin[0] == first.origin[0] and draft.origin != first.origin:
                    message += f' To read one sheet, add --sheet "{first.origin[1]}".'
                self.findings.add("error", "conflicting_rows", message, draft.place())
            elif draft.origin != first.origin:
                message = f"The same is at {first.place()}. It is taken once."
                self.findings.add("warning", "same_record", message, draft.place())
            first.values = draft.values | first.values
        return first

    def _keyed(self, draft: Draft, stored: list[Stored], plan: Plan) -> None:
        if not stored:
            plan.new.append(draft)
            return
        draft.pk = stored[0]["id"]
        difference = _difference(stored[0], draft.values, draft.values)
        (plan.changed if difference else plan.unchanged).append(draft)
        if difference:
            names = [name for name in draft.values if name not in draft.agreed]
            if IDENTITIES[draft.model].fills:
                names = [name for name in names if stored[0][name] not in (None, "", {})]
            difference = _difference(stored[0], draft.values, names)
        if difference and not self.options.replace:
            message = f"This would change {difference}. To allow that, add --replace."
            self.findings.add("error", "changed", message, draft.place())
        elif difference:
            self.findings.add("note", "replaced", f"Changes {difference}.", draft.place())

    def _check_overlap(self, drafts: list[Draft], names: list[str]) -> None:
        """Two versions of one file, imported together, would count their fish twice."""
        earlier: set[tuple[Any, ...]] = set()
        for _, group in groupby(drafts, key=lambda draft: draft.origin):
            own = list(group)
            rows = {_rounded(draft.values, names) for draft in own}
            if len(rows & earlier) > max(2, 0.8 * min(len(rows), len(earlier))):
                message = "Many rows are in an earlier file or sheet too, and count twice."
                self.findings.add("warning", "overlapping_files", message, own[0].place())
            earlier |= rows

    def _repeating(
        self, identity: Identity, drafts: list[Draft], stored: list[Stored], plan: Plan
    ) -> None:
        """Match one for one. Stored rows of its days that the file lacks may be an old version."""
        # A note is no part of what was observed, and is often added later.
        names = [name for name in drafts[0].values if name not in ("note", "source")]
        names = [name for name in names if all(name in draft.values for draft in drafts)]
        self._check_overlap(drafts, names)
        waiting = defaultdict(list)
        for row in reversed(stored):
            waiting[_rounded(row, names)].append(row)
        new = []
        for draft in drafts:
            if twins := waiting.get(_rounded(draft.values, names)):
                draft.pk = twins.pop()["id"]
            else:
                new.append(draft)
        if new and self.options.append:
            # They are other fish, so one that looks like a stored fish is new as well.
            for draft in drafts:
                draft.pk = None
            new = drafts
        plan.new += new
        plan.unchanged += [draft for draft in drafts if draft.pk]
        left = _covered([row for rows in waiting.values() for row in rows], drafts)
        if not left or self.options.append:
            return
        if self.options.replace:
            plan.removed += [row["id"] for row in left]
            return
        noun = f"{len(left):,} stored {drafts[0].model._meta.verbose_name_plural} of the same days"
        if new and not _tagged_apart(identity, new, left):
            self.findings.add(
                "error",
                "changed",
                f"{len(new):,} rows from here on are new, and {noun} are not in the file. If it "
                "corrects them, add --replace. If these are other ones, add --append.",
                new[0].place(),
            )
        else:
            message = f"{noun} are not in the file, and are kept. To remove them, add --replace."
            self.findings.add("warning", "not_in_file", message, drafts[0].place())


def _covered(stored: list[Stored], drafts: list[Draft]) -> list[Stored]:
    """The stored rows that lie within the days, and at the places, that the drafts speak of."""
    field = "start_date" if "start_date" in drafts[0].values else "date"
    dates = [date for draft in drafts if (date := draft.values.get(field))]
    if field == "start_date":
        # Tallies by period and for the whole season are two versions, kept side by side.
        starts = {draft.values[field] for draft in drafts}
        return [row for row in stored if row[field] in starts]
    if dates:
        first, last = min(dates), max(dates)
        stored = [row for row in stored if not row[field] or first <= row[field] <= last]
    places = {draft.values.get("location") or "" for draft in drafts}
    return [row for row in stored if "" in places or row.get("location", "") in (*places, "")]


def _tagged_apart(identity: Identity, new: list[Draft], left: list[Stored]) -> bool:
    ours = {_key(draft.values, identity.tag) for draft in new}
    theirs = {_key(row, identity.tag) for row in left}
    return all(any(tag) for tag in ours | theirs) and not ours & theirs


def _difference(old: dict[str, Any], new: dict[str, Any], names: Iterable[str]) -> str:
    """Such as "counted from 40 to 45"; empty if they agree."""

    def shown(value: Any) -> str:
        return as_text(plain(value))[:60] or "blank"

    return "; ".join(
        f"{name.replace('_', ' ')} from {shown(old[name])} to {shown(new[name])}"
        for name in names
        if not same(plain(old[name]), plain(new[name]))
    )
