"""Both grids, from the keyboard alone."""

import datetime

from fishdb import models as m
from tests.builders import make_stock


def keys(page, text):
    """Type, with \\n for Enter and \\t for Tab."""
    for character in text:
        page.keyboard.press({"\n": "Enter", "\t": "Tab"}.get(character, character))


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def save(page):
    with page.expect_navigation():
        page.keyboard.press("ControlOrMeta+s")


def test_a_season_is_typed_pasted_corrected_and_saved(page):
    site = make_stock().sites.get()
    dates = {"start_date": datetime.date(2020, 6, 1), "end_date": datetime.date(2020, 6, 6)}
    m.Season.objects.create(site=site, year=2020, **dates)
    page.goto(f"/admin/season-grid/?site={site.pk}&year=2020")
    keys(page, "12\n0\n\nnc\t30\t\tI\n")
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    paste(page, "1,000\r\n\r\n5o\r\n")
    assert page.inner_text("#grid-total") == "1,042"
    assert page.inner_text("#row-2020-06-04 .running") == "42"

    with page.expect_event("dialog") as leaving:
        page.evaluate("setTimeout(() => location.assign('/admin/'))")
    assert leaving.value.type == "beforeunload"
    leaving.value.dismiss()

    save(page)
    assert "“5o” is not a number" in page.inner_text("#about-2020-06-07")
    assert not m.DailyCount.objects.exists()
    keys(page, "50")
    save(page)
    assert [(c.date.day, c.counted, c.estimated, c.method) for c in m.DailyCount.objects.all()] == [
        (1, 12, None, ""),
        (2, 0, None, ""),
        (4, None, 30, "interpolation"),
        (5, 1000, None, ""),
        (7, 50, None, ""),
    ]


def test_a_sample_grows_as_it_is_typed_and_an_odd_length_is_accepted(page):
    stock = make_stock()
    page.goto(f"/admin/sample-grid/?stock={stock.pk}&date=2020-06-01&length_type=fork")
    keys(page, "f\t13\t540\t007\t1\tm\tE4\t1900\t")
    page.keyboard.press("ControlOrMeta+d")
    keys(page, "\t2\t")
    paste(page, "F\t2.2\t500\n" * 10)
    assert page.inner_text("#grid-total") == "12"
    assert page.locator("tr[data-key]").count() == 13

    save(page)
    assert "1900 mm is long" in page.inner_text(".remarks")
    page.keyboard.press("Space")
    save(page)
    fish = [(f.sex, f.age, f.age_error, f.length, f.card) for f in m.Fish.objects.all()]
    assert fish == [
        ("female", "1.3", "", 540, "007"),
        ("male", "", "E4", 1900, "007"),
        *[("female", "2.2", "", 500, "")] * 10,
    ]
