"""A spawner-recruit fit as tables, figures and text read it, so that all three agree."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from assessment.assess import Assessment
from assessment.models import Fit
from assessment.stats.spawner_recruit.inputs import RunData
from reports.formatting import year_span
from reports.selection import Selection, stock_name
from reports.tables.fitted import Fitted

if TYPE_CHECKING:
    from assessment.stats.draws import Variable
    from assessment.stats.spawner_recruit.profiles import Curves, Profile

MODEL = "spawner-recruit"
SOLUTIONS = {"lambert": "Lambert's W function", "hilborn": "Hilborn's approximation"}
PROFILES = ("optimal_yield", "overfishing", "optimal_recruitment")
Summary = Mapping[str, Any]
"""A row of `assessment.fits.summaries.describe`."""


class FitView(Fitted):
    def __init__(self, fit: Fit, assessment: Assessment) -> None:
        super().__init__(fit, assessment)
        self.data = RunData.from_json(fit.inputs)
        self.parameters: list[Summary] = fit.summary["parameters"]
        self._rows: dict[str, dict[tuple[Any, ...], Summary]] = {}
        for row in (*self.parameters, *fit.summary["yearly"]):
            self._rows.setdefault(row["variable"], {})[tuple(row["labels"])] = row
        self.profile = cache(self._profile)

    def of(self, variable: str) -> dict[tuple[Any, ...], Summary]:
        """A variable's summaries by their labels. None, if the model lacks it."""
        return self._rows.get(variable, {})

    def one(self, variable: str, *labels: Any) -> Summary:
        return self._rows[variable][labels]

    def median(self, variable: str, *labels: Any) -> float:
        return float(self.one(variable, *labels)["median"])

    def yearly(self, variable: str) -> dict[int, Summary]:
        return {labels[0]: row for labels, row in self.of(variable).items()}

    def draws(self, *names: str) -> dict[str, "Variable"]:
        from assessment.fits.arrays import draws

        return draws(self.fit, *names)

    @cached_property
    def curves(self) -> "Curves":
        from assessment.stats.spawner_recruit.profiles import Curves

        names = ("ln_alpha_used", "beta", "s_msy")
        stored = self.draws(*names)
        return Curves(*(stored[name].values.ravel() for name in names))

    def _profile(self, kind: str, fraction: float) -> "Profile":
        return getattr(self.curves, kind)(fraction)

    @property
    def subject(self) -> str:
        """The end of a caption. The years are the fit's, whichever are shown."""
        return f"{stock_name(self.assessment.stock)}, {year_span(self.data.years)}"

    @property
    def basis(self) -> str:
        """The two choices that change S_MSY."""
        settings = self.fit.settings
        return f"{settings['recruitment']} recruitment, by {SOLUTIONS[settings['solution']]}"

    @property
    def source(self) -> str:
        return f"From {self.name}; reference points are for {self.basis}."


def view_of(selection: Selection, fit: Fit | None = None) -> FitView:
    """The chosen or current fit, or another, read once however many tables show it."""
    fit = fit or selection.fit_of(MODEL)
    if (key := (MODEL, fit.pk)) not in selection.memo:
        selection.memo[key] = FitView(fit, selection.assessment)
    return selection.memo[key]


def cv(row: Summary) -> float | None:
    """The posterior SD over the size of the mean."""
    return row["sd"] / abs(row["mean"]) if row["mean"] and row["sd"] is not None else None
