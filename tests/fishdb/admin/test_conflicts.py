"""Two people with the same change form open."""

import pytest
from django.apps import apps

from assessment.models import ModelSettings
from fishdb import models as m
from fishdb.conflicts import find_conflict, version_of
from fishdb.models.base import Record
from tests.fishdb.admin.pages import edit, errors, filled_in, url
from tests.fishdb.records import make, make_in_full

pytestmark = pytest.mark.django_db


def opened(client, record):
    address = url(type(record), "change", record.pk)
    return address, filled_in(client.get(address))


@pytest.mark.parametrize("model", [each for each in apps.get_models() if issubclass(each, Record)])
def test_second_editor_is_told_and_can_save_again(admin_client, model):
    record = make_in_full(model)
    address = url(model, "change", record.pk)
    page = admin_client.get(address)
    assert f'name="loaded_version" value="{version_of(record)}"' in page.text
    edit(admin_client, record, note="<i>theirs")
    page = admin_client.post(address, filled_in(page) | {"note": "mine"})
    assert "admin changed note from empty to “&lt;i&gt;theirs”" in page.text
    assert model.objects.get(pk=record.pk).note == "<i>theirs"
    admin_client.post(address, filled_in(page))
    assert model.objects.get(pk=record.pk).note == "mine"


def test_a_change_of_model_settings_is_described(admin_client):
    record = ModelSettings.objects.create(stock=make(m.Stock), model="spawner-recruit")
    address, data = opened(admin_client, record)
    edit(admin_client, record, values='{"residuals": "independent"}')
    assert "changed values from" in admin_client.post(address, data | {"note": "mine"}).text


def test_saving_again_keeps_their_other_fields(admin_client):
    fish = make(m.Fish)
    address, data = opened(admin_client, fish)
    edit(admin_client, fish, age="2.2", length="")
    admin_client.post(address, filled_in(admin_client.post(address, data | {"card": "9"})))
    fish.refresh_from_db()
    assert (fish.age, fish.length, fish.card) == ("2.2", None, "9")


def test_inline_row_conflicts_only_if_both_touched_it(admin_client):
    goal = make(m.EscapementGoal)
    address, data = opened(admin_client, goal.stock)
    assert 'name="goals-0-loaded_version"' in admin_client.get(address).text
    edit(admin_client, goal, upper=9000)
    for change in ({"goals-0-lower": 1}, {"goals-0-DELETE": "on"}):
        assert "from 8000 to 9000" in admin_client.post(address, data | change).text
    assert not errors(admin_client.post(address, data | {"place": "Lake"}))
    goal.refresh_from_db()
    assert (goal.lower, goal.upper, goal.history.count()) == (5000, 9000, 2)


def test_inline_row_deleted_meanwhile_keeps_its_typing(admin_client):
    first = make(m.Site, name="A")
    stock = make(m.Site, name="B", stock=first.stock).stock
    address, data = opened(admin_client, stock)
    first.delete()
    page = admin_client.post(address, data | {"sites-0-name": "C"})
    assert "deleted this record" in page.text
    assert not errors(admin_client.post(address, filled_in(page)))
    assert [site.name for site in stock.sites.all()] == ["B", "C"]


def test_record_deleted_meanwhile_can_be_added_again(admin_client):
    count = make(m.DailyCount)
    address, data = opened(admin_client, count)
    count.delete()
    page = admin_client.post(address, data | {"counted": 7})
    assert "deleted this record" in page.text
    admin_client.post(page.context["form_url"], filled_in(page))
    assert m.DailyCount.objects.get().counted == 7


def test_reverting_notices_a_later_edit(admin_client):
    count = make(m.DailyCount)
    address = url(m.DailyCount, "simple_history", count.pk, count.history.get().pk)
    data = filled_in(admin_client.get(address))
    edit(admin_client, count, counted=2)
    assert "from 12345 to 2" in errors(admin_client.post(address, data))


def test_a_write_that_skips_history_is_noticed():
    count = make(m.DailyCount)
    version = version_of(count)
    assert find_conflict(m.DailyCount, version, m.DailyCount.objects.get()) is None
    m.DailyCount.objects.update(counted=0)
    assert "Someone changed" in str(
        find_conflict(m.DailyCount, version, m.DailyCount.objects.get())
    )
