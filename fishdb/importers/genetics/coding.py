"""Whether two sets of genotypes name their alleles in the same way.

If they do not, every fish looks foreign to every population, and estimates come out as noise.
"""

from collections.abc import Sequence

import numpy as np

from fishdb.importers.findings import Findings, Place
from fishdb.importers.genetics.markers import is_size
from fishdb.importers.genetics.tallies import Counts
from fishdb.models import Marker

ENOUGH = 20
"""The copies of a locus from which its frequencies are worth comparing."""
SOME_NEW, MOSTLY_NEW = 0.1, 0.5
"""Shares of new alleles. Fish of an unsampled population can bring the first to a locus or two."""


def _widespread(loci: Sequence[object], among: Sequence[object]) -> bool:
    return len(loci) >= max(3, len(among) / 10)


def _few(items: Sequence[str], between: str = "; ", most: int = 5) -> str:
    return between.join(items[:most]) + (f" and {len(items) - most:,} more" * (len(items) > most))


def _doubtful(claim: str) -> str:
    return "may not match".join(claim.rsplit("does not match", 1))


class CodingCheck:
    def __init__(self, markers: Sequence[Marker], reference: Counts, findings: Findings) -> None:
        """`reference` is (collection, position, allele)."""
        self.markers, self.findings = [each for each in markers if each.used], findings
        self.total = reference.sum(axis=0)
        kinds = np.count_nonzero(self.total, axis=1)
        self.many_alleles = np.count_nonzero(kinds > 2) > np.count_nonzero(kinds) / 2
        copies = reference.sum(axis=2, keepdims=True)
        shares = reference / np.maximum(copies, 1).astype(np.float32)
        self.highest = shares.max(axis=0)

    def _seen(self, marker: Marker, counts: Counts) -> list[str]:
        return [marker.alleles[index] for index in np.flatnonzero(counts[marker.position])]

    def _cannot_match(self, marker: Marker, known: list[str], found: list[str]) -> bool:
        """Numbers against letters, or a third allele at a SNP."""
        if {each[0].isdecimal() for each in known}.isdisjoint(e[0].isdecimal() for e in found):
            return "-" not in (*known, *found) or len({*known, *found}) > 2
        snp = marker.kind == Marker.Kind.SNP and not self.many_alleles and len(known) <= 2
        plain = all(len(allele) == 1 and not is_size(allele) for allele in known)
        return snp and plain and len({*known, *found}) > 2

    def _too_new(self, marker: Marker, counts: Counts, share: float) -> bool:
        """Whether new alleles are that share of the copies that chance does not explain.

        By Good and Turing they are about as common as those seen once. Thrice that is allowed.
        """
        known, found = self.total[marker.position], counts[marker.position]
        new, allowed = found[known == 0].sum(), 3 * (np.sum(known == 1) + 1) / (known.sum() + 1)
        if np.count_nonzero(known) == 1 and np.count_nonzero(known + found) == 2:
            return bool(new == found.sum() and min(new, known.sum()) >= ENOUGH)
        return bool(new >= 6 and new / found.sum() > allowed + share * max(1 - allowed, 0))

    def _swapped(self, marker: Marker, counts: Counts) -> bool:
        """No mixture has an allele far more often than every one of its sources."""
        known, found = self.total[marker.position], counts[marker.position]
        if min(known.sum(), found.sum()) < ENOUGH:
            return False
        return bool((found / found.sum() - self.highest[marker.position]).max() > 0.5)

    def check(self, counts: Counts, what: str, against: str, place: Place, mixture: bool) -> None:
        """A collection, unlike a mixture, may well have alleles and frequencies of its own."""
        scored = [each for each in self.markers if counts[each.position].any()]
        shared = [each for each in scored if self.total[each.position].any()]
        wrong, new, apart, many_new = [], [], [], []
        for marker in shared:
            known, found = self._seen(marker, self.total), self._seen(marker, counts)
            if set(found) <= set(known):
                continue
            novel = [each for each in found if each not in known]
            shown = novel if len(known) > 2 else found
            text = f"{marker} has {_few(shown, ', ')} against {_few(known, ', ')}"
            if self._cannot_match(marker, known, found) or (
                mixture and self._too_new(marker, counts, MOSTLY_NEW)
            ):
                wrong.append(text)
            elif len(known) > 1 and novel == found:
                apart.append(text)
            elif mixture and self._too_new(marker, counts, SOME_NEW):
                many_new.append(text)
            new.append(f"{marker} ({', '.join(novel)})")
        if len(apart) + len(wrong) > len(shared) / 2:
            wrong += apart
        if _widespread(many_new, shared):
            wrong += many_new
        start = f"The allele coding of {what} does not match {against}"
        if wrong:
            message = (
                f"{start}: {_few(wrong)}. Numeric codes cannot be matched with lettered alleles, "
                "nor one laboratory's sizes with another's. Code both files in the same way."
            )
            self.findings.add("error", "allele_coding", message, place)
        elif mixture and scored and not shared:
            names = _few([each.name for each in scored])
            message = f"{what} has no locus in common with {against}. Its loci are: {names}."
            self.findings.add("error", "no_shared_loci", message[0].upper() + message[1:], place)
        elif mixture:
            self._check_frequencies(counts, shared, start, place)
            if many_new:
                message = f"{_doubtful(start)}, or it has fish from elsewhere: {_few(many_new)}."
                self.findings.add("warning", "many_new_alleles", message, place)
            if new:
                message = f"Alleles of {what} that {against} lacks: {_few(new)}."
                self.findings.add("warning", "new_alleles", message, place)
            if extra := [each.name for each in scored if not self.total[each.position].any()]:
                message = f"Loci that {against} lacks say nothing of origin: {_few(extra)}."
                self.findings.add("warning", "extra_loci", message, Place(place.file))

    def _check_frequencies(
        self, counts: Counts, shared: Sequence[Marker], start: str, place: Place
    ) -> None:
        swapped = [each.name for each in shared if self._swapped(each, counts)]
        why = f"an allele is far commoner in it than in any collection, at {_few(swapped)}"
        if _widespread(swapped, shared):
            message = f"{start}: {why}. Were the alleles numbered separately for each file?"
            self.findings.add("error", "allele_coding", message, place)
        elif swapped:
            message = f"{_doubtful(start)}: {why}."
            self.findings.add("warning", "odd_frequencies", message, place)
