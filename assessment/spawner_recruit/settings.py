"""The choices in a spawner-recruit fit, priors included."""

from functools import partial

from assessment.fits.analysis import Setting, number, yes_or_no
from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit.options import DEFAULT_PRIORS, ModelOptions, check_prior
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from fishdb.models.summaries import OLDEST_AGE

PRIOR = "prior."
_YEAR, _AGE, _CV = (
    number(EARLIEST_YEAR, LATEST_YEAR, True),
    number(1, OLDEST_AGE, True),
    number(0.001, 3),
)
_SAMPLER = ModelOptions()


def _prior(name: str, text: str) -> str:
    check_prior(name, prior := Prior.parse(text))
    return str(prior)


SETTINGS = (
    Setting("first_year", None, "The first calendar year. Empty: the first on record.", _YEAR),
    Setting("last_year", None, "The last calendar year. Empty: the last on record.", _YEAR),
    Setting("youngest_age", None, "Younger fish are pooled with this age. Empty: by rarity.", _AGE),
    Setting("oldest_age", None, "Older fish are pooled with this age. Empty: by rarity.", _AGE),
    Setting(
        "residuals",
        "ar1",
        "Whether residuals follow the year before.",
        choices=("ar1", "independent"),
    ),
    Setting("covariates", "", "Names of brood-year covariates, between commas."),
    yes_or_no("weir_misses_fish", False, "The count misses a share of the fish each year."),
    yes_or_no("estimate_unreturned", False, "Give the factor for unreturned permits a prior."),
    Setting("cv_complete", 0.05, "The CV of a count that has no SE.", _CV),
    Setting("cv_one_end", 0.1, "The same, if expanded for a late start or an early end.", _CV),
    Setting("cv_both_ends", 0.2, "The same, if expanded for both.", _CV),
    Setting("cv_harvest", 0.3, "The CV of an estimated harvest that has no SE.", _CV),
    Setting(
        "age_sample_size",
        100,
        "The effective sample size of ages, where not known.",
        number(1, 1e5),
    ),
    yes_or_no("surrogate_ages", False, "Use that sample size in every year with ages."),
    Setting(
        "solution",
        "lambert",
        "S_MSY exactly, or by Hilborn's approximation.",
        choices=("lambert", "hilborn"),
    ),
    Setting(
        "recruitment",
        "mean",
        "The recruitment that reference points are for.",
        choices=("mean", "median"),
    ),
    Setting("chains", _SAMPLER.chains, "Markov chains.", number(2, 16, True)),
    Setting(
        "draws",
        None,
        "Draws kept from each chain. Empty: 1,000, and more if they mix poorly.",
        number(10, 20_000, True),
    ),
    Setting(
        "tune", _SAMPLER.tune, "Draws spent first on tuning each chain.", number(10, 20_000, True)
    ),
    Setting(
        "target_accept",
        _SAMPLER.target_accept,
        "Raise this against divergences.",
        number(0.5, 0.999),
    ),
    *(
        Setting(f"{PRIOR}{name}", str(Prior.parse(text)), about, partial(_prior, name))
        for name, (text, about) in DEFAULT_PRIORS.items()
    ),
)
