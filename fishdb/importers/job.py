"""One import under way: what a kind needs in order to read its files."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from fishdb.importers.directory import Directory
from fishdb.importers.findings import Findings, Place, Refusal
from fishdb.importers.options import Options
from fishdb.importers.outcome import Outcome
from fishdb.importers.versions import Author


@dataclass
class Job:
    options: Options
    outcome: Outcome
    directory: Directory
    author: Author
    rows_read: int = 0
    mapped: set[str] = field(default_factory=set)
    """The headings of --map that some sheet has."""
    unused: dict[str, None] = field(default_factory=dict)
    """The headings that some sheet had no use for, in the order met."""
    removed: dict[type, list[int]] = field(default_factory=dict)
    """By model, stored records that the files supersede."""
    shared: dict[Any, Any] = field(default_factory=dict)
    """What a kind carries from one sheet to the next."""

    @property
    def findings(self) -> Findings:
        return self.outcome.findings

    @contextmanager
    def reading(self, file: str, sheet: str = "") -> Iterator[None]:
        """Turns a refusal into an error at this place, so that other files are still checked."""
        try:
            yield
        except Refusal as refusal:
            self.findings.add("error", refusal.code, str(refusal), Place(file, sheet, refusal.row))
