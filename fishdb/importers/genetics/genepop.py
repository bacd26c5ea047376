"""GENEPOP files: a title, the loci, and after each "Pop" a line for each fish.

The layout has no place for groups or for lettered alleles. Files written here say so in their
title, which also gives the alleles' codes, and name a fish as "group|collection|id".
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from urllib.parse import unquote

from fishdb.importers.findings import Place, Refusal
from fishdb.importers.genetics.panel import Entry, Panel, PanelBuilder
from fishdb.importers.job import Job
from fishdb.importers.reading.sheet import tidy_text
from fishdb.importers.reading.streams import lines

OWN_NAMES = "Fish are named group|collection|id."
OWN_CODES = "Alleles:"
_POP = re.compile(r"[^\S\n]*pop(?:[^\S\n]+([^,\n]*))?$", re.IGNORECASE | re.MULTILINE)


def is_genepop(text: str) -> bool:
    start = text[:2_000_000]
    return bool(re.search(rf"\n{_POP.pattern}\s+[^,\n]*,\s*\d+\s", f"{start}\n", _POP.flags))


class _Pairs(dict[str, tuple[str, str]]):
    """A genotype's two alleles. Two or three digits alone are a haplotype."""

    def __init__(self, title: str) -> None:
        key = title.partition(OWN_CODES)[2] if OWN_NAMES in title else ""
        self.names = {int(code): name for code, name in re.findall(r"(\d+)=(\S+)", key)}

    def __missing__(self, text: str) -> tuple[str, str]:
        if not re.fullmatch(r"[0-9]{2,4}|[0-9]{6}|0", text):
            raise ValueError(text)
        half = len(text) // 2 if len(text) > 3 else len(text)
        first, second = (int(part or 0) for part in (text[:half], text[half:]))
        self[text] = (self.names.get(first, str(first)), self.names.get(second, str(second)))
        return self[text]


def _fish(body: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str | None, list[str]]]:
    """Line number, name and genotypes, joining wrapped lines. A "Pop" line has no name."""
    held: tuple[int, str | None, list[str]] | None = None
    for number, line in body:
        name, comma, genotypes = line.rpartition(",")
        pop = _POP.match(line)
        if held and (comma or pop):
            yield held
            held = None
        if pop:
            yield number, None, []
        elif comma:
            held = (number, tidy_text(name), genotypes.split())
        elif held:
            held[2].extend(line.split())
        elif line:
            raise Refusal("unreadable", "A fish's name should end with a comma.", number)
    if held:
        yield held


def read_genepop(file: str, text: str, job: Job, reference: bool) -> Panel:
    body = enumerate(map(tidy_text, lines(text)), 1)
    head = []
    for number, line in body:
        if number > 1 and _POP.match(line):
            break
        head.append(line)
    title, loci = head[0], _loci(head[1:])
    builder, pairs = PanelBuilder(Place(file), loci, job.findings), _Pairs(" ".join(head))
    populations: list[list[Entry]] = [[]]
    widths: list[int] = []
    for number, name, genotypes in _fish(body):
        place = Place(file, row=number)
        if name is None:
            populations.append([])
            continue
        if not title and not widths and len(genotypes) == len(loci) - 1:
            # It was not the title that was blank, but a line above it.
            loci = _loci([line for line in head if line][1:])
            builder = PanelBuilder(Place(file), loci, job.findings)
        try:
            if len(genotypes) != len(loci):
                message = f"This fish has {len(genotypes):,} genotypes for {len(loci):,} loci."
                job.findings.add("error", "ragged_row", message, place, name)
                continue
            cells = [allele for genotype in genotypes for allele in pairs[genotype]]
        except ValueError as error:
            message = "A genotype has two or three digits for each allele. Correct it."
            job.findings.add("error", "not_an_allele", message, place, str(error))
            continue
        widths = widths or [0] * len(loci)
        _check_widths(genotypes, widths, loci, place, job)
        builder.add(cells)
        populations[-1].append(Entry(place, name, "", reference))
    _name(list(filter(None, populations)), OWN_NAMES in " ".join(head), file, job)
    return builder.finish([entry for entries in populations for entry in entries])


def _loci(head: list[str]) -> list[str]:
    loci = [name for line in head for name in map(tidy_text, line.split(",")) if name]
    if not loci:
        raise Refusal("missing_column", "A title line and then the loci come before the first Pop.")
    if twice := [name for name, times in Counter(loci).items() if times > 1]:
        raise Refusal("repeated_locus", f"The locus {twice[0]} is listed twice.")
    return [name.replace("%2C", ",") for name in loci]


def _check_widths(
    genotypes: list[str], widths: list[int], loci: list[str], place: Place, job: Job
) -> None:
    """A lost leading zero would turn 0102 into the haplotype 102."""
    if list(map(len, genotypes)) == widths:
        return
    for index, genotype in enumerate(genotypes):
        if int(genotype) and widths[index] not in (0, len(genotype)):
            message = f"Other genotypes of {loci[index]} have {widths[index]} digits. Correct it."
            job.findings.add("error", "not_an_allele", message, place, genotype)
        elif int(genotype):
            widths[index] = len(genotype)


def _shared_name(names: list[str]) -> str:
    """What the fish's names have in common, without their numbers."""
    if len(set(names)) == 1 and len(names) > 1:
        return names[0]
    stems = [re.sub(r"[\s_:.#-]+\d+$", "", name) for name in names]
    shared = stems[0] if len(set(stems)) == 1 and stems != names else ""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    start = "".join(letters[0] for letters in alike)
    return shared or re.sub(r"[\s_:.#-]*\d*$", "", start)


def _name(populations: list[list[Entry]], own: bool, file: str, job: Job) -> None:
    if own and all(entry.name.count("|") == 2 for entries in populations for entry in entries):
        for entry in (entry for entries in populations for entry in entries):
            entry.group, entry.unit, entry.name = map(unquote, entry.name.split("|"))
        return
    units = [_shared_name([entry.name for entry in entries]) for entries in populations]
    times, lasts = Counter(units), Counter(entries[-1].name for entries in populations)
    stem = file.rpartition("/")[2].rsplit(".", 1)[0]
    for number, (unit, entries) in enumerate(zip(units, populations, strict=True), 1):
        if not unit or times[unit] > 1:
            # GENEPOP itself calls a population after its last fish.
            last = entries[-1].name
            plain = lasts[last] > 1 or not any(map(str.isalpha, last))
            unit = last if not plain else stem if len(units) == 1 else f"{stem} {number}"
        if job.options.mixture and not entries[0].reference and len(units) == 1:
            unit = job.options.mixture
        names = Counter(entry.name for entry in entries)
        for index, entry in enumerate(entries, 1):
            entry.unit = unit
            if not entry.name or names[entry.name] > 1:
                entry.name = f"{entry.name or unit}_{index}"
                message = "Fish that share a name, or have none, are numbered in their order."
                job.findings.add("note", "numbered_fish", message, Place(file))
