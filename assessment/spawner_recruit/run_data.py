"""The state-space model's inputs, from a stock's records."""

from assessment.assess import Assessment
from assessment.fits.analysis import Settings
from assessment.spawner_recruit.abundance import escapement_series, harvests
from assessment.spawner_recruit.age_counts import age_counts, age_range, covers, year_ages
from assessment.stats.spawner_recruit.inputs import Covariate, RunData
from fishdb import models
from fishdb.errors import FishdbError


def _years(assessment: Assessment, settings: Settings) -> range:
    """From the first to the last year with any measure of escapement, within those asked for."""
    recorded = assessment.run_years or [0]
    asked = range(
        settings["first_year"] or recorded[0], (settings["last_year"] or recorded[-1]) + 1
    )
    seen = [
        year
        for series in escapement_series(assessment, asked, settings)
        for year, observation in zip(asked, series.observations, strict=True)
        if observation
    ]
    if not seen:
        raise FishdbError(
            f"{assessment.stock} has no year with a complete count or an escapement figure. "
            "Enter counts, or import a run-table."
        )
    return range(min(seen), max(seen) + 1)


def _covariate(stock: models.Stock, name: str, years: range, broods: range) -> Covariate:
    stored = models.Covariate.objects.filter(stock=stock)
    values = dict(stored.filter(name__iexact=name).values_list("year", "value"))
    if not values:
        names = ", ".join(sorted(set(stored.values_list("name", flat=True)))) or "none"
        raise FishdbError(f'{stock} has no covariate "{name}". It has: {names}.')
    if lacking := [year for year in broods if year not in values]:
        raise FishdbError(
            f'The covariate "{name}" has no value for brood years {", ".join(map(str, lacking))}. '
            "Enter them, as 0 where there was none."
        )
    return Covariate(name, tuple(values[year] if year in broods else 0.0 for year in years))


def run_data(assessment: Assessment, settings: Settings) -> RunData:
    years = _years(assessment, settings)
    observed = {year: found for year in years if (found := year_ages(assessment, year))}
    ages = age_range(observed, settings)
    taken = []
    for year in years:
        found = observed.get(year)
        whole = (
            sum(found.weights.values()) if found and found.fish and covers(found, ages) else None
        )
        taken.append(harvests(assessment.runs[year], whole, settings))
    below, above, unreturned = zip(*taken, strict=True)
    names = filter(None, map(str.strip, settings["covariates"].split(",")))
    returned = range(years.start, years.stop - ages[0])
    return RunData(
        years.start,
        ages,
        tuple(escapement_series(assessment, years, settings)),
        below,
        above,
        unreturned,
        tuple(age_counts(assessment, year, observed.get(year), ages, settings) for year in years),
        tuple(_covariate(assessment.stock, name, years, returned) for name in names),
    )
