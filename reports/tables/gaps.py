"""What each method makes of the gaps in a season's counts."""

from assessment.uncounted.accepting import describe
from assessment.uncounted.review import Opening, Review, find_site
from assessment.uncounted.seasons import date_of
from fishdb.errors import FishdbError
from fishdb.models import DailyCount
from reports.formatting import show, year_span
from reports.selection import Selection
from reports.table import DAY, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import NOTE, SITE, YEAR_COLUMN, fish, tidy

NUMBERS = [
    *(fish("estimated", "Fish missed"), fish("se", "SE")),
    *(fish("lower", "Lower", "90% interval"), fish("upper", "Upper", "90% interval")),
    fish("season_total", "Season total"),
]
COLUMNS = [
    *(SITE, YEAR_COLUMN, Column("gap"), Column("kind")),
    *(Column("first_date", format=DAY), Column("last_date", format=DAY), Column("method")),
    *(*NUMBERS, Column("default"), Column("accepted"), Column("base_years"), NOTE),
]
TOTAL_NOTE = "A season total is this estimate with all else on record for the season."


def method_name(method: str) -> str:
    return str(DailyCount.Method(method).label) if method else "Method not recorded"


def review_of(selection: Selection) -> Review:
    """Of the selected year, or else the latest with daily counts."""
    key = ("gaps", selection.years, tuple(selection.choices.items()))
    if key not in selection.memo:
        counts = selection.assessment.counts
        years = (
            selection.years
            or sorted(year for site in counts.records.sites for year in counts.daily_years(site))[
                -1:
            ]
        )
        if len(years) != 1:
            raise FishdbError("It needs one year with daily counts. Say which, with --year.")
        site = find_site(counts, years[0], selection.choices.get("site", ""))
        selection.memo[key] = Review(counts, site, years[0], selection.choices)
    return selection.memo[key]


def title_of(review: Review, opening: Opening) -> str:
    days = opening.gap.days
    if opening.gap.kind == "before":
        return f"{opening.label}, before {show(date_of(review.year, days.stop), DAY)}"
    if opening.gap.kind == "after":
        return f"{opening.label}, after {show(date_of(review.year, days.start - 1), DAY)}"
    first, last = (show(opening.dates[end], DAY) for end in (0, -1))
    return f"{opening.label}, {first}" + f" to {last}" * (len(days) > 1)


def rest_of_season(review: Review, opening: Opening) -> float:
    recorded = review.counts.season(review.site, review.year).recorded or 0.0
    return recorded - (opening.estimated or 0.0)


def gap_estimates(selection: Selection, only: str | None = None) -> Result:
    """Each method's estimate of the fish missed in each gap of a season."""
    review = review_of(selection)
    rows: list[list[Value]] = []
    printed = []
    for opening in review.chosen(selection.choices.get("gap")):
        offers, rest = review.offers[opening.gap], rest_of_season(review, opening)
        dates = (opening.dates[0], opening.dates[-1]) if opening.dates else (None, None)
        place: list[Value] = [review.site.name, review.year, opening.key, opening.label, *dates]
        lines: list[list[Value | Cell]] = []
        for method, each in offers.estimates.items():
            if only not in (None, method):
                continue
            numbers = [each.fish, each.se, each.lower, each.upper, rest + each.fish]
            default, years = method == offers.default, year_span(each.years)
            accepted = opening.basis == describe(each)
            rows.append([*place, method, *numbers, default, accepted, years, each.basis])
            name = method_name(method) + " (default)" * default
            basis = each.basis + f" Years: {years}." * bool(years)
            lines.append([Cell(name, footnote=basis), *numbers])
        for method, why in offers.refusals.items():
            if only not in (None, method):
                continue
            rows.append([*place, method, *[None] * 5, False, False, "", why])
            lines.append([Cell(method_name(method), footnote=why), *[None] * 5])
        if opening.estimated is not None:
            name = f"On record: {method_name(opening.method).lower()}"
            lines.append(
                [name, opening.estimated, opening.se, None, None, rest + opening.estimated]
            )
        title = f"{title_of(review, opening)} (gap={opening.key})"
        printed += [Row([title * (n == 0), *line], n == 0) for n, line in enumerate(lines)]

    caption = f"Fish missed at {review.site.name}, for {selection.subject([review.year])}."
    heads = [Column("gap", "Gap"), Column("method", "Method"), *NUMBERS]
    notes = [TOTAL_NOTE if review.openings else "The season has no gaps."]
    layout = Table("gap-estimates", caption, heads, printed, notes, stub=2)
    return Result(tidy("gap-estimates", caption, COLUMNS, rows), [layout])
