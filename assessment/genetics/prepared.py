"""A baseline and mixtures made ready for any model: screened, and over the loci they share."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.fits.analysis import digest
from assessment.genetics.records import GeneticRecords
from assessment.genetics.screening import Screening, screen
from assessment.stats.genetics.coding import miscoded_loci
from assessment.stats.genetics.data import BaselineCounts, Genotypes
from fishdb import genotypes
from fishdb.errors import FishdbError
from fishdb.models import Marker, Mixture, Specimen

FEW_FISH = 20


@dataclass(frozen=True)
class PreparedMixture:
    record: Mixture
    fish: Genotypes
    """The usable ones, over the loci of the prepared baseline. There may be none."""
    record_ids: NDArray[np.int64]
    sampled: int
    blank_loci: tuple[str, ...]
    """Scored in the baseline, but in none of these fish."""

    @property
    def problem(self) -> str:
        """Why it can have no estimate, or nothing."""
        if len(self.fish):
            return ""
        if not self.sampled:
            return f"{self.record.name} has no sample."
        return f"In {self.record.name}, no usable fish remain of {self.sampled:,}."


@dataclass(frozen=True)
class Prepared:
    baseline: BaselineCounts
    mixtures: list[PreparedMixture]
    screening: Screening
    blank_in_baseline: tuple[str, ...]
    """Scored in a mixture, but in no population."""

    @property
    def notes(self) -> list[str]:
        """What screening warns of, loci that were left out, and where the baseline is thin."""
        notes = list(self.screening.warnings)
        if self.blank_in_baseline:
            notes.append(f"Left out as blank in the baseline: {listed(self.blank_in_baseline)}.")
        blank: dict[tuple[str, ...], list[str]] = {}
        for mixture in self.mixtures:
            if mixture.blank_loci:
                blank.setdefault(mixture.blank_loci, []).append(mixture.record.name)
        notes += [
            f"Left out of {listed(names)} as blank in every fish: {listed(loci)}."
            for loci, names in blank.items()
        ]
        copies = self.baseline.loci.sums(self.baseline.counts)
        fish = (copies / np.where(self.baseline.loci.haploid, 1, 2)).max(axis=1)
        if small := [self.baseline.populations[i] for i in np.flatnonzero(fish < FEW_FISH)]:
            notes.append(
                f"Populations with under {FEW_FISH} fish ({listed(small)}) tend to lose part of "
                "their share to better sampled ones."
            )
        gaps = copies == 0
        if gaps.any():
            loci = [self.baseline.loci.names[i] for i in np.flatnonzero(gaps.any(axis=0))]
            lacking = [self.baseline.populations[i] for i in np.flatnonzero(gaps.any(axis=1))]
            notes.append(
                f"Some populations ({listed(lacking)}) have no genotypes at some loci "
                f"({listed(loci)}), where their allele frequencies rest on the prior."
            )
        return notes


def listed(names: Sequence[str], most: int = 20) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def scored_loci(baseline: BaselineCounts) -> list[int]:
    return np.flatnonzero(baseline.loci.sums(baseline.counts).any(axis=0)).tolist()


def prepare(
    records: GeneticRecords, qc: bool, mixtures: Sequence[Mixture] | None = None
) -> Prepared:
    """The given mixtures, or all. One at least must have usable fish; the others say why not."""
    chosen = records.mixtures if mixtures is None else mixtures
    if not chosen:
        raise FishdbError(f"{records.stock} has no mixtures. Import them first.")
    screening = screen(records, qc)
    whole = records.baseline_counts(screening.baseline_kept)
    stored, known = records.mixture_fish, scored_loci(whole)
    place = {mixture.pk: index for index, mixture in enumerate(records.mixtures)}
    scored = stored.genotypes.scored
    kept = screening.mixture_kept & np.isin(stored.unit, [place[each.pk] for each in chosen])
    only_in_mixtures = np.setdiff1d(np.flatnonzero(scored[kept].any(axis=0)), known)
    usable = kept & scored[:, known].any(axis=1)
    if kept.any() and len(only_in_mixtures) and not usable.any():
        raise FishdbError(f"The mixtures share no locus with the baseline {records.baseline}.")
    baseline, ready = whole.at(known), []
    for mixture in chosen:
        own = stored.unit == place[mixture.pk]
        fish = stored.genotypes.fish(own & usable).at(known)
        blank = np.flatnonzero(~fish.scored.any(axis=0)) if len(fish) else ()
        _check_coding(mixture, fish, baseline)
        names = tuple(fish.loci.names[locus] for locus in blank)
        ids = stored.record_ids[own & usable]
        ready.append(PreparedMixture(mixture, fish, ids, int(own.sum()), names))
    if all(each.problem for each in ready):
        raise FishdbError(f"Nothing can be estimated. {' '.join(e.problem for e in ready[:10])}")
    return Prepared(
        baseline, ready, screening, tuple(whole.loci.names[locus] for locus in only_in_mixtures)
    )


def _check_coding(mixture: Mixture, fish: Genotypes, baseline: BaselineCounts) -> None:
    if len(fish) and (wrong := miscoded_loci(fish, baseline)):
        raise FishdbError(
            f"The allele coding of {mixture.name} does not match the baseline's: many of its "
            f"alleles are unknown there at {listed([fish.loci.names[i] for i in wrong])}. "
            "Import it again in the baseline's coding, or untick those markers."
        )


def records_digest(records: GeneticRecords, mixtures: Sequence[Mixture], *more: Any) -> str:
    """Changes with whatever `prepare` reads, or with `more`, but decodes and screens nothing.

    Markers and alleles are only ever added at the end, so those of other fish change nothing.
    """
    hashed, width = hashlib.sha256(), 0
    fields = ("name", "removed", "collection_id", "mixture_id", "genotype")
    for fish in (
        Specimen.objects.filter(collection__baseline=records.baseline),
        Specimen.objects.filter(mixture__in=[each.pk for each in mixtures]),
    ):
        for *about, genotype in fish.order_by("pk").values_list(*fields).iterator():
            hashed.update(repr((about, len(genotype))).encode())
            hashed.update(genotype)
            width = max(width, genotypes.width(genotype))
    for each in records.collections:
        counts = json.dumps(each.allele_counts, sort_keys=True)
        hashed.update(repr((each.pk, each.population_id, each.population.name, counts)).encode())
        width = max([width, *(int(position) + 1 for position in each.allele_counts)])
    markers = [each for each in records.markers if each.position < width]
    described = [
        [(each.position, each.name, each.kind == Marker.Kind.HAPLOID) for each in markers],
        list(records.scheme.members.values_list("population_id", "group")),
        [(each.pk, each.name) for each in mixtures],
        more,
    ]
    return digest(described, hashed.digest())
