"""The goal range that the percentile method gives."""

from assessment.amount import Amount
from assessment.fits.analysis import Setting, number
from fishdb.errors import FishdbError
from fishdb.models import Site
from reports.formatting import year_span
from reports.selection import Selection
from reports.table import COUNT, DECIMAL, TEXT, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import NOTE, Remarks, fish, mean, tidy
from reports.tables.review.inputs import chosen, refusing

COUNTING_ERROR = Setting("counting_error", None, "Empty: by site.", choices=("low", "high"))
HARVEST_RATE = Setting("harvest_rate", None, "Empty: from the records.", number(0, 1))
SITE = Setting("site", "", "The site whose figures to use. Empty: the escapement.")
LOW_ERROR = (Site.Kind.WEIR, Site.Kind.TOWER, Site.Kind.SONAR)
COLUMNS = [
    Column("series", "Figures used", TEXT),
    fish("years", "Years"),
    fish("smallest", "Smallest"),
    fish("largest", "Largest"),
    Column("contrast", "Contrast", DECIMAL),
    Column("harvest_rate", "Mean harvest rate", DECIMAL),
    Column("counting_error", "Counting error", TEXT),
    fish("tier", "Tier"),
    fish("lower_percentile", "Lower percentile"),
    fish("upper_percentile", "Upper percentile"),
    fish("lower", "Lower bound"),
    fish("upper", "Upper bound"),
]


def _site(selection: Selection, years: list[int]) -> Site | None:
    """The site asked for, or the only one of a stock that has nothing but an index."""
    assessment = selection.assessment
    sites = assessment.records.sites
    if name := chosen(selection, SITE):
        for site in sites:
            if site.name.casefold() == name.casefold():
                return site
        names = ", ".join(site.name for site in sites) or "none"
        raise FishdbError(f'{assessment.stock} has no site "{name}". It has: {names}.')
    indices = [site for site in sites if site.role == Site.Role.INDEX]
    escapement = any(assessment.runs[year].escapement.estimate for year in years)
    return indices[0] if len(indices) == 1 and not escapement else None


def percentile_goal(selection: Selection) -> Result:
    """A goal range from percentiles of past escapements, with its contrast, tier and warnings."""
    from assessment.stats.percentile_goal import percentile_goal as compute

    assessment = selection.assessment
    years = selection.among(assessment.run_years)
    site = _site(selection, years)

    def amount(year: int) -> Amount:
        if site is None:
            return assessment.runs[year].escapement
        return assessment.counts.season(site, year).amount if site.covers(year) else Amount(None)

    known = {year: value for year in years if (value := amount(year).value) is not None}
    remarks, notes = Remarks(), []
    for year in known:
        remarks.add(year, *amount(year).value_caveats)
    if (error := chosen(selection, COUNTING_ERROR)) is None:
        used = [[site] if site else assessment.records.counting_sites(year) for year in known]
        low = all(sites and all(each.kind in LOW_ERROR for each in sites) for sites in used)
        error = "low" if low else "high"
        notes.append("Counting error is taken as high, except at weirs, towers, and sonars.")
    if (rate := chosen(selection, HARVEST_RATE)) is None:
        rates = {year: assessment.runs[year].exploitation() for year in years}
        rates = {year: each for year, each in rates.items() if each.estimate}
        rate = mean(each.value for each in rates.values())
        notes += [f"The harvest rate is the mean of {year_span(rates)}."] * bool(rates)
        for year, each in rates.items():
            remarks.add(year, *each.value_caveats)
    with refusing(selection, "percentile goal"):
        goal = compute(list(known.values()), rate, high_error=error == "high")

    values: list[Value] = [
        *(site.name if site else "Escapement", len(known)),
        *(min(known.values()), max(known.values()), goal.contrast, rate, error, goal.tier),
        *(*goal.percentiles, goal.lower, goal.upper),
    ]
    printed = [
        Row([column.head, Cell(value, column.format)])
        for column, value in zip(COLUMNS, values, strict=True)
    ]
    caption = f"Escapement goal by the percentile method for {selection.subject(known)}."
    heads = [Column("quantity", "Quantity"), Column("value", "Value", COUNT)]
    notes = [*goal.warnings, *notes, *remarks.notes]
    return Result(
        tidy("percentile-goal", caption, [*COLUMNS, NOTE], [[*values, " ".join(goal.warnings)]]),
        [Table("percentile-goal", caption, heads, printed, notes)],
    )
