"""Every method that applies to each gap, and which of them to prefer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from .foot_survey import Survey, foot_survey
from .gaps import Gap, Record
from .interpolation import interpolate
from .past_years import RECENT_YEARS, recent_mean, regression
from .result import Filled, Lacking
from .run_timing import run_timing

PREFERENCE = {
    "days": ("run_timing", "interpolation", "regression", "recent_mean"),
    "before": ("run_timing", "regression", "recent_mean"),
    "after": ("foot_survey", "run_timing", "regression", "recent_mean"),
}
"""In order of error in benchmarks/uncounted_fish.py. A survey leads, as it saw the fish."""


@dataclass(frozen=True)
class Options:
    base_years: Sequence[int] | None = None
    recent_years: int = RECENT_YEARS
    survey: Survey | None = None


@dataclass(frozen=True)
class Offers:
    """By method, in order of preference: an estimate, or what the method lacks."""

    estimates: dict[str, Filled] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)

    @property
    def default(self) -> str | None:
        return next(iter(self.estimates), None)


def offer(
    record: Record, gaps: Sequence[Gap], options: Options, passed: float | None = None
) -> dict[Gap, Offers]:
    """`passed` is the season's total up to the pull, if it has one."""
    modelled, lacking = {}, "It needs other seasons that usually ran beyond this one."
    try:
        modelled = run_timing(record, gaps)
    except Lacking as error:
        lacking = str(error)

    def from_model(gap: Gap) -> Filled:
        if gap not in modelled:
            raise Lacking(lacking)
        return modelled[gap]

    methods: dict[str, Callable[[Gap], Filled]] = {
        "interpolation": partial(interpolate, record),
        "recent_mean": partial(recent_mean, record, count=options.recent_years),
        "regression": partial(regression, record, gaps=gaps, base_years=options.base_years),
        "run_timing": from_model,
        "foot_survey": partial(foot_survey, record.season, survey=options.survey, passed=passed),
    }
    found = {gap: Offers() for gap in gaps}
    for gap, offers in found.items():
        for name in PREFERENCE[gap.kind]:
            try:
                offers.estimates[name] = methods[name](gap)
            except Lacking as error:
                offers.refusals[name] = str(error)
    return found
