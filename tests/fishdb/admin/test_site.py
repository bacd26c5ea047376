"""The index, what history keeps, and the annual report's form."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from fishdb import models as m
from fishdb.errors import FishdbError
from fishdb.site.admin_site import SUBJECTS
from tests.fishdb.admin.pages import url
from tests.fishdb.records import make

pytestmark = pytest.mark.django_db


def test_index_is_by_subject(admin_client):
    page = admin_client.get("/admin/")
    assert [app["name"] for app in page.context["app_list"]] == list(SUBJECTS)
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


@pytest.fixture
def report_form():
    stock = make(m.DailyCount).site.stock
    for year in (2001, 2016):
        make(m.AnnualFigure, stock=stock, year=year)
    return reverse("admin:annual_report", args=[stock.pk])


def test_report_button_leads_to_the_latest_years(admin_client, report_form):
    assert report_form in admin_client.get(url(m.Stock, "changelist")).text
    assert report_form in admin_client.get(url(m.Stock, "change", m.Stock.objects.get().pk)).text
    assert [field.value() for field in admin_client.get(report_form).context["form"]] == [
        2016,
        2018,
    ]


def test_report_form_returns_the_pdf(admin_client, report_form):
    response = admin_client.post(report_form, {"first_year": 2018, "last_year": 2018})
    assert response.content.startswith(b"%PDF")
    name = f"{m.Stock.objects.get().slug}-annual-2018.pdf"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'


def test_report_form_shows_why_there_is_no_pdf(admin_client, report_form, monkeypatch):
    def refuse(*args):
        raise FishdbError("Nothing in <these> years.")

    monkeypatch.setattr("reports.documents.build_report", refuse)
    page = admin_client.post(report_form, {"first_year": 2002, "last_year": 2003})
    assert "Nothing in &lt;these&gt; years." in page.text


def test_report_form_refuses_years_out_of_order(admin_client, report_form):
    page = admin_client.post(report_form, {"first_year": 2018, "last_year": 2016})
    assert "cannot come before" in page.text


def test_report_form_needs_records_and_permission(client, admin_client):
    address = reverse("admin:annual_report", args=[make(m.Stock).pk])
    assert "no records" in admin_client.get(address).text
    client.force_login(User.objects.create(username="nobody", is_staff=True))
    assert client.get(address).status_code == 403
