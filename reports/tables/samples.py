"""The samples themselves: fish, lengths, sample sizes and strata."""

from collections import Counter
from collections.abc import Iterator

from assessment.compositions import ESCAPEMENT, Component
from assessment.samples import Sample
from assessment.stats.ages import Age
from assessment.stats.samples import length_at_age
from reports.selection import Selection
from reports.table import BLANK, Cell, Column, Result, Row, Table, Value
from reports.tables.composition import AGE, SEX, SEXES, SHARE_COLUMNS, share_values
from reports.tables.parts import COMPONENT, YEAR_COLUMN, fish, pair, sentence_case, tidy
from reports.tables.sampling_notes import method_notes

STRATUM = Column("stratum", "Stratum")


def _samples(selection: Selection) -> Iterator[tuple[int, str, Sample]]:
    stored = selection.assessment.samples
    for year in selection.among(stored.years):
        for fishery, sample in stored.of_year(year):
            yield year, fishery.key if fishery else ESCAPEMENT, sample


def _caption(selection: Selection, words: str) -> str:
    return f"{words} {selection.subject(selection.among(selection.assessment.samples.years))}."


def samples(selection: Selection) -> Result:
    """Fish sampled, by sex and age."""
    rows = []
    for year, key, sample in _samples(selection):
        counts: Counter[tuple[str, Age | None]] = Counter()
        for tally in sample.tallies():
            counts[tally.sex, tally.age] += tally.n
        for sex, age in sorted(counts, key=lambda c: (c[0], c[1] is None, c[1])):
            rows.append((year, key, sex, str(age) if age else None, counts[sex, age]))
    columns = [YEAR_COLUMN, COMPONENT, SEX, AGE, fish("n", "Fish")]
    return Result(tidy("samples", _caption(selection, "Fish sampled from"), columns, rows))


def lengths(selection: Selection) -> Result:
    """Mean length at age in millimeters, with each type of length apart."""
    rows = []
    for year, key, sample in _samples(selection):
        for kind in sample.length_types:
            summaries = length_at_age(sample.tallies(kind))
            ages = sorted({age for _, age in summaries if age})
            for sex, age in ((sex, age) for sex in SEXES for age in (*ages, None)):
                if each := summaries.get((sex, age)):
                    numbers = (each.n, each.mean, each.se, each.minimum, each.maximum)
                    rows.append((year, key, kind, sex or "all", str(age or "all"), *numbers))
    columns = [
        *(YEAR_COLUMN, COMPONENT, Column("length_type", "Length type"), SEX, AGE),
        *(fish("n", "Fish"), fish("mean", "Mean"), fish("se", "SE")),
        *(fish("minimum", "Minimum"), fish("maximum", "Maximum")),
    ]
    return Result(tidy("lengths", _caption(selection, "Length at age of"), columns, rows))


def sample_sizes(selection: Selection) -> Result:
    """Fish sampled, aged and sexed, and the effective sample size of the ages."""
    assessment, rows, printed = selection.assessment, [], []
    for year in selection.among(assessment.samples.years):
        for each in assessment.compositions[year].values():
            if each.sampled and each.sample:
                age, sex = each.composition.age, each.composition.sex
                sizes = (each.sample.size, sex.n if sex else 0, age.n if age else 0)
                values = (
                    *sizes,
                    each.composition.effective_sample_size,
                    age.method if age else None,
                )
                rows.append((year, each.key, *values))
                printed.append(Row([year, sentence_case(each.name), *values]))
    columns = [
        *(YEAR_COLUMN, COMPONENT, fish("sampled", "Sampled"), fish("sexed", "Sexed")),
        *(fish("aged", "Aged"), fish("effective_sample_size", "Effective sample size")),
        Column("method", "Method for ages"),
    ]
    caption = _caption(selection, "Age-sex-length sample sizes for")
    return Result(
        tidy("sample-sizes", caption, columns, rows),
        [Table("sample-sizes", caption, columns, printed, stub=2)],
    )


def strata(selection: Selection) -> Result:
    """Age composition within each temporal stratum at the weir."""
    assessment, layouts = selection.assessment, []
    rows: list[list[Value]] = []
    for year in selection.among(assessment.samples.years):
        weir = assessment.compositions.weir(year)
        if not (weir and weir.composition.age and len(weir.composition.age.strata) > 1):
            continue
        for number, stratum in enumerate(weir.composition.age.strata, 1):
            labels = (year, number, stratum.label, pair(stratum.abundance)[0])
            rows += [[*labels, str(c[1]), *share_values(s)] for c, s in stratum.shares.items()]
        layouts.append(_by_stratum(selection, year, weir))
    columns = [YEAR_COLUMN, STRATUM, Column("dates", "Dates"), fish("passage", "Passage"), AGE]
    caption = _caption(selection, "Age composition by stratum of")
    return Result(tidy("strata", caption, [*columns, *SHARE_COLUMNS], rows), layouts)


def _by_stratum(selection: Selection, year: int, weir: Component) -> Table:
    ages = weir.composition.ages
    rows: list[Row] = []
    for stratum in weir.composition.age.strata if weir.composition.age else ():
        shares = [stratum.shares.get((None, age)) for age in ages]
        values = [share_values(share) if share else (0, *[None] * 4) for share in shares]
        passage = pair(stratum.abundance)[0]
        totals: tuple[Value | Cell, ...] = (stratum.n, BLANK, BLANK, passage, BLANK)
        for index, column in enumerate(SHARE_COLUMNS):
            cells = [Cell(each[index], column.format) for each in values]
            stub = (BLANK if index else stratum.label, column.head)
            rows.append(Row([*stub, *cells, totals[index]], bool(rows and not index), index < 4))
    columns = [
        *(STRATUM, Column("statistic", "Statistic")),
        *(fish(str(age), str(age), "Age") for age in ages),
        fish("all", "Total"),
    ]
    return Table(
        f"strata-{selection.assessment.stock.slug}-{year}",
        f"Estimated age composition by stratum of the {weir.name} of {selection.subject([year])}.",
        columns,
        rows,
        [" ".join(["For the season as a whole:", *method_notes(weir)])],
        stub=2,
    )
