"""The `fishdb` command, run as a user runs it."""

import contextlib
import http.client
import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

MANAGE = Path(__file__).parents[3] / "manage.py"
COUNT_SPECIES = ("shell", "-v0", "-c", "print(Species.objects.count())")
posix_only = pytest.mark.skipif(os.name != "posix", reason="Needs signals and pipes")


@contextlib.contextmanager
def start(home, *arguments):
    with subprocess.Popen(
        [sys.executable, MANAGE, *arguments],
        env=os.environ | {"FISHDB_HOME": str(home), "DATABASE_URL": ""},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def output(home, *arguments):
    with start(home, *arguments) as process:
        out, error = process.communicate(timeout=120)
    assert (process.returncode, error) == (0, "")
    return out


def failure(home, *arguments):
    with start(home, *arguments) as process:
        _, error = process.communicate(timeout=120)
    assert process.returncode != 0
    assert "Traceback" not in error
    return error


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A home that two commands set up at once."""
    folder = tmp_path_factory.mktemp("console") / "new home"
    with start(folder, *COUNT_SPECIES) as other:
        assert output(folder, *COUNT_SPECIES) == other.communicate(timeout=120)[0]
    return folder


def test_new_home_is_set_up_on_first_use(home):
    assert int(output(home, *COUNT_SPECIES)) >= 5


@posix_only
def test_new_home_is_private(home):
    assert home.stat().st_mode & 0o077 == 0


def test_help_lists_our_commands_first_and_makes_no_database(tmp_path):
    text = output(tmp_path)
    assert text == output(tmp_path, "--help")
    assert text.index("  demo ") < text.index("  serve ") < text.index("createsuperuser")
    about_serve = output(tmp_path, "serve", "--help")
    assert "--port" in about_serve and "--pythonpath" not in about_serve
    assert re.fullmatch(r"fishdb \d+\.\d+\S*\n", output(tmp_path, "--version"))
    assert not (tmp_path / "fishdb.sqlite3").exists()


def test_start_up_loads_nothing_heavy(home):
    heavy = "{'weasyprint', 'matplotlib', 'scipy', 'pandas', 'numba', 'pymc'}"
    code = f"import sys, fishdb.site.urls; print(sorted({heavy} & set(sys.modules)))"
    assert output(home, "shell", "-v0", "-c", code) == "[]\n"


def test_mistakes_get_plain_messages(home):
    assert "Did you mean serve?" in failure(home, "serv")
    assert "not a port" in failure(home, "serve", "--port", "70000")
    code = "from fishdb.errors import FishdbError; raise FishdbError('No such stock.')"
    assert failure(home, "shell", "-c", code) == "fishdb: No such stock.\n"


def test_unusable_home(tmp_path):
    (tmp_path / "file").touch()
    assert "Set FISHDB_HOME" in failure(tmp_path / "file" / "home", "serve")


def test_damaged_database(tmp_path):
    (tmp_path / "fishdb.sqlite3").write_text("not a database " * 100)
    assert "not a database" in failure(tmp_path, *COUNT_SPECIES)


@pytest.mark.parametrize("command", ["serve", "demo"])
def test_taken_port(home, command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in failure(home, command, "--port", str(port))


def test_serves_pages_and_static_files(home):
    with start(home, "serve", "--port", "0") as process:
        assert "createsuperuser" in process.stdout.readline()
        address = re.search(r"http://(127\.0\.0\.1:\d+)/", process.stdout.readline())[1]
        for path in ("/admin/login/", "/static/fishdb/admin.css"):
            with contextlib.closing(http.client.HTTPConnection(address, timeout=60)) as connection:
                connection.request("GET", path)
                assert connection.getresponse().status == 200


@posix_only
def test_ctrl_c(home):
    # A shell has its background jobs ignore the signal, and the tests may be one.
    code = (
        "import signal, time; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "print(flush=True); time.sleep(60)"
    )
    with start(home, "shell", "-v0", "-c", code) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("fishdb: Interrupted.\n", 130)


@posix_only
def test_closed_pipe(home):
    with start(home, "shell", "-c", "while True: print('row')") as process:
        process.stdout.close()
        [line] = process.stderr.readlines()
        assert "output was closed" in line
        assert process.wait() == 141


@posix_only
def test_output_cut_short_is_a_failure_when_unbuffered_too(home, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    code = "from fishdb.terminal import write_bytes; write_bytes(b'row\\n' * 10**6)"
    with start(home, "shell", "-v0", "-c", code) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait() == 141
