"""An import's outcome, as the page shows it and as a confirmation must find it again."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from fishdb.admin.importing import mapping
from fishdb.importers.fields import IGNORE
from fishdb.importers.findings import Finding
from fishdb.importers.kinds import KINDS
from fishdb.importers.options import Options
from fishdb.importers.outcome import CHANGES, Outcome

_FLAG = re.compile(r"--[a-z]+(?:-[a-z]+)*")


@dataclass(frozen=True)
class Preview:
    kind: str
    options: Options
    outcome: Outcome

    def fingerprint(self) -> str:
        """Differs if the choices do, or anything that the user was shown before agreeing."""
        shown = (
            self.kind,
            self.options,
            sorted(self.records()),
            self.seasons(),
            sorted(map(str, self.outcome.findings.of("warning"))),
            self.outcome.ok,
        )
        return hashlib.sha256(repr(shown).encode()).hexdigest()

    def can_be_confirmed(self) -> bool:
        return self.outcome.ok and self.outcome.changes_anything

    def is_whole(self) -> bool:
        """Any other error leaves rows out, and the totals would mislead."""
        return all(error.code == "changed" for error in self.outcome.findings.of("error"))

    def records(self) -> list[tuple[str, list[int]]]:
        return [(noun, [n[c] for c in CHANGES]) for noun, n in self.outcome.records.items()]

    def seasons(self) -> list[Any]:
        return sorted(self.outcome.seasons.items())

    def error_count(self) -> int:
        return len(self.outcome.findings.of("error"))

    def errors(self) -> list[Finding]:
        return list(self.outcome.findings.shown("error"))

    def notes(self) -> list[Finding]:
        return list(self.outcome.findings.shown("note"))

    def warnings(self) -> dict[str, list[Finding]]:
        """By code, each of which takes one tick."""
        by_code = defaultdict(list)
        for finding in self.outcome.findings.shown("warning"):
            by_code[finding.code].append(finding)
        return dict(by_code)

    def flags_asked_for(self) -> set[str]:
        return {flag for error in self.errors() for flag in _FLAG.findall(error.message)}

    def columns(self) -> list[tuple[str, str]]:
        return mapping.columns(self.outcome, self.options)

    def field_names(self) -> list[str]:
        return [*(field.name for field in KINDS[self.kind].fields), IGNORE]
