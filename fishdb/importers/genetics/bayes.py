"""The files of the program BAYES. Only the control file names the loci and populations."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from fishdb.genotypes import MOST_ALLELES
from fishdb.importers.findings import Place, Refusal
from fishdb.importers.genetics import fortran
from fishdb.importers.genetics.panel import Entry, Panel
from fishdb.importers.job import Job
from fishdb.importers.reading.streams import lines

_FORMAT = re.compile(r"^[ \t']*(\(.*I\d.*\))[ \t']*$", re.IGNORECASE | re.MULTILINE)
_LOCUS = re.compile(r"(\d+)\s+(\d+)\s+\.?([TF])\.?(?:\s+(.*))?", re.IGNORECASE)
_REAL = r"\d*\.\d*(?:[ED][-+]?\d+)?"
_POPULATION = re.compile(rf"(\d+)\s+(?:(\d+)\s+)?{_REAL}\s*(.*?)(?:\s+(?:{_REAL}|[01]))?", re.I)


@dataclass(frozen=True)
class Control:
    loci: tuple[tuple[str, int, bool], ...]
    """Name, number of alleles, and whether it is haploid."""
    populations: tuple[tuple[str, str], ...]
    """Name and group."""
    formats: tuple[str, ...]
    """Of the mixture and of the baseline."""
    head: str = field(compare=False)
    """The lines that name its files."""

    def panel(self, file: str, entries: list[Entry], fish: int) -> Panel:
        return Panel(
            Place(file),
            [name for name, _, _ in self.loci],
            [[str(allele + 1) for allele in range(alleles)] for _, alleles, _ in self.loci],
            [haploid for _, _, haploid in self.loci],
            entries,
            np.zeros((fish, len(self.loci), 2), np.uint8),
        )


def part_of(text: str) -> str:
    """Which of the three files this is: "control", "baseline", "mixture" or none."""
    if len(_FORMAT.findall(text[:20_000])) >= 2:
        return "control"
    top = [line.split() for line in islice(filter(str.strip, lines(text)), 20)]
    # A mixture's line may start with a label that its format skips.
    if not top or not all("".join(row[len(row) > 1 :]).isdecimal() for row in top):
        return ""
    rows = [list(map(int, row)) for row in top if len(row) > 3 and _are_counts(row)]
    sums = sum(row[2] == sum(row[3:]) and min(row[:2]) > 0 for row in rows)
    return "baseline" if sums > len(top) / 2 else "mixture"


def _are_counts(words: list[str]) -> bool:
    return all(word.isdecimal() and len(word) < 10 for word in words)


def read_control(text: str) -> Control:
    first, second = islice(_FORMAT.finditer(text), 2)
    loci: dict[int, tuple[str, int, bool]] = {}
    populations: dict[int, tuple[str, str]] = {}
    start = text.count("\n", 0, second.end()) + 1
    for number, line in enumerate(map(str.strip, lines(text[second.end() :])), start):
        if (match := _LOCUS.fullmatch(line)) and 0 < int(match[2]) <= MOST_ALLELES:
            name = match[4] or f"Locus {match[1]}"
            loci[int(match[1])] = (name, int(match[2]), match[3].upper() == "F")
        elif match := _POPULATION.fullmatch(line):
            populations[int(match[1])] = (match[3] or f"Population {match[1]}", match[2] or "")
        elif not re.fullmatch(r"[TF.,\s]*", line, re.IGNORECASE):
            raise Refusal("unreadable", "This line is neither a locus nor a population.", number)
    stated = re.findall(r"^\s*(\d+)\s*$", text[: first.start()], re.MULTILINE)
    for what, found in (("loci", loci), ("populations", populations)):
        if sorted(found) != list(range(1, len(found) + 1)) or str(len(found)) not in stated:
            message = f"It lists {len(found):,} {what}, which is not how it numbers or counts them."
            raise Refusal("unreadable", message)
        names = Counter(each[0] for each in found.values())
        if twice := [name for name, times in names.items() if times > 1]:
            raise Refusal("repeated_id", f"Two {what} are called {twice[0]}. Rename one.")
    return Control(
        tuple(loci[number] for number in sorted(loci)),
        tuple(populations[number] for number in sorted(populations)),
        (first[1], second[1]),
        text[: first.start()].casefold(),
    )


def read_baseline(file: str, text: str, control: Control, job: Job) -> Panel:
    entries = [Entry(Place(file), name, name, True, group) for name, group in control.populations]
    panel, fields = control.panel(file, entries, 0), fortran.spans(control.formats[1])
    counts = [np.full((len(entries), len(alleles)), -1, np.int64) for alleles in panel.alleles]
    for number, line in enumerate(lines(text), 1):
        if not (words := line.split()):
            continue
        # Wide counts can run together, and only then is the format needed.
        row = list(map(int, words)) if _are_counts(words) else []
        if len(row) < 4 or row[2] != sum(row[3:]):
            row = fortran.read([line], [each for each in fields if not each[0]]) or row
        if len(row) < 4:
            fault = "A line holds a population, a locus, the alleles sampled and their counts."
        elif not (0 < row[0] <= len(entries) and 0 < row[1] <= len(counts)):
            fault = f"The control file has no population {row[0]} with a locus {row[1]}."
        else:
            own, locus = counts[row[1] - 1][row[0] - 1], panel.loci[row[1] - 1]
            found = (row[3:] + [0] * len(own))[: len(own)]
            fault = "This population and locus are given twice." if own[0] >= 0 else ""
            if sum(found) != row[2] or any(row[3 + len(own) :]):
                fault = f"The {len(own)} alleles of {locus} add to {sum(found)}, not {row[2]}."
            own[:] = found
        if fault:
            job.findings.add("error", "bad_counts", fault, Place(file, row=number))
    lacking = [
        f"{entries[index].name} at {locus}"
        for locus, own in zip(panel.loci, counts, strict=True)
        for index in np.flatnonzero(own[:, 0] < 0)
    ]
    if lacking:
        message = f"{len(lacking):,} lines that the control file expects are missing, such as"
        raise Refusal("bad_counts", f"{message} {lacking[0]}.")
    panel.counts = counts
    return panel


def _copies(record: list[str], fields: list[fortran.Span], total: int) -> list[int] | None:
    digits = "".join("".join(record).split())
    if len(digits) == total and digits.isdecimal():
        return list(map(int, digits))
    if len(fields) < total or len(record) <= fields[total - 1][0]:
        return None
    line, start, end = fields[total - 1]
    if len(record[line].rstrip("\n")) <= start or record[line][end:].strip():
        return None
    return fortran.read(record, fields[:total])


def read_mixture(file: str, text: str, control: Control, job: Job, name: str) -> Panel:
    fields = fortran.spans(control.formats[0])
    sizes = [alleles for _, alleles, _ in control.loci]
    height = max((line for line, _, _ in fields), default=0) + 1
    filled = [(number, line) for number, line in enumerate(lines(text), 1) if line.strip()]
    entries, rows = [], []
    for start in range(0, len(filled), height):
        place = Place(file, row=filled[start][0])
        row = _copies([line for _, line in filled[start : start + height]], fields, sum(sizes))
        if row is None:
            message = f"This does not fit {len(sizes)} loci in the format {control.formats[0]}."
            job.findings.add("error", "ragged_row", message, place)
        else:
            entries.append(Entry(place, f"{name}_{start // height + 1}", name, False))
            rows.append(np.minimum(row, 3).astype(np.uint8))
    panel = control.panel(file, entries, len(entries))
    copies = np.array(rows, np.uint8).reshape(len(rows), sum(sizes))
    for index, own in enumerate(np.split(copies, np.cumsum(sizes)[:-1], axis=1)):
        total = own.sum(axis=1)
        for fish in np.flatnonzero(total > 2):
            message = f"A fish cannot have more than two copies of {panel.loci[index]}."
            job.findings.add("error", "not_an_allele", message, entries[fish].place)
        panel.calls[:, index, 0] = (total > 0) * ((own > 0).argmax(axis=1) + 1)
        panel.calls[:, index, 1] = (total > 1) * (sizes[index] - (own > 0)[:, ::-1].argmax(axis=1))
    return panel
