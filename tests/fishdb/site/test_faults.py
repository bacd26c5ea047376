"""Nothing acknowledged is lost and nothing is half written, whatever happens to the processes."""

import os
import signal
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.conf import settings

from tests.fishdb.site.office import POSTGRES, Visitor, until

pytestmark = [
    pytest.mark.database,
    pytest.mark.skipif(sys.platform != "linux", reason="Needs /proc and prlimit"),
]
on_sqlite = pytest.mark.skipif(bool(POSTGRES), reason="The disk is the database server's")
on_postgres = pytest.mark.skipif(not POSTGRES, reason="Run by make test-postgres")
COUNTS = "records/daily-counts"


def fish(year):
    return "date,sex,age\n" + f"{year}-06-13,F,1.3\n" * 50


def add_count(visitor, year, day=1):
    return visitor.api("POST", COUNTS, site=1, date=f"{year}-06-{day:02}", counted=day)


def issue(visitor):
    return visitor.api(
        "POST", "issued-reports", stock="simulated-weir", kind="annual", years="2020"
    )


def at_once(act, number=20):
    with ThreadPoolExecutor(number) as pool:
        return list(pool.map(act, range(1, number + 1)))


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


def test_killing_the_server_in_an_import_and_in_a_report(office):
    visitor = office.serve().log_in()
    confirm = visitor.upload(fish(2001))
    acts = {
        "fishdb_historicalfish": lambda: confirm(visitor),
        "reports_issuedreport": lambda: issue(visitor),
    }
    for year, (table, act) in enumerate(acts.items(), 2001):
        assert add_count(visitor, year).status == 201
        before = office.contents()
        office.halt_after(table)
        with ThreadPoolExecutor() as pool:
            answer = pool.submit(act)
            os.kill(office.halted(), signal.SIGKILL)
            assert isinstance(answer.exception(), ConnectionError)
        visitor.address = office.serve().address
        after = office.contents()
        # A report is one row, which was stored whole just before the kill.
        assert after.pop("reports_issuedreport")[-1]["pdf"].rstrip().endswith(b"%%EOF")
        del before["reports_issuedreport"]
        assert after == before
    assert confirm(visitor).status == 302
    assert office.count("fishdb_fish WHERE year = 2001") == 50


def test_killing_the_worker_and_then_the_server_in_a_fit(office):
    visitor = office.serve()
    for victim in ("worker", "server"):
        office.halt_after("assessment_fitarray")  # Marked done, with one of two variables stored.
        fit = visitor.queue_fit()
        worker = office.halted()
        os.kill(worker if victim == "worker" else office.server.pid, signal.SIGKILL)
        until(lambda: has_ended(worker))  # noqa: B023
        if victim == "server":
            visitor = office.serve()
        ended = visitor.ended(fit)
        assert (ended["status"], ended["error"][-13:]) == ("failed", "Run it again.")
        assert not office.count(f"assessment_fitarray WHERE fit_id = {fit}")
    again = visitor.log_in().post(f"/fits/{fit}/again/", {})
    assert again.headers["Location"] == f"/fits/{fit + 1}/"
    assert visitor.ended(fit + 1)["status"] == "done"
    assert office.count(f"assessment_fitarray WHERE fit_id = {fit + 1}") == 2


def test_pages_answer_while_two_fits_wait_and_both_finish(served):
    (served.home / "hold").touch()
    fits = [served.visitor.queue_fit(seed=seed) for seed in (1, 2)]
    until((served.home / "seeds").exists)
    assert served.visitor.get("/stocks/simulated-weir/").status == 200
    assert add_count(served.visitor, 2003).status == 201
    (served.home / "hold").unlink()
    assert [served.visitor.ended(fit)["status"] for fit in fits] == ["done", "done"]


@pytest.mark.slow
def test_four_chains_through_the_worker_of_a_user_with_no_home(office, tmp_path):
    (tmp_path / "file").touch()  # Not even root can write below a file.
    nowhere = str(tmp_path / "file" / "home")
    assert "Set FISHDB_CACHE" in office.refusal("worker", HOME=nowhere, FISHDB_CACHE=nowhere)
    visitor = office.serve(HOME=nowhere, FISHDB_CACHE=str(settings.CACHE))
    fit = visitor.queue_fit("spawner-recruit", overrides={"chains": 4, "draws": 20, "tune": 50})
    until(lambda: office.count(f"assessment_fit WHERE id = {fit} AND finished_at IS NOT NULL"), 900)
    ended = visitor.ended(fit)
    assert (ended["status"], ended["error"]) == ("done", "")
    assert len(visitor.log_in().get(f"/fits/{fit}/draws.csv").text.splitlines()) == 1 + 4 * 20


