"""Files of counts as other offices lay them out: the right answer, or the cause."""

import datetime
import io
import zipfile

import pytest

from fishdb.models import DailyCount, Stock
from tests.fishdb.importers.helpers import (
    attempt,
    days,
    fish_by_year,
    found,
    load,
    said,
    tidy,
    workbook,
)

pytestmark = pytest.mark.django_db

PLAIN = "date,count\n2018-06-13,1200\n2018-06-14,7\n"
JUNE_13, JUNE_14 = datetime.date(2018, 6, 13), datetime.date(2018, 6, 14)
LAYOUTS = {
    "Excel's UTF-8 with a blank line": ("\ufeff\r\n" + PLAIN).encode(),
    "UTF-16 tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": "Río Claro\rDATE , Count\r6/13/2018,1200\r6/14/2018,7".encode("cp1252"),
    "decimal commas": "Date;Count / 13.06.2018;1.200,0 / 14.06.2018;7,0",
    "titles, total and footnote": 'Weir, 2018 / Date,Count / 13-Jun,"1,200" / 14-Jun,7'
    " / Total,1207 / Source: weir log",
    "Fish Counts": '{"COLUMNS":["COUNTDATE","FISHCOUNT"],'
    '"DATA":[["June, 13 2018 00:00:00",1200],["June, 14 2018 00:00:00",7]]}',
    "units": "date,species,count / ,,(fish) / 2018-06-13,420.0,1200.0 / 2018-06-14,420.0,7.0",
    "serial dates": "date,count / 43264,1200 / 43265,7",
    "month and day": "year,month,day,count / 2018,6,13,1200 / 2018,Jun,14,7",
    "day of the year": "year,doy,count / 2018,164,1200 / 2018,165,7",
    "cumulative": "date,cumulative / 2018-06-13,1200 / 2018-06-14,1207",
    "wide": "Day,2018 / 12-Jun,NA / 13-Jun,1200 / 14-Jun,7",
    "wide from R": "date,X2018 / 13-Jun,1200 / 14-Jun,7",
    "wide by month and day": "Month,Day,2018 / 6,13,1200 / 6,14,7",
    "wide with subtotals": "Date,2018 / 13-Jun,1200 / Subtotal,1200 / 14-Jun,7 / Total,1207",
    "wide with two-row headings": ",2018, / Date,Daily,Cum / 13-Jun,1200,1200 / 14-Jun,7,1207",
    "wide with a second block": "Date,2018 / 13-Jun,1200 / 14-Jun,7 / Total,1207 / 13-Jun,0.99",
    "a column a species": "Date,Coho,Red,Daily total / 2018-06-13,5,1200,1205 / 2018-06-14,1,7,8",
    "two-row headings": ",Coho,,Sockeye, / Date,Daily,Cum,Daily,Cum / 2018-06-13,5,5,1200,1200"
    " / 2018-06-14,1,6,7,1207",
    "two-row headings, date above": "Date,Coho,,Sockeye, / ,Cum,Daily,Cum,Daily"
    " / 2018-06-13,5,5,1200,1200 / 2018-06-14,6,1,1207,7",
    "subtotals": "Week,Date,Count / 24,2018-06-13,1200 / 24,Week 24 total,1200 / 25,2018-06-14,7",
    "by hour": "date,hour,count / 2018-06-13,1,1000 / 2018-06-13,2,200 / 2018-06-14,1,7",
    "hours across": "date,1800,1900,2000,total / 2018-06-13,1000,100,100,1200 / 2018-06-14,7,0,0,7",
    "up and down": "date,upstream,downstream / 2018-06-13,1210,10 / 2018-06-14,7,",
    "up, down and net": "date,up,down,net / 2018-06-13,1210,10,1200 / 2018-06-14,7,0,7",
    "count types": "date,type,count / 2018-06-13,Counted live,1000 / 2018-06-13,Estimated,200"
    " / 2018-06-14,Carcass count,3 / 2018-06-14,Counted live,7",
    "a sheet a species": workbook(
        Coho=[["Date", "Count"], [JUNE_13.replace(month=9), 5]],
        Sockeye=[["Date", "Count"], [JUNE_13, 1200], [JUNE_14, 7]],
    ),
    "merged dates": workbook(
        ["A2:A3"],
        Sheet=[["Date", "Species", "Count"], [JUNE_13, 430, 5], ["", 420, 1200], [JUNE_14, 420, 7]],
    ),
}
REFUSALS = {
    "two weirs": ("date,weir,count / 2018-06-13,Upper,1 / 2018-06-13,Lower,2", "--site"),
    "two weirs across": ("date,Upper,Lower / 2018-06-13,1,2", "--map Upper=count"),
    "two observers": (
        "date,by,count / 2018-06-13,A,9 / 2018-06-13,B,8 / 2018-06-14,A,2 / 2018-06-14,B,1",
        '--where "by=',
    ),
    "weeks": ("year,stat week,count / 2018,24,100", "Weekly counts"),
    "a footnote mark": ("date,count / 2018-06-13,120a", 'row 2, column B "count": "120a"'),
    "day or month first": ("date,count / 6/7/2018,1 / 6/8/2018,2", "--date-order"),
    "no year": ("date,count / 13-Jun,1", "--year"),
    "thousands or decimals": ("date;count / 2018-06-13;1,200", "--decimal"),
    "an unquoted comma": ("date,count / 2018-06-13,1,200 / 2018-06-14,7", "quotes"),
    "an unknown count type": ("date,type,count / 2018-06-13,Netted,1", '--count-type "Netted='),
    "a running total as the count": (
        "date,count / "
        + " / ".join(
            f"2018-06-{13 + n},{fish}" for n, fish in enumerate((1, 5, 50, 90, 99, 100, 100))
        ),
        "--counts cumulative",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    load("counts", LAYOUTS[layout])
    assert days() == {"2018-06-13": 1200, "2018-06-14": 7}


@pytest.mark.parametrize("layout", REFUSALS)
def test_refusals_name_the_cause(layout):
    text, cause = REFUSALS[layout]
    assert cause in said(attempt("counts", text))
    assert not Stock.objects.exists()


@pytest.mark.parametrize("text", [REFUSALS["two weirs"][0], REFUSALS["two weirs across"][0]])
def test_a_site_is_picked_from_rows_or_columns(text):
    load("counts", text, site="Lower")
    assert days() == {"2018-06-13": 2}


def test_a_sheet_a_year():
    rows = [["Date", "Count"], ["13-Jun", 5]]
    load("counts", workbook(_2017=rows, _2018=[*rows, ["14-Jun", 2]]))
    assert fish_by_year() == {2017: 5, 2018: 7}


def test_a_zip_of_files():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("a.csv", PLAIN)
        archive.writestr("old/b.csv", "date,count\n2017-06-13,3")
        archive.writestr("__MACOSX/a.csv", b"\0\0")
    load("counts", out.getvalue())
    assert fish_by_year() == {2017: 3, 2018: 1207}


@pytest.mark.parametrize("mark", ["", "NA", "ND", ".", "-", "–"])
def test_blank_is_not_zero(mark):
    load("counts", f"date,count / 2018-06-13,40 / 2018-06-14,{mark} / 2018-06-15,0")
    assert [row["counted"] for row in tidy("daily-counts")] == [40, None, 0]


def test_a_row_of_another_year_is_flagged_and_leaves_that_year_alone():
    load("counts", "date,count / 2017-07-04,10")
    outcome = load(
        "counts", "date,count / 2018-07-03,1 / 2017-07-04,2 / 2018-07-05,3", replace=True
    )
    assert found(outcome, "warning") == [("stray_year", 3)]
    assert fish_by_year() == {2017: 10, 2018: 4}


def test_odd_values_are_warnings_that_name_the_row():
    rows = "2018-06-13,-2 / 2018-06-14,5 / 2018-06-14,6 / 2018-06-15,1 / 2018-11-30,1"
    outcome = load("counts", f"date,count / {rows}")
    assert set(found(outcome, "warning")) == {
        ("negative_count", 2),
        ("repeated_date", 4),
        ("outside_season", 6),
    }
    assert DailyCount.objects.get(date=JUNE_14).counted == 11


@pytest.mark.parametrize(
    "text",
    ["date,count / 2018-06-13,5 / Total,9", "date,observed,estimated,total / 2018-06-13,5,1,9"],
)
def test_a_total_that_disagrees_is_pointed_out(text):
    assert [code for code, _ in found(load("counts", text), "warning")] == ["total_disagrees"]
