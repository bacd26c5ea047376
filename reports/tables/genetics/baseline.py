"""What a baseline holds: its collections, markers and allele frequencies."""

from collections import Counter
from dataclasses import replace
from itertools import compress

import numpy as np

from assessment.genetics.evaluation import reporting_groups
from assessment.stats.genetics.structure import Floats, ratio
from reports.selection import Selection
from reports.table import DATE, YEAR, Cell, Column, Result, Row, Table, Value
from reports.tables.genetics.baseline_view import FINE, FREQUENCY, BaselineView
from reports.tables.genetics.quality import REMOVED, unfilled, without
from reports.tables.parts import YEAR_COLUMN, fish

COLLECTION_COLUMNS = [
    Column("group", "Reporting group"),
    Column("collection", "Code"),
    Column("place", "Location"),
    Column("population", "Population"),
    fish("collection_number", "Col.", "Number"),
    fish("population_number", "Pop.", "Number"),
    YEAR_COLUMN,
    Column("date", "Date", DATE),
    fish("genotyped", "Initial"),
    *REMOVED,
    fish("final", "Final"),
    Column("latitude", "Latitude", FINE),
    Column("longitude", "Longitude", FINE),
]
MARKER_COLUMNS = [
    Column("marker", "Marker"),
    Column("kind", "Kind"),
    fish("alleles", "Alleles"),
    Column("allele", "Name", span=("Commonest allele",)),
    Column("least", "Least", FREQUENCY, ("Commonest allele",)),
    Column("greatest", "Greatest", FREQUENCY, ("Commonest allele",)),
    Column("observed_heterozygosity", "Observed", FREQUENCY, ("Heterozygosity",)),
    Column("expected_heterozygosity", "Expected", FREQUENCY, ("Heterozygosity",)),
    Column("fst", "F_ST", FREQUENCY),
    Column("invariant", "Invariant"),
]


def _collection_numbers(view: BaselineView) -> list[list[int | None]]:
    """Genotyped, removed by reason, and final: from fish, stored numbers, or counts of alleles."""
    records = view.records
    removed = Counter((r.unit, r.reason) for r in view.screening.removals if r.kind == "collection")
    sizes = np.bincount(view.baseline_fish.unit, minlength=len(records.collections)).tolist()
    copies = records.loci.sums(records.collection_counts(np.zeros(sum(sizes), bool)))
    counted = (copies // (2 - np.array(records.loci.haploid))).max(axis=1, initial=0)
    numbers: list[list[int | None]] = []
    for each, size, most in zip(records.collections, sizes, counted, strict=True):
        stored = [each.other_species, each.incomplete, each.duplicates]
        if size:
            reasons = [removed[each.code, column.key] for column in REMOVED]
            numbers.append([size, *reasons, size - sum(reasons)])
        elif each.sampled is None or None in stored:
            numbers.append([each.sampled, *stored, None, None, int(most) or None])
        else:
            numbers.append([each.sampled, *stored, 0, 0, each.sampled - sum(filter(None, stored))])
    return numbers


def collections(selection: Selection) -> Result:
    """The baseline's collections: place, date, and fish genotyped, removed and used."""
    view = BaselineView.of(selection)
    caption = f"Collections in the genetic baseline for {selection.subject()}."
    if not view.has_baseline:
        return Result(Table("collections", caption, COLLECTION_COLUMNS, []))
    groups, numbers = reporting_groups(view.records), _collection_numbers(view)
    populations: dict[int, int] = {}
    rows, printed = [], []
    for n, (each, counts) in enumerate(zip(view.records.collections, numbers, strict=True), 1):
        number = populations.setdefault(each.population_id, len(populations) + 1)
        year = each.year or (each.date.year if each.date else None)
        start: list[Value] = [groups.get(each.population_id), each.code, each.place]
        start += [each.population.name, n, number, year]
        end = [*counts, each.latitude, each.longitude]
        rows.append(Row([*start, each.date, *end]))
        printed.append(Row([*start, each.date or Cell(year, YEAR), *end]))
    notes = list(view.screening.warnings) if view.qc(True) else ["Quality control is off."]
    if any(None in counts for counts in numbers):
        notes += ["With only counts of alleles, Final is the most fish at any locus."]
    table = Table("collections", caption, COLLECTION_COLUMNS, rows, notes, stub=2)
    optional = {"place", "latitude", "longitude", "outside_baseline", "other"}
    unused = {
        column.key
        for i, column in enumerate(table.columns)
        if column.key in optional and not any(row.cells[i] for row in rows)
    }
    unused |= unfilled(table) - {"date"} | {"population", "year"}
    if "year" in unfilled(table):
        unused.add("date")
    return Result(table, [without(replace(table, rows=printed), unused)])


def _mean(values: Floats) -> Floats:
    return ratio(np.nansum(values, axis=0), (~np.isnan(values)).sum(axis=0))


def markers(selection: Selection) -> Result:
    """Each marker's range of frequency, heterozygosity and F_ST, and whether it is invariant."""
    view = BaselineView.of(selection)
    units, by = view.units(selection)
    samples, offsets = units.samples, view.records.loci.offsets
    observed = _mean(samples.observed_heterozygosity)
    expected, (fst, overall) = _mean(samples.expected_heterozygosity), samples.fst()
    rows, invariant = [], []
    for locus, marker in enumerate(view.records.markers):
        totals = samples.counts[:, offsets[locus] : offsets[locus + 1]].sum(axis=0)
        cells: list[Value] = [None] * 7
        if alleles := int(np.count_nonzero(totals)):
            frequencies = samples.frequencies[:, offsets[locus] + totals.argmax()]
            cells = [marker.alleles[totals.argmax()], np.nanmin(frequencies)]
            cells += [np.nanmax(frequencies), observed[locus], expected[locus], fst[locus]]
            cells.append(alleles == 1)
        if alleles == 1:
            invariant.append(marker.name)
        rows.append(Row([marker.name, marker.get_kind_display(), alleles, *cells]))
    notes = [
        f"Ranges and means are over {len(units.names):,} {by}s. F_ST is Weir and Cockerham's"
        + ("." if np.isnan(overall) else f", and is {overall:.4f} over all markers."),
        f"Invariant: {', '.join(invariant)}." if invariant else "No marker is invariant.",
        *view.notes(units, "They give no observed heterozygosity, and F_ST assumes random mating."),
    ]
    caption = f"Variation at each marker in the genetic baseline for {selection.subject()}."
    return Result(Table("markers", caption, MARKER_COLUMNS, rows, notes))


def allele_frequencies(selection: Selection) -> Result:
    """The count and frequency of each allele in each population."""
    view = BaselineView.of(selection)
    units, by = view.units(selection)
    samples, loci = units.samples, view.records.loci
    labels = [(i, name, a) for i, name in enumerate(loci.names) for a in loci.alleles[i]]
    rows, seen = [], samples.counts.sum(axis=0) > 0
    for place, unit in enumerate(units.names):
        copies = samples.copies[place].astype(int).tolist()
        rows += [
            Row((unit, marker, allele, count, copies[i], count / copies[i] if copies[i] else None))
            for (i, marker, allele), count in zip(
                compress(labels, seen), samples.counts[place, seen].tolist(), strict=True
            )
        ]
    columns = [Column(key, key.title()) for key in (by, "marker", "allele")]
    columns += [fish("count", "Copies"), fish("total", "Of")]
    columns.append(Column("frequency", "Frequency", FREQUENCY))
    caption = f"Allele frequencies in the genetic baseline for {selection.subject()}."
    return Result(Table("allele-frequencies", caption, columns, rows, view.notes(units), stub=3))
