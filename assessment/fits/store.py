"""Making, finding and cancelling fits, and telling when one is out of date."""

from collections.abc import Mapping
from importlib import metadata
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessment.assess import Assessment
from assessment.fits.analysis import Analysis
from assessment.fits.registry import analysis_named
from assessment.models import Fit, ModelSettings
from fishdb.errors import FishdbError
from fishdb.models import Stock
from fishdb.site.usage import version

DEFAULT_SEED, LARGEST_SEED = 1, 2**31 - 1


def stock_settings(stock: Stock, analysis: Analysis) -> dict[str, Any]:
    """The defaults, as changed by what is stored for the stock."""
    stored = ModelSettings.objects.filter(stock=stock, model=analysis.name).first()
    return analysis.defaults | analysis.parse(stored.values if stored else {})


def save_settings(stock: Stock, model: str, values: Mapping[str, Any]) -> None:
    """Store these settings for all later fits of the stock, keeping the others."""
    analysis = analysis_named(model)
    merged = stock_settings(stock, analysis) | analysis.parse(values)
    changed = {name: value for name, value in merged.items() if value != analysis.defaults[name]}
    stored = ModelSettings.objects.filter(stock=stock, model=model).first()
    if (stored.values if stored else {}) != changed:
        ModelSettings.objects.update_or_create(
            stock=stock, model=model, defaults={"values": changed}
        )


def new_fit(
    stock: Stock,
    model: str,
    overrides: Mapping[str, Any] | None = None,
    *,
    seed: int = DEFAULT_SEED,
    label: str = "",
    trial: bool = False,
    user: Any = None,
) -> Fit:
    """Read the records now and store them with the fit, which is then ready to run or to queue."""
    from assessment.fits.arrays import store_inputs

    if not 0 <= seed <= LARGEST_SEED:
        raise FishdbError(f"A seed is a whole number from 0 to {LARGEST_SEED:,}.")
    analysis = analysis_named(model)
    chosen = analysis.parse(overrides or {})
    settings = stock_settings(stock, analysis) | chosen
    assessment = Assessment(stock)
    # First, so that a record edited in between makes the fit out of date and not falsely current.
    fingerprint = analysis.fingerprint(assessment, settings)
    inputs = analysis.inputs(assessment, settings)
    with transaction.atomic():
        fit = Fit.objects.create(
            stock=stock,
            model=model,
            label=label[:100],
            trial=trial,
            seed=seed,
            overrides=chosen,
            settings=settings,
            inputs=inputs.data,
            fingerprint=fingerprint,
            created_by=user,
        )
        store_inputs(fit, inputs.arrays)
    return fit


def fit_again(fit: Fit, user: Any = None) -> Fit:
    """A new fit with the same choices, on today's records."""
    choices: dict[str, Any] = {"seed": fit.seed, "label": fit.label, "trial": fit.trial}
    return new_fit(fit.stock, fit.model, fit.overrides, user=user, **choices)


def library_versions(analysis: Analysis) -> dict[str, str]:
    return {"fishdb": version()} | {name: metadata.version(name) for name in analysis.libraries}


def cancel(fit: Fit) -> bool:
    """Whether it was still queued or running. Its worker stops at the next heartbeat."""
    active = Fit.objects.filter(pk=fit.pk, status__in=(Fit.Status.QUEUED, Fit.Status.RUNNING))
    return bool(active.update(status=Fit.Status.CANCELLED, finished_at=timezone.now()))


def find_fit(number: int) -> Fit:
    if fit := Fit.objects.select_related("stock__species").filter(pk=number).first():
        return fit
    raise FishdbError(f"There is no fit {number}. `fishdb table fits` lists them.")


def current_fit(stock: Stock, model: str) -> Fit | None:
    """The latest finished fit that is not a trial."""
    fits = Fit.objects.filter(stock=stock, model=model, status=Fit.Status.DONE, trial=False)
    return fits.first()


def out_of_date(fit: Fit, assessment: Assessment | None = None) -> bool:
    """Whether the same choices would now give the model other inputs or settings."""
    analysis = analysis_named(fit.model)
    try:
        settings = stock_settings(fit.stock, analysis) | fit.overrides
        if any(settings.get(name, value) != value for name, value in fit.settings.items()):
            return True
        return (
            analysis.fingerprint(assessment or Assessment(fit.stock), settings) != fit.fingerprint
        )
    except FishdbError:
        return True


def warnings(fit: Fit, assessment: Assessment | None = None) -> list[str]:
    """What must be said wherever the fit's numbers appear."""
    said = [f"{fit} has not converged. {' '.join(fit.problems)}"] if fit.problems else []
    if out_of_date(fit, assessment):
        said.append(f"{fit} is out of date: its records or settings have changed since.")
    return said
