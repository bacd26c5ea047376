"""Escapements and harvests as the model's observations, each with a CV."""

import math
from collections.abc import Sequence

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.counts import SeasonCount
from assessment.fits.analysis import Settings
from assessment.runs import HarvestPart, YearRun
from assessment.stats.spawner_recruit.inputs import EscapementSeries, Observation
from fishdb.models import AnnualFigure, Site

LEAST_CV = 0.01
"""The model needs some error in every observation."""
COUNTING_KINDS = (Site.Kind.WEIR, Site.Kind.SONAR, Site.Kind.TOWER)


def _count(
    amount: Amount, seasons: Sequence[SeasonCount], settings: Settings
) -> Observation | None:
    """A figure's own CV if it has one, and otherwise one from how the season was expanded."""
    if amount.estimate is None:
        return None
    value = amount.estimate.value
    own = (amount.se or 0.0) / value if value else 0.0
    figures = [season.amount.figure for season in seasons]
    if own and (amount.figure or (figures and all(each and each.se for each in figures))):
        return Observation(value, max(own, LEAST_CV))
    ends = max((season.ends_without_se for season in seasons), default=0)
    by_rule = settings[("cv_complete", "cv_one_end", "cv_both_ends")[ends]]
    return Observation(value, math.hypot(own, by_rule))


def escapement_series(
    assessment: Assessment, years: range, settings: Settings
) -> list[EscapementSeries]:
    counts, records = assessment.counts, assessment.records
    counted: list[Observation | None] = []
    spawners: list[Observation | None] = []
    for year in years:
        run = assessment.runs[year]
        seasons = [counts.season(site, year) for site in records.counting_sites(year)]
        # A site's season total is a figure too, but of fish at the weir.
        figure = run.escapement.figure
        stored = figure is not None and figure.quantity == AnnualFigure.Quantity.ESCAPEMENT
        counted.append(None if stored else _count(run.count, seasons, settings))
        spawners.append(_count(run.escapement, (), settings) if stored else None)
    undercount = settings["weir_misses_fish"]
    series = [
        EscapementSeries("count", "undercount" if undercount else "absolute", True, tuple(counted)),
        EscapementSeries(
            "escapement", "undercount" if undercount else "absolute", False, tuple(spawners)
        ),
    ]
    for site in records.sites:
        if site.role == Site.Role.INDEX:
            seasons = [counts.season(site, year) for year in years]
            seen = (
                _count(s.amount, [s], settings) if site.covers(s.year) else None for s in seasons
            )
            series.append(
                EscapementSeries(site.name, "index", site.kind in COUNTING_KINDS, tuple(seen))
            )
    return [each for each in series if any(each.observations)]


def _unreturned(run: YearRun, part: HarvestPart) -> tuple[float, float] | None:
    """The reported harvest, and what the other permits took if they fished alike."""
    for each in run.fisheries:
        rate, reported = each.permits.rate if each.permits else None, each.reported.value
        applies = each.fishery.key == part.key and each.link.unreturned_factor
        if applies and rate and reported is not None and not part.share_above_weir:
            return reported, reported / rate - reported
    return None


def _side(parts: Sequence[tuple[Amount, float]], settings: Settings) -> Observation | None:
    """The sum of shares of harvests, which is not known if one of them is not."""
    value = variance = 0.0
    for amount, share in parts:
        if share and amount.estimate is None:
            return None
        fish = share * (amount.value or 0.0)
        value += fish
        variance += (fish * settings["cv_harvest"] if amount.se is None else share * amount.se) ** 2
    return Observation(value, max(math.sqrt(variance) / value if value else 0.0, LEAST_CV))


def harvests(
    run: YearRun, run_by_age: float | None, settings: Settings
) -> tuple[Observation | None, Observation | None, float]:
    """Below the weir, above it, and on unreturned permits. `run_by_age` is a stored run's sum."""
    amounts, unreturned = [], 0.0
    for part in run.parts:
        amount = part.amount
        if settings["estimate_unreturned"] and (permits := _unreturned(run, part)):
            amount = Amount.census(permits[0])
            unreturned += permits[1]
        amounts.append((amount, part.share_above_weir))
    below = _side([(amount, 1 - share) for amount, share in amounts], settings)
    above = _side(amounts, settings)
    counted = run.escapement.value if run.escapement.figure else run.count.value
    if below is None and run_by_age is not None and counted is not None and run_by_age > counted:
        return Observation(run_by_age - counted, settings["cv_harvest"]), above, 0.0
    return below, above, unreturned if below else 0.0
