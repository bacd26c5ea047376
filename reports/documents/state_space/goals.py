"""How goals perform under a fit. The choice of a goal is left to the report's authors."""

from collections.abc import Iterator

from reports.document import Block, Cite, Part
from reports.documents.gathered import figures
from reports.documents.prose import number, see, state
from reports.documents.state_space.wording import chance
from reports.formatting import show
from reports.selection import Selection
from reports.table import COUNT, DECIMAL
from reports.tables import build_table
from reports.tables.state_space import choices
from reports.tables.state_space.goals import NO_GOAL, chances, ratio
from reports.tables.state_space.profiles import percent
from reports.tables.state_space.view import view_of


def goal_sentences(selection: Selection) -> str:
    view, fraction = view_of(selection), choices.fraction(selection)
    text = ""
    for goal in choices.goals(selection):
        lower, upper, mean = chances(view, goal, "optimal_yield", fraction)
        text += (
            f"For the {goal.name} of {goal.bounds} fish, the probability of a sustained yield of "
            f"at least {percent(fraction)} of MSY was {chance(lower)} at the lower bound"
        )
        if goal.upper:
            text += f" and {chance(upper)} at the upper, and averaged {chance(mean)} over the range"
        risk = chances(view, goal, "overfishing", fraction)[0]
        text += f". The probability of overfishing at the lower bound was {chance(risk)}. "
    return text or f"{NO_GOAL} "


def range_sentence(selection: Selection) -> str:
    fraction = choices.fraction(selection)
    probability = choices.share(selection, "probability", choices.PROBABILITY)
    profile = view_of(selection).profile("optimal_yield", fraction)
    objective = (
        f"at least {percent(fraction)} of MSY with a probability of {percent(probability)} or more"
    )
    if ends := profile.range_meeting(probability):
        return f"Escapements of {number(ends[0])}–{number(ends[1])} fish gave {objective}. "
    return f"No escapement gave {objective}; the highest was {chance(profile.peak()[1])}. "


def profiles(selection: Selection) -> Iterator[Block]:
    yield state(
        view_of(selection),
        Cite("probability-profiles"),
        " shows how likely each escapement is to meet the objectives. ",
        goal_sentences(selection),
        range_sentence(selection),
    )
    yield from figures(selection, "profiles")


def yields(selection: Selection) -> Iterator[Block]:
    view = view_of(selection)
    parts: list[Part] = [Cite("yield-curve"), " shows the yield to expect from each escapement. "]
    for goal in choices.goals(selection):
        bounds = [bound for bound in (goal.lower, goal.upper) if bound]
        lower, *upper = view.curves.yields(bounds, (0.5,))[0].tolist()
        parts.append(
            f"The median was {show(lower, COUNT, true_minus=True)} fish at the lower bound of the "
            f"{goal.name}"
        )
        parts += [f" and {show(each, COUNT, true_minus=True)} at the upper" for each in upper]
        parts.append(". ")
    names = ["goal-probabilities"] * bool(choices.goals(selection))
    if names:
        parts += [Cite(names[0]), " gives the probabilities of every objective at the bounds. "]
    parts += [Cite("goal-range"), " gives the ranges that meet a choice of objectives. "]
    yield state(view, *parts)
    yield from figures(selection, "expected-yield")
    for name in (*names, "goal-range"):
        yield from build_table(name, selection).printed


def in_context(selection: Selection) -> Iterator[Block]:
    view, goals = view_of(selection), choices.goals(selection)
    spawners = [row["median"] for row in view.yearly("escapement").values()]
    parts: list[Part] = [
        Cite("escapement-history"),
        f" sets the estimated escapements against the {'goals and ' * bool(goals)}",
        "reference points. ",
    ]
    for goal in goals:
        below = sum(fish < goal.lower for fish in spawners)
        parts.append(
            f"Of the {len(spawners)} escapements, {below} fell below the {goal.name} of "
            f"{goal.bounds}"
        )
        if goal.upper:
            parts.append(f" and {sum(fish > goal.upper for fish in spawners)} above it")
        ends = [ratio(view, bound) for bound in (goal.lower, goal.upper) if bound]
        multiples = " and ".join(show(end, DECIMAL) for end in ends)
        parts.append(f". Its {'bounds are' if goal.upper else 'bound is'} {multiples} times S_MSY")
        parts += see("goal-ratios") if goal is goals[-1] else [". "]
    others = figures(selection, "goal-ratios")
    if others:
        parts += [Cite(others[0].name), " compares those multiples with other stocks' goals. "]
    yield state(view, *parts)
    if goals:
        yield from build_table("goal-ratios", selection).printed
    yield from figures(selection, "escapement-history")
    yield from others
