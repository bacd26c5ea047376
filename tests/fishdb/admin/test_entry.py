"""What particular forms do for the person typing."""

import datetime

import pytest

from fishdb import models as m
from tests.fishdb.admin.pages import edit, errors, filled_in, rows, submit, url
from tests.fishdb.records import DAY, make, make_in_full

pytestmark = pytest.mark.django_db


def test_add_another_keeps_the_site_and_moves_the_date_on(admin_client):
    site = make(m.Site)
    data = {"site": site.pk, "date": "2018-07-31", "counted": 0, "_addanother": 1}
    response = submit(admin_client, url(m.DailyCount, "add"), **data)
    following = filled_in(admin_client.get(response.url))
    assert following == {"site": str(site.pk), "date": "2018-08-01"}


def test_second_count_of_a_day_is_a_form_error(admin_client):
    count = make(m.DailyCount)
    response = submit(admin_client, url(m.DailyCount, "add"), site=count.site_id, date=DAY)
    assert "exists already" in errors(response)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("2.2", (2, 2)), (" X.3", (None, 3)), ("0.x", (0, None)), ("", (None,) * 2)],
)
def test_age_is_one_field(admin_client, typed, stored):
    fish = make(m.Fish)
    edit(admin_client, fish, age=typed)
    fish.refresh_from_db()
    assert (fish.freshwater_age, fish.ocean_age) == stored


@pytest.mark.parametrize("typed", ["13", "1.33", "1,3", "-1.3"])
def test_bad_age_is_explained(admin_client, typed):
    assert "Write the age as 1.3" in errors(edit(admin_client, make(m.Fish), age=typed))


def test_search_by_age(admin_client):
    _, partly_read = make(m.Fish), make(m.Fish, freshwater_age=None)
    page = admin_client.get(url(m.Fish, "changelist"), {"q": "x.3 2018"})
    assert list(page.context["cl"].result_list) == [partly_read]


def test_permit_lines_take_and_follow_its_fishery_and_year(admin_client):
    first, second = make(m.Fishery), make(m.Fishery)
    lines = rows("harvests", {"species": make(m.Species).pk, "fish": 5})
    permit = {"fishery": first.pk, "year": 2018, "number": "7", **lines}
    assert "as returned" in errors(submit(admin_client, url(m.Permit, "add"), **permit))
    assert not errors(submit(admin_client, url(m.Permit, "add"), **permit, returned="on"))
    assert not errors(edit(admin_client, m.Permit.objects.get(), fishery=second.pk, year=2019))
    line = m.PermitHarvest.objects.get()
    assert (line.fishery, line.year) == (second, 2019)


def test_harvest_line_takes_the_fishery_of_its_permit(admin_client):
    permit = make(m.Permit)
    line = {"permit": permit.pk, "species": make(m.Species).pk, "fish": 5}
    assert not errors(submit(admin_client, url(m.PermitHarvest, "add"), **line))
    assert m.PermitHarvest.objects.get().fishery == permit.fishery


def test_a_goal_can_end_as_the_next_is_added_but_not_overlap_it(admin_client):
    stock = make(m.EscapementGoal).stock
    added = rows("goals", {"kind": "BEG", "lower": 6000, "first_year": 2011}, existing=1)
    assert "overlap" in errors(edit(admin_client, stock, **added))
    assert not errors(edit(admin_client, stock, **added, **{"goals-0-last_year": 2010}))
    assert stock.goals.count() == 2


def test_new_stock_with_its_parts(admin_client):
    site = {"name": "Weir", "kind": "weir", "role": "count"}
    shares = {"share_above_weir": 0, "unreturned_factor": 0}
    namesakes = [{"fishery": make(m.Fishery, name="Sport", area=a).pk, **shares} for a in "AB"]

    def add(sites, fisheries):
        data = {**rows("sites", *sites), **rows("fishery_links", *fisheries)}
        stock = {"name": "New", "slug": "new", "species": make(m.Species).pk}
        return errors(submit(admin_client, url(m.Stock, "add"), **stock, **data))

    assert "duplicate" in add([site, site], [])
    assert "same name" in add([], namesakes)
    assert not add([site], namesakes[:1])
    assert m.Site.objects.get().stock == m.StockFishery.objects.get().stock


def test_a_constraint_that_an_inline_breaks_is_a_form_error(admin_client):
    stock = make(m.StockSettings, stratum_days=7, stratum_first_day=1).stock
    response = edit(admin_client, stock, **{"settings-0-stratum_starts": "1 Jul"})
    assert "either the stratum starts" in errors(response)


def test_list_has_commas_and_keeps_missing_apart_from_zero(admin_client):
    site = make(m.DailyCount, counted=12340).site
    for days, counted in ((1, 0), (2, None)):
        make(m.DailyCount, site=site, date=DAY + datetime.timedelta(days), counted=counted)
    page = admin_client.get(url(m.DailyCount, "changelist")).text
    for shown in ("12,340", "0", "–"):
        assert f'<td class="field-counted_numeric">{shown}</td>' in page


@pytest.mark.parametrize("model", [m.AnnualFigure, m.SurveyEstimate])
def test_earlier_revisions_are_on_the_page(admin_client, model):
    figure = make_in_full(model, value=1111, source="<b>First</b>")
    edit(admin_client, figure, note="No revision")
    edit(admin_client, figure, value=2222, source="Second")
    page = admin_client.get(url(model, "change", figure.pk)).text
    assert page.count("<td>1,111</td>") == 1
    assert "&lt;b&gt;First" in page
    assert "<td>2,222</td>" not in page
