"""What a fit found, each paragraph followed by the tables and figures that it cites."""

from collections.abc import Iterator

from reports.document import Block, Cite, Part
from reports.documents.gathered import figures
from reports.documents.prose import number, see, state
from reports.documents.state_space.wording import chance, estimate, value
from reports.formatting import listing, show, year_span
from reports.selection import Selection
from reports.tables import build_table
from reports.tables.fitted import R_HAT
from reports.tables.state_space import choices
from reports.tables.state_space.parameters import label
from reports.tables.state_space.view import FitView, view_of

UNCERTAIN = 5
"""An interval for S_MSY whose ends differ by more than this factor deserves a caution."""


def _extremes(view: FitView, variable: str, unit: str = "") -> str:
    medians = {year: row["median"] for year, row in view.yearly(variable).items()}
    low, high = min(medians, key=medians.__getitem__), max(medians, key=medians.__getitem__)
    spell = chance if variable == "harvest_rate" else number
    return f"from {spell(medians[low])}{unit} in {low} to {spell(medians[high])} in {high}"


def abundance(selection: Selection, *, tables: bool = True) -> Iterator[Block]:
    view = view_of(selection)
    parts: list[Part] = []
    if tables:
        parts += [Cite("escapement-fit"), " compares the estimates with what was observed. "]
    for (name,) in view.of("index_coefficient"):
        ratio = estimate(view, "index_coefficient", name, unit="times the true number")
        parts.append(f"The index “{name}” read {ratio}. ")
    parts += [
        f"Estimated escapement ranged {_extremes(view, 'escapement', ' fish')}, the total run "
        f"{_extremes(view, 'total_run', ' fish')}, and the harvest rate "
        f"{_extremes(view, 'harvest_rate')}",
        *see("yearly-estimates", *["abundance"] * tables),
    ]
    if residuals := view.yearly("residual"):
        order = sorted(residuals, key=lambda year: residuals[year]["median"])
        parts.append(
            f"For its number of spawners, the brood of {order[-1]} did best and that of "
            f"{order[0]} worst. The latest broods have returned only in part, and are less "
            "certain. "
        )
    yield state(view, *parts)
    yield from figures(selection, *["escapement-fit"] * tables, "yearly")
    if tables:
        yield from build_table("abundance", selection).printed


def ages(selection: Selection, *, tables: bool = True) -> Iterator[Block]:
    view = view_of(selection)
    if len(view.data.ages) < 2:
        return
    shares = (f"{chance(view.median('maturity', age))} at age {age}" for age in view.data.ages)
    printed = build_table("fitted-ages", selection).printed if tables else []
    yield state(
        view,
        f"On average, a brood returned {listing(shares)}",
        *see("age-estimates", *(table.name for table in printed)),
    )
    yield from figures(selection, "ages")
    yield from printed


def s_msy_sentence(view: FitView) -> str:
    text = (
        "The escapement that gives maximum sustained yield (MSY), S_MSY, was estimated at "
        f"{estimate(view, 's_msy', unit='fish')}, for {view.basis}. "
    )
    row = view.one("s_msy")
    if row["q975"] > UNCERTAIN * row["q025"]:
        text += "So wide an interval means that the records say little about it. "
    return text


def productivity(selection: Selection) -> Iterator[Block]:
    view = view_of(selection)
    parts: list[Part] = [
        f"Productivity α was {estimate(view, 'alpha', unit='recruits per spawner')}, and density "
        f"dependence β was {estimate(view, 'beta', unit='per fish')}",
        *see("parameters", "spawner-recruit"),
    ]
    if view.of("phi"):
        parts.append(f"The serial correlation of residuals, φ, was {estimate(view, 'phi')}. ")
    for (name,), row in view.of("covariate_effect").items():
        verdict = "includes" if row["q025"] <= 0 <= row["q975"] else "excludes"
        effect = estimate(view, "covariate_effect", name)
        parts.append(f"The effect of one unit of “{name}” was {effect}; the interval {verdict} 0. ")
    yield state(view, *parts)
    yield state(
        view,
        s_msy_sentence(view),
        f"MSY itself was {estimate(view, 'msy', unit='fish')}, at a harvest rate of "
        f"{estimate(view, 'u_msy')}. Recruitment was greatest at {value(view, 's_msr')} spawners, "
        f"and without fishing the stock would settle at {value(view, 's_eq')}. ",
        Cite("posterior-densities"),
        " shows the uncertainty in the main estimates. ",
    )
    yield from build_table("parameters", selection).printed
    yield from figures(selection, "spawner-recruit", "posteriors")


def comparison(selection: Selection) -> Iterator[Block]:
    if not (others := choices.compared(selection)):
        return
    view = view_of(selection)
    sentences = [
        f"In {other.name}, of {year_span(other.data.years)}, it was {estimate(other, 's_msy')}. "
        for other in others
    ]
    yield state(
        view,
        f"The results of this report are from {view.name}, in which S_MSY was "
        f"{estimate(view, 's_msy')}. ",
        *sentences,
        Cite("fit-comparison"),
        " sets the fits side by side and says how they differ. ",
        *(f"{warning} " for other in others for warning in other.warnings),
    )
    yield from build_table("fit-comparison", selection).printed


def convergence(selection: Selection) -> Iterator[Block]:
    view = view_of(selection)
    summary = view.fit.summary
    judged = [row for row in view.parameters if row["r_hat"] is not None and row["ess"] is not None]
    parts: list[Part] = []
    if judged:
        worst = max(judged, key=lambda row: row["r_hat"])
        least = min(judged, key=lambda row: row["ess"])
        parts.append(
            "Among the parameters and reference points, the largest R-hat was "
            f"{show(worst['r_hat'], R_HAT.format)} (for {label(worst)}), and the least effective "
            f"sample size was {number(least['ess'])} (for {label(least)}). "
        )
    parts += [
        f"Of {summary['draws']:,} transitions, {summary['divergences'] or 'none'} diverged. ",
        Cite("traces"),
        " shows the chains. ",
        "By these checks the fit converged. " * view.fit.converged,
    ]
    yield state(view, *parts)
    yield from figures(selection, "traces")
