"""The laboratory's error rates, and the fish that quality control removes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment.fits.analysis import Setting
from assessment.genetics.laboratory import laboratory_by_year
from assessment.genetics.records import StoredFish
from assessment.genetics.seasonal.design import fishery_of
from assessment.stats.genetics.duplicates import find_duplicates
from assessment.stats.genetics.quality import Laboratory
from fishdb.models import Specimen
from reports.selection import Selection
from reports.table import BLANK, PERCENT, Cell, Column, Format, Result, Row, Table, Value
from reports.tables.genetics.baseline_view import BaselineView
from reports.tables.parts import YEAR_COLUMN, fish
from reports.tables.review.inputs import chosen, refusing

RATE = Format("percent", 2)
MOST_PRINTED = 40
REMOVED = [
    fish("other_species", "Other species", "Removed"),
    fish("incomplete", "Missing loci", "Removed"),
    fish("duplicate", "Duplicate", "Removed"),
    fish("outside_baseline", "Outside baseline", "Removed"),
    fish("other", "Other", "Removed"),
]
QUALITY_COLUMNS = [
    Column("samples", "Samples"),
    YEAR_COLUMN,
    fish("genotyped", "Original", "Fish"),
    fish("rerun", "Rerun", "Fish"),
    Column("failure_rate", "Failure (%)", RATE),
    fish("compared", "Genotypes compared"),
    *(
        column
        for key, head in (
            ("homo_het", "Homo-het"),
            ("homo_homo", "Homo-homo"),
            ("het_het", "Het-het"),
        )
        for column in (
            fish(key, "n", "Discrepancies", head),
            Column(f"{key}_rate", "%", RATE, ("Discrepancies", head)),
        )
    ),
    Column("discrepancy_rate", "Overall (%)", RATE, ("Discrepancies",)),
    Column("error_rate", "Error rate (%)", RATE),
]


def without(table: Table, keys: set[str]) -> Table:
    """For print, where a column that says nothing only takes up room."""
    shown = [i for i, column in enumerate(table.columns) if column.key not in keys]
    rows = [Row([row.cells[i] for i in shown], row.rule_above) for row in table.rows]
    columns = [table.columns[i] for i in shown]
    return Table(table.name, table.caption, columns, rows, table.notes, stub=table.stub)


def unfilled(table: Table) -> set[str]:
    """The keys of columns that hold no value."""
    return {
        column.key
        for i, column in enumerate(table.columns)
        if table.rows and all(row.cells[i] in (None, BLANK) for row in table.rows)
    }


def _in_years(selection: Selection, year: int | None) -> bool:
    return selection.years is None or year in selection.years


def _rates(lab: Laboratory) -> list[Value]:
    cells: list[Value] = [lab.fish, lab.rerun_fish, lab.failure_rate, lab.compared]
    for count in (lab.homo_het, lab.homo_homo, lab.het_het):
        cells += [count if lab.compared else None, lab.rate(count)]
    return [*cells, lab.discrepancy_rate, lab.error_rate]


def genetic_quality(selection: Selection) -> Result:
    """The laboratory's failure, discrepancy and error rates, by year and pooled."""
    view = BaselineView.of(selection)
    records = view.records
    years = [each.year for each in records.mixtures]
    mixtures = laboratory_by_year(records, records.mixture_fish, years)
    mixtures = {year: lab for year, lab in mixtures.items() if _in_years(selection, year)}
    rows = [Row(["Mixtures", year, *_rates(lab)]) for year, lab in mixtures.items()]
    if mixtures:
        rows.append(
            Row(["All mixtures", BLANK, *_rates(sum(mixtures.values(), Laboratory()))], True)
        )
    labs = list(mixtures.values())
    if len(view.baseline_fish.unit):
        undated: list[int | None] = [None] * len(records.collections)
        labs += laboratory_by_year(records, view.baseline_fish, undated).values()
        rows.append(Row(["Baseline", BLANK, *_rates(labs[-1])], True))
    notes = [
        "Failures are a share of the genotypes assayed, before any fish is removed.",
        "Genotypes are compared where both runs scored them. Homo-het is a homozygote in one run "
        "and a heterozygote in the other; homo-homo is two different homozygotes. The error rate "
        "is half the discrepancy rate, since either run may be wrong. Totals pool the genotypes."
        if any(lab.compared for lab in labs)
        else "Without reruns, the error rate is not available.",
    ]
    caption = f"Genotyping failures and errors for {selection.subject(filter(None, mixtures))}."
    table = Table("genetic-quality", caption, QUALITY_COLUMNS, rows, notes, stub=2)
    unused = set() if any(lab.het_het for lab in labs) else {"het_het", "het_het_rate"}
    if not any(lab.compared for lab in labs):
        unused.add("compared")
    # A single year's row is its own total.
    shown = replace(table, rows=[rows[0], *rows[2:]]) if len(mixtures) == 1 else table
    return Result(table, [without(shown, unused | unfilled(shown))])


