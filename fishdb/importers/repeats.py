"""Matches records that may be alike in every way, such as single fish, with stored ones."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from fishdb.importers.drafts import IDENTITIES, Draft, Identity
from fishdb.importers.findings import Findings
from fishdb.importers.options import Options
from fishdb.importers.plan import Plan, Stored, key_of


def _rounded(values: dict[str, Any], names: Iterable[str]) -> tuple[Any, ...]:
    return tuple(f"{v:.12g}" if isinstance(v, float) else v for v in key_of(values, names))


def _check_overlap(drafts: list[Draft], names: list[str], findings: Findings) -> None:
    """Two versions of one file, imported together, would count their fish twice."""
    earlier: set[tuple[Any, ...]] = set()
    for _, group in groupby(drafts, key=lambda draft: draft.origin):
        own = list(group)
        rows = {_rounded(draft.values, names) for draft in own}
        if len(rows & earlier) > max(2, 0.8 * min(len(rows), len(earlier))):
            message = "Many rows are in an earlier file or sheet too, and count twice."
            findings.add("warning", "overlapping_files", message, own[0].place())
        earlier |= rows


def match_repeats(
    drafts: list[Draft], stored: list[Stored], plan: Plan, options: Options, findings: Findings
) -> None:
    """Match one for one. Stored rows of its days that the file lacks may be an old version."""
    # A note is no part of what was observed, and is often added later.
    names = [name for name in drafts[0].values if name not in ("note", "source")]
    names = [name for name in names if all(name in draft.values for draft in drafts)]
    _check_overlap(drafts, names, findings)
    waiting = defaultdict(list)
    for row in reversed(stored):
        waiting[_rounded(row, names)].append(row)
    new = []
    for draft in drafts:
        if twins := waiting.get(_rounded(draft.values, names)):
            draft.pk = twins.pop()["id"]
        else:
            new.append(draft)
    if new and options.append:
        # They are other fish, so one that looks like a stored fish is new as well.
        for draft in drafts:
            draft.pk = None
        new = drafts
    plan.new += new
    plan.unchanged += [draft for draft in drafts if draft.pk]
    left = _covered([row for rows in waiting.values() for row in rows], drafts)
    if not left or options.append:
        return
    if options.replace:
        plan.removed += [row["id"] for row in left]
        return
    noun = f"{len(left):,} stored {drafts[0].model._meta.verbose_name_plural} of the same days"
    if new and not _tagged_apart(IDENTITIES[drafts[0].model], new, left):
        findings.add(
            "error",
            "changed",
            f"{len(new):,} rows from here on are new, and {noun} are not in the file. If it "
            "corrects them, add --replace. If these are other ones, add --append.",
            new[0].place(),
        )
    else:
        message = f"{noun} are not in the file, and are kept. To remove them, add --replace."
        findings.add("warning", "not_in_file", message, drafts[0].place())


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
    ours = {key_of(draft.values, identity.tag) for draft in new}
    theirs = {key_of(row, identity.tag) for row in left}
    return all(any(tag) for tag in ours | theirs) and not ours & theirs
