"""Samples that were recorded twice and disagree, and strata that lack one."""

from collections import Counter
from collections.abc import Iterator, Sequence

from assessment.checks.evidence import Evidence
from assessment.checks.finding import Code, Finding, Place, number
from assessment.samples import Lot
from assessment.stats.strata import LEAST_SAMPLES
from assessment.stratification import boundaries, straddles, stratify
from fishdb.models import Fish, SampleTally, StockSettings, Stratum

MOST_NAMED = 4


def tallies_against_fish(evidence: Evidence) -> Iterator[Finding]:
    samples = evidence.results.samples
    for key, tallied in samples.tallied.items():
        single = samples.single_fish(*key)
        if single and (differences := _differences(tallied.lots, single.lots)):
            message = f"the tallies and the single fish differ: {differences}."
            yield _about_tallies(evidence, Code.TALLY_DIFFERS, key, message)


def periods_against_season(evidence: Evidence) -> Iterator[Finding]:
    for key, sample in evidence.results.samples.tallied.items():
        if sample.periods and (differences := _differences(sample.periods, sample.lots)):
            message = f"the period tallies and the season's differ: {differences}."
            yield _about_tallies(evidence, Code.PERIODS_DIFFER, key, message)


def _differences(one: Sequence[Lot], other: Sequence[Lot]) -> str:
    """Compares only what both sides record, since a tally often leaves out sex or unaged fish."""
    by_sex = all(any(lot.tally.sex != "unknown" for lot in side) for side in (one, other))
    unaged = all(any(lot.tally.age is None for lot in side) for side in (one, other))

    def classes(lots: Sequence[Lot]) -> Counter[str]:
        fish: Counter[str] = Counter()
        for tally in (lot.tally for lot in lots if lot.tally.age or unaged):
            age = f"age {tally.age}" if tally.age else "unaged"
            fish[f"{tally.sex} {age}" if by_sex else age] += tally.n
        return fish

    first, second = classes(one), classes(other)
    found = [
        f"{name}, {first[name]:,} against {second[name]:,}"
        for name in sorted({*first, *second})
        if first[name] != second[name]
    ]
    more = [f"and {len(found) - MOST_NAMED} more"] if len(found) > MOST_NAMED else []
    return "; ".join(found[:MOST_NAMED] + more)


def _about_tallies(
    evidence: Evidence, code: Code, key: tuple[int, int | None], message: str
) -> Finding:
    year, fishery_id = key
    records = evidence.results.records
    names: dict[int | None, str] = {each.pk: each.name.lower() for each in records.fisheries}
    names[None] = "weir"
    lookup = {"stock": records.stock.pk, "year": year, "fishery": fishery_id}
    message = f"In the {names.get(fishery_id, 'harvest')} sample, {message}"
    return Finding(code, year, message, Place(SampleTally, lookup=lookup))


def unsampled_strata(evidence: Evidence) -> Iterator[Finding]:
    results = evidence.results
    records, stock_id = results.records, results.stock.pk
    for year in results.years:
        sample, own = results.samples.of(year), records.ledger.strata[stock_id, year]
        lots = sample.periods if sample else ()
        if records.settings(year).pooling == StockSettings.Pooling.POOLED:
            continue
        # Fish that cannot be placed in a stratum may have come from any of them.
        if not (lots or (own and not sample)) or straddles(lots, boundaries(records, year)):
            continue
        model = Stratum if own else Fish if sample and sample.single_fish else SampleTally
        for stratum in stratify(results.counts, year, lots):
            aged = sum(tally.n for tally in stratum.tallies if tally.age)
            if stratum.abundance and stratum.abundance.value > 0 and aged < LEAST_SAMPLES:
                message = (
                    f"{number(stratum.abundance.value)} fish passed in the stratum "
                    f"{stratum.label}, and {f'only {aged}' if aged else 'none'} was aged."
                )
                place = Place(model, lookup={"stock": stock_id, "year": year})
                yield Finding(Code.UNSAMPLED_STRATUM, year, message, place)
