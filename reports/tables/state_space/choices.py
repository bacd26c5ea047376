"""What can be asked of a fit's tables and figures: a candidate goal, an objective, a comparison."""

import math
import re
from dataclasses import dataclass, replace

from django.utils import timezone

from assessment.fits.store import find_fit
from assessment.models import Fit
from fishdb.errors import FishdbError
from reports.selection import Selection
from reports.tables.state_space.view import MODEL, FitView, view_of

KEYS = ("goal", "probability", "fraction", "step", "compare")
FRACTION, PROBABILITY = 0.9, 0.8
MOST_FISH = 10**9
MOST_COMPARED = 3
_SAMPLER_SETTINGS = ("chains", "draws", "tune", "target_accept")
_FISH = r"(\d{1,3}(?:,\d{3}){1,3}|\d{1,10})"


@dataclass(frozen=True)
class Goal:
    role: str
    """Either "current" or "candidate"."""
    lower: int
    upper: int | None
    kind: str = ""

    @property
    def bounds(self) -> str:
        if self.upper is None:
            return f"at least {self.lower:,}"
        return f"{self.lower:,}–{self.upper:,}"

    @property
    def name(self) -> str:
        return f"{self.role} {self.kind if self.kind.isupper() else 'goal'}"


def chosen(selection: Selection, key: str) -> str:
    """A misspelled choice is refused, or a default would pass for what was asked."""
    for name in selection.choices:
        if name not in KEYS:
            raise FishdbError(f'There is no choice "{name}". The choices are: {", ".join(KEYS)}.')
    return selection.choices.get(key, "").strip()


def share(selection: Selection, key: str, default: float) -> float:
    text = chosen(selection, key)
    if not text:
        return default
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < 1:
        raise FishdbError(
            f'"{text}" will not do for {key}. Give a number between 0 and 1, such as {default}.'
        )
    return round(value, 12)


def fraction(selection: Selection) -> float:
    return share(selection, "fraction", FRACTION)


def fractions(selection: Selection) -> list[float]:
    """The usual ones, and any other that was chosen."""
    from assessment.stats.spawner_recruit.profiles import FRACTIONS

    return sorted({*FRACTIONS, fraction(selection)})


def _candidate(text: str) -> Goal:
    if found := re.fullmatch(rf"{_FISH}\s*(?:(?:[-–]|to)\s*{_FISH}?)?", text):
        lower, upper = (int(each.replace(",", "")) if each else None for each in found.groups())
        if lower and lower <= (lower if upper is None else upper) <= MOST_FISH:
            return Goal("candidate", lower, upper)
    raise FishdbError(
        f'"{text}" will not do for goal. Give whole numbers of fish above 0 with the lower bound '
        "first, such as 5000-8000, or a lower bound alone."
    )


def goals(selection: Selection) -> list[Goal]:
    """The goal in force now, or in the last of the chosen years, and then any candidate."""
    year = selection.years[-1] if selection.years else timezone.localdate().year
    goal = selection.assessment.records.goal(year)
    found = [Goal("current", goal.lower, goal.upper, goal.kind)] if goal else []
    return [*found, _candidate(text)] if (text := chosen(selection, "goal")) else found


def escapements(selection: Selection, count: int) -> list[float]:
    """At most `count` round steps from 0 to beyond equilibrium and the goals."""
    view = view_of(selection)
    bounds = [goal.upper or goal.lower for goal in goals(selection)]
    reach = max(1.3 * view.median("s_eq"), 1.6 * view.median("s_msr"), *(1.1 * b for b in bounds))
    power = 10 ** math.floor(math.log10(max(reach / count, 1)))
    step = next(power * each for each in (1, 2, 5, 10) if power * each * count >= reach)
    return [step * index for index in range(math.ceil(reach / step) + 1)]


def table_escapements(selection: Selection) -> list[float]:
    """Round steps, or the chosen ones, with the goals' bounds among them."""
    places = escapements(selection, 32)
    if text := chosen(selection, "step"):
        least = math.ceil(places[-1] / 1000)
        if not re.fullmatch(_FISH, text) or (step := int(text.replace(",", ""))) < least:
            raise FishdbError(
                f'"{text}" will not do for step. Give a whole number of fish, at least {least:,}.'
            )
        places = list(range(0, int(places[-1]) + step, step))
    bounds = (bound for goal in goals(selection) for bound in (goal.lower, goal.upper) if bound)
    return sorted({*places, *bounds})


def _analysis(fit: Fit) -> tuple[object, ...]:
    """Fits that differ in nothing here are runs of the same analysis."""
    settings = sorted(item for item in fit.settings.items() if item[0] not in _SAMPLER_SETTINGS)
    return (fit.inputs["first_year"], len(fit.inputs["harvest_below"]), *settings)


def compared(selection: Selection) -> list[FitView]:
    """The fits named by `compare`, or else the latest of each other analysis of the stock."""
    fit, text = view_of(selection).fit, chosen(selection, "compare")
    if text.lower() == "none":
        return []
    if text:
        if not re.fullmatch(r"\d{1,9}(\s*,\s*\d{1,9})*", text):
            raise FishdbError(
                f'"{text}" will not do for compare. Give the numbers of fits, such as 3,5, or none.'
            )
        numbers = dict.fromkeys(map(int, text.split(",")))
        asked = (replace(selection, fit=find_fit(number)) for number in numbers)
        others = [each.fit_of(MODEL) for each in asked]
        return [view_of(selection, other) for other in others if other != fit]
    latest = {_analysis(fit): fit}
    finished = Fit.objects.filter(stock=fit.stock_id, model=MODEL, status=Fit.Status.DONE)
    for other in finished.defer("summary").order_by("-pk"):
        latest.setdefault(_analysis(other), other)
    return [view_of(selection, other) for other in list(latest.values())[1 : 1 + MOST_COMPARED]]
