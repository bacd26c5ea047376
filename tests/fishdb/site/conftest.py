import contextlib
import shutil
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.fishdb.site.office import FORMAT_1, POSTGRES, Office


def _database(office):
    return urlsplit(office.url).path[1:]


@contextlib.contextmanager
def _offices(folders):
    made = []

    def new(copying=None, sharing=None, postgres=bool(POSTGRES)):
        office = Office(folders.mktemp("home"), sharing.url if sharing else "")
        if postgres and not sharing:
            office.url = urlsplit(POSTGRES)._replace(path=f"/test_{uuid.uuid4().hex}").geturl()
            template = f" TEMPLATE {_database(copying)}" if copying else ""
            with psycopg.connect(POSTGRES, autocommit=True) as server:
                server.execute(f"CREATE DATABASE {_database(office)}{template}")
        elif copying:
            shutil.copytree(copying.home, office.home, dirs_exist_ok=True)
        made.append(office)
        return office

    yield new
    for office in reversed(made):
        office.stop()
        if office.url:
            with psycopg.connect(POSTGRES, autocommit=True) as server:
                server.execute(f"DROP DATABASE IF EXISTS {_database(office)} (FORCE)")


@pytest.fixture
def new_office(tmp_path_factory):
    with _offices(tmp_path_factory) as new:
        yield new


@pytest.fixture(scope="session")
def restored(tmp_path_factory):
    """The stored backup, restored once. Tests copy it and never change it."""
    with _offices(tmp_path_factory) as new:
        office = new()
        office.run("restore", FORMAT_1)
        yield office


@pytest.fixture
def office(new_office, restored):
    return new_office(copying=restored)


@pytest.fixture(scope="module")
def served(tmp_path_factory, restored):
    """One running site for a module's tests, with a logged-in `visitor`."""
    with _offices(tmp_path_factory) as new:
        office = new(copying=restored)
        office.visitor = office.serve().log_in()
        yield office
