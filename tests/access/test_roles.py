"""The ready-made groups, and a user's own account."""

import re

import pytest
from django.contrib.auth.models import Group, Permission
from django.core.management.sql import emit_post_migrate_signal
from django.test import Client

from fishdb import models as m
from fishdb.access.roles import roles
from fishdb.errors import FishdbError
from fishdb.importers.undo import undo_import
from tests.builders import make_stock
from tests.fishdb.admin.pages import url
from tests.fishdb.admin.uploads import COUNTS, press, upload
from tests.fishdb.records import make
from tests.roles import logged_in, member

pytestmark = pytest.mark.django_db


def test_each_role_may_do_what_the_last_may_and_more():
    gains = {
        "viewer": {"fishdb.view_dailycount", "reports.view_reporttext"},
        "technician": {"fishdb.change_dailycount", "fishdb.add_fish", "fishdb.add_import"},
        "biologist": {
            *("assessment.add_fit", "assessment.change_modelsettings", "reports.add_issuedreport"),
            *("fishdb.add_escapementgoal", "fishdb.add_annualfigure", "fishdb.add_stocksettings"),
        },
        "administrator": {"auth.change_user", "auth.view_group", "fishdb.view_permit"},
    }
    before = set()
    for role, gained in gains.items():
        held = member(role).get_all_permissions()
        assert held > before
        assert gained <= held - before
        before = held
    assert before == roles()["administrator"]


def test_the_confidential_group_widens_a_role_and_is_none_itself():
    assert member("viewer", "confidential").has_perm("fishdb.view_fishticket")
    assert not member("viewer", "confidential").has_perm("fishdb.add_fishticket")
    assert member("technician", "confidential").has_perm("fishdb.add_fishticket")
    assert not member("confidential").has_perm("fishdb.view_fishticket")


def test_migrating_adds_what_is_lacking_and_takes_nothing_away():
    viewer, own = Group.objects.get(name="viewer"), Group.objects.create(name="crew")
    extra = Permission.objects.get(codename="add_fish")
    viewer.permissions.add(extra)
    own.permissions.add(extra)
    Permission.objects.filter(codename="view_reporttext").delete()
    emit_post_migrate_signal(0, False, "default")
    assert member("viewer").has_perms(["fishdb.add_fish", "reports.view_reporttext"])
    assert list(own.permissions.all()) == [extra]


def test_a_role_opens_the_admin_without_the_staff_flag(client):
    user = member("technician")
    user.set_password("a long phrase")
    user.save()
    login = {"username": user.username, "password": "a long phrase", "next": "/admin/"}
    assert "Daily counts" in client.post("/admin/login/", login, follow=True).text
    assert logged_in().get("/admin/").status_code == 302


def test_a_technician_imports_counts_and_a_viewer_cannot_undo_them():
    client = logged_in("technician")
    press(client, upload(client, COUNTS, stock=make_stock().pk), "confirm")
    made_by = m.Import.objects.get()
    assert client.get(url(m.Import, "file", made_by.pk, made_by.files.get().pk)).text == COUNTS
    with pytest.raises(FishdbError, match="permission to delete daily counts"):
        undo_import(made_by, member("viewer"))
    assert m.DailyCount.objects.count() == 2
    undo_import(made_by, member("technician"))
    assert not m.DailyCount.objects.exists()


def test_a_preview_does_not_give_away_the_stored_holder():
    link = make(m.StockFishery, fishery=make(m.Fishery, kind="subsistence"))
    make(m.Permit, fishery=link.fishery, number="7", holder="HOLDER-XQZ")
    text = "year,permit,returned,holder\n2018,7,yes,other\n"
    for groups, shown in ((["biologist"], False), (["technician", "confidential"], True)):
        page = upload(logged_in(*groups), text, kind="permits", stock=link.stock_id)
        assert ("HOLDER-XQZ" in page.text) == shown


def test_deleting_many_does_not_name_the_tickets_in_the_way():
    ticket = make(m.FishTicket, number="TICKET-XQZ")
    chosen = {"action": "delete_selected", "_selected_action": ticket.fishery_id}
    page = logged_in("biologist").post(url(m.Fishery, "changelist"), chosen).text
    assert "Some fish tickets" in page
    assert "XQZ" not in page


def test_a_token_is_shown_once_and_works_until_replaced_or_revoked():
    client = logged_in("viewer")

    def new():
        return re.search(r"[0-9a-f]{64}", client.post("/account/token/", {"make": ""}).text)[0]

    def status(token):
        return Client().get("/api/v1/", headers={"Authorization": f"Bearer {token}"}).status_code

    first, second = new(), new()
    assert (status(first), status(second)) == (401, 200)
    assert second not in client.get("/account/token/").text + str(m.ApiToken.objects.values())
    assert status(m.ApiToken.objects.get().digest) == 401
    client.post("/account/token/", {"revoke": ""})
    assert status(second) == 401
    third, user = new(), member("viewer")
    user.is_active = False
    user.save()
    assert status(third) == 401


def test_anyone_changes_their_own_password(client):
    user = member("viewer")
    user.set_password("the old phrase")
    user.save()
    client.force_login(user)
    assert 'href="/account/password/"' in client.get("/").text
    typed = dict.fromkeys(("new_password1", "new_password2"), "the new phrase")
    page = client.post(
        "/account/password/", typed | {"old_password": "the old phrase"}, follow=True
    )
    assert "was changed" in page.text
    assert member("viewer").check_password("the new phrase")
