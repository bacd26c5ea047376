"""The data check: records that are each valid, but missing, odd or at odds with one another."""

from collections.abc import Callable, Iterable, Sequence

from assessment.assess import Assessment
from assessment.checks import counts, figures, harvests, lengths, samples
from assessment.checks.evidence import Evidence, SingleRecords
from assessment.checks.finding import Code, Finding
from fishdb.models import Stock

VALIDATORS: tuple[Callable[[Evidence], Iterable[Finding]], ...] = (
    counts.days_not_counted,
    counts.dates_with_no_record,
    counts.counts_outside_season,
    figures.figures_against_detail,
    figures.ages_against_total,
    figures.adopted_ages_against_samples,
    harvests.permit_totals_against_permits,
    harvests.two_kinds_of_source,
    harvests.shared_fisheries,
    harvests.harvest_above_exceeds_count,
    harvests.missing_years,
    samples.tallies_against_fish,
    samples.periods_against_season,
    samples.unsampled_strata,
    lengths.length_outliers,
)


def check_stocks(stocks: Sequence[Stock], years: range | None = None) -> dict[Stock, list[Finding]]:
    """Each stock's findings, latest year first, in a number of queries that does not grow."""
    singles = SingleRecords([stock.pk for stock in stocks])
    order = list(Code)
    found = {}
    for results in Assessment.of_many(stocks):
        evidence = Evidence(results, singles)
        findings = [each for validator in VALIDATORS for each in validator(evidence)]
        found[results.stock] = sorted(
            (each for each in findings if years is None or each.year in years),
            key=lambda each: (-each.year, order.index(each.code)),
        )
    return found
