"""A stock's goals over the years, and the goals of other stocks."""

from assessment.stats.goal_ratios import multiples_of_s_msy
from fishdb.models import ReferenceGoal
from fishdb.models.base import EARLIEST_YEAR
from reports.selection import Selection
from reports.table import BLANK, DECIMAL, YEAR, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import NOTE, SITE, fish, mean, sentence_case, tidy

KIND, SOURCE = Column("kind", "Type"), Column("source", "Source")
BOUNDS = [fish("lower", "Lower", "Goal"), fish("upper", "Upper", "Goal")]


def goals(selection: Selection) -> Result:
    """The stock's escapement goals, with their years and the units they are in."""
    records = selection.assessment.records
    sites = {site.pk: site.name for site in records.sites}
    stored = records.ledger.goals[records.stock.pk]
    long: list[list[Value]] = []
    printed = []
    for goal in sorted(stored, key=lambda each: each.first_year or EARLIEST_YEAR):
        if selection.years and not any(map(goal.covers, selection.years)):
            continue
        site, bounds = sites[goal.site_id] if goal.site_id else None, (goal.lower, goal.upper)
        years = goal.first_year, goal.last_year
        long.append([*years, goal.kind, *bounds, site, goal.source, goal.note])
        span = Cell(sentence_case(goal.years), footnote=goal.note)
        kind, upper = sentence_case(goal.kind), BLANK if goal.upper is None else goal.upper
        printed.append(Row([span, kind, goal.lower, upper, site or "Escapement", goal.source]))
    caption = f"Escapement goals for {selection.subject()}."
    years_in_force = [Column("first_year", "From", YEAR), Column("last_year", "To", YEAR)]
    columns = [Column("years", "Years"), KIND, *BOUNDS, Column("units", "Measured as"), SOURCE]
    return Result(
        tidy("goals", caption, [*years_in_force, KIND, *BOUNDS, SITE, SOURCE, NOTE], long),
        [Table("goals", caption, columns, printed)],
    )


def reference_goals(selection: Selection) -> Result:
    """Other goals for the stock's species, with their bounds as multiples of S_MSY."""
    stock, name = selection.assessment.stock, "reference-goals"
    # Simulated results are never set beside real ones.
    stored = [] if stock.simulated else list(ReferenceGoal.objects.filter(species=stock.species))
    ratios = [multiples_of_s_msy(goal.lower, goal.upper, goal.s_msy) for goal in stored]
    long: list[list[Value]] = [
        [g.system, g.area, g.kind, g.s_msy, g.lower, g.upper, *ratio, g.reference, g.basis]
        for g, ratio in zip(stored, ratios, strict=True)
    ]
    printed = [Row(row[:-1]) for row in long]
    if stored:
        means = (mean(ratio[end] for ratio in ratios) for end in (0, 1))
        printed.append(Row(["Mean", *[BLANK] * 5, *means, BLANK], rule_above=True))
    span = ("Multiple of S_MSY",)
    columns = [
        *(Column("system", "System"), Column("area", "Area"), KIND, fish("s_msy", "S_MSY")),
        *BOUNDS,
        *(Column(f"{end}_multiple", end.capitalize(), DECIMAL, span) for end in ("lower", "upper")),
        Column("reference", "Set in"),
    ]
    caption = f"Escapement goals for {stock.species.common_name} stocks, as multiples of S_MSY."
    sources = "; ".join(sorted({goal.source for goal in stored} - {""}))
    return Result(
        tidy(name, caption, [*columns, Column("basis", "Basis")], long),
        [Table(name, caption, columns, printed, source=sources)],
    )
