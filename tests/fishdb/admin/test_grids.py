"""The season and sample grids, as a browser without JavaScript uses them."""

import datetime
from urllib.parse import urlencode

import pytest
from django.contrib.auth.models import Permission, User
from django.test import Client

from fishdb import models as m
from tests.builders import add_counts, add_fish, add_fishery, make_stock
from tests.fishdb.admin.pages import edit, url

pytestmark = pytest.mark.django_db


@pytest.fixture
def stock():
    return make_stock()


@pytest.fixture
def season(stock):
    return f"/admin/season-grid/?site={stock.sites.get().pk}&year=2020"


@pytest.fixture
def sample(stock):
    return f"/admin/sample-grid/?stock={stock.pk}&date=2020-06-01&length_type=mid_eye_fork"


def send(client, page, typed=None, **more):
    """Submit a page's grid, with `typed` by row and cell."""
    data = [("csrfmiddlewaretoken", page.context["csrf_token"]), *more.items()]
    for row in page.context["grid"].rows:
        cells = {"version": row.version, "shown": row.shown_json, **row.cells}
        cells |= (typed or {}).get(row.key, {})
        data += [("row", row.key), *((f"{row.key}-{name}", text) for name, text in cells.items())]
    address = page.wsgi_request.get_full_path()
    return client.post(address, urlencode(data), content_type="application/x-www-form-urlencoded")


def blocked(page):
    return {row.key: row for row in page.context["blocked"]}


def counted():
    return list(m.DailyCount.objects.values_list("counted", flat=True))


def test_whole_year_saves_with_zero_blank_and_not_counted_distinct(admin_user, season):
    client = Client(enforce_csrf_checks=True)
    client.force_login(admin_user)
    page = client.get(season)
    assert len(page.context["rows"]) == 366
    typed = {"2020-06-01": {"counted": "0"}, "2020-06-03": {"counted": "nc"}}
    assert send(client, page, typed).status_code == 302
    assert counted() == [0, None]
    assert {each.history_user for each in m.DailyCount.history.all()} == {admin_user}
    page.context[0].dicts[-1]["csrf_token"] = "x" * 32
    assert send(client, page, typed).status_code == 403


def test_usual_dates_can_be_extended_without_losing_typing(admin_client, stock, season):
    add_counts(stock, [1, 2, 3], first="2019-06-10")
    page = admin_client.get(season)
    page = send(admin_client, page, {"2020-06-11": {"counted": "1,200"}}, extend="earlier")
    page = send(admin_client, page, extend="later")
    grid = page.context["grid"]
    assert (grid.rows[0].key, grid.rows[-1].key, grid.total) == (
        "2020-06-03",
        "2020-06-19",
        "1,200",
    )
    assert counted() == [1, 2, 3]
    send(admin_client, page)
    assert counted() == [1, 2, 3, 1200]


@pytest.mark.parametrize(
    "cells",
    [{"counted": "1,5"}, {"counted": "nan"}, {"counted": "9" * 400}, {"estimated_se": "3"},
     {"estimated": "4", "method": "guess"}, {"counted": "<b>x"}],
)  # fmt: skip
def test_an_error_is_at_its_row_and_stops_every_row(admin_client, season, cells):
    typed = {"2020-06-01": {"counted": "5"}, "2020-06-02": cells}
    page = send(admin_client, admin_client.get(season), typed)
    assert list(blocked(page)) == ["2020-06-02"]
    assert blocked(page)["2020-06-02"].edits == cells
    assert 'value="5"' in page.text
    assert "<b>x" not in page.text
    assert counted() == []


def test_only_changed_cells_are_written_and_an_emptied_row_is_removed(admin_client, stock, season):
    first, second, _ = add_counts(stock, [1 / 3, 2, 3])
    m.DailyCount.objects.filter(pk=second.pk).update(note="two\nlines")
    typed = {"2020-06-02": {"counted": "20"}, "2020-06-03": {"counted": ""}}
    send(admin_client, admin_client.get(season), typed)
    assert counted() == [1 / 3, 20]
    assert first.history.count() == 1
    assert second.history.first().note == "two\nlines"


