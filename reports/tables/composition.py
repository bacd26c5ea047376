"""Age and sex composition, with length at age, and the total run by age."""

from collections.abc import Callable, Iterator, Mapping

from assessment.amount import briefly
from assessment.compositions import TOTAL_RUN, Component
from assessment.stats.composition import Share
from assessment.stats.samples import Cell as Class
from assessment.stats.samples import LengthSummary, Sex, length_at_age
from reports.formatting import listing
from reports.selection import Selection
from reports.table import (
    BLANK,
    COUNT,
    PERCENT,
    Cell,
    Column,
    Format,
    Result,
    Row,
    Table,
    Trace,
    Value,
)
from reports.tables.parts import COMPONENT, NOTE, YEAR_COLUMN, Remarks, fish, note, pair, tidy
from reports.tables.sampling_notes import length_note, method_notes

SEXES: dict[Sex | None, str] = {"female": "Females", "male": "Males", None: "All fish"}
SEX, AGE = Column("sex", "Sex"), Column("age", "Age")
SHARE_COLUMNS = [
    fish("n", "Fish sampled"),
    Column("proportion", "Percent", PERCENT),
    Column("proportion_se", "SE percent", PERCENT),
    fish("number", "Number"),
    fish("number_se", "SE number"),
]
LENGTH_ROWS = {
    "Mean length": "mean",
    "SE mean length": "se",
    "Minimum length": "minimum",
    "Maximum length": "maximum",
}


def share_values(share: Share) -> tuple[Value, ...]:
    return share.n, *pair(share.proportion), *pair(share.number)


def classes(component: Component) -> Iterator[Class]:
    return ((sex, age) for sex in SEXES for age in (*component.composition.ages, None))


def composition(selection: Selection) -> Result:
    """Proportions and numbers by age and sex in the escapement, each harvest and the total run."""
    assessment = selection.assessment
    years = selection.among(assessment.samples.years)
    rows: list[list[Value]] = []
    layouts = []
    for year in years:
        for component in assessment.compositions[year].values():
            result, cells = component.composition, component.cells
            remarks = " ".join([*method_notes(component), *component.amount.remarks])
            for sex, age in classes(component):
                if share := cells.get((sex, age)):
                    how = result.age_by_sex if sex and age else result.sex if sex else result.age
                    labels = (year, component.key, sex or "all", str(age or "all"))
                    about = (
                        age.total if age else None,
                        how.method if how else None,
                        component.source or None,
                    )
                    rows.append([*labels, *share_values(share), *about, remarks])
            if cells:
                layouts.append(age_sex_length(selection, year, component))
    columns = [
        *(YEAR_COLUMN, COMPONENT, SEX, AGE, *SHARE_COLUMNS, fish("total_age", "Total age")),
        *(Column("method", "Method"), Column("sample", "Sample used"), NOTE),
    ]
    caption = f"Estimated age and sex composition of {selection.subject(years)}."
    return Result(tidy("composition", caption, columns, rows), layouts)


def _block(
    component: Component, sex: Sex | None, lengths: Mapping[Class, LengthSummary]
) -> Iterator[tuple[str, list[Cell]]]:
    """One sex's rows, as label and cells."""
    result, known = component.composition, component.cells
    cells: list[Class] = [(sex, age) for age in (*result.ages, None)]

    def row(value: Callable[[Share], Value], format: Format) -> list[Cell]:
        shares = map(known.get, cells)
        return [Cell(value(share) if share else None, format) for share in shares]

    if component.sample:
        yield "Number sampled", row(lambda share: share.n, COUNT)
    yield "Percent", row(lambda share: share.proportion.value, PERCENT)
    yield "SE percent", row(lambda share: share.proportion.se, PERCENT)
    if result.total:
        yield "Number of fish", row(lambda share: pair(share.number)[0], COUNT)
        yield "SE number", row(lambda share: pair(share.number)[1], COUNT)
    for label, name in LENGTH_ROWS.items() if lengths else ():
        yield label, [Cell(getattr(lengths[c], name)) if c in lengths else BLANK for c in cells]


