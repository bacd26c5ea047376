"""How often each allele occurs in collections and mixtures, stored or about to be."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishdb import genotypes
from fishdb.importers.genetics.markers import MarkerBook
from fishdb.importers.versions import batches
from fishdb.models import Collection, Specimen

Counts = NDArray[np.int32]
"""(marker position, allele)."""


@dataclass
class Tallies:
    collections: dict[Any, Counts]
    mixtures: dict[Any, Counts]


def _shape(book: MarkerBook) -> tuple[int, int]:
    return book.width, max((len(marker.alleles) for marker in book.markers), default=0)


def of_fish(fish: Iterable[tuple[Any, Any]], book: MarkerBook) -> dict[Any, Counts]:
    """From pairs of a unit and a packed genotype."""
    by_unit = defaultdict(list)
    for unit, genotype in fish:
        by_unit[unit].append(genotype)
    return {unit: _count(packed, book) for unit, packed in by_unit.items()}


def _count(packed: Sequence[Any], book: MarkerBook) -> Counts:
    width, alleles = _shape(book)
    counts = np.zeros(width * 256, np.int64)
    starts = 256 * np.arange(width)[:, None]
    for batch in batches(packed, 500):
        counts += np.bincount((genotypes.unpack(batch, width) + starts).ravel(), None, len(counts))
    return counts.reshape(width, 256)[:, 1 : alleles + 1].astype(np.int32)


def of_counts(allele_counts: dict[str, list[int]], book: MarkerBook) -> Counts:
    counts = np.zeros(_shape(book), np.int32)
    for position, row in allele_counts.items():
        counts[int(position), : len(row)] = row
    return counts


def stored(book: MarkerBook) -> Tallies:
    """Collections by baseline and code, and mixtures by name."""
    fish = Specimen.objects.filter(stock=book.stock).order_by()
    of_baselines = fish.filter(mixture=None).values_list(
        "collection__baseline__name", "collection__code", "genotype"
    )
    collections = {
        (baseline, code): of_counts(counts, book)
        for baseline, code, counts in Collection.objects.filter(
            baseline__stock=book.stock
        ).values_list("baseline__name", "code", "allele_counts")
        if counts
    }
    return Tallies(
        collections | of_fish(((row[:2], row[2]) for row in of_baselines), book),
        of_fish(fish.filter(collection=None).values_list("mixture__name", "genotype"), book),
    )


def widened(counts: Iterable[Counts], book: MarkerBook) -> Counts:
    """(unit, position, allele), over the markers and alleles as they now are."""
    units = list(counts)
    joined = np.zeros((len(units), *_shape(book)), np.int32)
    for row, unit in zip(joined, units, strict=True):
        row[: unit.shape[0], : unit.shape[1]] = unit
    return joined
