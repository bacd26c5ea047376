"""Past imports, their files, undoing, and exports."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fishdb import models as m
from fishdb.importers.kinds import KINDS
from fishdb.importers.options import Options
from fishdb.importers.pipeline import run_import
from fishdb.importers.reading import Source
from tests.builders import make_stock
from tests.fishdb.admin.pages import url
from tests.fishdb.admin.uploads import COUNTS, MARKUP, staff

pytestmark = pytest.mark.django_db


@pytest.fixture
def made_by():
    source = Source(f'../{MARKUP}"\r\n.html', COUNTS.encode())
    return run_import("counts", [source], Options(stock=make_stock().slug)).stored


def test_pages_show_names_as_text_and_load_no_contents(admin_client, made_by):
    listed = url(m.Import, "changelist")
    for address in (listed, f"{listed}?q=img", url(m.Import, "change", made_by.pk)):
        with CaptureQueriesContext(connection) as queries:
            text = admin_client.get(address).text
        assert "&lt;img src=x" in text
        assert MARKUP not in text
        assert not any('"content"' in query["sql"] for query in queries)


def test_imports_are_read_only(admin_client, made_by):
    for page in (("add",), ("change", made_by.pk), ("delete", made_by.pk)):
        assert admin_client.post(url(m.Import, *page), {"post": "yes"}).status_code == 403


def test_the_original_is_an_attachment(made_by):
    address = url(m.Import, "file", made_by.pk, made_by.files.get().pk)
    assert staff("view_import").get(address).status_code == 403
    assert staff("view_import", "view_dailycount").get(address).status_code == 403
    response = staff("view_import", "view_dailycount", "access_confidential").get(address)
    assert response.content == COUNTS.encode()
    assert response["Content-Type"] == "application/octet-stream"
    name = "_img src=x onerror=alert(1)____.html"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'


def test_permit_files_need_permission_on_the_holders_too(made_by):
    permits = m.Import.objects.create(kind="permits")
    file = m.ImportedFile.objects.create(made_by=permits, name="a.csv", content=b"a")
    address = url(m.Import, "file", permits.pk, file.pk)
    granted = ("view_import", "view_permitharvest", "access_confidential")
    client = staff(*granted, "view_dailycount")
    assert client.get(address).status_code == 403
    assert client.get(url(m.Import, "file", made_by.pk, file.pk)).status_code == 404
    assert staff(*granted, "view_permit").get(address).content == b"a"


def test_undo_needs_the_permissions_of_its_changes(made_by):
    address, adder = url(m.Import, "undo", made_by.pk), staff("view_import", "add_dailycount")
    assert "permission to delete daily counts" in adder.get(address).text
    assert adder.post(address).status_code == 403
    client = staff("view_import", "delete_dailycount")
    assert "Undo this import" in client.get(address).text
    assert m.DailyCount.objects.count() == 2
    assert "was undone." in client.post(address, follow=True).text
    assert not m.DailyCount.objects.exists()
    assert "undone already" in client.post(address, follow=True).text


def test_history_links_to_the_import(admin_client, made_by):
    page = admin_client.get(url(m.DailyCount, "history", m.DailyCount.objects.first().pk))
    assert f'href="{url(m.Import, "change", made_by.pk)}"' in page.text


def test_every_kind_has_a_template_and_an_export(admin_client, made_by):
    address = reverse("admin:exports")
    text = admin_client.get(address).text
    for name in (f"{kind}.{format}" for kind in KINDS for format in ("csv", "xlsx")):
        assert name in text
        for what in ("template", "export"):
            assert name in admin_client.get(address, {what: name})["Content-Disposition"]


def test_exports_go_by_stock_and_permission(made_by):
    address, client = reverse("admin:exports"), staff("view_dailycount")
    own, other = m.Stock.objects.get(), make_stock("Far Creek")
    assert b"1200" in client.get(address, {"export": "counts.csv", "stock": own.pk}).content
    assert b"1200" not in client.get(address, {"export": "counts.csv", "stock": other.pk}).content
    assert "valid choice" in client.get(address, {"export": "counts.csv", "stock": "x"}).text
    assert "permits.csv" not in client.get(address).text
    assert client.get(address, {"export": "permits.csv"}).status_code == 403
    assert client.get(address, {"export": "counts.pdf"}).status_code == 404
    assert staff().get(address).status_code == 403


def test_lists_link_to_import_and_export(admin_client):
    stock, address = make_stock(), url(m.DailyCount, "changelist")
    make_stock("Far Creek")
    links = dict(
        admin_client.get(address, {"site__stock__id__exact": stock.pk}).context["page_links"]
    )
    assert links["Import"] == f"{reverse('admin:upload')}?kind=counts&stock={stock.pk}"
    assert list(dict(staff("view_dailycount").get(address).context["page_links"])) == ["Export"]
