"""Real fishdb processes with a home and a database of their own, of the kind the tests run on."""

import contextlib
import datetime
import http.client
import json
import os
import re
import sqlite3
import subprocess
import sys
import time
import uuid
from http.cookies import SimpleCookie
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlencode

import psycopg

HERE = Path(__file__).parent
FORMAT_1 = HERE / "backups" / "format-1.zip"
POSTGRES = os.environ.get("DATABASE_URL", "")


def until(condition, seconds=300):
    """The limit is only so that a fault cannot hang the tests."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return found


def _plain(value):
    """As SQLite holds it."""
    if isinstance(value, datetime.datetime):
        return str(value.astimezone(datetime.UTC).replace(tzinfo=None))
    if isinstance(value, datetime.date):
        return str(value)
    return value.hex if isinstance(value, uuid.UUID) else value


class Office:
    def __init__(self, home, url=""):
        self.home, self.url, self.processes = home, url, []
        home.mkdir(exist_ok=True)

    def start(self, *arguments, before=(), output=subprocess.PIPE, **environment):
        ours = {"FISHDB_HOME": self.home, "DATABASE_URL": self.url, "PYTHONPATH": HERE / "hooks"}
        process = subprocess.Popen(
            [*before, sys.executable, HERE.parents[2] / "manage.py", *arguments],
            env=os.environ | ours | {"FISHDB_SECRET_KEY": ""} | environment,
            stdout=subprocess.PIPE,
            stderr=output,
            text=True,
        )
        self.processes.append(process)
        return process

    def run(self, *arguments, **options):
        process = self.start(*arguments, **options)
        out, error = process.communicate(timeout=600)
        assert process.returncode == 0, error
        return out

    def refusal(self, *arguments, **options):
        process = self.start(*arguments, **options)
        error = process.communicate(timeout=600)[1]
        assert process.returncode == 1 and "Traceback" not in error, error
        return error

    def serve(self, **environment):
        self.server = self.start("serve", "--port", "0", output=None, **environment)
        self.address = re.search(r"//(\S+)/", self.server.stdout.readline())[1]
        return Visitor(self.address)

    def halt_after(self, table):
        (self.home / "halted").unlink(missing_ok=True)
        (self.home / "next").write_text(f'INSERT INTO "{table}"')
        (self.home / "next").replace(self.home / "halt")

    def halted(self):
        until((self.home / "halted").exists)
        return int((self.home / "halted").read_text())

    def connect(self):
        if self.url:
            return psycopg.connect(self.url, autocommit=True)
        return contextlib.closing(sqlite3.connect(self.home / "fishdb.sqlite3", timeout=60))

    def query(self, sql):
        with self.connect() as database:
            return database.execute(sql).fetchall()

    def count(self, rows):
        return self.query(f"SELECT COUNT(*) FROM {rows}")[0][0]

    def contents(self):
        """Every row of every table but the logins, read without any of fishdb's code."""
        names = self.query(
            "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
            if self.url
            else "SELECT name FROM sqlite_master WHERE type = 'table'"
        )
        passing = ("sqlite_", "axes_", "django_session", "django_migrations", "shared_secret")
        tables = {}
        with self.connect() as database:
            for name in (name for (name,) in names if not name.startswith(passing)):
                rows = database.execute(f"SELECT * FROM {name} ORDER BY 1")
                columns = [column[0] for column in rows.description]
                tables[name] = [dict(zip(columns, map(_plain, row), strict=True)) for row in rows]
        return tables

    def stop(self):
        for process in self.processes:
            with process:
                process.kill()


class Visitor:
    """Logs in to pages as a browser does, and to the API by the token in the stored backup."""

    def __init__(self, address, headers=None):
        self.address, self.headers, self.cookies = address, headers or {}, SimpleCookie()

    def request(self, method, path, body=None, headers=None):
        cookie = "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())
        with contextlib.closing(http.client.HTTPConnection(self.address, timeout=300)) as link:
            link.request(method, path, body, {"Cookie": cookie, **self.headers, **(headers or {})})
            answer = link.getresponse()
            content = answer.read()
        for line in answer.headers.get_all("Set-Cookie", ()):
            self.cookies.load(line)
        text = content.decode(errors="replace")
        return SimpleNamespace(
            status=answer.status, headers=answer.headers, content=content, text=text
        )

    def get(self, path):
        return self.request("GET", path)

    def post(self, path, body, kind="application/x-www-form-urlencoded"):
        headers = {"Content-Type": kind, "X-CSRFToken": self.cookies["csrftoken"].value}
        return self.request("POST", path, body if "multipart" in kind else urlencode(body), headers)

    def log_in(self):
        assert self.get("/login/").status == 200
        assert self.post("/login/", {"username": "tester", "password": "tester"}).status == 302
        return self

    def api(self, method, route, **data):
        headers = {"Authorization": "Bearer tester", "Content-Type": "application/json"}
        answer = self.request(method, f"/api/v1/{route}/", data and json.dumps(data), headers)
        answer.data = json.loads(answer.text) if answer.text.startswith("{") else None
        return answer

    def queue_fit(self, model="instant", **choices):
        answer = self.api("POST", "fits", stock="simulated-run", model=model, **choices)
        assert answer.status == 202, answer.text
        return answer.data["id"]

    def ended(self, fit):
        def state():
            found = self.api("GET", f"fits/{fit}").data
            return found["status"] not in ("queued", "running") and found

        return until(state)

    def upload(self, text):
        """Previews a file of fish, and returns a function by which any visitor can confirm it."""
        from django.core.files.uploadedfile import SimpleUploadedFile
        from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
        from django.urls import reverse

        options = {"kind": "asl", "stock": 1}
        file = SimpleUploadedFile("fish.csv", text.encode())
        body = encode_multipart(BOUNDARY, options | {"chosen_files": file})
        page = self.post(reverse("admin:upload"), body, MULTIPART_CONTENT).text
        assert 'name="confirm"' in page, page
        fields = re.findall(r'name="(upload|previewed|accept)" value="([^"]*)"', page)
        form = [*fields, *options.items(), ("confirm", "1")]
        return lambda visitor: visitor.post(reverse("admin:fishdb_import_preview"), form)
