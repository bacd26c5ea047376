"""Escapement, harvest, total run and exploitation rates."""

from collections.abc import Iterator

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.runs import YearRun
from reports.formatting import listing, year_span
from reports.selection import Selection, stock_name
from reports.table import (
    BLANK,
    PERCENT,
    SIGNIFICANT,
    Cell,
    Column,
    Result,
    Row,
    Table,
    Trace,
    Value,
)
from reports.tables.parts import (
    NOTE,
    STOCK,
    YEAR_COLUMN,
    Remarks,
    fish,
    note,
    pair,
    tidy,
    without_empty_columns,
)

STATUS = {"below": "Below", "within": "Within", "above": "Above", "met": "Met", None: None}
NO_HARVEST = "No harvest is on record, so the total run is not known."


def quantities(run: YearRun) -> Iterator[tuple[str, Amount]]:
    """A year's results by the names that tidy tables use."""
    yield "count", run.count
    if any(part.share_above_weir for part in run.parts):
        yield "harvest_above_weir", run.harvest_above
    yield "escapement", run.escapement
    yield "harvest", run.harvest
    yield "total_run", run.total_run
    yield "exploitation_rate", run.exploitation()
    for each in run.fisheries:
        yield f"harvest_{each.fishery.key}", each.final
        yield f"exploitation_rate_{each.fishery.key}", run.exploitation([each.fishery.key])


def runs(selection: Selection) -> Result:
    """Escapement against its goal, harvest, total run and exploitation rate, by year."""
    rows: list[list[Value]] = []
    layouts = []
    for assessment in selection.assessments:
        years = selection.among(assessment.run_years)
        for year in years:
            run = assessment.runs[year]
            for name, amount in quantities(run):
                goal = run.goal if name == "escapement" else None
                against = (goal.lower, goal.upper, run.goal_status) if goal else (None,) * 3
                rows.append(
                    [assessment.stock.slug, year, name, *pair(amount), *against, note(amount)]
                )
        if years:
            layouts.append(_runs_layout(assessment, years))
    columns = [
        *(STOCK, YEAR_COLUMN, Column("quantity", "Quantity")),
        *(Column("estimate", "Estimate", SIGNIFICANT), Column("se", "SE", SIGNIFICANT)),
        *(fish("goal_lower", "Lower bound"), fish("goal_upper", "Upper bound")),
        *(Column("goal_status", "Against the goal"), NOTE),
    ]
    caption = f"Escapement, harvest, and total run of {selection.subject()}."
    return Result(tidy("runs", caption, columns, rows), layouts)


def _estimate_columns(key: str, head: str) -> list[Column]:
    return [fish(key, "Estimate", head), fish(f"{key}_se", "SE", head)]


def is_fished(assessment: Assessment, years: list[int]) -> bool:
    """Whether any of these years has a fishery or a harvest on record."""
    runs = (assessment.runs[year] for year in years)
    return any(run.fisheries or any(part.amount.estimate for part in run.parts) for run in runs)


def _runs_layout(assessment: Assessment, years: list[int]) -> Table:
    remarks, rows = Remarks(), []
    has_goal = any(assessment.runs[year].goal for year in years)
    heads = {"escapement": "Escapement"}
    if fished := is_fished(assessment, years):
        heads |= {"harvest": "Harvest", "total_run": "Total run"}
    for year in years:
        run = assessment.runs[year]
        slug = assessment.stock.slug
        cells: list[Value | Cell] = [Cell(year, trace=Trace(slug, year))]
        for name in heads:
            amount = getattr(run, name)
            cells += [remarks.cell(year, amount, trace=Trace(slug, year, name)), amount.se]
        if run.goal:
            cells += [run.goal.kind, run.goal.bounds, STATUS[run.goal_status]]
        elif has_goal:
            cells += [BLANK] * 3
        rows.append(Row(cells))
    columns = [YEAR_COLUMN, *(c for each in heads.items() for c in _estimate_columns(*each))]
    if has_goal:
        span = ("Escapement goal",)
        columns += [Column(head.lower(), head, span=span) for head in ("Type", "Range", "Result")]
    subject = Selection.of([assessment]).subject(years)
    caption = f"Estimated {listing(head.lower() for head in heads.values())} of {subject}."
    notes = [*[NO_HARVEST] * (not fished), *remarks.notes]
    return without_empty_columns(Table("runs", caption, columns, rows, notes))


