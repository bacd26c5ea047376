import os
import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from django.db import OperationalError

from fishdb.models import Species, Stock


def test_the_documented_https_set_up_passes_the_deployment_check(tmp_path):
    environment = {
        "FISHDB_HOME": str(tmp_path),
        "FISHDB_HTTPS": "yes",
        "FISHDB_HOSTS": "fish.example",
    }
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert (checked.returncode, checked.stderr) == (0, "")


@pytest.mark.django_db
@pytest.mark.parametrize("address", ["/login/", "/admin/login/"])
def test_guessing_locks_a_login_from_that_address_only(client, address):
    User.objects.create_user("kim", password="the right one", is_staff=True)

    def attempt(password, **where):
        return client.post(address, {"username": "kim", "password": password}, **where).status_code

    assert [attempt("a guess") for _ in range(5)] == [200] * 4 + [429]
    assert attempt("the right one") == 429
    assert attempt("the right one", REMOTE_ADDR="127.0.0.2") == 302


def refuse(*args, **kwargs):
    raise OperationalError("database or disk is full")


@pytest.mark.django_db
def test_health_needs_no_login_and_notices_the_database(client, monkeypatch):
    assert client.get("/health/").json() == {"status": "ok"}
    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", refuse)
    assert client.get("/health/").status_code == 503
    monkeypatch.undo()


def test_a_database_that_refuses_is_explained_and_logged(admin_client, monkeypatch, caplog):
    monkeypatch.setattr("fishdb.models.Site.save", refuse)
    form = {"name": "Creek", "site": "Weir", "kind": "weir"}
    response = admin_client.post("/new-stock/", form | {"species": Species.objects.first().pk})
    assert (response.status_code, Stock.objects.count()) == (503, 0)
    assert "Nothing was saved" in response.text
    assert "disk is full" in caplog.text
