"""The ages of escapement and harvest, weighted into counts for the run."""

from assessment.fits.analysis import Setting, number
from assessment.stats.surrogate_ages import surrogate_counts
from fishdb.models.summaries import OLDEST_AGE
from reports.formatting import year_span
from reports.selection import Selection
from reports.table import COUNT, DECIMAL, Column, Result, Row, Table, Value
from reports.tables.parts import NOTE, YEAR_COLUMN, Remarks, fish, tidy
from reports.tables.review.inputs import chosen

NAME = "surrogate-ages"
SIZE = Setting("age_sample_size", 100, "What the counts add up to.", number(1, 1e5))
ENDS = [
    Setting(name, None, "Empty: by rarity.", number(1, OLDEST_AGE, True))
    for name in ("youngest_age", "oldest_age")
]
COLUMNS = [
    *(YEAR_COLUMN, fish("total_age", "Total age")),
    *(fish("escapement", "Escapement"), fish("harvest", "Harvest"), fish("total_run", "Total run")),
    *(Column("proportion", "Proportion", DECIMAL), Column("count", "Pooled count", DECIMAL), NOTE),
]


def surrogate_ages(selection: Selection) -> Result:
    """Stored ages of escapement and harvest, weighted into the run and pooled as counts."""
    from assessment.spawner_recruit.age_counts import YearAges, age_range
    from assessment.spawner_recruit.weighted_ages import weighted_ages

    assessment = selection.assessment
    stored = {year for year, _ in assessment.broods.stored}
    found = {year: each for year in stored if (each := weighted_ages(assessment, year))}
    years = selection.among(found)
    subject = selection.subject(years)
    caption = f"Ages of the escapement and harvest, weighted into the run, for {subject}."
    if not years:
        return Result(tidy(NAME, caption, COLUMNS, []))

    # Rarity is judged on every year, so that showing fewer does not change their counts.
    ends = {setting.name: chosen(selection, setting) for setting in ENDS}
    pooled = age_range({year: YearAges(each.run) for year, each in found.items()}, ends)
    size = chosen(selection, SIZE)
    ages = sorted({*pooled, *(age for year in years for age in found[year].run)})
    remarks = Remarks()
    long: list[list[Value]] = []
    numbers, shares = [], []
    for year in years:
        each, run = found[year], found[year].run
        total, counts = sum(run.values()), surrogate_counts(run, pooled, size)
        caveats = ["Some ages are imputed."] * each.imputed
        if each.index:
            caveats.append(f"The index at {each.index.name} stands in for the escapement.")
        remarks.add(year, *caveats)
        for age in ages:
            parts = [part.get(age, 0.0) for part in (each.escapement, each.harvest, run)]
            long.append([year, age, *parts, parts[-1] / total, counts.get(age), " ".join(caveats)])
        sums = sum(each.escapement.values()), sum(each.harvest.values())
        numbers.append(Row([year, *sums, *(run.get(age, 0.0) for age in ages), total]))
        proportions = (run.get(age, 0.0) / total for age in ages)
        shares.append(Row([year, *proportions, *counts.values(), *counts.values()]))

    def label(age: int) -> str:
        first = ages[0] if age == pooled[0] else age
        last = ages[-1] if age == pooled[-1] else age
        return year_span(range(first, last + 1))

    number_columns = [
        *(YEAR_COLUMN, fish("escapement", "Escapement"), fish("harvest", "Harvest")),
        *(fish(f"age_{age}", str(age), "Run at age") for age in ages),
        fish("total_run", "Total run"),
    ]
    share_columns = [
        YEAR_COLUMN,
        *(Column(f"share_{age}", str(age), DECIMAL, ("Proportion at age",)) for age in ages),
        *(Column(f"count_{age}", label(age), DECIMAL, (f"Out of {size:g}",)) for age in pooled),
        *(Column(f"rounded_{age}", label(age), COUNT, ("Rounded",)) for age in pooled),
    ]
    notes = [
        f"Rounded counts may not add up to {size:g}. Where ages of the whole run are on record, "
        "a fit uses those.",
        *remarks.notes,
    ]
    counts_caption = f"Surrogate age counts of the run of {subject}."
    return Result(
        tidy(NAME, caption, COLUMNS, long),
        [
            Table(NAME, caption, number_columns, numbers, remarks.notes),
            Table(f"{NAME}-counts", counts_caption, share_columns, shares, notes),
        ],
    )
