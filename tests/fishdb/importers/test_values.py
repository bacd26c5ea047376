import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishdb.importers.findings import Refusal
from fishdb.importers.values.ages import AgeColumn
from fishdb.importers.values.dates import day_order, parse_day
from fishdb.importers.values.numbers import Unreadable, decimal_mark, parse_number

seeded = settings(derandomize=True, deadline=None, database=None)
dates = st.dates(datetime.date(1950, 1, 1), datetime.date(2025, 12, 31))


@seeded
@given(st.integers(-(10**11), 10**11), st.sampled_from([",.", ".,", " ,", "'."]))
def test_numbers_in_any_punctuation(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text, decimal_mark([text], ";")) == hundredths / 100


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_as_programs_write_them(number):
    assert parse_number(repr(number), ".") == number


@pytest.mark.parametrize(
    "text", ["12a", "1,23,4", "1.2.3", "inf", "1e999", "5%", "(5)", "1_000", "3-4"]
)
def test_near_numbers_are_refused(text):
    with pytest.raises(Unreadable):
        parse_number(text, ".")


@seeded
@given(
    dates, st.sampled_from(["%Y-%m-%d", "%Y%m%d", "%d %b %Y", "%A, %B %d, %Y", "%Y/%m/%d 00:00"])
)
def test_dates_that_speak_for_themselves(date, spelling):
    for order in ("mdy", "dmy"):
        assert parse_day(date.strftime(spelling), order) == (date.year, date.month, date.day)


@seeded
@given(st.lists(dates, min_size=1), st.sampled_from(["%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y"]))
def test_a_column_of_dates_is_right_or_queried(column, spelling):
    cells = [date.strftime(spelling) for date in column]
    if all(date.day <= 12 for date in column) and any(date.day != date.month for date in column):
        with pytest.raises(Refusal, match="--date-order"):
            day_order(cells)
    else:
        assert [datetime.date(*parse_day(cell, day_order(cells))) for cell in cells] == column


@seeded
@given(st.integers(0, 3), st.integers(1, 6), st.sampled_from(["{}.{}", "{}{}", "{},{}", "{}.{}0"]))
def test_european_ages(freshwater, ocean, spelling):
    cell = spelling.format(freshwater, ocean)
    assert AgeColumn.of([cell], "european").read(cell) == (freshwater, ocean, "")


@seeded
@given(st.integers(0, 2), st.integers(2, 6))
def test_gilbert_rich_ages_are_queried(freshwater, ocean):
    cell = f"{freshwater + ocean + 1}{freshwater + 1}"
    with pytest.raises(Refusal, match="gilbert-rich"):
        AgeColumn.of([cell])
    assert AgeColumn.of([cell], "gilbert-rich").read(cell) == (freshwater, ocean, "")


@seeded
@given(st.text("0123456789.,-/ eEx:junMT²٣", max_size=12))
def test_any_text_is_read_or_refused_with_advice(text):
    ages = AgeColumn.of([], "european")
    for parse in (lambda c: parse_number(c, "."), lambda c: parse_day(c, "mdy"), ages.read):
        try:
            assert parse(text) is not None
        except Unreadable as problem:
            assert problem.code.startswith("not_a")
