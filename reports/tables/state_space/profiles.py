"""Probability profiles and expected yield, by escapement."""

from reports.selection import Selection
from reports.table import PROPORTION, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import fish
from reports.tables.state_space import choices
from reports.tables.state_space.view import PROFILES, view_of

TITLES = {kind: kind.replace("_", " ").capitalize() for kind in PROFILES}
ESCAPEMENT = fish("escapement", "Escapement")
PROFILE = Column("profile", "Profile")
FRACTION = Column("fraction", "Fraction", PROPORTION)
MEANINGS = (
    "Optimal yield is a sustained yield of at least the stated percentage of MSY. Overfishing is a "
    "yield below that for want of spawners. Optimal recruitment is at least the stated percentage "
    "of maximum recruitment."
)
YIELD_QUANTILES = {"median": 0.5, "lower": 0.025, "upper": 0.975, "lower_90": 0.05}
YIELD_QUANTILES |= {"upper_90": 0.95}


def percent(fraction: float) -> str:
    """A chosen fraction, as exactly as it was given."""
    return f"{100 * fraction:.10g}%"


def _shaded(selection: Selection, rows: list[list[Value]]) -> tuple[list[Row], str]:
    """Rows that begin with an escapement, shaded within the candidate goal or else the current."""
    if not (goals := choices.goals(selection)):
        return [Row(row) for row in rows], ""
    goal = goals[-1]

    def within(spawners: Value) -> bool:
        assert isinstance(spawners, int | float)
        return goal.lower <= spawners <= (goal.upper or spawners)

    printed = [Row([Cell(value, shaded=within(row[0])) for value in row]) for row in rows]
    return printed, f"Shaded rows are within the {goal.name} of {goal.bounds}."


def profiles(selection: Selection) -> Result:
    """The probabilities of optimal yield, overfishing and optimal recruitment, by escapement."""
    view, places = view_of(selection), choices.table_escapements(selection)
    chances = {
        (kind, fraction): view.profile(kind, fraction).at(places).tolist()
        for kind in PROFILES
        for fraction in choices.fractions(selection)
    }
    rows: list[list[Value]] = [
        [*objective, place, chance]
        for objective, column in chances.items()
        for place, chance in zip(places, column, strict=True)
    ]
    wide = [
        Column(f"{kind}_{fraction}", percent(fraction), PROPORTION, (TITLES[kind],))
        for kind, fraction in chances
    ]
    printed, shading = _shaded(
        selection, [list(row) for row in zip(places, *chances.values(), strict=True)]
    )
    caption = (
        "Probabilities of optimal yield, overfishing, and optimal recruitment by escapement for "
        f"{view.subject}."
    )
    columns = [PROFILE, FRACTION, ESCAPEMENT, Column("probability", "Probability", PROPORTION)]
    layout = Table("profiles", caption, [ESCAPEMENT, *wide], printed, [MEANINGS, shading])
    return view.result("profiles", caption, columns, rows, layouts=[layout])


def expected_yield(selection: Selection) -> Result:
    """Sustained yield by escapement, with 90% and 95% intervals."""
    view, places = view_of(selection), choices.table_escapements(selection)
    yields = view.curves.yields(places, list(YIELD_QUANTILES.values())).T.tolist()
    rows: list[list[Value]] = [[place, *row] for place, row in zip(places, yields, strict=True)]
    columns = [
        *(ESCAPEMENT, fish("median", "Median yield")),
        *(fish(end, end.title(), "95% credibility interval") for end in ("lower", "upper")),
        *(fish(f"{end}_90", end.title(), "90% credibility interval") for end in ("lower", "upper")),
    ]
    printed, shading = _shaded(selection, rows)
    caption = f"Expected sustained yield by escapement for {view.subject}."
    notes = ["A negative yield means that the spawners do not replace themselves.", shading]
    layout = Table("expected-yield", caption, columns, printed, notes)
    return view.result("expected-yield", caption, columns, rows, layouts=[layout])
