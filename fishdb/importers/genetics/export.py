"""Stored genotypes as rubias rows or as a GENEPOP file."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from urllib.parse import quote

import numpy as np
from django.db.models import QuerySet

from fishdb import genotypes
from fishdb.errors import FishdbError
from fishdb.importers.genetics.genepop import OWN_CODES, OWN_NAMES
from fishdb.importers.genetics.panel import allele_order
from fishdb.models import Baseline, GroupMember, Marker, Specimen, Stock

HEADINGS = ("sample_type", "repunit", "collection", "indiv")
_FISH = {"baseline": "collection__isnull", "mixture": "mixture__isnull", "reruns": "reruns__isnull"}


def _named(records: QuerySet[Any], name: str, what: str) -> Any:
    found = (records.filter(name__iexact=name) if name else records).first()
    if name and not found:
        known = ", ".join(each.name for each in records) or "none"
        raise FishdbError(f'There is no {what} "{name}". There are: {known}.')
    return found


class GenotypeExport:
    """With no names given, the latest baseline and its first scheme, as in analyses."""

    def __init__(
        self, kind: str, stock: Stock | None, baseline: str = "", scheme: str = ""
    ) -> None:
        fish = Specimen.objects.filter(**{_FISH[kind]: False})
        if stock is None:
            stocks = list(Stock.objects.filter(pk__in=fish.values("stock")))
            if len(stocks) > 1:
                raise FishdbError("Each stock has its own markers. Export one stock at a time.")
            stock = stocks[0] if stocks else None
        fish = fish.filter(stock=stock)
        self.groups: dict[str, str] = {}
        if kind == "baseline":
            chosen = _named(Baseline.objects.filter(stock=stock).order_by("-pk"), baseline, kind)
            fish = fish.filter(collection__baseline=chosen)
            grouping = chosen and _named(chosen.schemes.all(), scheme, "scheme")
            members = GroupMember.objects.filter(scheme=grouping)
            self.groups = dict(members.values_list("population__name", "group"))
        self.kind = kind
        self.fish = list(
            fish.order_by("pk").values_list(
                *("collection__code", "mixture__name", "collection__population__name"),
                *("name", "removed", "reruns__genotype" if kind == "reruns" else "genotype"),
            )
        )
        markers = list(Marker.objects.filter(stock=stock).order_by("position"))
        width = markers[-1].position + 1 if markers else 0
        self.calls = genotypes.unpack([row[-1] for row in self.fish], width)
        run = self.calls[:, :, 0].max(axis=0, initial=0)
        self.markers = [marker for marker in markers if run[marker.position]]

    def _cells(self, labels: list[list[str]], missing: list[str]) -> Iterator[Any]:
        """For each fish, an array of (marker, 2) labels."""
        table = np.empty((len(labels), 256), object)
        for row, own, blank in zip(table, labels, missing, strict=True):
            row[:] = blank
            row[1 : len(own) + 1] = own
        positions, rows = [each.position for each in self.markers], np.arange(len(labels))[:, None]
        return (table[rows, calls[positions]] for calls in self.calls)

    def rubias(self) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
        """A column for populations, or for removals, is there only if it has something to say."""
        pooled = self.kind == "baseline" and any(row[0] != row[2] for row in self.fish)
        marked = self.kind != "reruns" and any(row[4] for row in self.fish)
        loci = [each.name + ending for each in self.markers for ending in ("", ".1")]
        cells = self._cells([each.alleles for each in self.markers], ["NA"] * len(self.markers))
        rows = (
            [
                *("reference" if code else "mixture", self.groups.get(population, "NA")),
                *(code or mixture, name, *[population] * pooled, *[removed] * marked),
                *own.ravel().tolist(),
            ]
            for (code, mixture, population, name, removed, _), own in zip(
                self.fish, cells, strict=True
            )
        )
        return [*HEADINGS, *["population"] * pooled, *["removed"] * marked, *loci], rows

    def genepop(self) -> bytes:
        if not self.fish:
            raise FishdbError("There are no genotyped fish to write.")
        alleles = sorted({a for each in self.markers for a in each.alleles}, key=allele_order)
        title = f"Genotypes from fishdb. {OWN_NAMES}"
        codes = {each: int(each) for each in alleles if each.isdecimal() and int(each) < 1000}
        if others := [each for each in alleles if each not in codes]:
            free = sorted(set(range(1, 1000)) - set(codes.values()))
            if len(others) > len(free):
                raise FishdbError("GENEPOP has too few codes for these alleles. Export CSV.")
            codes |= zip(others, free, strict=False)
            title += f" {OWN_CODES} {' '.join(f'{codes[each]}={each}' for each in others)}"
        digits = 3 if max(codes.values(), default=0) > 99 else 2
        labels = [[f"{codes[a]:0{digits}}" for a in each.alleles] for each in self.markers]
        haploid = np.array([each.kind == Marker.Kind.HAPLOID for each in self.markers], bool)
        units: dict[Any, list[str]] = {}
        cells = self._cells(labels, ["0" * digits] * len(labels))
        for (code, mixture, population, name, *_), own in zip(self.fish, cells, strict=True):
            own[haploid, 1] = ""
            parts = (self.groups.get(population, ""), code or mixture, name)
            label = "|".join(quote(part, safe=" :()'/#+&") for part in parts)
            line = f"{label} ,  {' '.join(own[:, 0] + own[:, 1])}"
            units.setdefault((code, mixture), ["Pop"]).append(line)
        loci = [each.name.replace(",", "%2C") for each in self.markers]
        return "\n".join(
            [title, *loci, *(line for own in units.values() for line in own), ""]
        ).encode()
