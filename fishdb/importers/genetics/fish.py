"""Drafts of genotyped fish and their reruns, matched by id with those stored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fishdb import genotypes
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.genetics.markers import MarkerBook
from fishdb.importers.genetics.panel import Entry
from fishdb.importers.job import Job
from fishdb.models import Baseline, Fish, Rerun, Specimen

Typed = tuple[Entry, bytes]


class FishDrafts:
    def __init__(self, book: MarkerBook, job: Job) -> None:
        self.book, self.stock, self.job = book, book.stock, job

    def _overlaid(self, old: bytes, new: bytes) -> tuple[bytes, str]:
        """A later file may add loci. Also names the loci at which it changes a genotype."""
        if old == new:
            return old, ""
        before, after = genotypes.unpack([old, new], self.book.width)
        scored = [
            ~np.isin(each[:, 0], (genotypes.NOT_RUN, genotypes.FAILED)) for each in (before, after)
        ]
        run = after[:, 0] != genotypes.NOT_RUN
        changed = scored[0] & run & (before != after).any(axis=1)
        if not changed.any() and not (scored[1] & ~scored[0]).any():
            return old, ""
        loci = [each.name for each in self.book.markers if changed[each.position]]
        return genotypes.pack(np.where(run[:, None], after, before)), choices(loci) if loci else ""

    def once_each(self, fish: Iterable[Typed]) -> list[Typed]:
        """A fish may be in several files, as with a file for each chip, but once in each."""
        found: dict[tuple[bool, str, str], Typed] = {}
        for entry, genotype in fish:
            key = (entry.reference, entry.unit, entry.name)
            first, earlier = found.setdefault(key, (entry, genotype))
            if first is entry:
                continue
            joined, loci = self._overlaid(earlier, genotype)
            if loci or (first.place.file, first.place.sheet) == (
                entry.place.file,
                entry.place.sheet,
            ):
                message = f"The fish {entry.name} is also at {first.place}. Keep one, or rename it."
                self.job.findings.add("error", "repeated_id", message, entry.place)
            first.details = entry.details | first.details
            found[key] = (first, joined)
        return list(found.values())

    def _draft(self, model: Any, typed: Typed, stored: Any, values: dict[str, Any]) -> Draft:
        entry, genotype = typed
        if stored is not None:
            genotype, loci = self._overlaid(bytes(stored), genotype)
            message = f"the genotype of {entry.name} at {loci}."
            if loci and self.job.options.replace:
                self.job.findings.add("note", "replaced", f"Changes {message}", entry.place)
            elif loci:
                message = f"This would change {message} To allow that, add --replace."
                self.job.findings.add("error", "changed", message, entry.place)
        draft = Draft(model, entry.place, values | {"genotype": genotype})
        draft.agreed = ("genotype",)
        return draft

    def specimens(
        self, fish: Sequence[Typed], units: dict[str, Draft], baseline: Baseline | None
    ) -> Iterator[Draft]:
        """Of a baseline's collections, or else all of mixtures."""
        reference = fish[0][0].reference
        owner, path = (
            ("collection", "collection__code") if reference else ("mixture", "mixture__name")
        )
        rows = Specimen.objects.filter(stock=self.stock, **{f"{owner}__isnull": False})
        rows = rows.filter(collection__baseline=baseline) if reference else rows
        stored = {
            (unit, name): (pk, bytes(genotype))
            for unit, name, pk, genotype in rows.values_list(path, "name", "pk", "genotype")
        }
        new = []
        for entry, genotype in fish:
            unit = units[entry.unit]
            values: dict[str, Any] = {"stock": self.stock, "collection": None, "mixture": None}
            values |= {owner: unit, "name": entry.name}
            if entry.details.get("removed"):
                values["removed"] = entry.details["removed"]
            if sampled := self._sampled_fish(entry, unit):
                values["sampled_fish"] = sampled
            pk, before = stored.pop((entry.unit, entry.name), (None, None))
            if pk is None:
                new.append((entry, genotype))
            yield self._draft(Specimen, (entry, genotype), before, values)
        self._check_moved(new, stored, units)
        self._check_left(stored, units)

    def _check_moved(self, new: list[Typed], left: dict[Any, Any], units: dict[str, Draft]) -> None:
        """The same id and genotype under another name would count twice."""
        elsewhere = {(name, genotype): (unit, pk) for (unit, name), (pk, genotype) in left.items()}
        for entry, genotype in new:
            if (twin := elsewhere.get((entry.name, genotype))) is None:
                continue
            message = f"The fish {entry.name} is stored in {twin[0]}."
            if not entry.reference:
                if twin[0] not in units:
                    self.job.findings.add("warning", "same_fish", message, entry.place)
            elif not self.job.options.replace:
                message += f" To move it to {entry.unit}, add --replace."
                self.job.findings.add("error", "changed", message, entry.place)
            elif twin[0] not in units:
                self._remove([twin[1]], units[entry.unit])

    def _check_left(self, left: dict[Any, Any], units: dict[str, Draft]) -> None:
        by_unit = defaultdict(list)
        for (unit, _), (pk, _) in left.items():
            if unit in units:
                by_unit[unit].append(pk)
        for unit, ids in by_unit.items():
            if self.job.options.replace:
                self._remove(ids, units[unit])
            else:
                message = (
                    f"{len(ids):,} stored fish of {unit} are not in the file, and are kept. "
                    "To remove them, add --replace."
                )
                self.job.findings.add("warning", "not_in_file", message, units[unit].place())

    def _remove(self, ids: list[int], unit: Draft) -> None:
        reruns = Rerun.objects.filter(specimen__stock=self.stock)
        names = dict(reruns.values_list("specimen_id", "specimen__name"))
        if held := [names[pk] for pk in ids if pk in names]:
            message = (
                f"This would remove fish that have reruns: {choices(held)}. Delete those first."
            )
            self.job.findings.add("error", "in_use", message, unit.place())
        else:
            self.job.removed.setdefault(Specimen, []).extend(ids)

    @cached_property
    def _cards(self) -> dict[tuple[str, str], list[Fish]]:
        cards = defaultdict(list)
        for fish in Fish.objects.filter(stock=self.stock).exclude(card=""):
            cards[fish.card.lstrip("0"), str(fish.number).lstrip("0")].append(fish)
        return cards

    def _sampled_fish(self, entry: Entry, unit: Draft) -> Fish | None:
        card, number = entry.details.get("card"), entry.details.get("number", "")
        if not card:
            return None
        found = self._cards.get((card.lstrip("0"), number.lstrip("0")), [])
        if year := entry.details.get("year") or unit.values.get("year"):
            found = [fish for fish in found if fish.year == year]
        if fishery := unit.values.get("fishery"):
            found = [fish for fish in found if fish.fishery_id == fishery.pk]
        if len(found) == 1:
            return found[0]
        advice = "Give its year and fishery" if found else "Import that, and then this file again"
        message = f"{len(found) or 'No'} ASL records fit card {card}, number {number}. {advice}."
        self.job.findings.add("warning", "not_tied", message, entry.place)
        return None

    def reruns(self, fish: Sequence[Typed]) -> Iterator[Draft]:
        by_name = defaultdict(list)
        stored = Specimen.objects.filter(stock=self.stock)
        if self.job.options.baseline:
            stored = stored.filter(collection__baseline__name__iexact=self.job.options.baseline)
        for name, pk, *units in stored.values_list(
            "name", "pk", "collection__code", "mixture__name"
        ):
            by_name[name].append((pk, units))
        reruns = Rerun.objects.filter(specimen__stock=self.stock)
        earlier = dict(reruns.values_list("specimen_id", "genotype"))
        for entry, genotype in fish:
            found = by_name[entry.name]
            found = [each for each in found if entry.unit in each[1]] or found
            if len(found) == 1:
                values = {"specimen": Specimen(pk=found[0][0], stock=self.stock, name=entry.name)}
                yield self._draft(Rerun, (entry, genotype), earlier.get(found[0][0]), values)
            elif found:
                message = (
                    f"Several fish are called {entry.name}. Give its collection or --baseline."
                )
                self.job.findings.add("error", "which_fish", message, entry.place)
            else:
                message = f"There is no fish {entry.name}. Import its baseline or mixture first."
                self.job.findings.add("error", "unknown_fish", message, entry.place)
