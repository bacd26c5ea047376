"""Every table, each defined once, by the name that `fishdb table` knows it by."""

from collections.abc import Callable

from fishdb.errors import FishdbError
from reports.selection import Selection
from reports.table import Result
from reports.tables import (
    brood,
    comparisons,
    composition,
    counts,
    daily,
    fits,
    gaps,
    genetics,
    history,
    interviews,
    projection,
    query,
    review,
    revisions,
    runs,
    samples,
    sampling_plan,
    season,
    state_space,
    timing,
)

TABLES: dict[str, Callable[[Selection], Result]] = {
    "counts": counts.counts,
    "estimated-counts": counts.estimated_counts,
    "gap-estimates": gaps.gap_estimates,
    "daily-counts": daily.daily_counts,
    "timing": timing.timing,
    "timing-curve": timing.timing_curve,
    "history": history.history,
    "history-means": history.history_means,
    "permits": history.permits,
    "runs": runs.runs,
    "exploitation": runs.exploitation,
    "drainage": runs.drainage,
    "comparison": season.comparison,
    "projection": projection.projection,
    "projection-history": projection.projection_history,
    "sampling-plan": sampling_plan.plan_table,
    "query": query.query,
    "sampling": season.sampling,
    "samples": samples.samples,
    "sample-sizes": samples.sample_sizes,
    "lengths": samples.lengths,
    "strata": samples.strata,
    "composition": composition.composition,
    "run-by-age": composition.run_by_age,
    "tests": comparisons.tests,
    "brood": brood.brood,
    "interviews": interviews.interviews,
    "revisions": revisions.revisions,
    **review.TABLES,
    "fits": fits.fits,
    "fit-settings": fits.fit_settings,
    **state_space.TABLES,
    **genetics.TABLES,
}
DATED = ("comparison", "projection", "projection-history", "sampling-plan")


def describe(name: str) -> str:
    """What a table holds, in a line."""
    return (TABLES[name].__doc__ or "").splitlines()[0]


def build_table(name: str, selection: Selection) -> Result:
    if name not in TABLES:
        raise FishdbError(f'There is no table "{name}". The tables are: {", ".join(TABLES)}.')
    selection.check_date(name, DATED)
    return TABLES[name](selection)


__all__ = ["TABLES", "Selection", "build_table", "describe"]
