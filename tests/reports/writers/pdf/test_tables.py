from collections import Counter
from datetime import date, timedelta

import pytest

from reports.document import Heading
from reports.formatting import show
from reports.table import COUNT, DAY, YEAR, Cell, Column, Row, Table


def words(pages):
    return Counter(word for page in pages for word in page.text.split())


@pytest.mark.parametrize(("ages", "turned"), [(10, False), (14, True), (18, None), (45, None)])
def test_every_seven_digit_count_of_a_brood_table_is_inside_the_margins(body_pages, ages, turned):
    columns = [Column(f"age_{age}", f"Age {age}", COUNT, ("Returns",)) for age in range(ages)]
    counts = [[1_000_000 + 1000 * year + age for age in range(ages)] for year in range(30)]
    rows = [Row([1980 + index, *row]) for index, row in enumerate(counts)]
    table = Table("brood", "Brood table.", [Column("year", "Year", YEAR), *columns], rows)
    pages = body_pages(Heading("Tables"), table)
    found = words(pages)
    assert all(found[f"{count:,}"] == 1 for row in counts for count in row)
    assert found["1980"] == found["2009"] > 0
    assert all(page.inside_margins and "Year" in page.text for page in pages)
    assert "Table 1.–Brood table." in pages[0].text
    assert turned is None or pages[0].turned == turned


def test_daily_counts_run_over_numbered_pages(body_pages):
    years = range(2008, 2018)
    columns = [Column("date", "Date", DAY), *(Column(f"y{y}", str(y), COUNT) for y in years)]
    days = [date(2018, 5, 1) + timedelta(offset) for offset in range(150)]
    rows = [Row([day, *(index * year for year in years)]) for index, day in enumerate(days)]
    pages = body_pages(Table("daily", "Daily counts.", columns, rows, notes=["Last words."]))
    assert len(pages) > 2
    for number, page in enumerate(pages, 1):
        caption = f"Page {number} of {len(pages)}." if number > 1 else "Daily counts."
        assert page.lines[:2] == [f"Table 1.–{caption}", f"Date {' '.join(map(str, years))}"]
        assert page.lines[-1] == ("-continued-" if number < len(pages) else "Note: Last words.")
        assert page.inside_margins
    assert [line for page in pages for line in page.lines[2:-1]] == [
        " ".join(show(cell, column.format) for cell, column in zip(row.cells, columns, strict=True))
        for row in rows
    ]


def test_a_spanning_head_is_the_same_on_every_page_and_groups_stay_whole(body_pages):
    columns = [Column("row", "Row"), *(Column(key, key, COUNT, ("Harvest",)) for key in "xyz")]
    rows = [
        Row(
            ["Subtotal" if index % 5 == 4 else "Part", index**3, 1, 2],
            rule_above=index % 5 == 4,
            keep_with_next=index % 5 != 4,
        )
        for index in range(120)
    ]
    pages = body_pages(Table("harvest", "Harvest.", columns, rows))

    def head(page):
        rules = page.source.lines + page.source.curves
        marks = [mark for mark in page.chars + rules if 88 < mark["top"] < 119]
        return [(mark.get("text"), round(mark["x0"], 1), round(mark["top"], 1)) for mark in marks]

    assert len(pages) == 3
    assert [text for text, *_ in head(pages[0])] == [*"HarvestRowxyz", None, None]
    assert head(pages[0]) == head(pages[1]) == head(pages[2])
    assert all(page.lines[-2].startswith("Subtotal") for page in pages[:-1])


def test_blank_and_zero_stay_distinct(body_pages):
    columns = [Column("day", "Day"), Column("count", "Count", COUNT)]
    rows = [Row(["one", 40]), Row(["two", None]), Row(["three", 0])]
    (page,) = body_pages(Table("counts", "Counts.", columns, rows))
    assert page.lines[2:5] == ["one 40", "two –", "three 0"]
    assert page.lines[5].startswith("Note: A dash")


@pytest.mark.parametrize("count", [3, 12, 13, 14])
def test_digits_line_up_whatever_stands_before_them(body_pages, count):
    columns = [Column("label"), *(Column(f"c{index}", "n", COUNT) for index in range(count))]
    labels = ["i", "May", "Mean length", "Sample size", "Río", "SE", "W", "fish ffl", "AVAVA", ""]
    firsts = [-5, Cell(5, footnote="Why."), 12345, 5, 15] * 2
    rows = [
        Row([label, first, *[12345] * (count - 2), 7])
        for label, first in zip(labels, firsts, strict=True)
    ]
    (page,) = body_pages(Table("t", "Caption.", columns, rows))
    edges = [char["x1"] for char in page.chars if char["text"] == "7"]
    assert len(edges) == len(rows)
    assert max(edges) - min(edges) < 0.2


def test_text_and_notes_longer_than_a_page_are_all_printed(body_pages):
    rows = [Row(["W" * 300, "cell " * 1500])]
    table = Table("t", "Caption.", [Column("a"), Column("b")], rows, notes=["remark " * 1500])
    pages = body_pages(table)
    assert (words(pages)["cell"], words(pages)["remark"]) == (1500, 1500)
    assert sum(page.text.count("W") for page in pages) == 300
    assert all(page.inside_margins for page in pages)


def test_an_empty_table_says_so(body_pages):
    (page,) = body_pages(Table("t", "Caption.", [Column("year", "Year", YEAR)], []))
    assert page.lines == ["Table 1.–Caption.", "Year", "Note: There are no records."]


def test_text_in_any_alphabet_keeps_its_place_in_the_row(body_pages):
    rows = [Row(["Río (a\\b)", -5, "Кета"]), Row(["β", 5, "x"])]
    columns = [Column("a"), Column("b", format=COUNT), Column("c")]
    (page,) = body_pages(Table("t", "Caption.", columns, rows))
    assert page.lines[2:] == ["Río (a\\b) −5 Кета", "β 5 x"]
