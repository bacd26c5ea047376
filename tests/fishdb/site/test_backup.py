"""Backups, made and restored by the real commands."""

import csv
import io
import json
import threading
import zipfile

import dj_database_url
import pdfplumber
import pytest
from django.db import connection

from fishdb.errors import FishdbError
from fishdb.site.backup.restoring import check
from tests.fishdb.site.office import FORMAT_1, POSTGRES

pytestmark = pytest.mark.database


def altered(path, entry, change):
    with zipfile.ZipFile(FORMAT_1) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == entry else old.read(name))
    return path


def with_manifest(path, **changes):
    return altered(path, "manifest.json", lambda text: json.dumps(json.loads(text) | changes))


def test_every_version_must_restore_format_1(served):
    """The values are those in backups/make_format_1.py. If this fails, fix the code."""
    visitor = served.visitor

    def table(name, query):
        return list(csv.DictReader(io.StringIO(visitor.get(f"/tables/{name}.csv?{query}").text)))

    [season] = table("counts", "stock=simulated-weir&years=2020")
    assert float(season["total"]) == 1234
    days = visitor.get("/api/v1/records/daily-counts/?stock=simulated-weir&ordering=date").text
    days = json.loads(days)["results"]
    assert [day["counted"] for day in days] == [1200, 34, 0, None]
    assert days[1]["note"] == "Recounted: “34”, 4 °C\nsecond line"
    versions = visitor.api("GET", f"records/daily-counts/{days[1]['id']}/history").data
    assert versions["count"] == 2
    fitted = {row["parameter"]: row["median"] for row in table("parameters", "stock=simulated-run")}
    assert float(fitted["s_msy"]) == pytest.approx(50_000, rel=0.001)
    assert len(visitor.get("/fits/1/draws.csv").text.splitlines()) == 1 + 4 * 10
    with pdfplumber.open(io.BytesIO(visitor.get("/reports/1.pdf").content)) as pdf:
        assert any("1,234" in page.extract_text() for page in pdf.pages)

    with zipfile.ZipFile(FORMAT_1) as archive:
        then = json.loads(archive.read("manifest.json"))["tables"]
    for name, rows in served.contents().items():
        if name.startswith(("fishdb_", "assessment_", "reports_")) and name in then:
            assert len(rows) >= then[name]["rows"] > 0, name


def test_no_id_is_given_out_twice_after_a_restore(served):
    [(deleted,)] = served.query("SELECT MAX(id) FROM fishdb_historicaldailycount")
    assert not served.count(f"fishdb_dailycount WHERE id = {deleted}")
    made = served.visitor.api("POST", "records/daily-counts", site=1, date="2023-06-01", counted=1)
    assert made.data["id"] == deleted + 1


def test_a_backup_is_of_one_moment_while_others_write(served, tmp_path):
    stop, answers = threading.Event(), []

    def write():
        while not stop.wait(0.02):
            fish = {"stock": "simulated-weir", "year": 1999}
            answers.append(served.visitor.api("POST", "records/sampled-fish", **fish).status)

    (writer := threading.Thread(target=write)).start()
    try:
        served.run("backup", tmp_path / "busy.zip")
    finally:
        stop.set()
        writer.join()
    assert set(answers) == {201}
    # A fish and its version are saved together, and their tables are read many tables apart.
    tables = check(tmp_path / "busy.zip")["tables"]
    assert tables["fishdb_fish"]["rows"] == tables["fishdb_historicalfish"]["rows"] > 2
    assert (tmp_path / "busy.zip").stat().st_mode & 0o077 == 0


@pytest.mark.skipif(not POSTGRES, reason="Run by make test-postgres")
def test_moving_from_sqlite_to_postgresql_changes_nothing(new_office, tmp_path):
    old, new = new_office(postgres=False), new_office()
    old.run("restore", FORMAT_1)
    old.run("backup", tmp_path / "moving.zip")
    new.run("restore", tmp_path / "moving.zip")
    assert new.contents() == old.contents()
    for table in (("fits",), ("parameters", "--stock", "simulated-run")):
        assert new.run("table", *table) == old.run("table", *table)


