"""The index, what history keeps, and the way to a stock's results."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from fishdb import models as m
from fishdb.site.admin_site import SUBJECTS
from tests.fishdb.admin.pages import url
from tests.fishdb.records import make

pytestmark = pytest.mark.django_db


def test_index_is_by_subject(admin_client):
    page = admin_client.get("/admin/")
    assert [app["name"] for app in page.context["app_list"]] == list(SUBJECTS)
    assert page.context["app_list"][0]["models"][0]["name"] == "Stocks"
    assert "Daily counts" in admin_client.get("/admin/fishdb/").text


def test_history_names_the_import(admin_client):
    count, source = make(m.DailyCount), m.Import.objects.create(kind="counts")
    count.history.update(history_import=source)
    assert str(source) in admin_client.get(url(m.DailyCount, "history", count.pk)).text


def test_users_are_not_deleted(admin_client):
    user = User.objects.create(username="technician")
    assert admin_client.post(url(User, "delete", user.pk), {"post": "yes"}).status_code == 403


def test_restoring_is_refused_when_the_day_was_entered_again(admin_client):
    count = make(m.DailyCount)
    count.delete()
    version = m.DailyCount.history.first()
    make(m.DailyCount, site=count.site, counted=1)
    page = admin_client.post(url(m.DailyCount, "restore", version.pk), follow=True)
    assert "cannot be restored" in page.text
    assert m.DailyCount.objects.get().counted == 1


def test_a_deleted_parent_must_be_restored_first(admin_client):
    count = make(m.DailyCount)
    count.delete()
    count.site.delete()
    version = m.DailyCount.history.first()
    for page in (
        admin_client.post(url(m.DailyCount, "restore", version.pk), follow=True),
        admin_client.get(url(m.DailyCount, "history", version.id), follow=True),
    ):
        assert "Restore that one first" in page.text


def test_a_stock_leads_to_its_runs_and_reports(admin_client):
    stock = make(m.Stock)
    for address in (url(m.Stock, "changelist"), url(m.Stock, "change", stock.pk)):
        page = admin_client.get(address).text
        for route in ("stock", "stock_reports"):
            assert f'href="{reverse(route, args=[stock.slug])}"' in page
