"""The figures of a mixed stock analysis and of its proof tests."""

import textwrap
from math import ceil
from typing import TYPE_CHECKING, Any

from reports.figure import Figure
from reports.figures import style
from reports.figures.chains import checks
from reports.figures.fitted import fit_figure
from reports.selection import Selection
from reports.tables.genetics.mixture_fit import MixtureFit
from reports.tables.genetics.proof_tests import proof_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MOST_GROUPS, MOST_MIXTURES, BARS_A_PANEL, MOST_TRACES = 8, 36, 36, 8
LETTERS_AN_INCH = 14


def _errors(rows: list[dict[str, Any]], centre: str) -> list[list[float]]:
    """A mean can lie outside the interval of a very skewed posterior."""
    return [
        [100 * max(row[centre] - row["q05"], 0) for row in rows],
        [100 * max(row["q95"] - row[centre], 0) for row in rows],
    ]


def stock_composition(selection: Selection) -> Figure | None:
    """Each reporting group's median share of each mixture, with its 90% interval."""
    fitted = MixtureFit.of(selection)
    estimates, every = fitted.estimates, fitted.mixtures(selection)
    usable = [each for each in every if each["n"]]
    if not (mixtures := usable[-MOST_MIXTURES:]):
        return None
    peak = {g: max(estimates[each["name"], g]["mean"] for each in mixtures) for g in fitted.groups}
    largest = sorted(peak, key=lambda group: -peak[group])[:MOST_GROUPS]
    groups = [group for group in fitted.groups if group in largest]
    panels = ceil(len(mixtures) / min(BARS_A_PANEL // len(groups), 6))
    across = ceil(len(mixtures) / panels)
    panels = ceil(len(mixtures) / across)

    def draw(canvas: "Canvas") -> None:
        width = 0.8 / len(groups)
        room = int(LETTERS_AN_INCH * (canvas.get_figwidth() - 0.8) / across)
        for panel, axes in enumerate(canvas.subplots(panels, squeeze=False)[:, 0]):
            own = mixtures[panel * across : (panel + 1) * across]
            for index, (group, fill) in enumerate(
                zip(groups, style.fills(len(groups)), strict=True)
            ):
                rows = [estimates[each["name"], group] for each in own]
                axes.bar(
                    [place - 0.4 + (index + 0.5) * width for place in range(len(own))],
                    [100 * row["median"] for row in rows],
                    width,
                    yerr=_errors(rows, "median"),
                    error_kw={"linewidth": 0.7, "capsize": 1.5},
                    label=group,
                    **fill,
                )
            labels = [f"{textwrap.fill(each['name'], room)}\nn = {each['n']:,}" for each in own]
            axes.set_xticks(range(len(own)), labels, fontsize=9)
            axes.set(xlim=(-0.5, across - 0.5), ylim=(0, 100))
        canvas.supylabel("Percent of the mixture", fontsize=10)
        style.legend(canvas, min(len(groups), 4))

    notes = [each["problem"] for each in every if each["problem"]]
    if len(groups) < len(fitted.groups):
        notes.append(f"Only the {len(groups)} largest of {len(fitted.groups)} groups are shown.")
    if len(mixtures) < len(usable):
        notes.append(f"Only the last {len(mixtures)} of {len(usable)} mixtures are shown.")
    subject = selection.subject(each["year"] for each in mixtures if each["year"])
    caption = (
        "Median and 90% credibility interval of each reporting group's contribution to the "
        f"mixtures of {subject}."
    )
    height = min(2.0 + 1.6 * panels, 8)
    return fit_figure([fitted], "stock-composition", caption, draw, notes, height)


def _traces(selection: Selection, model: str, name: str) -> Figure | None:
    from assessment.fits.arrays import draws

    fitted = MixtureFit.of(selection, model)
    rows = [row for row in fitted.fit.summary["parameters"] if row["ess"] is not None]
    if model == "stock-composition":
        names = {each["name"] for each in fitted.mixtures(selection)}
        rows = [row for row in rows if row["labels"][0] in names]
    if not (rows := sorted(rows, key=lambda row: (row["mean"] < 0.01, row["ess"]))[:MOST_TRACES]):
        return None

    def draw(canvas: "Canvas") -> None:
        variable = draws(fitted.fit, "proportion")["proportion"]
        mixtures, groups = variable.coordinates.values()
        chains, count = variable.values.shape[:2]
        step = ceil(count / 400)
        for place, row in enumerate(rows):
            axes = canvas.add_subplot(ceil(len(rows) / 2), 2, place + 1)
            mixture, group = row["labels"]
            values = variable.values[:, ::step, mixtures.index(mixture), groups.index(group)]
            for chain in range(chains):
                colour = style.GREYS[chain % len(style.GREYS)]
                axes.plot(range(0, count, step), 100 * values[chain], color=colour, linewidth=0.4)
            axes.set_title(f"{mixture}, {group}\n{checks(row)}", fontsize=9)
        canvas.supylabel("Percent of the mixture", fontsize=10)

    caption = f"Draws by chain of the slowest-mixing proportions for {selection.subject()}."
    notes = ["ESS is the effective sample size. Groups of at least 1% come first."]
    return fit_figure([fitted], name, caption, draw, notes, 0.4 + 1.6 * ceil(len(rows) / 2))


def composition_traces(selection: Selection) -> Figure | None:
    """The chains of a mixed stock analysis, for the proportions that mix most slowly."""
    return _traces(selection, "stock-composition", "composition-traces")


def proof_test_traces(selection: Selection) -> Figure | None:
    """The chains of the proof tests, for the proportions that mix most slowly."""
    return _traces(selection, "proof-tests", "proof-test-traces")


def proof_tests(selection: Selection) -> Figure:
    """Each reporting group's correct allocation in its 100% proof test."""
    from assessment.stats.genetics.proof import STANDARD

    fitted = MixtureFit.of(selection, "proof-tests")
    rows = [row for row in proof_rows(fitted) if row["passed"] is not None]

    def draw(canvas: "Canvas") -> None:
        axes, places = canvas.subplots(), range(len(rows))
        lower, upper = ([100 * row[key] for row in rows] for key in ("q05", "q95"))
        axes.hlines(places, lower, upper, style.DARK)
        axes.plot([100 * row["mean"] for row in rows], places, "o", color=style.BLACK)
        axes.axvline(100 * STANDARD, color=style.GREY, linestyle="--")
        axes.set_yticks(places, [f"{row['group']} (n = {row['n']:,})" for row in rows], fontsize=9)
        axes.set(xlim=(0, 101), ylim=(len(rows) - 0.5, -0.5), xlabel="Correct allocation (%)")

    caption = (
        "Mean and 90% credibility interval of correct allocation in 100% proof tests for "
        f"{selection.subject()}."
    )
    notes = [f"The dashed line is the standard of {STANDARD:.0%}."]
    return fit_figure([fitted], "proof-tests", caption, draw, notes, min(1.4 + 0.2 * len(rows), 8))
