"""Counts that would be wrong if every number under a likely heading were taken as a day's fish."""

import datetime

import pytest

from fishdb.models import DailyCount
from tests.fishdb.importers.helpers import attempt, days, fish_by_year, load, said, workbook

pytestmark = pytest.mark.django_db
A, B, C = "2018-06-13", "2018-06-14", "2018-06-15"
JUNE_13, JUNE_14 = datetime.date(2018, 6, 13), datetime.date(2018, 6, 14)

TEN_AND_25 = {
    "species under any heading": f"Date,Fish,Count / {A},Sockeye,10 / {B},Sockeye,25 / {C},Coho,5",
    "species as in eLandings": f'Date,Species,N / {A},"salmon, red",10 / {B},420 - Sockeye,25',
    "species cut short": f"Date,Chin,Sock,Coho / {A},1,10,2 / {B},1,25,2",
    "a species' total": f"Date,Red Male,Red Female,Red Total / {A},4,6,10 / {B},20,5,25",
    "a species' running total": f"Date,Sockeye Cum,Coho Cum / {A},10,1 / {B},35,2",
    "cumulative in brackets": f"Date,Count (cumulative) / {A},10 / {B},35",
    "a species, cumulative in brackets": f"Date,Sockeye (cum) / {A},10 / {B},35",
    "cumulative in the title": "Cumulative counts / Date,2018 / 13-Jun,10 / 14-Jun,35",
    "daily beside cumulative": ",Daily,,Cumulative, / Date,Sockeye,Coho,Sockeye,Coho"
    f" / {A},10,2,10,2 / {B},25,1,35,3",
    "today and the total": f"Date,Today,Total / {A},10,10 / {B},25,35",
    "tower expansions": f"Observation Date,Count,Expanded Count / {A},2,10 / {B},5,25",
    "directions": f"Date,Way,Count / {A},Up,12 / {A},Down,2 / {B},Up,25",
    "a footnoted year": "Date,2018a / 13-Jun,10 / 14-Jun,25 / Median,17",
    "a percentage beside": f"Date,Count,Cum.,Cum. %,Daily % / {A},10,10,29,29 / {B},25,35,100,71",
    "years and species": "Date,2018 Coho,2018 Sockeye / 13-Jun,1,10 / 14-Jun,2,25",
    "years, cumulative": "Date,2018 Cum / 13-Jun,10 / 14-Jun,35",
    "years by day of the year": "DOY,2018 / 164,10 / 165,25",
    "days across": "Year,12-Jun,13-Jun,14-Jun,Total / 2018,,10,25,35 / Average,,10,25,35",
    "days across, cumulative": "Cumulative counts / Year,6/13,6/14 / 2018,10,35",
    "days across, by species": "Species,Year,Jun 13,Jun 14 / coho,2018,1,2 / red,2018,10,25",
    "days across a blank corner": workbook(Sheet=[["", JUNE_13, JUNE_14], [2018, 10, 25]]),
    "a season's dates in the title": f"Year,2018,1-Jun,30-Aug / Date,Count / {A},10 / {B},25",
    "two-letter codes": f"Date,Species,Count / {A},SK,10 / {A},CO,3 / {B},SK,25 / {B},CM,1",
    "smolts": f"Date,Life Stage,Count / {A},Smolt,900 / {A},Adult,10 / {B},Adult,25",
    "other species seen": f"Date,Count,Other species / {A},10, / {B},25,coho",
    "a new page": f"Date,Count / {A},10 / Table 1 continued, / Date,Count / {B},25",
    "sheets named by nickname": workbook(
        Reds=[["Date", "Count"], [JUNE_13, 10], [JUNE_14, 25]],
        Silvers=[["Date", "Count"], [datetime.date(2018, 8, 1), 7]],
    ),
}
RUNNING = (5, 20, 80, 200, 500, 900, 899, 1500, 1900, 2100, 2200, 2230, 2235)
REFUSALS = {
    "stacked species": (
        f"Sockeye, / Date,Count / {A},10 / Coho, / Date,Count / {B},3",
        'Another table, "Coho"',
    ),
    "stacked years": ("Date,2016 / 13-Jun,1 / Date,2017 / 13-Jun,2", "Another table"),
    "proportions": ("Date,2018 / 13-Jun,0.1 / 14-Jun,0.6 / 15-Jun,1", "proportions"),
    "a mark for no count": (f"Date,Count / {A},10 / {B},-999", "day not counted"),
    "a block pasted twice": ("Date,Count" + f" / {A},1 / {B},2 / {C},3" * 2, "twice"),
    "a larger total": (f"Date,Observed,Total / {A},5,9", "--map Observed=ignore"),
    "some days expanded": (f"Date,Count,Expanded / {A},2,10 / {B},25,", "each be the count"),
    "a running total with a dip": (
        "Date,Count" + "".join(f" / 2018-06-{13 + n},{fish}" for n, fish in enumerate(RUNNING)),
        "--counts cumulative",
    ),
    "falling though cumulative": (
        "Cumulative / Date,2018 / 13-Jun,10 / 14-Jun,35 / 15-Jun,0",
        "--counts cumulative",
    ),
    "a sheet of another year": (
        workbook(_2016=[["Date", "Count"], [JUNE_13, 1]]),
        "named 2016, but its dates are of 2018",
    ),
    "species over years": (",Sockeye,Coho / Date,2018,2017 / 13-Jun,1,2", "several species"),
    "two projects": (f"Project,Date,Count / Upper,{A},1 / Lower,{B},2", "--site"),
    "figures for a date": ("Date,Count / 61318,1", "not a date"),
    "months across": ("Year,June,July / 2018,1,2", "Months cannot be split"),
    "no such day across": ("Year,30-Jun,31-Jun,1-Jul / 2018,1,2,3", 'C "31-Jun"'),
    "a bad cell under a day": ("Year,13-Jun,14-Jun / 2018,1,x", 'row 2, column C "14-Jun"'),
    "season totals": ("Year,Count / 2018,900", "run-table"),
    "another species": (f"Date,Coho / {A},1", "It has coho"),
}


