"""Yearly series side by side: every site's figures, covariates and harvests left out."""

from assessment.amount import Amount
from fishdb.models import Covariate, Fishery, Site
from reports.formatting import listing
from reports.selection import Selection
from reports.table import (
    BLANK,
    COUNT,
    DECIMAL,
    SIGNIFICANT,
    YEAR,
    Cell,
    Column,
    Result,
    Row,
    Table,
    Value,
)
from reports.tables.parts import (
    NOTE,
    SITE,
    YEAR_COLUMN,
    Remarks,
    fish,
    mean,
    note,
    pair,
    tidy,
)


def _cv(amount: Amount) -> float | None:
    return amount.se / amount.value if amount.se is not None and amount.value else None


def escapement_series(selection: Selection) -> Result:
    """Every site's yearly figure and its CV, side by side."""
    assessment, name = selection.assessment, "escapement-series"
    amounts = {
        (year, site): assessment.counts.season(site, year).amount
        for year in selection.among(assessment.run_years)
        for site in assessment.records.sites
        if site.covers(year)
    }
    known = [key for key, amount in amounts.items() if amount.estimate]
    years, sites = sorted({year for year, _ in known}), list(dict.fromkeys(s for _, s in known))
    years = list(range(years[0], years[-1] + 1)) if years else []
    remarks, printed = Remarks(), []
    long: list[list[Value]] = []
    for year in years:
        cells: list[Value | Cell] = [year]
        for site in sites:
            if (amount := amounts.get((year, site))) is None:
                cells += [BLANK, BLANK]
                continue
            remarks.add(year, *amount.caveats)
            cells += [amount.value, _cv(amount)]
            long.append([year, site.name, site.role, *pair(amount), _cv(amount), note(amount)])
        printed.append(Row(cells))
    columns = [YEAR_COLUMN]
    for site in sites:
        columns += [
            fish(f"site_{site.pk}", "Fish", site.name),
            Column(f"cv_{site.pk}", "CV", DECIMAL, (site.name,)),
        ]
    notes = ["The CVs are those on record; a fit sets its own where they are 0."]
    if indices := listing(site.name for site in sites if site.role == Site.Role.INDEX):
        notes.append(f"Indices, which are not in the units of the escapement: {indices}.")
    heads = [
        *(YEAR_COLUMN, SITE, Column("role", "Role"), fish("estimate", "Estimate")),
        *(fish("se", "SE"), Column("cv", "CV", DECIMAL), NOTE),
    ]
    caption = f"Counts and indices of the escapement of {selection.subject(years)}."
    return Result(
        tidy(name, caption, heads, long),
        [Table(name, caption, columns, printed, [*notes, *remarks.notes])],
    )


def covariates(selection: Selection) -> Result:
    """Brood-year covariates, such as fry released."""
    stored = Covariate.objects.filter(stock=selection.assessment.stock)
    rows = [row for row in stored if selection.among([row.year])]
    fractional = {row.name for row in rows if not float(row.value).is_integer()}
    brood_year = Column("brood_year", "Brood year", YEAR)
    layouts = []
    for name in dict.fromkeys(row.name for row in rows):
        own = [row for row in rows if row.name == name]
        columns = [
            brood_year,
            Column("value", "Value", SIGNIFICANT if name in fractional else COUNT),
        ]
        printed: list[list[Value]] = [[row.year, row.value, row.note] for row in own]
        columns += [NOTE] * any(row.note for row in own)
        years = (row.year for row in own)
        caption = f'The covariate "{name}" by brood year for {selection.subject(years)}.'
        cut = (row[: len(columns)] for row in printed)
        layouts.append(tidy(f"covariates-{name}", caption, columns, cut))
    heads = [
        *(Column("name", "Name"), brood_year, Column("value", "Value", SIGNIFICANT)),
        *(Column("source", "Source"), NOTE),
    ]
    long = ((row.name, row.year, row.value, row.source, row.note) for row in rows)
    caption = f"Brood-year covariates for {selection.subject()}."
    return Result(tidy("covariates", caption, heads, long), layouts)


def excluded_harvests(selection: Selection) -> Result:
    """Harvests that are on record but left out of the run."""
    assessment, name = selection.assessment, "excluded-harvests"
    taken: dict[Fishery, dict[int, Amount]] = {}
    reasons, remarks = {}, Remarks()
    for year in selection.among({*assessment.run_years, *assessment.harvests.excluded_years}):
        for each in assessment.harvests.excluded(year):
            if each.final.estimate:
                taken.setdefault(each.fishery, {})[year] = each.final
                reasons[each.fishery] = each.link.note
                remarks.add(year, *each.final.value_caveats)
    years = sorted({year for by_year in taken.values() for year in by_year})
    columns = [
        YEAR_COLUMN,
        *(Column(each.key, each.name, COUNT, footnote=reasons[each]) for each in taken),
    ]
    printed = [
        Row([year, *(each[year].value if year in each else None for each in taken.values())])
        for year in years
    ]
    means = [mean(amount.value for amount in each.values()) for each in taken.values()]
    printed += [Row(["Mean", *means], rule_above=True)] * bool(years)
    long = (
        [year, fishery.key, *pair(amount), reasons[fishery]]
        for fishery, by_year in taken.items()
        for year, amount in by_year.items()
    )
    heads = [
        YEAR_COLUMN,
        Column("fishery", "Fishery"),
        fish("harvest", "Harvest"),
        fish("se", "SE"),
    ]
    caption = f"Harvests left out of the run of {selection.subject(years)}."
    notes = ["Means leave out missing years.", *remarks.notes]
    return Result(
        tidy(name, caption, [*heads, NOTE], long), [Table(name, caption, columns, printed, notes)]
    )
