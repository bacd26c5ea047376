"""What the tables and figures of a mixed stock analysis share."""

from collections.abc import Mapping
from typing import Any

from reports.selection import Selection
from reports.table import PERCENT, Column, Format, Value
from reports.tables.fitted import Fitted

GROUP = Column("group", "Reporting group")
MIXTURE = Column("mixture", "Mixture")
SAMPLE_SIZE = Column("n", "Sample size", Format("number"))
P_ZERO_HEAD = "P\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}0"
STATISTICS = {"mean": "mean", "sd": "sd", "median": "median", "lower": "q05", "upper": "q95"}
"""Each column's key, and its key in a fit's summary."""


class MixtureFit(Fitted):
    """A stock-composition or proof-tests fit."""

    @classmethod
    def of(cls, selection: Selection, model: str = "stock-composition") -> "MixtureFit":
        fit = selection.fit_of(model)
        if (key := (cls, fit.pk)) not in selection.memo:
            selection.memo[key] = cls(fit, selection.assessment)
        return selection.memo[key]

    @property
    def groups(self) -> list[str]:
        return self.fit.inputs["groups"]

    @property
    def estimates(self) -> dict[tuple[str, ...], dict[str, Any]]:
        """By mixture or test, and group."""
        return {tuple(row["labels"]): row for row in self.fit.summary["parameters"]}

    def mixtures(self, selection: Selection) -> list[dict[str, Any]]:
        return [each for each in self.fit.inputs["mixtures"] if wanted(each, selection)]

    @property
    def method(self) -> str:
        inputs, settings = self.fit.inputs, self.fit.settings
        return (
            f"{settings['method'].capitalize()} Pella-Masuda model, with the baseline "
            f"“{inputs['baseline']}” ({len(inputs['populations']):,} populations, "
            f"{len(inputs['loci']['names']):,} loci) and quality control {settings['qc']}."
        )


def wanted(entry: Mapping[str, Any], selection: Selection) -> bool:
    return selection.years is None or entry["year"] in selection.years


def statistics(row: Mapping[str, Any], *keys: str) -> list[Value]:
    """In the order of the keys, or of STATISTICS. An empty row has none available."""
    return [row.get(STATISTICS.get(key, key)) for key in keys or STATISTICS]


def statistic_columns(format: Format = PERCENT, *span: str) -> dict[str, Column]:
    interval = (*span, "90% CI")
    columns = (
        Column("mean", "Mean", format, span),
        Column("sd", "SD", format, span),
        Column("median", "Median", format, span),
        Column("lower", "5%", format, interval),
        Column("upper", "95%", format, interval),
    )
    return {column.key: column for column in columns}