def age_sex_length(selection: Selection, year: int, component: Component) -> Table:
    """One component of one year, with ages across the page."""
    lengths = length_at_age(component.sample.tallies()) if component.sample else {}
    rows: list[Row] = []
    trace = Trace(selection.assessment.stock.slug, year, f"composition_{component.key}")
    for sex, title in SEXES.items():
        if sex and (sex, None) not in component.composition.cells:
            continue
        block = list(_block(component, sex, lengths))
        for index, (label, cells) in enumerate(block):
            stub = (BLANK if index else Cell(title, trace=trace), label)
            rows.append(Row([*stub, *cells], bool(rows and not index), index < len(block) - 1))
    columns = [
        *(SEX, Column("statistic", "Statistic")),
        *(fish(str(age), str(age), "Age") for age in component.composition.ages),
        Column(
            "all",
            "Total",
            COUNT,
            footnote="Includes fish that could not be aged, so a row need not add up to it.",
        ),
    ]
    notes = []
    if component.sample is None:
        notes.append("These are the sums of the estimates for the escapement and each harvest.")
    elif not component.sampled:
        lender = selection.assessment.compositions[year][component.source]
        notes.append(f"The sample of the {lender.name} stands for these fish.")
    notes += [*method_notes(component), *length_note(component)]
    if component.amount.missing:
        notes.append(
            f"Numbers of fish are left out, for want of {listing(component.amount.missing)}."
        )
    measures = "age and sex composition" + (" and length at age" if lengths else "")
    return Table(
        f"composition-{selection.assessment.stock.slug}-{year}-{component.key}",
        f"Estimated {measures} of the {component.name} of {selection.subject([year])}.",
        columns,
        rows,
        [" ".join([*notes, *map(briefly, component.amount.caveats)])],
        stub=2,
    )


def run_by_age(selection: Selection) -> Result:
    """The total run by European age, in the years whose samples give it."""
    assessment = selection.assessment
    sampled = selection.among(assessment.samples.years)
    runs = {
        year: whole
        for year in sampled
        if (whole := assessment.compositions[year].get(TOTAL_RUN)) and whole.composition.ages
    }
    ages = sorted({age for whole in runs.values() for age in whole.composition.ages})
    long: list[tuple[Value, ...]] = []
    remarks, rows = Remarks(), []
    for year in sampled:
        if year not in runs:
            remarks.add(year, note(assessment.runs[year].total_run) or "Some fish have no ages.")
            continue
        cells = runs[year].cells
        # An age that was not in a year's samples is estimated as no fish.
        numbers = [pair(s.number) if (s := cells.get((None, a))) else (0, 0) for a in (*ages, None)]
        rows.append(Row([year, "Number", *(n for n, _ in numbers)], keep_with_next=True))
        rows.append(Row([BLANK, "SE", *(se for _, se in numbers)]))
        long += [
            (year, str(age or "all"), *n, note(runs[year].amount))
            for age, n in zip((*ages, None), numbers, strict=True)
        ]
        remarks.add(year, *runs[year].amount.caveats)
        if not runs[year].sample and not assessment.records.settings(year).shared_sample_covariance:
            remarks.add(year, "SEs leave out the covariance of parts that share one sample.")
    columns = [
        *(YEAR_COLUMN, Column("statistic", "Statistic")),
        *(fish(str(age), str(age), "Age") for age in ages),
        fish("all", "Total"),
    ]
    caption = f"Estimated total run by age of {selection.subject(runs)}."
    return Result(
        tidy("run-by-age", caption, [YEAR_COLUMN, AGE, *SHARE_COLUMNS[-2:], NOTE], long),
        [Table("run-by-age", caption, columns, rows, remarks.notes, stub=2)],
    )
