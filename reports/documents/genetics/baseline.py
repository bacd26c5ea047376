"""What a baseline holds, how well it tells groups apart, and what quality control found."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fishdb.errors import FishdbError
from reports.document import Block, Cite, Part
from reports.documents.gathered import Gathered, figures
from reports.documents.genetics.study import Study
from reports.documents.prose import counted, number, percent, say, see, state
from reports.figure import Figure
from reports.formatting import listing, show, year_span
from reports.table import Table
from reports.tables.genetics.baseline_view import FREQUENCY
from reports.tables.genetics.equilibrium import LEVEL
from reports.tables.genetics.proof_tests import proof_rows
from reports.tables.genetics.quality import RATE
from reports.tables.genetics.structure import WIDEST_MATRIX

MOST_NAMED = 8
REASONS = {
    "incomplete": "for missing loci",
    "other_species": "as another species",
    "duplicate": "for duplicating another fish",
    "outside_baseline": "as from outside the baseline",
    "other": "for other reasons",
}


def some(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return listing([*names[:MOST_NAMED], f"{more:,} more"] if more > 1 else names)


def _removals(rows: list[dict[str, Any]]) -> str:
    totals = {words: sum(row[key] or 0 for row in rows) for key, words in REASONS.items()}
    return listing(f"{count:,} {words}" for words, count in totals.items() if count)


def collections_sentences(study: Study) -> list[Part]:
    if not (rows := study.collections.rows("collections")):
        return []
    populations, groups = ({row[key] for row in rows} - {None} for key in ("population", "group"))
    years = [row["year"] for row in rows if row["year"]]
    text = f"The genetic baseline has {counted(len(rows), 'collection')}"
    if len(years) == len(rows):
        text += f", made in {year_span(range(min(years), max(years) + 1))},"
    text += f" of {counted(len(populations), 'population')}"
    text += f" in {counted(len(groups), 'reporting group')}" * bool(groups)
    parts = [text, *see("collections")]
    if all(row["final"] is not None and row["genotyped"] for row in rows):
        parts.append(f"It holds {number(sum(row['final'] for row in rows))} fish")
        removed = _removals(rows)
        parts.append(f", after the removal of {removed}. " if removed else ". ")
    return parts


def collections(study: Study) -> Iterator[Block]:
    if parts := collections_sentences(study):
        drawn = figures(study.records, "collections")
        where = [part for each in drawn for part in (Cite(each.name), " shows their places.")]
        yield say(*parts, *where)
        yield from study.collections.tables
        yield from drawn


def quality(study: Study) -> Iterator[Block]:
    found, parts = study.quality, list[Part]()
    for row in found.rows("genetic-quality"):
        if row["samples"] != "Mixtures" and row["failure_rate"] is not None:
            whose = "the baseline" if row["samples"] == "Baseline" else "the mixtures"
            parts.append(f"In {whose}, {show(row['failure_rate'], RATE)}% of genotypes failed, ")
            parts.append(
                f"and {counted(row['rerun'], 'rerun')} put the error rate at "
                f"{show(row['error_rate'], RATE)}%"
                if row["compared"]
                else "and there are no reruns from which to estimate an error rate"
            )
            parts += see("genetic-quality") if len(parts) == 2 else [". "]
    if rows := found.rows("genetic-samples"):
        genotyped, final = (sum(row[key] for row in rows) for key in ("genotyped", "final"))
        parts += [f"Of {genotyped:,} mixture fish, {final:,} were kept", *see("genetic-samples")]
        if removed := _removals(rows):
            parts.append(f"Quality control removed {removed}. ")
        if empty := [row["mixture"] for row in rows if not row["final"]]:
            parts.append(f"No usable fish remain in {some(empty)}. ")
    if found.printed:
        yield say(*parts, " ".join(study.view.screening.warnings), *found.refusals)
        yield from found.tables


class Evaluation:
    """The tests of a baseline that its records allow."""

    def __init__(self, study: Study) -> None:
        self.selection = study.records
        names = ("markers", "hardy-weinberg", "linkage", "fst", "self-assignment", "tree")
        self.found = Gathered(self.selection, *names * study.genotyped)
        within = replace(self.selection, choices={**self.selection.choices, "within": "population"})
        self.pooling = Gathered(within, *["pooling-tests"] * study.genotyped)
        self.made = {*self.found.printed, *self.pooling.printed}
        self.populations = len(study.view.pooled(True).names) if "fst" in self.made else 0

    @property
    def appendix(self) -> list[Table]:
        printed = self.found.printed
        tests = [*printed.get("hardy-weinberg", ())[:1], *printed.get("linkage", ())]
        return [*printed.get("markers", ()), *tests, *self.pooling.tables]

    def _markers(self) -> Iterator[Part]:
        rows = self.found.rows
        if markers := rows("markers"):
            fixed = [row["marker"] for row in markers if row["invariant"]]
            varied = sum(row["alleles"] > 1 for row in markers)
            which = "Every marker" if varied == len(markers) else f"Of the markers, {varied:,}"
            yield f"{which} varied in the baseline"
            yield from (f" and {some(fixed)} did not" * bool(fixed), *see("markers"))
        if tests := rows("hardy-weinberg"):
            yield (
                f"Of {counted(tests[-1]['tests'], 'Hardy-Weinberg test')}, "
                f"{tests[-1]['departures'] or 'none'} showed a departure after allowing for the "
                "number of markers"
            )
            yield from see("hardy-weinberg")
        if pairs := rows("linkage"):
            linked = [f"{row['marker_1']} with {row['marker_2']}" for row in pairs if row["linked"]]
            yield f"Markers were linked in {len(linked) or 'none'} of {counted(len(pairs), 'pair')}"
            yield f" ({some(linked)}), which makes estimates look too precise" * bool(linked)
            yield from see("linkage")
        if pooled := self.pooling.rows("pooling-tests"):
            differ = sum(bool(row["differ"]) for row in pooled)
            yield f"In {counted(len(pooled), 'comparison')} of pooled collections, "
            yield f"{counted(differ, 'pair') if differ else 'no pair'} differed at P < {LEVEL}"
            yield from see("pooling-tests")

    def _tree(self) -> list[Figure]:
        try:
            return figures(self.selection, "tree") if "tree" in self.made else []
        except FishdbError:
            return []

    def blocks(self) -> Iterator[Block]:
        if not self.made:
            return
        yield say(*self._markers())
        parts: list[Part] = []
        shown = ["fst"] * (1 < self.populations <= WIDEST_MATRIX)
        if (fst := self.found.rows("fst")) and fst[-1]["fst"] is not None:
            overall = show(fst[-1]["fst"], FREQUENCY, true_minus=True)
            parts += [f"Over all populations F_ST was {overall}", *see(*shown)]
        if tree := self._tree():
            parts += [Cite(tree[0].name), " shows how the populations are related. "]
        if assigned := self.found.rows("self-assignment"):
            *groups, every = assigned
            worst = min(groups, key=lambda row: row["proportion"])
            parts += [
                f"When left out in turn, {every['correct']:,} of {every['n']:,} fish "
                f"({percent(every['proportion'])}) were assigned to their own group",
                *see("self-assignment"),
                f"The lowest rate was {percent(worst['proportion'])}, for {worst['group']}. "
                * (worst["proportion"] < 1),
            ]
            shown.append("self-assignment")
        else:
            parts.append("The baseline has only counts of alleles, so no test of single fish was ")
            parts.append("possible.")
        yield say(*parts)
        for name in shown:
            yield from self.found.printed[name]
        yield from tree


def proof_sentences(study: Study) -> str:
    if not study.proof:
        return ""
    rows = [row for row in proof_rows(study.proof) if row["passed"] is not None]
    failed = [f"{row['group']} ({percent(row['mean'])})" for row in rows if not row["passed"]]
    return (
        f"In proof tests, {len(rows) - len(failed)} of {counted(len(rows), 'reporting group')} met "
        "the standard of 90% correct allocation. "
    ) + f"It was missed by {some(failed)}, whose estimates need caution. " * bool(failed)


def proof_tests(study: Study) -> Iterator[Block]:
    if view := study.proof:
        drawn = figures(study.of(view), "proof-tests")
        cited = Cite("proof-tests"), " and ", Cite(drawn[0].name), " give each test. "
        yield state(view, proof_sentences(study), *cited)
        yield from Gathered(study.of(view), "proof-tests").tables
        yield from drawn
