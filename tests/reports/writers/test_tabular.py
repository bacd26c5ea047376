import csv
import io
import json
import zipfile
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from fishdb.errors import FishdbError
from reports.table import COUNT, DAY, PERCENT, Cell, Column, Result, Row, Table
from reports.writers import write_table, xlsx

TABLE = Table(
    "counts",
    "Counts at [bold]the <i>weir</i>.",
    [
        Column("date", "Date", DAY),
        Column("count", "Count", COUNT, span=("Weir",)),
        Column("share", "Share", PERCENT, span=("Weir",)),
        Column("remark", "Remark"),
    ],
    [
        Row([date(2018, 7, 1), np.int64(1234567), -0.123456, "=1+1"]),
        Row([date(2018, 7, 2), Cell(None, footnote="Flood."), float("nan"), "[/red] <b>"]),
        Row([date(2018, 7, 3), 0, Cell(0.0, footnote="Flood."), "http://example.org"]),
    ],
    notes=["A remark."],
)
RESULT = Result(TABLE)


def test_csv_is_unrounded_and_keeps_blank_from_zero():
    assert list(csv.reader(io.StringIO(write_table(RESULT, "csv").decode()))) == [
        ["date", "count", "share", "remark"],
        ["2018-07-01", "1234567", "-0.123456", "'=1+1"],
        ["2018-07-02", "", "", "[/red] <b>"],
        ["2018-07-03", "0", "0.0", "http://example.org"],
    ]


def test_json_is_a_list_of_rows():
    first, blank, zero = json.loads(write_table(RESULT, "json"))
    assert first == {"date": "2018-07-01", "count": 1234567, "share": -0.123456, "remark": "=1+1"}
    assert (blank["count"], blank["share"], zero["count"]) == (None, None, 0)


def test_workbook_cells_are_typed_and_text_stays_text():
    content = write_table(RESULT, "xlsx")
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    _, first, blank, zero = book.get_sheet_by_name("counts").to_python()
    assert first == [date(2018, 7, 1), 1234567, -0.123456, "=1+1"]
    assert (blank[1], zero[1]) == ("", 0)
    assert ["counts", "Note", "A remark."] in book.get_sheet_by_name("Notes").to_python()
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b"hyperlink" not in sheet


def test_sheet_names_are_legal_and_unique():
    names = ["a/b", "A:B", "notes", "x" * 40, "x" * 41, "''"]
    content = xlsx.write(*(Result(replace(TABLE, name=name)) for name in names))
    assert CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names == [
        "a-b", "A-B (2)", "notes (2)", "x" * 31, "x" * 27 + " (2)", "Table", "Notes",
    ]  # fmt: skip


def test_text_shows_markup_as_it_is():
    text = write_table(RESULT, "text").decode()
    assert text.startswith(f"{TABLE.caption}\n")
    assert "[/red] <b>" in text
    assert text.count("[a] Flood.") == 1


def test_text_never_cuts_a_wide_table():
    columns = [Column(f"c{index}", format=COUNT) for index in range(60)]
    text = write_table(Result(Table("wide", "Wide.", columns, [Row([1234567] * 60)])), "text")
    assert [b"1,234,567"] * 60 in [line.split() for line in text.splitlines()]


def test_html_is_escaped_and_has_scoped_heads():
    html = write_table(RESULT, "html").decode()
    assert "<b>" not in html
    assert "&lt;i&gt;weir" in html
    assert '<th scope="col" colspan="2" class="span">Weir</th>' in html
    assert html.count('scope="row"') == 3
    assert "<td>–<sup>a</sup></td>" in html
    assert "<td>0</td>" in html


def test_people_get_the_layout_and_programs_the_tidy_table():
    result = Result(TABLE, [Table("other", "Other.", [Column("x")], [Row(["laid out"])])])
    assert b"laid out" in write_table(result, "text")
    assert b"laid out" not in write_table(result, "csv")


def test_an_unknown_format_is_refused():
    with pytest.raises(FishdbError, match="csv, json"):
        write_table(RESULT, "doc")


def test_a_workbook_keeps_the_caveats_of_the_printed_table():
    result = Result(TABLE, [replace(TABLE, notes=["The harvest is provisional."])])
    book = CalamineWorkbook.from_filelike(io.BytesIO(write_table(result, "xlsx")))
    notes = book.get_sheet_by_name("Notes").to_python()
    assert ["counts", "Note", "The harvest is provisional."] in notes


def test_text_has_spanning_heads_and_keeps_digits_in_line():
    columns = [Column("year", "Year"), *(Column(k, k, COUNT, ("Harvest",)) for k in ("n", "SE"))]
    rows = [Row(["2019", 1200, 35]), Row(["2020", Cell(7, footnote="Closed."), 0])]
    text = write_table(Result(Table("t", "Catch.", columns, rows)), "text").decode()
    assert text.splitlines()[2:9] == [
        "         Harvest",
        "      ─────────────",
        "Year      n      SE",
        "───────────────────",
        "2019  1,200      35",
        "2020      7 [a]   0",
        "───────────────────",
    ]


def test_text_marks_the_values_that_print_shades():
    rows = [Row([Cell(150, shaded=True)]), Row([193])]
    text = write_table(Result(Table("t", "Returns.", [Column("n", "n", COUNT)], rows)), "text")
    assert {"150*", "193", "* stands for shading."} <= set(text.decode().splitlines())