def genetic_samples(selection: Selection) -> Result:
    """Fish of each mixture that were genotyped, removed by reason, and used."""
    view = BaselineView.of(selection)
    screening, mixtures = view.screening, view.records.mixtures
    removed = Counter((r.unit, r.reason) for r in screening.removals if r.kind == "mixture")
    sizes = np.bincount(view.records.mixture_fish.unit, minlength=len(mixtures)).tolist()
    rows, numbers, years = [], [], []
    seasons: dict[tuple[str, int | None], list[list[int]]] = {}
    notes = list(screening.warnings) if view.qc(True) else ["Quality control is off."]
    for mixture, size in zip(mixtures, sizes, strict=True):
        if size and _in_years(selection, mixture.year):
            reasons = [removed[mixture.name, column.key] for column in REMOVED]
            numbers.append([size, *reasons, size - sum(reasons)])
            rows.append(Row([mixture.name, mixture.year, *numbers[-1]]))
            years.append(mixture.year)
            season = mixture.name if mixture.stratum is None else fishery_of(mixture)
            seasons.setdefault((season, mixture.year), []).append(numbers[-1])
            if size == sum(reasons):
                notes.append(f"No usable fish remain in {mixture.name}.")
    columns = [Column("mixture", "Mixture"), YEAR_COLUMN, fish("genotyped", "Genotyped")]
    columns += [*REMOVED, fish("final", "Final")]
    caption = f"Fish genotyped, removed and used for {selection.subject(filter(None, years))}."
    total = [Row([Cell("Total"), BLANK, *np.sum(numbers, axis=0).tolist()], True)] if rows else []
    unused = {"outside_baseline", "other"} - {reason for _, reason in +removed}
    printed = Table("genetic-samples", caption, columns, rows + total, notes, stub=2)
    if len(rows) > max(MOST_PRINTED, len(seasons)):
        sums = [Row([*key, *np.sum(each, axis=0).tolist()]) for key, each in seasons.items()]
        summed = "A season's strata are summed here. CSV has each one."
        printed = replace(printed, rows=sums + total, notes=[*notes, summed])
    tidy = Table("genetic-samples", caption, columns, rows, notes, stub=2)
    return Result(tidy, [without(printed, unused | unfilled(printed))])


def removed_fish(selection: Selection) -> Result:
    """Each genotyped fish that quality control removes, and why."""
    view = BaselineView.of(selection)
    screening = view.screening
    years = {each.name: each.year for each in view.records.mixtures}
    removals = [
        r for r in screening.removals if r.kind != "mixture" or _in_years(selection, years[r.unit])
    ]
    heads = {"fish": "Fish", "kind": "Of a", "sample": "Named", "reason": "Reason"}
    heads |= {"detail": "Detail", "marked": "Marked on record"}
    columns = [Column(*each) for each in heads.items()]
    caption = f"Fish removed by genetic quality control for {selection.subject()}."

    def table(words: dict[str, str]) -> Table:
        rows = [
            Row([r.fish, r.kind, r.unit, words.get(r.reason, r.reason), r.detail, r.stored])
            for r in removals
        ]
        return Table("removed-fish", caption, columns, rows, screening.warnings)

    return Result(table({}), [table({each.value: str(each.label) for each in Specimen.Removal})])


def duplicates(selection: Selection) -> Result:
    """Pairs of fish with matching genotypes, within and across collections or mixtures."""
    view = BaselineView.of(selection)
    records = view.records
    default = "baseline" if len(view.baseline_fish.unit) else "mixtures"
    among = chosen(
        selection, Setting("among", default, "", choices=("baseline", "mixtures", "all"))
    )
    parts: list[tuple[StoredFish, Sequence[object]]] = []
    if among != "mixtures":
        parts.append((view.baseline_fish, records.collections if view.has_baseline else []))
    if among != "baseline":
        parts.append((records.mixture_fish, records.mixtures))
    ids = [name for stored, _ in parts for name in stored.genotypes.ids]
    homes = [units[row] for stored, units in parts for row in stored.unit]
    calls = np.concatenate([stored.genotypes.calls for stored, _ in parts])
    with refusing(selection, "search for duplicates"):
        pairs = find_duplicates(calls[:, calls.any(axis=(0, 2))])
    rows = [
        Row(
            [
                *(text for i in (pair.first, pair.second) for text in (ids[i], str(homes[i]))),
                *(pair.compared, pair.matching, pair.matching / pair.compared),
            ]
        )
        for pair in pairs
    ]
    columns = [
        *(
            Column(f"{key}_{n}", key.title(), span=(span,))
            for n, span in ((1, "First"), (2, "Second"))
            for key in ("fish", "sample")
        ),
        fish("compared", "Compared", "Loci"),
        fish("matching", "Matching", "Loci"),
        Column("share", "%", PERCENT, ("Loci",)),
    ]
    within = sum(homes[pair.first] == homes[pair.second] for pair in pairs)
    whose = {"baseline": "baseline", "mixtures": "mixture", "all": "baseline and mixture"}[among]
    notes = [
        f"Pairs among {len(ids):,} {whose} fish: {len(pairs):,}, of which {within:,} within one "
        "sample. A pair has 80% of loci scored in both fish and matches at 95% of those. Quality "
        "control looks only within a sample, over its own loci. To search other fish: "
        "--set among=baseline, mixtures or all."
    ]
    caption = f"Fish with matching genotypes for {selection.subject()}."
    return Result(Table("duplicates", caption, columns, rows, notes))
