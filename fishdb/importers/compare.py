"""Sorts drafts into new, changed and unchanged, against what is stored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import QuerySet

from fishdb.importers.drafts import IDENTITIES, Draft
from fishdb.importers.findings import Findings
from fishdb.importers.options import Options
from fishdb.importers.plan import Plan, Stored, key_of, plain, same
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.repeats import match_repeats
from fishdb.models.base import Record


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
            stored[key_of(row, identity.key)].append(row)
        groups = defaultdict(list)
        for draft in drafts:
            groups[key_of(draft.values, identity.key)].append(draft)
        plan = Plan()
        for key, group in groups.items():
            if identity.repeats:
                match_repeats(group, stored[key], plan, self.options, self.findings)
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


def _difference(old: dict[str, Any], new: dict[str, Any], names: Iterable[str]) -> str:
    """Such as "counted from 40 to 45"; empty if they agree."""

    def shown(value: Any) -> str:
        return as_text(plain(value))[:60] or "blank"

    return "; ".join(
        f"{name.replace('_', ' ')} from {shown(old[name])} to {shown(new[name])}"
        for name in names
        if not same(plain(old[name]), plain(new[name]))
    )
