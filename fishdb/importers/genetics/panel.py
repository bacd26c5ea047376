"""The genotypes of one file, before they are matched with anything stored."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishdb.genotypes import MOST_ALLELES
from fishdb.importers.findings import Findings, Place, Refusal
from fishdb.importers.reading.sheet import Cell, as_text, tidy_text
from fishdb.spreadsheet_text import unprotect

_MISSING = re.compile(r"0*|0\.0+|#?n/?a|nan|null|\?", re.IGNORECASE)
_NUMBER = re.compile(r"0*([0-9]+)(?:\.0+)?")
_ALLELE = re.compile(r"(?!-\d)(?!\.$)[\w.*-]{1,60}")


@dataclass(slots=True)
class Entry:
    """A fish, or a population that has only counts."""

    place: Place
    name: str
    unit: str
    """Its collection or mixture."""
    reference: bool
    group: str = ""
    details: dict[str, Any] = field(default_factory=dict)
    """What optional columns say of it or of its unit."""


@dataclass
class Panel:
    place: Place
    loci: list[str]
    alleles: list[list[str]]
    haploid: list[bool]
    entries: list[Entry]
    calls: NDArray[np.uint8]
    """(fish, locus, 2): places in `alleles` from 1, and 0 for missing."""
    counts: list[NDArray[np.int64]] | None = None
    """For each locus, (entry, allele), if the entries are populations."""

    def diploid(self, index: int) -> bool:
        """Beyond doubt, since a locus of homozygotes may be haplotypes written twice."""
        if self.counts is not None:
            return not self.haploid[index]
        first, second = self.calls[:, index].T
        return bool(((first != second) & (first > 0) & (second > 0)).any())


def allele_order(label: str) -> tuple[int, str]:
    return (int(label) if label.isdecimal() else 0, label)


def allele_label(cell: Cell) -> str:
    """Empty if missing. A hyphen is an allele: a deletion."""
    text = unicodedata.normalize("NFKC", unprotect(tidy_text(as_text(cell))))
    if re.fullmatch(r"\d(\.\d+)?E\+0\d", text, re.IGNORECASE):
        text = as_text(float(text))
    if _MISSING.fullmatch(text):
        return ""
    if number := _NUMBER.fullmatch(text):
        return number[1]
    # R reads a column that holds only the base T as logical, and writes it so.
    return "T" if text.upper() == "TRUE" else text


class _Codes(dict[Cell, int]):
    """Numbers each spelling when first met, so that a cell costs one look-up."""

    def __init__(self) -> None:
        self.labels = {"": 0}

    def __missing__(self, cell: Cell) -> int:
        if len(self.labels) >= 2**16:
            raise Refusal("not_genotypes", "These columns hold too many values to be alleles.")
        self[cell] = self.labels.setdefault(allele_label(cell), len(self.labels))
        return self[cell]


class PanelBuilder:
    """Takes a fish at a time, and keeps two bytes of each cell."""

    def __init__(self, place: Place, loci: Sequence[str], findings: Findings) -> None:
        self.place, self.loci, self.findings = place, list(loci), findings
        self._codes, self._cells = _Codes(), array("H")

    def add(self, cells: Iterable[Cell]) -> None:
        """Two cells for each locus."""
        self._cells.extend(map(self._codes.__getitem__, cells))

    def finish(self, entries: list[Entry]) -> Panel:
        labels = list(self._codes.labels)
        cells = np.frombuffer(self._cells, np.uint16).reshape(len(entries), len(self.loci), 2)
        panel = Panel(self.place, self.loci, [], [], entries, np.zeros(cells.shape, np.uint8))
        reference = np.array([entry.reference for entry in entries], bool)
        for index, locus in enumerate(self.loci):
            pairs = np.ascontiguousarray(cells[:, index])
            found = []
            for code in np.flatnonzero(np.bincount(pairs.ravel())[1:]) + 1:
                if _ALLELE.fullmatch(labels[code]):
                    found.append(code)
                    continue
                at = entries[int(np.argmax((pairs == code).any(axis=1)))].place
                message = "This is not an allele. Write NA or 0 for one that is missing."
                place = Place(at.file, at.sheet, at.row, locus)
                self.findings.add("error", "not_an_allele", message, place, labels[code])
            if len(found) > MOST_ALLELES:
                message = f"{locus} has over {MOST_ALLELES} alleles. If it is no locus, ignore it."
                raise Refusal("too_many_alleles", message)
            found.sort(key=lambda code: allele_order(labels[code]))
            recode = np.zeros(len(labels), np.uint8)
            recode[found] = np.arange(1, len(found) + 1)
            panel.calls[:, index] = recode[pairs]
            panel.alleles.append([labels[code] for code in found])
            judged = pairs[reference] if pairs[reference].any() else pairs
            panel.haploid.append(bool(found) and not judged[:, 1].any())
        return panel
