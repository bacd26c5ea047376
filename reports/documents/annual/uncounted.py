"""How a season's uncounted fish were estimated."""

from collections.abc import Iterator

from assessment.counts import Counts
from assessment.uncounted.seasons import basis_of
from fishdb.models import DailyCount, Site
from reports.formatting import site_name

Method = DailyCount.Method
WORDS: dict[str, str] = {
    Method.INTERPOLATION: "interpolation between the counts on either side",
    Method.RECENT_MEAN: "the mean of the same dates in recent years",
    Method.REGRESSION: "regression expansion from complete base years",
    Method.RUN_TIMING: "a hierarchical run-timing model of the site's seasons",
    Method.FOOT_SURVEY: "a foot survey",
}


def estimate_statements(counts: Counts, site: Site, year: int) -> Iterator[str]:
    if counts.season(site, year).amount.figure:
        return
    records = [*counts.days(site, year), *counts.ledger.undated[site.pk, year]]
    estimates = [each for each in records if each.estimated or basis_of(each)]
    for method, words in WORDS.items():
        if any(each.method == method for each in estimates):
            yield f"Fish missed at {site_name(site.name)} were estimated by {words}."
    if any(each.estimated_se for each in estimates):
        yield "The variance of estimates that have an SE is part of every SE based on the count."
