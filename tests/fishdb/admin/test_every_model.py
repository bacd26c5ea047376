"""One suite, run against the pages of every record."""

import html
import re

import pytest
from django.apps import apps
from django.contrib.auth.models import Permission, User
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fishdb.models import Marker
from fishdb.models.base import Record
from tests.fishdb.admin.pages import edit, errors, filled_in, submit, url
from tests.fishdb.records import make_in_full

MODELS = [model for model in apps.get_models() if issubclass(model, Record)]
pytestmark = [pytest.mark.django_db, pytest.mark.parametrize("model", MODELS)]
MARKUP = "<script>alert(1)</script>"


def test_list_can_be_searched_filtered_and_sorted(admin_client, model):
    record, _ = make_in_full(model), make_in_full(model)
    address = url(model, "changelist")
    page = admin_client.get(address)
    assert record in page.context["cl"].result_list
    assert not admin_client.get(address, {"q": "nowhere"}).context["cl"].result_list
    queries = set(re.findall(r'<option value="(\?[^"]+)"', page.text))
    assert queries or not page.context["cl"].list_filter
    every_column = ".".join(map(str, range(1, len(page.context["cl"].list_display))))
    for query in (*queries, f"?o={every_column}", "?q=2018"):
        assert admin_client.get(address + html.unescape(query)).status_code == 200, query


def test_list_takes_the_same_queries_however_long(admin_client, model):
    def queries(more):
        for _ in range(more):
            make_in_full(model)
        with CaptureQueriesContext(connection) as captured:
            admin_client.get(url(model, "changelist"))
        return len(captured)

    assert queries(2) == queries(4) <= 12


def test_form_has_every_field(admin_client, model):
    form = admin_client.get(url(model, "add")).context["adminform"].form
    editable = {field.name for field in model._meta.fields if field.editable}
    assert editable - set(form.fields) <= {"id", "freshwater_age", "ocean_age"}


def test_add(admin_client, model):
    record = make_in_full(model)
    data = filled_in(admin_client.get(url(model, "change", record.pk)))
    record.delete()
    before = model.objects.count()
    response = submit(admin_client, url(model, "add"), **data, _addanother="1")
    assert not errors(response)
    assert model.objects.count() == before + 1
    assert admin_client.get(response.url).status_code == 200


def test_empty_and_garbled_forms_give_errors(admin_client, model):
    page = admin_client.get(url(model, "add"))
    fields = page.context["adminform"].form.fields
    typed = [name for name, field in fields.items() if not hasattr(field, "queryset")]
    for text in ("", "-1e999"):
        data = dict.fromkeys(typed, text)
        assert errors(admin_client.post(url(model, "add"), filled_in(page) | data))


def test_history_shows_who_and_the_old_and_new_values(admin_client, admin_user, model):
    record = make_in_full(model, note="before")
    assert not errors(edit(admin_client, record, note=MARKUP))
    new, old = record.history.all()
    assert new.history_user == admin_user
    assert new.diff_against(old).changed_fields == ["note"]
    page = admin_client.get(url(model, "history", record.pk)).text
    assert f"before → {html.escape(MARKUP)}" in page
    assert "<td>admin</td>" in page

    assert not errors(submit(admin_client, url(model, "simple_history", record.pk, old.pk)))
    record.refresh_from_db()
    assert record.note == "before"


def test_deleted_record_can_be_found_and_restored(admin_client, model):
    record = make_in_full(model)
    admin_client.post(url(model, "delete", record.pk), {"post": "yes"})
    if model is Marker:  # Genotypes are packed by its position.
        assert model.objects.filter(pk=record.pk).exists()
        return
    assert not model.objects.filter(pk=record.pk).exists()
    [(version, name)] = admin_client.get(url(model, "deleted")).context["rows"]
    assert name == str(model.history.first().instance)
    admin_client.post(url(model, "restore", version.pk))
    assert model.objects.filter(pk=record.pk).exists()
    assert not admin_client.get(url(model, "deleted")).context["rows"]


def test_a_viewer_can_look_but_not_revert_or_restore(client, model):
    viewer = User.objects.create(username="viewer", is_staff=True)
    client.force_login(viewer)
    assert client.get(url(model, "deleted")).status_code == 403
    granted = [f"view_{model._meta.model_name}", "access_confidential"]
    viewer.user_permissions.set(Permission.objects.filter(codename__in=granted))
    record = make_in_full(model)
    version = record.history.get().pk
    assert client.get(url(model, "change", record.pk)).status_code == 200
    assert client.post(url(model, "simple_history", record.pk, version)).status_code == 403
    assert client.post(url(model, "restore", version)).status_code == 403
