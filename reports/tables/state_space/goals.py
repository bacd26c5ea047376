"""How a goal performs, the range that would meet an objective, and bounds beside S_MSY."""

from reports.selection import Selection
from reports.table import BLANK, DECIMAL, PROPORTION, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import fish, sentence_case
from reports.tables.state_space import choices
from reports.tables.state_space.choices import Goal
from reports.tables.state_space.profiles import FRACTION, MEANINGS, PROFILE, TITLES, percent
from reports.tables.state_space.view import PROFILES, FitView, view_of

GOAL = Column("goal", "Goal")
BOUNDS = (fish("lower", "Lower", "Escapement"), fish("upper", "Upper", "Escapement"))
RATIOS = tuple(
    Column(f"{end}_ratio", end.title(), DECIMAL, ("Multiple of S_MSY",))
    for end in ("lower", "upper")
)
NO_GOAL = "The stock has no goal in force in units of escapement, and no candidate was given."
USUAL_PROBABILITIES = (0.5, 0.6, 0.7, 0.8, 0.9)


def chances(
    view: FitView, goal: Goal, kind: str, fraction: float
) -> tuple[float, float | None, float | None]:
    """At the lower bound, at the upper bound, and on average between them."""
    profile = view.profile(kind, fraction)
    if goal.upper is None:
        return float(profile.at(goal.lower)), None, None
    at_lower, at_upper = profile.at([goal.lower, goal.upper]).tolist()
    return at_lower, at_upper, profile.mean(goal.lower, goal.upper)


def ratio(view: FitView, spawners: float | None) -> float | None:
    s_msy = view.median("s_msy")
    return spawners / s_msy if spawners is not None and s_msy else None


def goal_probabilities(selection: Selection) -> Result:
    """The probabilities at the bounds of the current goal, and of one given as goal=LOW-HIGH."""
    view, goals = view_of(selection), choices.goals(selection)
    rows: list[list[Value]] = []
    printed: list[Row] = []
    for goal in goals:
        for kind in PROFILES:
            for index, fraction in enumerate(choices.fractions(selection)):
                found = chances(view, goal, kind, fraction)
                rows.append([goal.role, goal.lower, goal.upper, kind, fraction, *found])
                first = kind == PROFILES[0] and not index
                cells: list[Value | Cell] = [
                    f"{sentence_case(goal.name)}, {goal.bounds}" if first else BLANK,
                    BLANK if index else TITLES[kind],
                    percent(fraction),
                    *(BLANK if each is None else each for each in found),
                ]
                printed.append(Row(cells, rule_above=first and bool(printed)))
    heads = {"at_lower": "At lower bound", "at_upper": "At upper bound", "mean": "Mean over range"}
    values = [Column(key, head, PROPORTION, ("Probability",)) for key, head in heads.items()]
    caption = f"Probabilities that escapement goals meet each objective for {view.subject}."
    shown = [GOAL, PROFILE, Column("fraction", "Percentage"), *values]
    layout = Table("goal-probabilities", caption, shown, printed, [MEANINGS if goals else NO_GOAL])
    columns = [GOAL, *BOUNDS, PROFILE, FRACTION, *values]
    return view.result("goal-probabilities", caption, columns, rows, layouts=[layout])


def goal_range(selection: Selection) -> Result:
    """The escapements that give a fraction=0.9 of MSY with a probability=0.8, and others."""
    view = view_of(selection)
    fractions = choices.fractions(selection)
    if choices.chosen(selection, "fraction"):
        fractions = [choices.fraction(selection)]
    probabilities = list(USUAL_PROBABILITIES)
    if choices.chosen(selection, "probability"):
        probabilities = [choices.share(selection, "probability", choices.PROBABILITY)]
    rows: list[list[Value]] = []
    printed: list[Row] = []
    for fraction in fractions:
        profile = view.profile("optimal_yield", fraction)
        highest = profile.peak()[1]
        for index, probability in enumerate(probabilities):
            ends = profile.range_meeting(probability) or (None, None)
            found = [*ends, *(ratio(view, end) for end in ends)]
            rows.append([fraction, probability, *found, highest])
            cells: list[Value | Cell] = [BLANK if index else percent(fraction)]
            cells += [percent(probability), *found, BLANK if index else highest]
            printed.append(Row(cells, rule_above=bool(printed) and not index))
    values = [*BOUNDS, *RATIOS, Column("highest_probability", "Highest probability", PROPORTION)]
    caption = (
        "Ranges of escapement that give a percentage of maximum sustained yield with at least a "
        f"stated probability, for {view.subject}."
    )
    unmet = any(row[2] is None for row in rows)
    layout = Table(
        "goal-range",
        caption,
        [Column("fraction", "Percentage of MSY"), Column("probability", "Probability"), *values],
        printed,
        ["A dash means that no escapement reaches the probability."] * unmet,
        stub=2,
    )
    columns = [FRACTION, Column("probability", "Probability", PROPORTION), *values]
    return view.result("goal-range", caption, columns, rows, layouts=[layout])


def goal_ratios(selection: Selection) -> Result:
    """The bounds of the current goal, and of a candidate, as multiples of S_MSY."""
    view, goals = view_of(selection), choices.goals(selection)
    rows: list[list[Value]] = [
        [
            *(goal.role, view.median("s_msy"), goal.lower, goal.upper),
            *(ratio(view, goal.lower), ratio(view, goal.upper)),
        ]
        for goal in goals
    ]
    caption = (
        "Bounds of escapement goals as multiples of the escapement at maximum sustained yield for "
        f"{view.subject}."
    )
    columns = [GOAL, fish("s_msy", "S_MSY"), *BOUNDS, *RATIOS]
    printed = [Row([sentence_case(g.name), *row[1:]]) for g, row in zip(goals, rows, strict=True)]
    layout = Table("goal-ratios", caption, columns, printed, [] if goals else [NO_GOAL])
    return view.result("goal-ratios", caption, columns, rows, layouts=[layout])
