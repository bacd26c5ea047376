"""What subsistence users said in interviews."""

from collections import Counter
from collections.abc import Iterator, Sequence

from assessment.interviews import InterviewYear, Question, interview_years
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR
from reports.selection import Selection
from reports.table import BLANK, DAY, Cell, Column, Result, Row, Table, Value
from reports.tables.parts import YEAR_COLUMN, fish, tidy

QUESTION, ANSWER = Column("question", "Question"), Column("answer", "Answer")


def _lines(years: Sequence[InterviewYear]) -> Iterator[tuple[str, str, str, Sequence[Value]]]:
    """Question key, question, answer and each year's value."""
    yield "interviews", "Interviews", "Number", [each.interviews for each in years]
    yield "interviews", "Interviews", "First", [each.first_date for each in years]
    yield "interviews", "Interviews", "Last", [each.last_date for each in years]
    for question in Question:
        given = [each.answers.get(question) for each in years]
        overall: Counter[str] = Counter()
        for counts in given:
            overall.update(counts or {})
        for answer, _ in overall.most_common():
            people = [counts[answer] if counts else None for counts in given]
            yield question.value, str(question.label), answer, people
    for index, name in enumerate(("Mean", "Median", "Minimum", "Maximum")):
        yield (
            "years_fished",
            "Years fished here",
            name,
            [each.years_fished[index] for each in years],
        )


def interviews(selection: Selection) -> Result:
    """Subsistence users' answers, by year."""
    chosen = selection.years or range(EARLIEST_YEAR, LATEST_YEAR + 1)
    years = interview_years(selection.assessment.stock, chosen)
    rows: list[Row] = []
    long, previous = [], ""
    for key, question, answer, values in _lines(list(years.values())):
        if all(value is None for value in values):
            continue
        dates = key == "interviews" and answer != "Number"
        cells = [Cell(value, DAY if dates else None) for value in values]
        new = key != previous
        rows.append(Row([question if new else BLANK, answer, *cells], bool(rows) and new))
        long += [(year, key, answer, value) for year, value in zip(years, values, strict=True)]
        previous = key
    columns = [QUESTION, ANSWER, *(fish(str(year), str(year)) for year in years)]
    caption = f"Interviews with subsistence users of {selection.subject(years)}."
    return Result(
        tidy("interviews", caption, [YEAR_COLUMN, QUESTION, ANSWER, fish("value", "Value")], long),
        [Table("interviews", caption, columns, rows, stub=2)],
    )