@on_sqlite
def test_a_full_disk(served):
    import resource

    confirm, before = served.visitor.upload(fish(2004)), served.contents()
    usual = resource.prlimit(served.server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(served.server.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        answers = [add_count(served.visitor, 2004), confirm(served.visitor)]
    finally:
        resource.prlimit(served.server.pid, resource.RLIMIT_FSIZE, usual)
    assert [(each.status, "Nothing was saved" in each.text) for each in answers] == [
        (503, True)
    ] * 2
    assert served.contents() == before
    assert (add_count(served.visitor, 2004).status, confirm(served.visitor).status) == (201, 302)
    assert served.count("fishdb_fish WHERE year = 2004") == 50


@on_sqlite
def test_a_backup_that_fills_the_disk_leaves_the_last_one(served, tmp_path):
    (last := tmp_path / "last.zip").write_text("the last backup")
    assert "Cannot write" in served.refusal("backup", last, before=["prlimit", "--fsize=50000"])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["the last backup"]


@on_sqlite
def test_a_read_only_disk(office, tmp_path):
    (file := tmp_path / "fish.csv").write_text(fish(2005))
    before = office.contents()
    # Without this capability root too must obey a file's mode.
    obeying = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    for path in (*office.home.iterdir(), office.home):
        path.chmod(0o500)
    error = office.refusal("import", "asl", file, "--stock", "simulated-weir", before=obeying)
    for path in (office.home, *office.home.iterdir()):
        path.chmod(0o700)
    assert str(office.home) in error
    assert office.contents() == before


@on_postgres
def test_a_database_that_turns_read_only_and_drops_its_connections(office):
    visitor = office.serve()
    assert visitor.ended(visitor.queue_fit())["status"] == "done"
    with office.connect() as database:
        for mode, status in (("on", 503), ("off", 201)):
            name = database.info.dbname
            database.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = {mode}")
            database.execute(
                "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity "
                "WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
            assert add_count(visitor, 2005).status == status
    assert visitor.ended(visitor.queue_fit())["status"] == "done"
    assert "started again" not in (office.home / "fishdb.log").read_text()


def test_twenty_people_save_different_records(served):
    answers = at_once(lambda day: add_count(served.visitor, 2006, day).status)
    assert answers == [201] * 20
    for table in ("fishdb_dailycount", "fishdb_historicaldailycount"):
        stored = served.query(
            f"SELECT counted FROM {table} WHERE date BETWEEN '2006-01-01' AND '2006-12-31'"
        )
        assert sorted(stored) == [(day,) for day in range(1, 21)]


def test_of_twenty_people_who_save_one_record_one_wins_and_the_rest_are_told(served):
    day = add_count(served.visitor, 2007).data
    route = f"{COUNTS}/{day['id']}"
    answers = at_once(
        lambda n: served.visitor.api("PATCH", route, counted=100 + n, version=day["version"]).status
    )
    assert Counter(answers) == {200: 1, 409: 19}
    assert served.visitor.api("GET", route).data["counted"] == 101 + answers.index(200)
    assert served.count(f"fishdb_historicaldailycount WHERE id = {day['id']}") == 2


def test_twenty_people_cannot_save_goals_for_the_same_years(served):
    """No constraint in the database forbids this: only the check that comes before saving."""
    goal = {"stock": "simulated-weir", "kind": "SEG", "lower": 5, "upper": 9}
    answers = at_once(
        lambda n: served.visitor.api("POST", "records/goals", first_year=1950 + n, **goal).status
    )
    assert Counter(answers) == {201: 1, 400: 19}


def test_one_file_imported_by_several_at_once_adds_its_fish_once(served):
    confirms = [served.visitor.upload(fish(2008)) for _ in range(4)]
    answers = at_once(lambda n: confirms[n - 1](served.visitor).status, 4)
    assert Counter(answers) == {302: 1, 200: 3}
    assert served.count("fishdb_fish WHERE year = 2008") == 50


@on_postgres
def test_two_sites_with_no_shared_disk_act_as_one(office, new_office):
    other = new_office(sharing=office)
    here, there = office.serve().log_in(), other.serve()
    there.cookies = here.cookies
    assert here.upload(fish(2009))(there).status == 302
    assert office.count("fishdb_fish WHERE year = 2009") == 50
    report = issue(here)
    pdf = f"/reports/{report.data['id']}.pdf"
    assert there.get(pdf).content == here.get(pdf).content
    assert there.get(pdf).content.startswith(b"%PDF")

    # Each worker is held in its first fit, and then both race for the rest.
    homes = (office.home, other.home)
    for home in homes:
        (home / "hold").touch()
    fits = {seed: here.queue_fit(seed=seed) for seed in range(30)}
    until(lambda: all((home / "seeds").exists() for home in homes))
    for home in homes:
        (home / "hold").unlink()
    for seed, fit in fits.items():
        assert here.ended(fit)["status"] == "done"
        for visitor in (here, there):
            assert visitor.get(f"/fits/{fit}/draws.csv").text.endswith(f",{seed},{seed}\n")
    run = [int(seed) for home in homes for seed in (home / "seeds").read_text().split()]
    assert sorted(run) == list(fits)


def test_behind_a_proxy_that_ends_https(office):
    plain = office.serve(FISHDB_HTTPS="yes", FISHDB_HOSTS="fish.example")
    plain.headers = {"Host": "fish.example"}
    assert plain.get("/login/").headers["Location"] == "https://fish.example/login/"
    assert plain.get("/health/").status == 200
    forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}
    visitor = Visitor(
        office.address, plain.headers | forwarded | {"Origin": "https://fish.example"}
    )
    home = visitor.log_in().get("/")
    assert (home.status, "Strict-Transport-Security" in home.headers) == (200, True)
    assert visitor.cookies["sessionid"]["secure"]
    assert "logged in from 192.0.2.7" in (office.home / "fishdb.log").read_text()
    visitor.headers["Origin"] = "https://other.example"
    assert visitor.post("/logout/", {}).status == 403
    visitor.headers["Host"] = "other.example"
    assert visitor.get("/").status == 400
