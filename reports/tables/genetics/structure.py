"""How far apart a baseline's populations are, and how well its fish find their own group."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from assessment.genetics.evaluation import Units
from assessment.stats.genetics import assignment
from assessment.stats.genetics.structure import Floats
from assessment.stats.genetics.tree import Tree, neighbour_joining
from reports.selection import Selection
from reports.table import BLANK, PERCENT, Column, Result, Row, Table
from reports.tables.genetics.baseline_view import FINE, BaselineView
from reports.tables.parts import fish
from reports.tables.review.inputs import refusing

SMALL_SAMPLE, WIDEST_MATRIX = 50, 20


def _small(units: Units) -> list[str]:
    small = [name for name, n in zip(units.names, units.sizes, strict=True) if n < SMALL_SAMPLE]
    named = ", ".join(small) if len(small) <= 10 else f"{len(small):,} of {len(units.names):,}"
    return [f"Estimated from under {SMALL_SAMPLE} fish: {named}."] if small else []


def _pairs(table: Table, by: str, names: list[str], values: Floats) -> Result:
    """Fills a table that has its last column and last rows. A few populations print as a matrix."""
    columns = [Column(f"{by}_1", by.title()), Column(f"{by}_2", "With"), *table.columns]
    pairs = combinations(range(len(names)), 2)
    rows = [Row((names[i], names[j], float(values[i, j]))) for i, j in pairs]
    tidy = replace(table, columns=columns, rows=[*rows, *table.rows], stub=2)
    if len(names) > WIDEST_MATRIX:
        return Result(tidy)
    heads = [columns[0], *(Column(str(n), str(n), FINE) for n in range(1, len(names)))]
    matrix = [
        Row([f"{i + 1}. {name}", *values[i, :i].tolist(), *[BLANK] * (len(names) - 1 - i)])
        for i, name in enumerate(names)
    ]
    return Result(tidy, [replace(table, columns=heads, rows=matrix)])


def fst(selection: Selection) -> Result:
    """Weir and Cockerham's F_ST between each pair of populations, and over all."""
    view = BaselineView.of(selection)
    units, by = view.units(selection)
    overall = units.samples.fst()[1]
    notes = [
        *([] if np.isnan(overall) else [f"Over all {by}s, F_ST is {overall:.4f}."]),
        "Values are Weir and Cockerham's F_ST, which can fall below zero.",
        *_small(units),
        *view.notes(units, "Where they enter, F_ST assumes random mating."),
    ]
    caption = f"Divergence between {by}s in the genetic baseline for {selection.subject()}."
    last = [Row(["all", "all", overall], rule_above=True)]
    table = Table("fst", caption, [Column("fst", "F_ST", FINE)], last, notes)
    return _pairs(table, by, units.names, units.samples.pairwise_fst())


def chord_distances(selection: Selection) -> Result:
    """Cavalli-Sforza and Edwards's chord distance between each pair of populations."""
    view = BaselineView.of(selection)
    units, by = view.units(selection)
    notes = ["Each is a mean over the markers that both have.", *_small(units), *view.notes(units)]
    caption = f"Chord distances between {by}s in the genetic baseline for {selection.subject()}."
    table = Table("chord-distances", caption, [Column("distance", "Distance", FINE)], [], notes)
    return _pairs(table, by, units.names, units.samples.chord_distances())


def baseline_tree(selection: Selection) -> tuple[Tree, Units, list[str]]:
    """The tree, its tips, and the notes that must go with it."""
    view = BaselineView.of(selection)
    units, _ = view.units(selection)
    with refusing(selection, "tree"):
        joined = neighbour_joining(units.names, units.samples.chord_distances())
    return joined, units, ["The tree is unrooted.", *_small(units), *view.notes(units)]


def tree(selection: Selection) -> Result:
    """The neighbor-joining tree of chord distances, in Newick format."""
    joined, _, notes = baseline_tree(selection)
    caption = f"Neighbor-joining tree of the genetic baseline for {selection.subject()}."
    rows = [Row([joined.newick()])]
    return Result(Table("tree", caption, [Column("newick", "Newick")], rows, notes))


def self_assignment(selection: Selection) -> Result:
    """Leave-one-out assignment of the baseline's fish to reporting groups."""
    view = BaselineView.of(selection)
    units = view.pooled(True)
    view.need_fish(units, "leave-one-out assignment")
    baseline = view.records.baseline_counts(view.kept)
    groups, size = baseline.groups, len(baseline.groups)
    assigned = assignment.self_assign(units.fish, units.unit, baseline.counts, baseline.group_of)
    cells = baseline.group_of[units.unit] * size + assigned
    tally = np.bincount(cells, minlength=size**2).reshape(size, size)
    rows = []
    for i, group in enumerate(groups):
        if n := int(tally[i].sum()):
            correct, wrong = int(tally[i, i]), np.where(np.arange(size) == i, 0, tally[i])
            mistake = (groups[wrong.argmax()], int(wrong.max())) if wrong.any() else (BLANK, BLANK)
            rows.append(Row([group, n, correct, correct / n, *mistake]))
    n, correct = int(tally.sum()), int(tally.trace())
    rows.append(Row(["all", n, correct, correct / n, BLANK, BLANK], rule_above=True))
    columns = [
        Column("group", "Reporting group"),
        fish("n", "Fish"),
        fish("correct", "Fish", "To own group"),
        Column("proportion", "%", PERCENT, ("To own group",)),
        Column("mistaken_for", "Group", span=("Commonest mistake",)),
        fish("mistaken", "Fish", "Commonest mistake"),
    ]
    notes = [
        f"{correct:,} of {n:,} fish are assigned to their own group. Each is left out of its "
        "population, and goes to the group whose populations' likelihoods have the largest sum.",
        *view.notes(units, "They can receive fish, but have none to assign."),
    ]
    if blank := int(view.kept.sum()) - n:
        notes.append(f"Fish with no locus scored, which cannot be assigned: {blank:,}.")
    caption = f"Leave-one-out assignment of baseline fish for {selection.subject()}."
    return Result(Table("self-assignment", caption, columns, rows, notes))
