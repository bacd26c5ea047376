"""Age sample sizes for a stated precision, and the season's sampling against them."""

from assessment.sampling_plan import Plan, Quota, sampling_plan
from assessment.standing import in_progress
from fishdb.errors import FishdbError
from reports.formatting import show, year_span
from reports.selection import Selection
from reports.table import DAY, PERCENT, Column, Result, Row, Table, Value
from reports.tables.parts import fish, tidy
from reports.tables.projection import projector_of

DEFAULTS = {"precision": "0.05", "confidence": "0.95"}
LIMITS = {"precision": (0.005, 0.5), "confidence": (0.5, 0.999), "unreadable": (0.0, 0.9)}
COLUMNS = [
    Column("stratum", "Stratum"),
    Column("usual_share", "Usual passage (%)", PERCENT),
    fish("target", "Target", "Fish to sample"),
    fish("due", "Due so far", "Fish to sample"),
    fish("sampled", "Sampled", "Fish to sample"),
    fish("short", "Short of target", "Fish to sample"),
]


def _fraction(name: str, text: str) -> float:
    least, most = LIMITS[name]
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        value = -1.0
    if not least <= value <= most:
        raise FishdbError(f'"{text}" will not do for {name}: give a fraction, {least:g} to {most}.')
    return value


def _label(quota: Quota) -> str:
    start, end = show(quota.start, DAY), show(quota.end, DAY)
    if quota.start and quota.end:
        return start if start == end else f"{start}–{end}"
    return f"From {start}" if quota.start else f"To {end}" if quota.end else "Whole season"


def _notes(plan: Plan, precision: float, confidence: float) -> str:
    words = [
        f"{plan.aged:,} aged fish put all age proportions within {precision:g} of the truth with "
        f"{confidence * 100:g}% confidence (Thompson 1987)."
    ]
    if plan.unreadable is None:
        words.append("No earlier sample shows how many scales are unreadable, so none is added.")
    else:
        source = f", as in {year_span(plan.reading_years)}" if plan.reading_years else ""
        words.append(f"The target allows for {plan.unreadable:.1%} not being aged{source}.")
    if plan.timing_years:
        words.append(f"It is spread by the mean run timing of {year_span(plan.timing_years)}.")
        words += ["With no strata set, the periods are the usual quarters of the run."] * (
            not plan.own_strata
        )
    else:
        words.append("There are no earlier daily counts by which to spread it over the season.")
    if plan.unplaced:
        words.append(
            f"Only the total holds {plan.unplaced:,} fish whose dates do not fix their stratum."
        )
    return " ".join(words)


def plan_table(selection: Selection) -> Result:
    """Fish to sample in each stratum, and those sampled. Set precision, confidence, unreadable."""
    if unknown := sorted(set(selection.choices) - set(LIMITS)):
        raise FishdbError(f'"{unknown[0]}" is not one of the choices: {", ".join(LIMITS)}.')
    asked = {
        name: _fraction(name, text) for name, text in {**DEFAULTS, **selection.choices}.items()
    }
    precision, confidence = asked["precision"], asked["confidence"]
    projector, as_of = projector_of(selection), selection.as_of
    if not as_of and in_progress(selection.assessment, projector.year):
        today = max(projector.dates, default=None)
        sample = selection.assessment.samples.of(projector.year)
        sampled = [lot.end for lot in sample.periods if lot.end] if sample else []
        as_of = today and max([today, *sampled])
    plan = sampling_plan(projector, precision, confidence, asked.get("unreadable"), as_of)

    quotas = plan.quotas
    rows: list[list[Value]] = [
        [_label(q), q.usual_share, q.target, q.due, q.sampled, max(q.target - q.sampled, 0)]
        for q in quotas
    ]
    target, taken = sum(q.target for q in quotas), sum(q.sampled for q in quotas) + plan.unplaced
    short = max(sum(max(q.target - q.sampled, 0) for q in quotas) - plan.unplaced, 0)
    total: list[Value] = ["Total", 1.0, target, sum(q.due or 0 for q in quotas), taken, short]
    shown = [i for i in range(len(COLUMNS)) if i != 3 or quotas[0].due is not None]
    printed = [Row([row[i] for i in shown], rule_above=row is total) for row in [*rows, total]]
    caption = f"Age sampling plan for {selection.subject([projector.year])}."
    more = [
        *(Column("start", "Start", DAY), Column("end", "End", DAY)),
        *(fish("aged_needed", "Aged fish needed"), Column("unreadable", "Unreadable (%)", PERCENT)),
        fish("sampled_unplaced", "Sampled, stratum unknown"),
    ]
    whole = (plan.aged, plan.unreadable, plan.unplaced)
    full = [[*row, q.start, q.end, *whole] for row, q in zip(rows, quotas, strict=True)]
    notes = [_notes(plan, precision, confidence)]
    return Result(
        tidy("sampling-plan", caption, [*COLUMNS, *more], full),
        [Table("sampling-plan", caption, [COLUMNS[i] for i in shown], printed, notes)],
    )
