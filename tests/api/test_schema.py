"""The OpenAPI schema, and requests that schemathesis makes from it.

For a deeper search of every route, set FISHDB_FUZZ to the number of requests to make of each.
"""

import io
import json
import os

import hypothesis
import pytest
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import close_old_connections, transaction
from hypothesis import strategies

from fishdb.models import ApiToken
from reports.api.urls import RECORDS
from tests.builders import add_counts, make_stock
from tests.fishdb.records import make_in_full
from tests.roles import member

DEPTH = int(os.environ.get("FISHDB_FUZZ", "0"))
SAMPLE = ("daily-counts", "permit-harvests", "model-settings")
"""The other records' routes are made by the same code."""


@pytest.fixture(scope="module")
def document():
    out = io.StringIO()
    call_command("spectacular", format="openapi-json", fail_on_warn=True, stdout=out)
    return json.loads(out.getvalue())


@pytest.fixture
def connection_kept(db):
    """A real request would close the connection that holds the test's transaction."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("part", ["results", *(RECORDS if DEPTH else SAMPLE)])
def test_schemathesis_finds_no_server_error(document, connection_kept, part):
    import schemathesis
    from schemathesis.checks import not_a_server_error
    from schemathesis.specs.openapi.checks import response_schema_conformance

    stock = make_stock()
    add_counts(stock, [60, 40])
    record = make_in_full(RECORDS[part]) if part in RECORDS else stock
    headers = {"Authorization": f"Bearer {ApiToken.issue(member('administrator'))}"}
    wanted = (lambda at: f"/records/{part}/" in at) if part in RECORDS else _is_result
    paths = {path: item for path, item in document["paths"].items() if wanted(path)}
    schema = schemathesis.openapi.from_dict(document | {"paths": paths})
    application, statuses = WSGIHandler(), set()

    def search(operation):
        modes = [operation.as_strategy(generation_mode=m) for m in schemathesis.GenerationMode]

        @hypothesis.settings(
            max_examples=DEPTH or 5,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(strategies.one_of(modes), strategies.booleans())
        def ask(case, at_random):
            if not at_random:
                # Left to chance, hardly a request would get past finding its record or stock.
                if "id" in (case.path_parameters or {}):
                    case.path_parameters["id"] = record.pk
                    case.headers = {}
                for given in (case.query, case.body):
                    if isinstance(given, dict) and "stock" in given:
                        given["stock"] = stock.slug
            with transaction.atomic():
                response = case.call(app=application, base_url="http://localhost", headers=headers)
                transaction.set_rollback(True)
            statuses.add(response.status_code)
            checks = [not_a_server_error]
            if response.headers.get("content-type") == ["application/json"]:
                checks.append(response_schema_conformance)
            case.validate_response(response, checks=checks)

        ask()

    for found in schema.get_all_operations():
        search(found.ok())
    assert {200, 400} <= statuses


def _is_result(path):
    return "/records/" not in path