def test_an_upgrade_is_backed_up_first_and_that_backup_restores(office, new_office):
    original = office.contents()
    office.run("migrate", "admin", "zero")  # As if this table came with the new version.
    for earlier in (office.home / "backups").iterdir():
        earlier.unlink()
    office.run("table", "fits")
    [backup] = (office.home / "backups").glob("before-upgrade-*.zip")
    assert "django_admin_log" not in check(backup)["tables"]
    (other := new_office()).run("restore", backup)
    assert other.contents() == office.contents() == original
    applied = "SELECT app, name FROM django_migrations"
    assert set(other.query(applied)) == set(office.query(applied))


def test_data_is_replaced_only_when_asked_and_only_by_a_whole_backup(office, restored, tmp_path):
    with office.connect() as database:
        database.execute("UPDATE fishdb_dailycount SET counted = 77 WHERE counted = 34")
        database.commit()
    before = office.contents()
    assert "--overwrite" in office.refusal("restore", FORMAT_1)
    # Only found at the very end, when all the old tables are gone and all the rows are in.
    broken = altered(
        tmp_path / "orphan.zip", "tables/fishdb_site.jsonl", lambda rows: b"[9999" + rows[2:]
    )
    assert "nothing was changed" in office.refusal("restore", broken, "--overwrite")
    assert office.contents() == before

    office.run("restore", FORMAT_1, "--overwrite")
    assert office.contents() == restored.contents()
    with zipfile.ZipFile(max((office.home / "backups").iterdir())) as kept:
        assert b",77.0," in kept.read("tables/fishdb_dailycount.jsonl")


def test_a_backup_run_in_the_wrong_home_does_not_replace_the_last_one(new_office, tmp_path):
    (last := tmp_path / "last.zip").write_text("the last backup")
    assert "Check FISHDB_HOME" in new_office().refusal("backup", last)
    assert last.read_text() == "the last backup"


def test_files_that_cannot_be_trusted_are_refused(tmp_path):
    whole, path = FORMAT_1.read_bytes(), tmp_path / "backup.zip"
    with zipfile.ZipFile(foreign := io.BytesIO(), "w") as archive:
        archive.writestr("manifest.json", "[]")
    index = whole.rindex(b"PK\1\2")
    flipped = [
        whole[:at] + bytes([whole[at] ^ 0x41]) + whole[at + 1 :]
        for at in (
            whole.index(b"reports_issuedreport") + 999,
            index + 8,
            index + 10,
            len(whole) - 3,
        )
    ]
    for content in (b"", b"year,count", whole[:-99], foreign.getvalue(), *flipped):
        path.write_bytes(content)
        with pytest.raises(FishdbError, match="not a fishdb backup, or is damaged"):
            check(path)
    with pytest.raises(FishdbError, match="fishdb_fish has lost"):
        check(altered(path, "tables/fishdb_fish.jsonl", lambda rows: b""))
    for later in ({"format": 99}, {"migrations": [["fishdb", "9999_to_come"]]}):
        with pytest.raises(FishdbError, match="from a later fishdb"):
            check(with_manifest(path, **later))


def _schema(database):
    look, tables = database.introspection, {}
    kinds = ("primary_key", "unique", "foreign_key", "check", "index")
    with database.cursor() as cursor:
        for table in look.table_names(cursor):
            columns = look.get_table_description(cursor, table)
            rules = look.get_constraints(cursor, table).values()
            tables[table] = (
                {(each.name, each.type_code, each.display_size, each.null_ok) for each in columns},
                {(frozenset(rule["columns"]), *(rule[kind] for kind in kinds)) for rule in rules},
            )
    return tables


def test_a_new_database_has_the_schema_that_migrating_gives(db, new_office):
    (office := new_office()).run("table", "fits")
    name = (
        dj_database_url.parse(office.url)["NAME"] if office.url else office.home / "fishdb.sqlite3"
    )
    built = connection.copy()
    built.settings_dict["NAME"] = str(name)
    try:
        assert _schema(built) == _schema(connection)
    finally:
        built.close()
