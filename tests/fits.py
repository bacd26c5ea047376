"""A stock with a stored spawner-recruit fit whose draws are made up around a known truth.

Only the sampler is stood in for: the records, inputs, reference points and summaries are real.
"""

import io
import math
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from django.core.management import call_command

from assessment.fits import store
from assessment.fits.analysis import Inputs
from assessment.fits.arrays import store_draws
from assessment.fits.registry import analysis_named
from assessment.models import Fit
from assessment.stats.draws import Posterior, Variable, quietly
from tests.builders import make_stock

YEARS = range(2000, 2020)
MATURITY = {4: 0.2, 5: 0.5, 6: 0.3}
# At beta S = 0.5 the yield curve is flat if ln(alpha) = 0.5 + ln(2), so S_MSY = 0.5 / beta,
# U_MSY = 0.5 and MSY = S_MSY. With these errors, mean recruitment adds 0.08 / 0.75 to ln(alpha).
BETA, SIGMA, PHI = 1e-5, 0.4, 0.5
LN_ALPHA_USED = 0.5 + math.log(2)
LN_ALPHA = LN_ALPHA_USED - 0.08 / 0.75
S_MSY = 50_000
HARVEST_RATE = 0.4
CHAINS, DRAWS = 4, 500
SAMPLER = "assessment.stats.spawner_recruit.sampling"


def escapement(year):
    return 30_000 + 6_000 * (7 * year % 11)


def total_run(year):
    return escapement(year) / (1 - HARVEST_RATE)


def make_run_stock(name="Clear Creek sockeye", years=YEARS, **fields):
    """A stock with enough records to be fitted."""
    stock = make_stock(name, **fields)
    lines = ["year,escapement,escapement_cv,harvest,harvest_cv,age_4,age_5,age_6"]
    for year in years:
        harvest = round(total_run(year) * HARVEST_RATE)
        lines.append(f"{year},{escapement(year)},0.05,{harvest},0.1,20,50,30")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "runs.csv")
        path.write_text("\n".join(lines))
        call_command("import", "run-table", str(path), stock=stock.slug, stdout=io.StringIO())
    return stock


def _posterior(data, options, spread, converged):
    random = np.random.default_rng(0)

    def around(truth, cv, **coordinates):
        """Lognormal draws in mirrored pairs, so that their median is the truth."""
        half = random.normal(size=(CHAINS // 2, DRAWS, *np.shape(truth)))
        return Variable(truth * np.exp(cv * np.concatenate([half, -half])), coordinates)

    def fixed(truth):
        return Variable(np.full((CHAINS, DRAWS), truth))

    years, ages = list(data.years), list(data.ages)
    broods = list(range(years[0] - ages[-1], years[-1] - ages[0] + 1))
    linked = broods[ages[-1] :]
    shares = np.array([MATURITY[age] for age in ages])
    runs = np.array([total_run(year) for year in years])
    recruits = np.array([shares @ [total_run(year + age) for age in ages] for year in broods])
    variables = {
        "ln_alpha": fixed(LN_ALPHA),
        "beta": around(BETA, spread),
        "sigma": fixed(SIGMA),
        **({"phi": fixed(PHI)} if options.residuals == "ar1" else {}),
        "age_dispersion": around(30.0, 0.2),
        "maturity": around(shares, 0.05, total_age=ages),
        "escapement": around(runs * (1 - HARVEST_RATE), 0.05, year=years),
        "total_run": around(runs, 0.05, year=years),
        "harvest": around(runs * HARVEST_RATE, 0.1, year=years),
        "harvest_rate": around(np.full(len(years), HARVEST_RATE), 0.05, year=years),
        "run_by_age": around(runs[:, None] * shares, 0.1, year=years, total_age=ages),
        "recruits": around(recruits, 0.1, brood_year=broods),
        "residual": around(0.3 * np.sin(linked), 0.1, brood_year=linked),
        "brood_maturity": around(
            np.tile(shares, (len(broods), 1)), 0.05, brood_year=broods, total_age=ages
        ),
    }
    if not converged:
        variables["age_dispersion"].values[0] += 50
    return Posterior(variables)


def make_fit(stock, settings=None, *, spread=0.2, converged=True, **choices):
    """A finished fit. Of the curve only beta varies: its log has an SD of `spread`."""
    fit = store.new_fit(stock, "spawner-recruit", settings, **choices)
    real = sys.modules.get(SAMPLER)
    sys.modules[SAMPLER] = SimpleNamespace(
        fit_state_space=lambda data, options, *_: _posterior(data, options, spread, converged)
    )
    try:
        output = analysis_named(fit.model).run(Inputs(fit.inputs), fit.settings, fit.seed, quietly)
    finally:
        del sys.modules[SAMPLER]
        sys.modules.update({SAMPLER: real} if real else {})
    Fit.objects.filter(pk=fit.pk).update(
        status=Fit.Status.DONE,
        summary=output.summary,
        problems=list(output.problems),
        versions={"numpy": np.__version__},
    )
    store_draws(fit, output.posterior.variables)
    return store.find_fit(fit.pk)
