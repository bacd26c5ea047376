"""A result together with what a reader must know about it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from assessment.stats.estimate import Estimate, total
from fishdb.models import AnnualFigure

CENSUS_QUANTITIES = (AnnualFigure.Quantity.COUNT, AnnualFigure.Quantity.REPORTED_HARVEST)
WITHOUT_SE = "The count includes fish estimated without an SE, and SEs leave that error out."
_ADOPTED = "is an adopted figure"
_NO_SE = "has no SE, so results that use it have none."


@dataclass(frozen=True)
class Amount:
    """An estimate, or else the parts for want of which there is none."""

    estimate: Estimate | None
    method: str = ""
    missing: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    """Sentences that must be printed with the number and with all that is computed from it."""
    computed: Estimate | None = None
    """What the detailed records give, where a stored figure was adopted in its place."""
    figure: AnnualFigure | None = None
    """The annual figure that this is, if it is one."""

    @classmethod
    def lacking(cls, *parts: str) -> "Amount":
        return cls(None, missing=parts)

    @classmethod
    def census(cls, value: float) -> "Amount":
        return cls(Estimate(value))

    @property
    def value(self) -> float | None:
        return self.estimate.value if self.estimate else None

    @property
    def se(self) -> float | None:
        """None, not 0, if its only error is one that nobody has measured."""
        se = self.estimate.se if self.estimate else None
        return None if se == 0 and self.value and WITHOUT_SE in self.caveats else se

    @property
    def remarks(self) -> tuple[str, ...]:
        if self.missing:
            return (f"Not available for want of {'; '.join(self.missing)}.",)
        return self.caveats

    @property
    def value_caveats(self) -> tuple[str, ...]:
        """Those that matter where the SE is not shown."""
        return tuple(
            each
            for each in self.caveats
            if not (each == WITHOUT_SE or each.startswith("SEs ") or each.endswith(_NO_SE))
        )

    def scaled(self, factor: float) -> "Amount":
        return replace(
            self,
            estimate=self.estimate and self.estimate.scaled(factor),
            computed=None,
            figure=None,
        )

    def qualified(self, *caveats: str) -> "Amount":
        return replace(self, caveats=_distinct((*self.caveats, *caveats)))


def derive(
    parts: Sequence[Amount], method: str, compute: Callable[[list[Estimate]], Estimate] = total
) -> Amount:
    """An amount computed from others, by default their sum. It needs every one of them."""
    estimates = [part.estimate for part in parts if part.estimate]
    if len(estimates) < len(parts):
        return Amount(None, method, _distinct(gap for part in parts for gap in part.missing))
    caveats = _distinct(caveat for part in parts for caveat in part.caveats)
    return Amount(compute(estimates), method, caveats=caveats)


def detail_or_summary(detail: Amount, figure: AnnualFigure | None) -> Amount:
    """What the detailed records give, unless they give nothing or the figure is adopted."""
    if figure is None or (detail.estimate and not figure.adopted):
        return detail
    if figure.value is None:
        withheld = f"the {_subject(figure)}, which is withheld ({figure.reason.rstrip('.')})"
        return Amount(None, missing=(withheld,), computed=detail.estimate, figure=figure)
    se = 0.0 if figure.se is None and figure.quantity in CENSUS_QUANTITIES else figure.se
    caveats = []
    if figure.provisional:
        caveats.append(f"The {_subject(figure)} is provisional.")
    if se is None:
        caveats.append(no_se(_subject(figure)))
    if detail.estimate and abs(detail.estimate.value - figure.value) >= 0.5:
        caveats.append(f"The {_subject(figure)} {_ADOPTED}: {figure.reason.rstrip('.')}.")
    method = f"Annual figure from {figure.source}" if figure.source else "Annual figure"
    estimate = Estimate.from_se(figure.value, se)
    return Amount(estimate, method, caveats=tuple(caveats), computed=detail.estimate, figure=figure)


def briefly(caveat: str) -> str:
    """The caveat without the reason for an adoption, which need not follow every use of it."""
    subject, adopted, _ = caveat.partition(f"{_ADOPTED}: ")
    return f"{subject}{_ADOPTED}." if adopted else caveat


def no_se(subject: str) -> str:
    return f"The {subject} {_NO_SE}"


def _subject(figure: AnnualFigure) -> str:
    if figure.fishery:
        return f"{figure.fishery.name.lower()} harvest"
    return f"count at {figure.site.name}" if figure.site else figure.label.removeprefix("all ")


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))
