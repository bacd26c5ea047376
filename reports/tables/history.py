"""The record of counts, reported harvests and effort over the years."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.harvests import FisheryHarvest, Measure
from fishdb.models import Fishery
from reports.formatting import listing
from reports.selection import Selection
from reports.table import BLANK, COUNT, DECIMAL, PERCENT, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import (
    NOTE,
    YEAR_COLUMN,
    Remarks,
    fish,
    mean,
    note,
    pair,
    sentence_case,
    tidy,
    without_empty_columns,
)

QUANTITY = Column("quantity", "Quantity")
INCOMPLETE = Column(
    "incomplete_count",
    "Incomplete count",
    COUNT,
    footnote="A minimum, because some days were neither counted nor estimated.",
)


@dataclass(frozen=True)
class Series:
    """A column of the history. A year in which it does not apply is absent."""

    measure: str
    """What the caption calls it."""
    column: Column
    amounts: dict[int, Amount]
    with_se: bool = False

    @property
    def settled(self) -> list[Amount]:
        """The values that go into a mean."""
        known = (amount for amount in self.amounts.values() if amount.estimate)
        return [amount for amount in known if not (amount.figure and amount.figure.provisional)]


def _counts(assessment: Assessment, years: list[int]) -> Iterator[Series]:
    stocks = [assessment, *assessment.companions]
    for each in stocks:
        key = "count" if each is assessment else f"count_{each.stock.slug}".replace("-", "_")
        head = (each.stock.place or each.stock.name, "Count") if len(stocks) > 1 else ("Count",)
        yield Series("counts", fish(key, *head), {year: each.runs[year].count for year in years})


def _as_reported(harvest: FisheryHarvest) -> Amount:
    if harvest.reported.estimate:
        return harvest.reported
    if harvest.final.estimate and harvest.link.unreturned_factor:
        name = harvest.fishery.name.lower()
        return harvest.final.qualified(f"The {name} harvest is the total, not the part reported.")
    return harvest.final


def _fishery(assessment: Assessment, fishery: Fishery, years: list[int]) -> Iterator[Series]:
    harvests, key, span = assessment.harvests, fishery.key, fishery.name
    taken = {
        year: _as_reported(each)
        for year in years
        for each in assessment.runs[year].fisheries
        if each.fishery == fishery
    }
    uncertain = any(amount.se for amount in taken.values())
    yield Series("harvests as reported", fish(f"harvest_{key}", "Harvest", span), taken, uncertain)
    yield Series(
        "harvests as reported",
        fish(f"other_species_{key}", "Other species", span),
        {year: harvests.other_species(fishery, year) for year in taken},
    )
    for measure in (Measure.CATCH, Measure.ANGLER_DAYS):
        yield Series(
            "sport catch" if measure == Measure.CATCH else "effort",
            fish(f"{measure.value}_{key}", str(measure.label), span),
            {year: Amount(harvests.survey(fishery, year, measure)) for year in taken},
        )


def _series(selection: Selection) -> tuple[list[int], list[Series]]:
    assessment = selection.assessment
    years = selection.among(assessment.run_years)
    found = list(_counts(assessment, years))
    for fishery in assessment.records.fisheries:
        found += _fishery(assessment, fishery, years)
    return years, _filled(found) or _filled(_yearly_figures(assessment, years))


def _yearly_figures(assessment: Assessment, years: list[int]) -> Iterator[Series]:
    """All there is to show of a stock that has no counts or fisheries."""
    for key in ("escapement", "harvest", "total_run"):
        amounts = {year: getattr(assessment.runs[year], key) for year in years}
        name = key.replace("_", " ")
        uncertain = any(amount.se for amount in amounts.values())
        head = ("Estimate", sentence_case(name)) if uncertain else (sentence_case(name),)
        yield Series(name, fish(key, *head), amounts, uncertain)


def _filled(series: Iterable[Series]) -> list[Series]:
    return [each for each in series if any(a.estimate for a in each.amounts.values())]


def incomplete_counts(assessment: Assessment, years: list[int]) -> dict[int, float]:
    """The fish recorded in seasons that have no total because days are missing."""
    found = {}
    for year in years:
        sites = assessment.records.counting_sites(year)
        seasons = [assessment.counts.season(site, year) for site in sites]
        lacking = (each for each in seasons if not (each.amount.estimate or each.amount.figure))
        if any(each.uncounted for each in lacking):
            found[year] = sum(each.recorded or 0.0 for each in seasons)
    return found


def history(selection: Selection) -> Result:
    """Counts, reported harvest by fishery, sport catch and angler-days, by year."""
    years, series = _series(selection)
    remarks = Remarks(reasons=True)
    columns = [YEAR_COLUMN]
    rows: dict[int, list[Value | Cell]] = {year: [year] for year in years}
    means: list[Value | Cell] = ["Mean"]
    for each in series:
        columns.append(each.column)
        means.append(mean(amount.value for amount in each.settled))
        if each.with_se:
            columns.append(fish(f"{each.column.key}_se", "SE", *each.column.span))
            means.append(BLANK)
        for year, cells in rows.items():
            amount = each.amounts.get(year)
            cells.append(amount.value if amount else BLANK)
            cells += [amount.se if amount else BLANK] * each.with_se
            remarks.add(year, *amount.value_caveats if amount else ())
    measures = [each.measure for each in series]
    if incomplete := incomplete_counts(selection.assessment, years):
        place = 1 + any(each.column.key == "count" for each in series)
        measures.insert(0, "counts")
        columns.insert(place, INCOMPLETE)
        means.insert(place, BLANK)
        for year, cells in rows.items():
            cells.insert(place, incomplete.get(year, BLANK))
    what = sentence_case(listing(dict.fromkeys(measures))) or "History"
    caption = f"{what} for {selection.subject(years)}."
    printed, notes = [*map(Row, rows.values())], []
    if len(years) > 1 and series:
        printed.append(Row(means, rule_above=True))
        if any(len(each.settled) < len(each.amounts) for each in series):
            notes.append("Means leave out missing and provisional figures.")
    if any(each.column.key.startswith(Measure.ANGLER_DAYS) for each in series):
        notes.append("Angler-days are for all species together.")
    notes += remarks.notes
    long = (
        (year, each.column.key, *pair(each.amounts[year]), note(each.amounts[year]))
        for year in years
        for each in series
        if year in each.amounts
    )
    heads = [YEAR_COLUMN, QUANTITY, fish("estimate", "Estimate"), fish("se", "SE"), NOTE]
    return Result(
        tidy("history", caption, heads, long), [Table("history", caption, columns, printed, notes)]
    )


def history_means(selection: Selection) -> Result:
    """The mean of each column of the history, over the years with a settled value."""
    years, series = _series(selection)
    rows = []
    for each in series:
        known = each.settled
        errors = [amount.se for amount in known]
        mean_se = None if None in errors else mean(errors)
        rows.append((each.column.key, len(known), mean(a.value for a in known), mean_se))
    columns = [QUANTITY, fish("years", "Years"), fish("mean", "Mean"), fish("mean_se", "Mean SE")]
    caption = f"Mean counts, harvests, and effort for {selection.subject(years)}."
    return Result(tidy("history-means", caption, columns, rows))


def permits(selection: Selection) -> Result:
    """Permit returns, and the harvest with unreturned permits allowed for."""
    assessment, rows, years, remarks = selection.assessment, [], [], Remarks()
    for year in selection.among(assessment.run_years):
        for each in assessment.runs[year].fisheries:
            if returns := each.permits:
                numbers = (returns.issued, returns.returned, returns.rate)
                harvest = (each.reported.value, each.link.unreturned_factor, *pair(each.final))
                rows.append(Row([year, each.fishery.name, *numbers, *harvest]))
                remarks.add(year, *each.final.remarks)
                years.append(year)
    columns = [
        *(YEAR_COLUMN, Column("fishery", "Fishery")),
        *(fish("issued", "Issued", "Permits"), fish("returned", "Returned", "Permits")),
        Column("return_rate", "Percent returned", PERCENT, ("Permits",)),
        fish("reported", "Reported harvest"),
        Column("unreturned_factor", "Factor for unreturned permits", DECIMAL),
        *(fish("harvest", "Total harvest"), fish("harvest_se", "SE")),
    ]
    caption = f"Permit returns and the harvest on all permits for {selection.subject(years)}."
    table = Table("permits", caption, columns, rows, remarks.notes, stub=2)
    return Result(table, [without_empty_columns(table)])
