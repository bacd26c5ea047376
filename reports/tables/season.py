"""One season beside those before it, and its sampling beside its passage."""

from assessment.standing import Standing, standing
from assessment.stratification import boundaries, straddles, stratify
from fishdb.errors import FishdbError
from reports.formatting import listing, long_day, show
from reports.selection import Selection
from reports.table import BLANK, COUNT, PERCENT, Cell, Column, Result, Row, Table, Trace, Value
from reports.tables.parts import NOTE, YEAR_COLUMN, Remarks, fish, mean, pair, tidy
from reports.tables.runs import STATUS


def chosen_year(selection: Selection) -> int:
    """The last of the years chosen, or that of the date, or the latest with records."""
    if selection.years:
        return selection.years[-1]
    if selection.as_of:
        return selection.as_of.year
    if not selection.assessment.years:
        raise FishdbError(f"{selection.assessment.stock} has no records yet.")
    return (selection.assessment.run_years or selection.assessment.years)[-1]


def in_words(found: Standing) -> str:
    """The answer to "how does this run compare with the last ten?"."""
    return " ".join([_ranking(found), *found.amounts[found.year].caveats])


def _ranking(found: Standing) -> str:
    what = f"The count through {long_day(found.through)}" if found.through else "Escapement"
    if found.value is None:
        lacking = listing(found.amounts[found.year].missing)
        return f"{what} is not available for {found.year}, for want of {lacking}."
    opening = f"{what} {'' if found.through else 'in '}{found.year} was {show(found.value, COUNT)}"
    if not found.mean:
        return f"{opening}."
    n, larger = len(found.earlier), found.larger
    years = "the year before" if n == 1 else f"the {n} earlier years on record in the last ten"
    years = "the ten years before" if n == 10 else years
    if not larger:
        rank = "None was larger"
    elif larger == n:
        rank = "All were larger" if n > 1 else "That year had more"
    else:
        rank = f"Of those years, {larger} had more"
    return (
        f"{opening}, which is {found.value / found.mean:.0%} of the mean of "
        f"{show(found.mean, COUNT)} for {years}. {rank}."
    )


def comparison(selection: Selection) -> Result:
    """A year beside the ten before it: counts to the same date, escapement and goal."""
    assessment = selection.assessment
    found = standing(assessment, chosen_year(selection), selection.as_of)
    remarks, rows, printed = Remarks(), [], []
    runs = [assessment.runs[year] for year in sorted(found.amounts, reverse=True)]
    for run in runs:
        so_far = found.amounts[run.year] if found.through else None
        goal = (run.goal.lower, run.goal.upper) if run.goal else (None, None)
        rows.append(
            (
                run.year,
                pair(so_far)[0],
                *pair(run.escapement),
                *goal,
                run.goal_status,
                " ".join(
                    dict.fromkeys([*(so_far.remarks if so_far else ()), *run.escapement.remarks])
                ),
            )
        )
        cells: list[Value | Cell] = [Cell(run.year, trace=Trace(assessment.stock.slug, run.year))]
        cells += [remarks.cell(run.year, so_far)] if so_far else []
        cells.append(
            remarks.cell(
                run.year, run.escapement, trace=Trace(assessment.stock.slug, run.year, "escapement")
            )
        )
        printed.append(
            Row(
                [
                    *cells,
                    *((run.goal.bounds, STATUS[run.goal_status]) if run.goal else (BLANK, BLANK)),
                ]
            )
        )
    if found.earlier:
        means = [found.mean] * bool(found.through) + [
            mean(run.escapement.value for run in runs[1:])
        ]
        printed.append(Row(["Earlier mean", *means, BLANK, BLANK], rule_above=True))
    to_date = fish(
        "count_to_date", f"Count through {long_day(found.through)}" if found.through else ""
    )
    escapement, status = fish("escapement", "Escapement"), Column("goal_status", "Result")
    columns = [
        *(YEAR_COLUMN, to_date, escapement, fish("escapement_se", "SE")),
        *(fish("goal_lower", "Lower bound"), fish("goal_upper", "Upper bound"), status, NOTE),
    ]
    heads = [
        YEAR_COLUMN,
        *[to_date] * bool(found.through),
        escapement,
        Column("goal", "Goal"),
        status,
    ]
    caption = f"The run of {selection.subject([found.year])}, beside earlier years."
    return Result(
        tidy("comparison", caption, columns, rows),
        [Table("comparison", caption, heads, printed, remarks.notes)],
    )


def sampling(selection: Selection) -> Result:
    """Each stratum's share of the season's passage and of its sample."""
    assessment, year = selection.assessment, chosen_year(selection)
    sample = assessment.samples.of(year)
    lots = sample.periods if sample else ()
    placed = lots and not straddles(lots, boundaries(assessment.records, year))
    strata = stratify(assessment.counts, year, lots) if placed else []
    passed = [pair(stratum.abundance)[0] for stratum in strata]
    sampled = [sum(tally.n for tally in stratum.tallies) for stratum in strata]
    whole = sum(filter(None, passed))
    rows = [
        Row(
            [
                stratum.label,
                fish_passed,
                fish_passed / whole if fish_passed is not None and whole else None,
                n,
                n / sum(sampled),
            ]
        )
        for stratum, fish_passed, n in zip(strata, passed, sampled, strict=True)
    ]
    columns = [
        Column("stratum", "Stratum"),
        *(
            fish("passage", "Fish", "Passage"),
            Column("passage_share", "Percent", PERCENT, ("Passage",)),
        ),
        *(
            fish("sampled", "Fish", "Sampled"),
            Column("sampled_share", "Percent", PERCENT, ("Sampled",)),
        ),
    ]
    return Result(
        Table(
            "sampling", f"Sampling against passage for {selection.subject([year])}.", columns, rows
        )
    )