@pytest.mark.parametrize("layout", TEN_AND_25)
def test_the_days_own_fish_are_found(layout):
    load("counts", TEN_AND_25[layout])
    assert days() == {A: 10, B: 25}


@pytest.mark.parametrize("layout", REFUSALS)
def test_refusals_name_the_cause(layout):
    text, cause = REFUSALS[layout]
    assert cause in said(attempt("counts", text))


@pytest.mark.parametrize(
    ("text", "second_day"),
    [
        (f"Date,Count,Status / {A},10,Observed / {B},25,Estimated", (None, 25)),
        (f"Date,Count,Estimated / {A},10,0 / {B},25,1", (None, 25)),
        (f"Date,Counted,Estimated / {A},10,0 / {B},24,1", (24, 1)),
        (f"Date,Observed,Missed,Total / {A},10,0,10 / {B},5,20,25", (5, 20)),
    ],
)
def test_estimates_are_kept_apart(text, second_day):
    load("counts", text)
    assert days() == {A: 10, B: 25}
    assert DailyCount.objects.values_list("counted", "estimated").get(date=B) == second_day


def test_columns_mapped_together_are_added_unless_one_is_blank():
    text = f"Date,North,South / {A},4,6 / {B},20,"
    load("counts", text, map={"North": "count", "South": "count"})
    assert days() == {A: 10, B: None}


def test_fish_after_the_weir_came_out():
    load("counts", f"Date,Count / {A},10 / Post-weir estimate,500")
    assert fish_by_year() == {2018: 510}


def test_dates_typed_without_their_year():
    load(
        "counts",
        workbook(Sheet=[["Year", "Date", "Count"], [2015, JUNE_13, 1], [2016, JUNE_13, 2]]),
    )
    assert days() == {"2015-06-13": 1, "2016-06-13": 2}


def test_one_windows_character_in_unicode_text():
    load("counts", f"date,count,note\n{A},1,Río Ñuble\n{B},2,".encode() + b"\x96 10 cm")
    assert set(DailyCount.objects.values_list("note", flat=True)) == {"Río Ñuble", "– 10 cm"}
