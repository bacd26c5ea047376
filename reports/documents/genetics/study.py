"""The genetic fits that a report or page shows, and the records that go with them."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from assessment.fits.store import current_fit
from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.models import Mixture
from reports.document import Block
from reports.documents.gathered import Gathered
from reports.selection import Selection
from reports.table import Table
from reports.tables.fitted import Fitted
from reports.tables.genetics.baseline_view import BaselineView
from reports.tables.genetics.mixture_fit import MixtureFit
from reports.tables.genetics.seasonal_fit import (
    MODEL,
    SeasonalFit,
    latest_two_run,
    seasonal_fit,
    two_run_fit,
)

MODELS = ("stock-composition", MODEL, "proof-tests")
LONGEST_IN_TEXT = 36
"""Rows. A longer table would put pages between one paragraph and the next."""


class Study:
    """A chosen fit stands in for the current one of its model.

    A fit with nothing in the selected years counts as none.
    """

    def __init__(self, selection: Selection) -> None:
        self.stock, self.chosen = selection.assessment.stock, selection.fit
        self.selection = replace(selection, fit=None, choices={})
        if self.chosen and self.chosen.model not in MODELS:
            raise FishdbError(f"{self.chosen} is not a genetic fit.")

    def of(self, view: Fitted) -> Selection:
        return replace(self.selection, fit=view.fit)

    def _select(self, model: str, two_run: bool = False) -> Selection | None:
        usual = latest_two_run(self.stock) if two_run else current_fit(self.stock, model)
        for fit in filter(None, (self.chosen, usual)):
            if fit.model == model and _is_two_run(fit) == two_run:
                return replace(self.selection, fit=fit)
        return None

    @cached_property
    def composition(self) -> MixtureFit | None:
        own = self._select("stock-composition")
        view = MixtureFit.of(own) if own else None
        return view if view and view.mixtures(self.selection) else None

    @cached_property
    def proof(self) -> MixtureFit | None:
        own = self._select("proof-tests")
        return MixtureFit.of(own, "proof-tests") if own else None

    @cached_property
    def seasonal(self) -> SeasonalFit | None:
        view = seasonal_fit(own) if (own := self._select(MODEL)) else None
        return view if view and view.seasons else None

    @cached_property
    def two_run(self) -> SeasonalFit | None:
        view = two_run_fit(own) if (own := self._select(MODEL, two_run=True)) else None
        return view if view and view.seasons else None

    @property
    def fits(self) -> list[Fitted]:
        return list(filter(None, (self.composition, self.seasonal, self.two_run, self.proof)))

    @cached_property
    def mixtures(self) -> list[Mixture]:
        years = self.selection.years
        return [each for each in self.stock.mixtures.all() if not years or each.year in years]

    @property
    def years(self) -> list[int]:
        return sorted({each.year for each in self.mixtures if each.year})

    @cached_property
    def records(self) -> Selection:
        """The baseline, groups and quality control of the first fit, so that tables agree."""
        fit = self.chosen or next((view.fit for view in self.fits), None)
        choices = {"qc": "on" if not fit or screened(fit) else "off"}
        if fit:
            names = {key: fit.inputs[key] for key in ("baseline", "scheme")}
            kept = self.stock.baselines.filter(
                name=names["baseline"], schemes__name=names["scheme"]
            )
            choices |= names if kept.exists() else {}
        return replace(self.selection, choices=choices)

    @property
    def view(self) -> BaselineView:
        return BaselineView.of(self.records)

    @cached_property
    def genotyped(self) -> bool:
        """Whether the baseline is more than a list of collections."""
        view = self.view
        return view.has_baseline and bool(
            len(view.baseline_fish.unit) or any(c.allele_counts for c in view.records.collections)
        )

    @cached_property
    def collections(self) -> Gathered:
        return Gathered(self.records, "collections")

    @cached_property
    def quality(self) -> Gathered:
        sampled = self.stock.specimens.exists()
        return Gathered(self.records, *("genetic-quality", "genetic-samples") * sampled)

    @property
    def why_no_estimates(self) -> str:
        if not self.view.has_baseline:
            reason = "there is no genetic baseline"
        elif not self.genotyped:
            reason = "the baseline's collections are on record without their genotypes"
        elif not self.mixtures:
            reason = "no mixture is on record"
        else:
            reason = "these mixtures have had no mixed stock analysis"
        return f"There are no estimates of stock composition, because {reason}. "


def _is_two_run(fit: Fit) -> bool:
    return fit.settings.get("curve") == "two-run"


def screened(fit: Fit) -> bool:
    return fit.settings["qc"] in ("on", True)


def set_aside(blocks: Iterable[Block], appendix: list[Table]) -> list[Block]:
    """The blocks less their long tables, which are added to the appendix."""
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > LONGEST_IN_TEXT:
            appendix.append(block)
        else:
            kept.append(block)
    return kept
