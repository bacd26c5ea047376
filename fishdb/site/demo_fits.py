"""The demo's model settings and fits."""

import tomllib
from collections.abc import Iterator
from typing import Any

from assessment.fits import store
from assessment.models import Fit, ModelSettings
from fishdb.models import Stock
from fishdb.site import paths


def _listed() -> Iterator[tuple[Stock, dict[str, Any]]]:
    text = (paths.bundled("fixtures") / "demo" / "fits.toml").read_text(encoding="utf-8")
    for entry in tomllib.loads(text)["fit"]:
        if stock := Stock.objects.filter(slug=entry["stock"]).first():
            yield stock, entry


def store_demo_settings() -> None:
    """Only the first time, so that a user's changes are kept."""
    for stock, entry in _listed():
        ever_stored = ModelSettings.history.filter(stock=stock, model=entry["model"]).exists()
        if not entry.get("trial") and not ever_stored:
            store.save_settings(stock, entry["model"], entry.get("settings", {}))


def new_demo_fits() -> Iterator[Fit]:
    """Those that are missing or out of date, ready to run."""
    for stock, entry in _listed():
        choices = {"label": entry.get("label", ""), "trial": entry.get("trial", False)}
        done = stock.fits.filter(model=entry["model"], status=Fit.Status.DONE, **choices).first()
        if done is None or store.out_of_date(done):
            overrides = entry["settings"] if choices["trial"] else {}
            yield store.new_fit(stock, entry["model"], overrides, **choices)
