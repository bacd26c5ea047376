import io
import os
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
import xlsxwriter
from django.db import connection

from fishdb.importers.reading import limits
from fishdb.models import DailyCount, Fish, Import, Stock
from tests.fishdb.importers.helpers import attempt, days, found, load, said, sampled

pytestmark = pytest.mark.django_db

COUNTS = "date,count / 2018-06-13,40 / 2018-06-14,5"
FISH = "date,sex,age / 2018-06-13,M,1.3 / 2018-06-13,M,1.3 / 2018-06-13,F,1.2"


@pytest.mark.parametrize(
    ("kind", "text", "summary"),
    [
        ("counts", COUNTS, "Daily counts: 2 unchanged."),
        ("asl", FISH, "Sampled fish: 3 unchanged."),
        ("permits", "date,red / 2018-06-13,5 / 2018-06-13,5", "Permit harvests: 2 unchanged."),
    ],
)
def test_twins_are_kept_and_a_second_import_adds_nothing(kind, text, summary):
    load(kind, text)
    assert load(kind, text).summary == summary
    assert Import.objects.count() == 1


def test_a_changed_count_needs_replace():
    load("counts", COUNTS)
    corrected = "date,count / 2018-06-13,45 / 2018-06-15,1"
    assert "counted from 40 to 45" in said(attempt("counts", corrected))
    assert days() == {"2018-06-13": 40, "2018-06-14": 5}
    load("counts", corrected, replace=True)
    assert days() == {"2018-06-13": 45, "2018-06-14": 5, "2018-06-15": 1}


def test_a_count_that_replaces_an_estimate_is_not_added_to_it():
    load("counts", "date,counted,estimated / 2018-06-13,,40")
    load("counts", "date,count / 2018-06-13,45", replace=True)
    assert days() == {"2018-06-13": 45}


@pytest.mark.parametrize(
    ("option", "ages"),
    [("replace", {"1.3": 2, "2.2": 1}), ("append", {"1.3": 4, "1.2": 1, "2.2": 1})],
)
def test_other_fish_of_a_stored_day_are_corrections_or_additions(option, ages):
    load("asl", FISH)
    other = FISH.replace("1.2", "2.2")
    assert f"--{option}" in said(attempt("asl", other))
    for _ in range(2):
        load("asl", other, **{option: True})
        assert sampled("age") == ages


def test_a_file_that_has_grown_adds_only_its_new_fish():
    load("asl", FISH)
    outcome = load("asl", f"{FISH} / 2018-06-13,M,1.3 / 2018-06-14,F,1.2")
    assert outcome.summary == "Sampled fish: 2 new, 3 unchanged."


def test_files_that_overlap_are_pointed_out():
    assert found(load("counts", COUNTS, "date,count / 2018-06-14,5"), "warning") == [
        ("same_record", 2)
    ]
    assert days() == {"2018-06-13": 40, "2018-06-14": 5}
    fish = f"{FISH} / 2018-06-14,F,1.2"
    outcome = load("asl", fish, f"{fish} / 2018-06-15,F,1.2")
    assert ("overlapping_files", 2) in found(outcome, "warning")


def test_all_errors_come_at_once_and_nothing_is_stored():
    bad = (
        "date,sex,age,length / 2018-06-31,M,1.3,500 / 2018-06-13,Q,1.35,long / 2018-06-13,M,1.3,500"
    )
    outcome = attempt("asl", FISH, bad, b"%PDF-1.7")
    assert set(found(outcome)) == {
        *(("not_a_date", 2), ("unknown_sex", 3), ("not_an_age", 3)),
        *(("not_a_number", 3), ("unreadable", None)),
    }
    assert [model.objects.count() for model in (Stock, Fish, Import)] == [0, 0, 0]
    assert not Fish.history.exists()


def test_a_dry_run_previews_and_stores_nothing():
    outcome = load("counts", COUNTS, dry_run=True)
    assert [(year, each.new, each.total) for (_, year), each in outcome.seasons.items()] == [
        (2018, 2, 45)
    ]
    assert not Stock.objects.exists()


def test_history_has_the_import_its_user_and_its_file(admin_user):
    first = load("counts", COUNTS).stored
    second = load("counts", b"date,count\n2018-06-13,45", replace=True, user=admin_user).stored
    versions = DailyCount.objects.first().history.order_by("history_id")
    assert [(v.counted, v.history_import, v.history_user) for v in versions] == [
        (40, first, None),
        (45, second, admin_user),
    ]
    assert bytes(second.files.get().content) == b"date,count\n2018-06-13,45"


def test_a_user_may_import_only_what_they_may_enter(django_user_model):
    outcome = attempt("counts", COUNTS, user=django_user_model.objects.create(username="guest"))
    assert "You may not add daily counts" in said(outcome)
    assert not days()


def test_a_zip_that_swells_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", limits.MEGABYTE)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", b"0" * 2 * limits.MEGABYTE)
    assert "2 MB when unzipped is over the limit of 1" in said(attempt("counts", out.getvalue()))


def test_a_far_off_cell_is_refused():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "date")
        sheet.write("XFD1048576", 1)
    assert found(attempt("counts", out.getvalue())) == [("too_large", None)]


KILLED_WHILE_WRITING = """
import os, signal
import django
django.setup()
from fishdb.importers.pipeline import Options, Source, run_import
from fishdb.models import DailyCount

def progress(stage, done, total):
    if DailyCount.objects.exists():
        os.kill(os.getpid(), signal.SIGTERM)

source = Source("a.csv", b"date,count\\n2018-06-13,40")
run_import("counts", [source], Options(stock="clear-coho", create=True), progress=progress)
"""


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It copies the SQLite test database.")
def test_a_process_killed_midway_leaves_nothing(tmp_path):
    # Copying the empty database is much quicker than migrating a new one.
    (tmp_path / "fishdb.sqlite3").write_bytes(connection.connection.serialize())
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "fishdb.site.settings"}
    process = subprocess.run(
        [sys.executable, "-c", KILLED_WHILE_WRITING],
        env=environment | {"FISHDB_HOME": str(tmp_path)},
        cwd=Path(__file__).parents[3],
    )
    assert abs(process.returncode) == signal.SIGTERM
    with closing(sqlite3.connect(tmp_path / "fishdb.sqlite3")) as database:
        for table in ("stock", "dailycount", "historicaldailycount", "import"):
            assert database.execute(f"SELECT count(*) FROM fishdb_{table}").fetchone() == (0,)