def exploitation(selection: Selection) -> Result:
    """Exploitation rates by fishery, for unsampled fisheries together, and in total."""
    assessment = selection.assessment
    years = selection.among(assessment.run_years)
    heads = {fishery.key: fishery.name for fishery in assessment.records.fisheries}
    rates: dict[int, dict[str, Amount]] = {}
    for year in years:
        run = assessment.runs[year]
        rates[year] = {f.fishery.key: run.exploitation([f.fishery.key]) for f in run.fisheries}
        for component in assessment.compositions[year].values():
            if 1 < len(component.members) < len(run.fisheries):
                key = "+".join(component.members)
                heads[key] = component.name.removesuffix(" harvest").capitalize()
                rates[year][key] = run.exploitation(component.members)
        rates[year]["total"] = run.exploitation()
    heads["total"] = "Total"

    remarks, rows = Remarks(), []
    for year, own in rates.items():
        cells: list[Value | Cell] = [year]
        for key in heads:
            name = "exploitation_rate" + (f"_{key}" if key != "total" and "+" not in key else "")
            trace = Trace(assessment.stock.slug, year, name)
            rate = own.get(key)
            cells += [remarks.cell(year, rate, trace=trace), rate.se] if rate else [BLANK] * 2
        rows.append(Row(cells))
    columns = [YEAR_COLUMN]
    for key, head in heads.items():
        columns += [
            Column(key, "Rate", PERCENT, (head,)),
            Column(f"{key}_se", "SE", PERCENT, (head,)),
        ]
    caption = (
        f"Estimated exploitation rates (percent of the total run) of {selection.subject(years)}."
    )
    long_columns = [
        *(YEAR_COLUMN, Column("fishery", "Fishery")),
        *(Column("rate", "Rate", PERCENT), Column("se", "SE", PERCENT), NOTE),
    ]
    long = (
        (y, key, *pair(rate), note(rate)) for y, own in rates.items() for key, rate in own.items()
    )
    return Result(
        tidy("exploitation", caption, long_columns, long),
        [Table("exploitation", caption, columns, rows, remarks.notes)],
    )


def drainage(selection: Selection) -> Result:
    """The escapement of each stock in the drainage, and their total."""
    assessment = selection.assessment
    stocks = [assessment, *assessment.companions]
    years = selection.among(year for each in stocks for year in each.run_years)
    remarks, rows, long = Remarks(), [], []
    for year in years:
        amounts = {each.stock.slug: each.runs[year].escapement for each in stocks}
        amounts["all"] = whole = assessment.drainage_escapement(year)
        rows.append(Row([year, *(remarks.cell(year, each) for each in amounts.values()), whole.se]))
        long += [(key, year, *pair(each), note(each)) for key, each in amounts.items()]
    columns = [
        YEAR_COLUMN,
        *(fish(each.stock.slug, each.stock.place or each.stock.name) for each in stocks),
        *_estimate_columns("all", "Drainage"),
    ]
    name = f"{assessment.stock.drainage} drainage".lstrip()
    caption = f"Escapement of {stock_name(assessment.stock)} and of the whole {name}"
    caption += f", {year_span(years)}." if years else "."
    heads = [STOCK, YEAR_COLUMN, fish("escapement", "Escapement"), fish("se", "SE"), NOTE]
    return Result(
        tidy("drainage", caption, heads, long),
        [Table("drainage", caption, columns, rows, remarks.notes)],
    )
