"""Statistical tests of age, sex and length."""

from assessment.comparisons import TESTS, Comparison, compare
from assessment.stats.loglinear import LogLinearModel
from assessment.stats.significance import ChiSquareTest, ZTest
from reports.formatting import listing
from reports.selection import Selection
from reports.table import BLANK, DECIMAL, P_VALUE, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import YEAR_COLUMN, fish, sentence_case, tidy
from reports.tables.sampling_notes import length_caveats


def other_name(comparison: Comparison) -> str:
    """The second sample of a comparison, in words."""
    if comparison.second is None:
        return ""
    if other := comparison.second_stock:
        return f"{other.stock.place or other.stock.name} {comparison.second.name}"
    return comparison.second.name


def _ages(test: ChiSquareTest) -> str:
    return f"ages {', '.join(map(str, test.classes))}"


def _thin_strata(comparison: Comparison) -> list[str]:
    """Those that have samples, but too few to be in the test."""
    dropped = getattr(comparison.outcome, "dropped_groups", ())
    return [
        each.label for each in comparison.first.strata if each.label in dropped and each.tallies
    ]


def _outcome(comparison: Comparison) -> tuple[Value, Value, Value, Value, str]:
    """The statistic's name and value, df, P and a remark."""
    match comparison.outcome:
        case ZTest(z=z, p_value=p):
            return "z", z, None, p, ""
        case ChiSquareTest() as test:
            ages = _ages(test) if "age" in comparison.test else ""
            thin = ", ".join(_thin_strata(comparison))
            remark = "; ".join(filter(None, (ages, thin and f"without {thin}")))
            return "chi_square", test.statistic, test.df, test.p_value, remark
        case LogLinearModel() as model:
            return "g_squared", model.g_squared, model.df, model.p_value, model.name
    return None, None, None, None, "too few fish"


def tests(selection: Selection) -> Result:
    """Chi-square, z and log-linear tests within and between each year's samples."""
    assessment = selection.assessment
    years = selection.among(assessment.samples.years)
    symbols: dict[Value, str] = {"z": "z", "chi_square": "χ²", "g_squared": "G²"}
    printed: list[Row] = []
    rows = []
    for year in years:
        previous = ""
        for each in compare(assessment, year):
            other = (
                each.second_stock.stock.slug
                if each.second_stock
                else each.second and each.second.key
            )
            name, value, df, p, _ = outcome = _outcome(each)
            rows.append((year, each.test, each.first.key, other or None, *outcome))
            subject = sentence_case(" and ".join(filter(None, (each.first.name, other_name(each)))))
            if subject != previous:
                printed.append(Row([year, subject, *[BLANK] * 4], bool(printed), True))
            previous = subject
            label = Cell(f"\N{EM SPACE}{TESTS[each.test]}", footnote=_footnote(each))
            numbers = (symbols.get(name), value, BLANK if name == "z" else df, p)
            printed.append(Row([BLANK, label, *numbers]))
    results = [
        *(Column("statistic", "Statistic"), Column("value", "Value", DECIMAL)),
        *(fish("df", "df"), Column("p_value", "P", P_VALUE)),
    ]
    labels = [
        YEAR_COLUMN,
        Column("test", "Test"),
        Column("first", "First"),
        Column("second", "Second"),
    ]
    caption = f"Tests of age, sex, and length in the samples of {selection.subject(years)}."
    notes = ["For a log-linear model, P is that of its goodness of fit."] * any(
        row[1] == "age_sex_time" for row in rows
    )
    notes += length_caveats(
        sample for year in years for _, sample in assessment.samples.of_year(year)
    )
    return Result(
        tidy("tests", caption, [*labels, *results, Column("remark", "Remark")], rows),
        [Table("tests", caption, [*labels[:2], *results], printed, notes, stub=2)],
    )


def _footnote(comparison: Comparison) -> str:
    match comparison.outcome:
        case ZTest():
            return ""
        case ChiSquareTest() as test:
            said = []
            if "age" in comparison.test:
                said.append(f"Rare ages are left out, leaving {_ages(test)}.")
            if thin := _thin_strata(comparison):
                said.append(f"Too few fish were sampled in {listing(thin)} to be included.")
            return " ".join(said)
        case LogLinearModel() as model:
            return f"The model chosen is {model.name}."
    return "Too few fish for a test."
