"""Projected escapement, on one date or on each day of a season."""

import datetime
from dataclasses import replace

from assessment.outlook import Outlook, Projector
from fishdb.errors import FishdbError
from reports.formatting import long_day, show, year_span
from reports.selection import Selection
from reports.table import COUNT, DAY, PERCENT, YEAR, Column, Format, Result, Row, Table, Value
from reports.tables.parts import NOTE, fish, tidy

DATE_COLUMN = Column("date", "Date", DAY)
COLUMNS = [
    DATE_COLUMN,
    fish("counted", "Count so far"),
    fish("median", "Median", "Projected escapement"),
    fish("lower", "Lower 80%", "Projected escapement"),
    fish("upper", "Upper 80%", "Projected escapement"),
    fish("goal_lower", "Lower", "Goal"),
    fish("goal_upper", "Upper", "Goal"),
    Column("chance_lower", "Reaching lower", PERCENT, ("Chance (%)",)),
    Column("chance_upper", "Exceeding upper", PERCENT, ("Chance (%)",)),
    Column("usual_share", "Usually past (%)", PERCENT),
    Column("past_years", "Earlier seasons", YEAR),
    Column("count_is_minimum", "Minimum"),
    NOTE,
]


def season_year(selection: Selection) -> int:
    """That of the date, or the last chosen, or the latest with daily counts."""
    as_of, years, assessment = selection.as_of, selection.years, selection.assessment
    if as_of and years and as_of.year not in years:
        raise FishdbError(f"The date {as_of} is not in {year_span(years)}.")
    if as_of or years:
        return as_of.year if as_of else max(years or ())
    counted = [
        year
        for site in assessment.records.sites
        for year in assessment.counts.daily_years(site)
        if site in assessment.records.counting_sites(year)
    ]
    return max(counted or assessment.years, default=datetime.date.today().year)


def projector_of(selection: Selection) -> Projector:
    key = ("projector", selection.assessment.stock.pk, year := season_year(selection))
    if key not in selection.memo:
        selection.memo[key] = Projector(selection.assessment, year)
    return selection.memo[key]


def outlook_of(selection: Selection) -> Outlook | None:
    """On the date asked for, or else on the latest day counted."""
    projector = projector_of(selection)
    date = selection.as_of or max(projector.dates, default=None)
    return projector.on(date) if date else None


def history_of(selection: Selection) -> list[Outlook]:
    projector = projector_of(selection)
    return [projector.on(date) for date in projector.dates if date <= (selection.as_of or date)]


def chance(probability: float | None) -> str:
    """In whole percent. Real runs land in the far tails more often than the model expects."""
    if probability is None:
        return ""
    return "<5%" if probability < 0.05 else ">95%" if probability > 0.95 else f"{probability:.0%}"


def in_words(outlook: Outlook) -> str:
    if outlook.median is None:
        return " ".join([outlook.reason, *outlook.caveats])
    lower, median, upper = (show(n, COUNT) for n in (outlook.lower, outlook.median, outlook.upper))
    words = [
        f"With {show(outlook.counted, COUNT)} fish passed by {long_day(outlook.date)}, the "
        f"season is projected to end at {median} (80% interval {lower}–{upper})."
    ]
    if outlook.goal and outlook.chance_lower is not None:
        above = f", and of exceeding {show(outlook.goal.upper, COUNT)} is "
        words.append(
            f"The chance of reaching the goal of {outlook.goal.lower:,} is "
            f"{chance(outlook.chance_lower)}"
            f"{'' if outlook.chance_upper is None else above + chance(outlook.chance_upper)}."
        )
    return " ".join([*words, *outlook.caveats])


def _row(outlook: Outlook, years: int) -> list[Value]:
    goal = outlook.goal
    return [
        *(outlook.date, outlook.counted, outlook.median, outlook.lower, outlook.upper),
        *((goal.lower, goal.upper) if goal else (None, None)),
        *(outlook.chance_lower, outlook.chance_upper, outlook.usual_share, years, outlook.minimum),
        " ".join([outlook.reason, *outlook.caveats]).strip(),
    ]


def _result(name: str, selection: Selection, outlooks: list[Outlook]) -> Result:
    projector = projector_of(selection)
    past, goal = projector.past, projector.goal
    caption = f"Projected escapement of {selection.subject([projector.year])}."
    heads = [*COLUMNS[:2], replace(COLUMNS[9], format=Format("percent")), *COLUMNS[2:5]]
    bounds = [("Reaching", goal.lower), ("Exceeding", goal.upper)] if goal else []
    chances = [
        Column(verb.lower(), f"{verb} {bound:,}", COUNT, ("Chance of",))
        for verb, bound in bounds
        if bound is not None
    ]
    printed = [
        Row(
            [
                *(each.date, each.counted, each.usual_share, each.median, each.lower, each.upper),
                *[chance(p) or None for p in (each.chance_lower, each.chance_upper)][
                    : len(chances)
                ],
            ]
        )
        for each in outlooks
    ]
    said = [*dict.fromkeys(each.reason for each in outlooks if each.reason)]
    said += outlooks[-1].caveats if outlooks else ()
    if any(each.median is not None for each in outlooks):
        said.append(f"Projected from the daily counts of {year_span(past.years.tolist())}.")
        if past.left_out:
            said.append(f"Too little was counted in {year_span(past.left_out)} to use.")
    return Result(
        tidy(name, caption, COLUMNS, (_row(each, len(past.years)) for each in outlooks)),
        [Table(name, caption, [*heads, *chances], printed, [" ".join(said)] if said else [])],
    )


def projection(selection: Selection) -> Result:
    """Final escapement as projected on a date, with its 80% interval and goal chances."""
    outlook = outlook_of(selection)
    return _result("projection", selection, [outlook] if outlook else [])


def projection_history(selection: Selection) -> Result:
    """The projection as it stood on each day of a season."""
    return _result("projection-history", selection, history_of(selection))
