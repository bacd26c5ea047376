import contextlib
import datetime
import io
import socket
import subprocess
import sys
import time

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from fishdb.errors import FishdbError
from fishdb.site import working
from fishdb.site.management.commands import refresh as command
from reports.models import IssuedReport
from tests.builders import add_counts, make_stock


def test_refresh_reports_every_stock_once_and_again_only_after_a_change(
    transactional_db, tmp_path, pdf_text
):
    day = add_counts(make_stock(), [1200, 34])[1]
    make_stock("No records yet")

    def refresh():
        out = io.StringIO()
        call_command("refresh", "--out", str(tmp_path), stdout=out)
        return out.getvalue()

    assert "clear-creek-sockeye: spawner-recruit:" in refresh()
    refresh()
    assert IssuedReport.objects.count() == 1
    day.counted = 134
    day.save()
    refresh()
    assert IssuedReport.objects.count() == 2
    assert "was 1,334" in pdf_text((tmp_path / "clear-creek-sockeye-annual.pdf").read_bytes())


@pytest.fixture
def taken(transactional_db, monkeypatch):
    """Has another worker take the stock as soon as it is queued, so many times."""
    make_stock()
    queue = command._queue

    def take(worker, times=1, silent_minutes=0):
        def queue_and_take(stock):
            task = queue(stock)
            if DBTaskResult.objects.count() <= times:
                heard = timezone.now() - datetime.timedelta(minutes=silent_minutes)
                DBTaskResult.objects.filter(pk=task).update(
                    status="RUNNING", worker_ids=[worker], started_at=heard
                )
            return task

        monkeypatch.setattr(command, "_queue", queue_and_take)

    return take


def statuses():
    return list(DBTaskResult.objects.order_by("enqueued_at").values_list("status", flat=True))


def test_a_stock_is_done_again_if_its_worker_died_on_this_machine(taken, capsys):
    (ended := subprocess.Popen([sys.executable, "-c", ""])).wait()
    taken(f"{socket.gethostname()}:{ended.pid}")
    call_command("refresh", "--timeout=30")
    assert "queued again" in capsys.readouterr().err
    assert statuses() == ["FAILED", "SUCCESSFUL"]


def test_a_stock_whose_workers_fall_silent_twice_is_reported(taken):
    taken("elsewhere:1", times=2, silent_minutes=3)
    with pytest.raises(FishdbError, match="clear-creek-sockeye"):
        call_command("refresh", "--timeout=30")
    assert statuses() == ["FAILED", "FAILED"]


def test_a_stock_is_left_to_a_worker_that_lives(taken, capsys):
    taken("elsewhere:1")
    with pytest.raises(FishdbError, match="clear-creek-sockeye"):
        call_command("refresh", "--timeout=0")
    assert "--timeout" in capsys.readouterr().err
    assert statuses() == ["RUNNING"]


def test_a_worker_shows_that_it_lives_during_a_long_task(transactional_db, monkeypatch):
    make_stock()
    heard = set()

    def refit(*args):
        for _ in range(600):
            if len(heard) < 2:
                with contextlib.suppress(OperationalError):  # In memory, SQLite locks readers out.
                    heard.add(DBTaskResult.objects.get().started_at)
                time.sleep(0.05)
        monkeypatch.setattr(working, "BEAT_SECONDS", 60)
        time.sleep(0.05)

    monkeypatch.setattr(working, "BEAT_SECONDS", 0.02)
    monkeypatch.setattr("reports.tasks._refit", refit)
    call_command("refresh")
    assert len(heard) == 2


@pytest.mark.parametrize("arguments", [["refresh"], ["worker", "--batch"]])
def test_ctrl_c_ends_the_work_and_not_only_one_task(transactional_db, monkeypatch, arguments):
    def interrupt(*args):
        raise KeyboardInterrupt

    monkeypatch.setattr("reports.tasks._refit", interrupt)
    make_stock()
    call_command("refresh", "--no-wait")
    call_command("refresh", "--no-wait")
    with pytest.raises(KeyboardInterrupt):
        call_command(*arguments)
    assert statuses()[:2] == ["FAILED", "READY"]
