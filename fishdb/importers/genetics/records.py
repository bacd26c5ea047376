"""From panels to the drafts of one stock's records."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from fishdb import genotypes
from fishdb.importers.drafts import Draft
from fishdb.importers.findings import Place
from fishdb.importers.genetics import tallies
from fishdb.importers.genetics.coding import CodingCheck
from fishdb.importers.genetics.fish import FishDrafts, Typed
from fishdb.importers.genetics.markers import MarkerBook
from fishdb.importers.genetics.panel import Entry, Panel
from fishdb.importers.genetics.units import BaselineDrafts, mixture_draft
from fishdb.importers.job import Job
from fishdb.models import Stock


def _by_unit(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    units = defaultdict(list)
    for entry in entries:
        units[entry.unit].append(entry)
    return units


def scored_positions(stored: tallies.Tallies) -> set[int]:
    units = (*stored.collections.values(), *stored.mixtures.values())
    return {int(position) for counts in units for position in counts.sum(axis=1).nonzero()[0]}


class PanelRecords:
    def __init__(self, stock: Stock, panels: Sequence[Panel], job: Job) -> None:
        self.stock, self.job, self.book = stock, job, MarkerBook(stock, job)
        self.stored = tallies.stored(self.book)
        self.book.scored = scored_positions(self.stored)
        self.fish: list[Typed] = []
        self.counted: list[tuple[Entry, dict[str, list[int]]]] = []
        # Baselines come first, so that it is they that settle which markers are haploid.
        for panel in sorted(panels, key=lambda each: not each.entries[0].reference):
            with job.reading(panel.place.file, panel.place.sheet):
                if panel.counts is None:
                    packed = map(genotypes.pack, self.book.calls(panel))
                    self.fish += zip(panel.entries, packed, strict=True)
                else:
                    self.counted += zip(panel.entries, self.book.counts(panel), strict=True)
        self.book.save()
        self.drafter = FishDrafts(self.book, job)

    def _check(self, reference: Iterable[Any]) -> CodingCheck | None:
        counts = tallies.widened(reference, self.book)
        return CodingCheck(self.book.markers, counts, self.job.findings) if counts.any() else None

    @property
    def _miscoded(self) -> bool:
        """Then every fish would differ from its stored self, which is not worth saying."""
        return any(each.code == "allele_coding" for each in self.job.findings.of("error"))

    def _pooled(self, units: Iterable[Any]) -> Any:
        return tallies.widened(units, self.book).sum(axis=0)

    def reruns(self) -> list[Draft]:
        if check := self._check(
            [*self.stored.collections.values(), *self.stored.mixtures.values()]
        ):
            files = tallies.of_fish(((e.place.file, each) for e, each in self.fish), self.book)
            for file, counts in files.items():
                check.check(counts, "the reruns", "the first runs", Place(file), mixture=False)
        return list(self.drafter.reruns(self.drafter.once_each(self.fish)))

    def drafts(self) -> list[Draft]:
        fish = self.drafter.once_each(self.fish)
        reference = [each for each in fish if each[0].reference]
        mixed = [each for each in fish if not each[0].reference]
        drafts: list[Draft] = []
        collections = dict(self.stored.collections)
        if reference or self.counted:
            drafts += self._baseline(reference, collections)
        if self._miscoded:
            return []
        units = _by_unit(entry for entry, _ in mixed)
        mixtures = {name: mixture_draft(self.stock, own, self.job) for name, own in units.items()}
        counts = tallies.of_fish(((entry.unit, each) for entry, each in mixed), self.book)
        if reference or self.counted:
            counts = self.stored.mixtures | counts
        if check := self._check(collections.values()):
            for name, own in counts.items():
                place = Place(units[name][0].place.file) if name in units else Place()
                what = f"the {'' if name in units else 'stored '}mixture {name}"
                check.check(self._pooled([own]), what, "the baseline", place, mixture=True)
        if mixed and not self._miscoded:
            drafts += [*mixtures.values(), *self.drafter.specimens(mixed, mixtures, None)]
        return drafts

    def _baseline(self, fish: list[Typed], collections: dict[Any, Any]) -> list[Draft]:
        """Also brings the tallies of `collections` up to date."""
        first = (fish or self.counted)[0][0].place
        parts = BaselineDrafts(self.stock, self.job.options.baseline, first, self.job)
        units = {
            code: parts.from_entries(own, numbered=False)
            for code, own in _by_unit(entry for entry, _ in fish).items()
        }
        for entry, counts in self.counted:
            parts.from_entries([entry], numbered=True, allele_counts=counts)
        parts.carry_groups()

        keyed = (
            ((entry.place.file, entry.unit), each) for entry, each in self.fish if entry.reference
        )
        by_file: dict[str, dict[Any, Any]] = defaultdict(dict)
        name = parts.baseline.values["name"]
        for (file, code), own in tallies.of_fish(keyed, self.book).items():
            by_file[file][name, code] = own
        for entry, counts in self.counted:
            by_file[entry.place.file][name, entry.unit] = tallies.of_counts(counts, self.book)
        if self.job.options.replace:
            for key in (key for own in by_file.values() for key in own):
                collections.pop(key, None)
        for file, tallied in by_file.items():
            if check := self._check(collections.values()):
                against = f"the other collections of {self.stock}"
                check.check(
                    self._pooled(tallied.values()), "this file", against, Place(file), False
                )
            for key, own in tallied.items():
                collections[key] = (
                    self._pooled([own, collections[key]]) if key in collections else own
                )
        if self._miscoded:
            return []
        return [*parts.drafts, *(self.drafter.specimens(fish, units, parts.stored) if fish else ())]
