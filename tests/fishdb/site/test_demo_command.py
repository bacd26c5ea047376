"""What `fishdb demo` does around the records and reports, which have tests of their own."""

import io
import re

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.http import HttpRequest

from fishdb.errors import FishdbError

pytestmark = pytest.mark.django_db
REPORT = "fishdb.site.management.commands.demo.call_command"


@pytest.fixture(autouse=True)
def asked(monkeypatch):
    calls = []
    monkeypatch.setattr("fishdb.demo.load_demo", lambda: None)
    monkeypatch.setattr(REPORT, lambda *args, **options: calls.append(options))
    return calls


def demo(folder, out=None):
    out = out or io.StringIO()
    call_command("demo", "--no-serve", "--no-fit", "--out", str(folder), stdout=out)
    return out.getvalue()


def log_in(printed):
    name, password = re.search(r"Username: (\S+)\nPassword: (\S+)", printed).groups()
    return authenticate(HttpRequest(), username=name, password=password)


def test_prints_each_report(tmp_path, asked):
    printed = demo(tmp_path)
    assert [options.get("years") for options in asked] == ["2014-2017", "2018-2019", "2022-2025"]
    assert all(options["out"] in printed for options in asked)


def test_second_run_renews_its_own_login_and_no_other(tmp_path):
    User.objects.create_user("demo", password="a person's own")
    first = demo(tmp_path)
    User.objects.filter(pk=log_in(first).pk).update(is_active=False)
    assert log_in(demo(tmp_path)).is_superuser
    assert log_in(first) is None
    assert User.objects.count() == 2
    assert not authenticate(HttpRequest(), username="demo", password="a person's own").is_staff


def test_failed_report_still_leaves_a_login(tmp_path, monkeypatch):
    def refuse(*args, **options):
        raise FishdbError("No Pango.")

    monkeypatch.setattr(REPORT, refuse)
    out = io.StringIO()
    with pytest.raises(CommandError, match="could not be written"):
        demo(tmp_path, out)
    assert log_in(out.getvalue())