def test_conflicts_are_row_by_row_and_a_second_save_is_deliberate(admin_client, stock, season):
    first, second, third = add_counts(stock, [1, 2, 3])
    page = admin_client.get(season)
    edit(admin_client, first, counted=10, note="Recounted")
    edit(admin_client, second, counted=20)
    third.delete()
    add_counts(stock, [40], first="2020-06-04")
    page = send(admin_client, page, {f"2020-06-0{day}": {"counted": "7"} for day in (1, 3, 4)})
    one, three, four = (row.conflict for row in blocked(page).values())
    assert "admin changed note from empty to “Recounted”, counted from 1 to 10" in one
    assert "deleted" in three
    assert "added this record with counted 40" in four
    assert counted() == [10, 20, 40]
    send(admin_client, page)
    assert counted() == [7, 20, 7, 7]
    assert m.DailyCount.objects.first().note == "Recounted"


def test_each_kind_of_write_needs_its_permission(client, stock, season, sample):
    user = User.objects.create(username="technician", is_staff=True)
    client.force_login(user)
    assert client.get(season).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="add_dailycount"))
    index = client.get("/admin/").text
    assert "season-grid" in index
    assert "sample-grid" not in index
    assert client.get(sample).status_code == 403
    add_counts(stock, [1, 2])
    typed = {f"2020-06-0{n}": {"counted": text} for n, text in enumerate(("5", "", "5"), 1)}
    assert list(blocked(send(client, client.get(season), typed))) == ["2020-06-01", "2020-06-02"]


def test_a_list_carries_its_filters_to_the_grid(admin_client, stock, season):
    filters = {"site__id__exact": stock.sites.get().pk, "year": 2020}
    page = admin_client.get(url(m.DailyCount, "changelist"), filters)
    assert season.replace("&", "&amp;") in page.text


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("1.3", ("1.3", "")), ("03", ("0.3", "")), ("x.3 E4", ("x.3", "E4")), ("R", ("", "R")),
     ("NA", ("", ""))],
)  # fmt: skip
def test_ages(admin_client, sample, typed, stored):
    send(admin_client, admin_client.get(sample), {"new2": {"age": typed}})
    fish = m.Fish.objects.get()
    assert (fish.age, fish.age_error, fish.sex, fish.year) == (*stored, "unknown", 2020)


def test_every_wrong_cell_of_a_fish_is_named(admin_client, sample):
    typed = {"new1": {"sex": "Q", "age": "1.33"}, "new2": {"length": "0"}}
    rows = blocked(send(admin_client, admin_client.get(sample), typed))
    assert rows["new1"].wrong == {"sex", "age"}
    assert "not measured" in rows["new2"].errors[0]


def test_accepting_one_odd_length_does_not_accept_another(admin_client, sample):
    page = send(admin_client, admin_client.get(sample), {"new1": {"length": "55"}})
    query = blocked(page)["new1"].query
    page = send(admin_client, page, {"new1": {"length": "5500", "accept": query}})
    assert not m.Fish.objects.exists()
    send(admin_client, page, {"new1": {"accept": blocked(page)["new1"].query}})
    assert m.Fish.objects.get().length == 5500


def test_two_people_typing_the_same_sample_are_told(admin_client, sample):
    page, typed = admin_client.get(sample), {"new1": {"sex": "F", "length": "540"}}
    send(admin_client, page, typed)
    page = send(admin_client, page, typed)
    assert "admin added this record" in page.text
    assert m.Fish.objects.count() == 1
    send(admin_client, page)
    assert m.Fish.objects.count() == 2


def test_a_sample_holds_one_source_and_length_type(admin_client, stock, sample):
    fishery = add_fishery(stock, "Sport")
    add_fish(stock, 1, "1.3")
    add_fish(stock, 2, "1.3", fishery=fishery)
    add_fish(stock, 3, "1.3", length_type="fork")
    assert "3 more fish of this day" in admin_client.get(sample).text
    send(admin_client, admin_client.get(f"{sample}&fishery={fishery.pk}"), {"new1": {"sex": "m"}})
    assert m.Fish.objects.filter(fishery=fishery, date=datetime.date(2020, 6, 1)).count() == 3
    other = add_fishery(make_stock("Other"), "Sport")
    assert "to the fisheries of" in admin_client.get(f"{sample}&fishery={other.pk}").text
