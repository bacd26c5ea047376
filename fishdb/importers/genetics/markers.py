"""A stock's markers as an import extends them, and genotypes put in their terms."""

import re
from collections.abc import Sequence

import numpy as np
from django.core.exceptions import ValidationError
from numpy.typing import NDArray

from fishdb.genotypes import FAILED, MOST_ALLELES
from fishdb.importers.findings import Place, Refusal
from fishdb.importers.genetics.panel import Panel
from fishdb.importers.job import Job
from fishdb.models import Marker, Stock

FEWEST_TO_TELL_PLOIDY = 5
"""Fewer fish with one allele each may just be half scored."""


def _spelling(name: str) -> str:
    """R turns the punctuation of a heading into points."""
    return re.sub(r"\W", ".", name).casefold()


def is_size(allele: str) -> bool:
    return allele.isdecimal() and int(allele) > 9


class MarkerBook:
    def __init__(self, stock: Stock, job: Job) -> None:
        self.stock, self.job = stock, job
        self.markers = list(stock.markers.order_by("position"))
        self.scored: set[int] = set()
        """The positions at which something has a genotype. Their ploidy is settled."""
        self._stored = {each.position: (each.kind, len(each.alleles)) for each in self.markers}

    @property
    def width(self) -> int:
        return self.markers[-1].position + 1 if self.markers else 0

    def named(self, names: Sequence[str]) -> list[Marker]:
        """New ones are added."""
        exact = {marker.name: marker for marker in self.markers}
        given = set(names)
        alike = {_spelling(name): each for name, each in exact.items() if name not in given}
        found = []
        for name in names:
            marker = exact.get(name) or alike.pop(_spelling(name), None)
            if marker is None:
                marker = exact[name] = Marker(stock=self.stock, name=name, position=self.width)
                try:
                    marker.clean_fields(["stock"])
                except ValidationError as error:
                    raise Refusal("invalid", f'Locus "{name}": {error.messages[0]}') from None
                self.markers.append(marker)
            found.append(marker)
        return found

    def extend(self, marker: Marker, alleles: Sequence[str]) -> list[int]:
        """The alleles' codes."""
        marker.alleles = list(dict.fromkeys([*marker.alleles, *alleles]))
        if len(marker.alleles) > MOST_ALLELES:
            raise Refusal("too_many_alleles", f"{marker} would have over {MOST_ALLELES} alleles.")
        return [marker.alleles.index(allele) + 1 for allele in alleles]

    def _settle(self, marker: Marker, panel: Panel, index: int) -> None:
        alleles, haploid = panel.alleles[index], panel.haploid[index]
        if alleles and marker.position not in self.scored:
            self.scored.add(marker.position)
            # Alleles but no genotypes: it was an import since undone that made it haploid.
            if marker.kind == Marker.Kind.HAPLOID and marker.alleles and panel.diploid(index):
                marker.kind = Marker.Kind.SNP
            many = len(alleles) > 2 and all(map(str.isdecimal, alleles))
            if haploid:
                marker.kind = Marker.Kind.HAPLOID
            elif marker.kind == Marker.Kind.SNP and (many or any(map(is_size, alleles))):
                marker.kind = Marker.Kind.MICROSATELLITE

    def counts(self, panel: Panel) -> list[dict[str, list[int]]]:
        """Each population's `allele_counts`."""
        stored: list[dict[str, list[int]]] = [{} for _ in panel.entries]
        for index, marker in enumerate(self.named(panel.loci)):
            self._settle(marker, panel, index)
            if panel.haploid[index] != (marker.kind == Marker.Kind.HAPLOID):
                self._wrong_ploidy(marker, panel.place)
            codes = self.extend(marker, panel.alleles[index])
            counts = np.zeros((len(stored), max(codes) + 1), np.int64)
            counts[:, codes] = (panel.counts or [])[index]
            for population, row in zip(stored, counts[:, 1:].tolist(), strict=True):
                population[str(marker.position)] = row
        return stored

    def calls(self, panel: Panel) -> NDArray[np.uint8]:
        """(fish, position, 2), as `fishdb.genotypes` packs them."""
        markers = self.named(panel.loci)
        calls = np.zeros((len(panel.entries), self.width, 2), np.uint8)
        halves = np.zeros(len(panel.loci), np.int64)
        for index, marker in enumerate(markers):
            self._settle(marker, panel, index)
            recode = np.array([0, *self.extend(marker, panel.alleles[index])], np.uint8)
            first, second = recode[panel.calls[:, index]].T
            low, high = np.minimum(first, second), np.maximum(first, second)
            if marker.kind == Marker.Kind.HAPLOID:
                # Some programs write a haplotype twice.
                if (two := (low > 0) & (low != high)).any():
                    self._wrong_ploidy(marker, panel.entries[int(two.argmax())].place)
                calls[:, marker.position, 0] = np.where(high, high, FAILED)
                continue
            halves[index] = np.count_nonzero((low == 0) & (high > 0))
            if panel.haploid[index] and halves[index] >= FEWEST_TO_TELL_PLOIDY:
                self._wrong_ploidy(marker, panel.place)
            calls[:, marker.position, 0] = np.where(low, low, FAILED)
            calls[:, marker.position, 1] = np.where(low, high, FAILED)
        if halves.any():
            loci = ", ".join(panel.loci[index] for index in np.flatnonzero(halves)[:10])
            message = f"Genotypes with one allele of two are taken as missing: {halves.sum():,}"
            self.job.findings.add("warning", "half_missing", f"{message}, at {loci}.", panel.place)
        return calls

    def _wrong_ploidy(self, marker: Marker, place: Place) -> None:
        stored, here = ("one", "two") if marker.kind == Marker.Kind.HAPLOID else ("two", "one")
        message = f"A fish has {here} of the alleles of {marker} here, and {stored} elsewhere."
        self.job.findings.add("error", "ploidy", message, place)

    def save(self) -> None:
        new = [each for each in self.markers if each.position not in self._stored]
        grown = [
            each
            for each in self.markers
            if self._stored.get(each.position) not in (None, (each.kind, len(each.alleles)))
        ]
        self.job.author.create(Marker, new)
        self.job.author.update(Marker, grown)
        if new or grown:
            self.job.outcome.records["markers"].update(new=len(new), changed=len(grown))
