from datetime import date

import pytest

from reports import table as t
from reports.formatting import letters, listing, long_day, show, year_span


@pytest.mark.parametrize(
    ("value", "format", "expected"),
    [
        (1234567, t.COUNT, "1,234,567"),
        (2.5, t.COUNT, "3"),
        (-2.5, t.COUNT, "-3"),
        (2.675, t.DECIMAL, "2.68"),
        (-0.001, t.DECIMAL, "0.00"),
        (0, t.COUNT, "0"),
        (None, t.COUNT, "–"),
        (float("nan"), t.COUNT, "–"),
        (1e30, t.COUNT, f"{10**30:,}"),
        (0.004, t.PROPORTION, "<0.01"),
        (0.0, t.PROPORTION, "0.00"),
        (0.1235, t.PERCENT, "12.4"),
        (2018, t.YEAR, "2018"),
        (2018.0, t.YEAR, "2018"),
        (5.375e-6, t.SIGNIFICANT, "5.38e-6"),
        (0.5, t.SIGNIFICANT, "0.500"),
        (9.996, t.SIGNIFICANT, "10.0"),
        (123456, t.SIGNIFICANT, "123,000"),
        (date(2018, 7, 26), t.DAY, "26 Jul"),
        (date(2018, 7, 26), t.DATE, "26 Jul 2018"),
        (False, t.COUNT, "no"),
        ("1.0", t.COUNT, "1.0"),
    ],
)
def test_show(value, format, expected):
    assert show(value, format) == expected


def test_a_true_minus_is_only_for_numbers():
    assert show(-3, t.COUNT, true_minus=True) == "−3"
    assert show("age-3", t.TEXT, true_minus=True) == "age-3"


def test_prose():
    assert year_span([2017, 2014, 2015, 2016]) == "2014–2017"
    assert year_span([2008, 2010, 2014, 2015]) == "2008, 2010, and 2014–2015"
    assert [listing("abc"[:n]) for n in range(4)] == ["", "a", "a and b", "a, b, and c"]
    assert listing(["a, b", "c", "d"]) == "a, b; c; and d"
    assert long_day(date(2018, 7, 6)) == "6 July"
    assert [letters(index) for index in (0, 25, 26, 27)] == ["a", "z", "aa", "ab"]
