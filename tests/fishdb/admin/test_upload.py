"""Uploading, previewing and confirming."""

import datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from fishdb import models as m
from fishdb.admin.importing.forms import FLAGS
from fishdb.importers.reading import limits
from tests.builders import add_counts, make_stock
from tests.fishdb.admin.uploads import COUNTS, MARKUP, press, staff, upload

pytestmark = pytest.mark.django_db
WAITING = m.ImportedFile.objects.filter(made_by=None)


@pytest.fixture
def stock():
    return make_stock()


def test_every_option_is_labelled_with_its_flag(admin_client):
    text = admin_client.get(reverse("admin:upload")).text
    assert all(f"<code>{flag}</code>" in text for flag in FLAGS.values())
    assert '<details id="more-options">' in text


def test_preview_stores_nothing_and_confirming_twice_imports_once(admin_client, admin_user, stock):
    page = upload(admin_client, COUNTS, "date,count\n2020-06-03,1\n", stock=stock.pk)
    assert "1,235" in page.text
    assert not m.DailyCount.objects.exists()
    assert "Imported." in press(admin_client, page, "confirm").text
    assert "no longer waiting" in press(admin_client, page, "confirm").text
    assert m.DailyCount.objects.count() == 3
    assert m.Import.objects.get().created_by == admin_user
    assert (m.ImportedFile.objects.count(), WAITING.count()) == (2, 0)


def test_a_new_stock_needs_its_species(admin_client, stock):
    assert "new stock&#x27;s species" in upload(admin_client, COUNTS, new_stock="Far Creek").text
    page = upload(admin_client, COUNTS, new_stock="Far Creek", species=stock.species.name)
    press(admin_client, page, "confirm")
    assert m.DailyCount.objects.filter(site__stock__name="Far Creek").count() == 2


def test_an_error_that_names_a_flag_opens_the_fold(admin_client, stock):
    add_counts(stock, [5])
    page = upload(admin_client, COUNTS, stock=stock.pk)
    assert '<details id="more-options" open>' in page.text
    assert 'name="confirm"' not in page.text
    press(admin_client, page, "confirm")
    assert not m.Import.objects.exists()
    press(admin_client, press(admin_client, page, "again", replace="on"), "confirm")
    assert sorted(m.DailyCount.objects.values_list("counted", flat=True)) == [34, 1200]


def test_warnings_must_be_accepted(admin_client, stock):
    page = upload(admin_client, COUNTS + "2020-06-03,-2\n", stock=stock.pk)
    assert "Tick each" in press(admin_client, page, "confirm").text
    assert not m.DailyCount.objects.exists()
    press(admin_client, page, "confirm", accept=list(page.context["preview"].warnings()))
    assert m.DailyCount.objects.count() == 3


def test_a_result_other_than_the_preview_is_refused(admin_client, stock):
    page = upload(admin_client, COUNTS, stock=stock.pk, replace="on")
    assert "changed after the preview" in press(admin_client, page, "confirm", year=2020).text
    add_counts(stock, [5])
    assert "changed after the preview" in press(admin_client, page, "confirm").text
    assert m.DailyCount.objects.get().counted == 5
    assert WAITING.count() == 1


def test_columns_can_be_mapped(admin_client, stock):
    page = upload(admin_client, 'date,"Seen\nby=us"\n2020-06-01,7\n', stock=stock.pk)
    assert page.context["preview"].columns() == [("date", "date"), ("Seen by=us", "")]
    page = press(admin_client, page, "again", holds=["date", "counted"])
    press(admin_client, page, "confirm")
    assert m.DailyCount.objects.get().counted == 7
    assert m.Import.objects.get().options["map"] == {"Seen by=us": "counted"}


def test_a_bad_option_keeps_the_upload(admin_client, stock):
    page = press(admin_client, upload(admin_client, COUNTS, stock=stock.pk), "confirm", where="x")
    assert "NAME=VALUE" in page.text
    assert WAITING.count() == 1


def test_markup_stays_text(admin_client, stock):
    text = f"date,count,{MARKUP}\n2020-06-01,{MARKUP},1\n2020-06-02,3,1\n"
    page = upload(admin_client, text, name=f"{MARKUP}.csv", stock=stock.pk)
    error = page.context["preview"].errors()[0]
    assert (error.place.row, error.value, error.place.file) == (2, MARKUP, f"{MARKUP}.csv")
    assert "<img src=x" not in page.text
    assert page.text.count("&lt;img src=x") >= 4


def test_an_upload_is_its_owners_until_cancelled_or_old(admin_client, stock):
    page = upload(admin_client, COUNTS, stock=stock.pk)
    other = staff("add_import", "view_dailycount", "add_dailycount")
    assert "no longer waiting" in press(other, page, "again").text
    press(other, page, "cancel")
    assert WAITING.count() == 1
    press(admin_client, page, "cancel")
    assert not WAITING.exists()
    upload(admin_client, COUNTS, stock=stock.pk)
    WAITING.update(uploaded_at=timezone.now() - datetime.timedelta(hours=25))
    other.get(reverse("admin:upload"))
    assert not WAITING.exists()


def test_permissions(stock):
    assert upload(staff("view_dailycount"), COUNTS).status_code == 403
    assert staff().post(reverse("admin:fishdb_import_preview")).status_code == 403
    viewer = staff("add_import", "view_dailycount")
    assert "kind" in upload(viewer, COUNTS, kind="permits").context["form"].errors
    assert "You may not add daily counts" in upload(viewer, COUNTS, stock=stock.pk).text


def test_both_steps_check_the_csrf_token(admin_user):
    client = Client(enforce_csrf_checks=True)
    client.force_login(admin_user)
    assert upload(client, COUNTS).status_code == 403
    assert client.post(reverse("admin:fishdb_import_preview")).status_code == 403


@pytest.mark.parametrize("sizes", [[100_001], [1] * 101])
def test_too_much_is_refused(admin_client, monkeypatch, sizes):
    monkeypatch.setattr(limits, "FILE_BYTES", 100_000)
    files = [SimpleUploadedFile("a.csv", b"x" * size) for size in sizes]
    data = {"kind": "counts", "chosen_files": files}
    assert "That is too much" in admin_client.post(reverse("admin:upload"), data, follow=True).text
    assert not WAITING.exists()
