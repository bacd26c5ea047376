"""Tests of a baseline's assumptions: random mating, independent markers, and pooling."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from assessment.fits.analysis import Setting, number
from assessment.genetics.evaluation import reporting_groups
from reports.selection import Selection
from reports.table import BLANK, DECIMAL, Column, Format, Result, Row, Table
from reports.tables.genetics.baseline_view import FREQUENCY, BaselineView
from reports.tables.parts import fish
from reports.tables.review.inputs import chosen

LEVEL, MOST_PRINTED = 0.05, 20
P = Column("p", "P", Format("number", 4, floor=True))
SEED = Setting("seed", 1, "For markers with over two alleles.", number(0, 2**32, whole=True))
PAIRS = Setting("within", "group", "", choices=("population", "group", "baseline"))
LEFT_OUT = "They cannot be tested, and are left out."


def hardy_weinberg(selection: Selection) -> Result:
    """Exact tests of Hardy-Weinberg proportions, singly and combined by Fisher's method."""
    from assessment.stats.genetics import equilibrium

    view = BaselineView.of(selection)
    units, by = view.units(selection, "collection")
    view.need_fish(units, "Hardy-Weinberg test")
    seed, markers = chosen(selection, SEED), view.records.loci.names
    p = np.full((len(units.names), len(markers)), np.nan)
    for place in units.with_fish:
        calls = units.calls(place)
        p[place] = [
            equilibrium.hardy_weinberg(calls[:, locus], [seed, place, locus])
            for locus in range(len(markers))
        ]
    tested = ~np.isnan(p)
    departs = p * tested.sum(axis=1, keepdims=True) < LEVEL

    def combined(unit: str, marker: str, where: tuple[int | slice, ...]) -> Row:
        counts = int(tested[where].sum()), int(departs[where].sum())
        return Row([unit, marker, *counts, equilibrium.fisher(p[where].ravel())])

    every = slice(None)
    by_unit = [combined(units.names[i], "all", (i,)) for i in units.with_fish]
    by_marker = [combined("all", name, (every, i)) for i, name in enumerate(markers)]
    overall = replace(combined("all", "all", (every,)), rule_above=True)
    single = [
        Row((units.names[i], markers[j], 1, int(departs[i, j]), float(p[i, j])))
        for i, j in np.argwhere(tested).tolist()
    ]
    columns = [Column(by, by.title()), Column("marker", "Marker"), fish("tests", "Tests")]
    columns += [fish("departures", "Departures"), P]
    notes = [
        f"A departure has P under {LEVEL} divided by the number of markers tested in its {by}. "
        'Rows for "all" combine tests by Fisher\'s method, which is conservative for exact tests. '
        "Haploid markers, and those with under two copies of other alleles, are not tested.",
        *view.notes(units, LEFT_OUT),
    ]

    def table(what: str, rows: list[Row]) -> Table:
        caption = f"Hardy-Weinberg tests{what} for {selection.subject()}."
        return Table("hardy-weinberg", caption, columns, rows, notes, stub=2)

    layouts = [table(f" by {by}", [*by_unit, overall]), table(" by marker", by_marker)]
    if departing := [row for row in single if row.cells[3]]:
        layouts.append(table(" that show a departure", departing))
    return Result(table("", [*single, *by_unit, *by_marker, overall]), layouts)


def linkage(selection: Selection) -> Result:
    """Pairs of markers, by the number of populations in which they are out of equilibrium."""
    from assessment.stats.genetics.equilibrium import LINKAGE_LEVEL, linked_populations

    view = BaselineView.of(selection)
    units, by = view.units(selection)
    view.need_fish(units, "linkage test")
    markers, size = view.records.loci.names, len(units.with_fish)
    tested, significant = linked_populations(map(units.calls, units.with_fish), len(markers))
    pairs = sorted(np.argwhere(np.triu(tested, 1)).tolist(), key=lambda ij: -significant[*ij])
    fst, rows, linked = units.samples.fst()[0].tolist(), [], 0
    for i, j in pairs:
        count = int(significant[i, j])
        linked += 2 * count > size
        cells = markers[i], markers[j], int(tested[i, j]), count, 2 * count > size, fst[i], fst[j]
        rows.append(Row(cells))
    columns = [
        Column("marker_1", "First", span=("Marker",)),
        Column("marker_2", "Second", span=("Marker",)),
        fish("tested", "Tested", f"{by.title()}s"),
        fish("significant", f"P < {LINKAGE_LEVEL}", f"{by.title()}s"),
        Column("linked", "Linked"),
        Column("fst_1", "First", FREQUENCY, ("F_ST",)),
        Column("fst_2", "Second", FREQUENCY, ("F_ST",)),
    ]
    notes = [
        f"Linked pairs: {linked:,} of {len(rows):,} tested. Linked means significant "
        f"in over half of the {size:,} {by}s; keep the marker with the higher F_ST. The strongest "
        "pairs are printed, and CSV has them all.",
        *view.notes(units, LEFT_OUT),
    ]
    # A marker that is fixed in many populations can never reach half of them all.
    likely = (2 * significant > tested) & (2 * significant <= size) & (significant > 2)
    if named := [f"{markers[i]} and {markers[j]}" for i, j in pairs if likely[i, j]]:
        notes.insert(1, f"Also significant in most {by}s where tested: {'; '.join(named)}.")
    caption = f"Linkage between markers in the genetic baseline for {selection.subject()}."
    table = Table("linkage", caption, columns, rows, notes, stub=2)
    return Result(table, [replace(table, rows=rows[: max(linked, MOST_PRINTED)])])


def pooling_tests(selection: Selection) -> Result:
    """Likelihood-ratio tests of whether two collections have the same allele frequencies."""
    from assessment.stats.genetics.equilibrium import homogeneity

    view = BaselineView.of(selection)
    units, within = view.pooled(False), chosen(selection, PAIRS)
    groups, counts = reporting_groups(view.records), units.samples.counts
    populations = [collection.population for (collection,) in units.collections]
    keys = [
        {"population": each.pk, "group": groups.get(each.pk), "baseline": 0}[within]
        for each in populations
    ]
    rows = []
    for i, j in combinations(range(len(keys)), 2):
        if keys[i] == keys[j]:
            test = homogeneity(view.records.loci, counts[i], counts[j])
            pooled = populations[i].name if populations[i] == populations[j] else BLANK
            verdict = (*test, test[2] < LEVEL) if test else (None,) * 4
            rows.append(Row([units.names[i], units.names[j], pooled, *verdict]))
    columns = [
        Column("collection_1", "First", span=("Collection",)),
        Column("collection_2", "Second", span=("Collection",)),
        Column("population", "Pooled in"),
        Column("g", "G", DECIMAL),
        fish("df", "df"),
        P,
        Column("differ", "Differ"),
    ]
    notes = [
        f"Pairs within one {within} are tested. G is summed over markers, with Williams's "
        f"correction. Neighboring collections that do not differ at {LEVEL} may be pooled.",
        *view.notes(units),
    ]
    caption = f"Tests for pooling baseline collections for {selection.subject()}."
    return Result(Table("pooling-tests", caption, columns, rows, notes, stub=2))
