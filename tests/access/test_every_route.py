"""Every route of the URLconf, as a stranger and in each role."""

import itertools
from urllib.parse import urlencode

import pytest
from django.apps import apps
from django.contrib.admin.models import CHANGE, LogEntry
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver
from django.utils import timezone
from django.utils.regex_helper import normalize

from assessment.models import Fit
from fishdb import models as m
from fishdb.importers.options import Options
from fishdb.importers.pipeline import run_import
from fishdb.importers.reading import Source
from reports.api.urls import RECORDS
from reports.models import IssuedReport
from tests.builders import add_counts, add_fishery, make_stock
from tests.fishdb.records import make_in_full
from tests.roles import body, logged_in, member

pytestmark = pytest.mark.django_db
HOLDER, PERMIT, TICKET = SECRETS = ("HOLDER-XQZ", "PERMIT-XQZ", "TICKET-XQZ")
ROLES = ("viewer", "technician", "biologist", "administrator")
OPEN = {"/login/", "/admin/login/", "/health/"}
SEARCH = "/admin/autocomplete/?app_label=fishdb&model_name=permitharvest&field_name=permit"


def routes(patterns=None, start="/"):
    """Each as a template such as /fits/%(number)s/, with its parameters."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        template = start + normalize(each.pattern.regex.pattern)[0][0]
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, template)
        else:
            yield template


class Office:
    """A record of every kind, with secrets wherever they can come to rest."""

    def __init__(self):
        self.stock = stock = make_stock()
        add_counts(stock, [60, 40])
        add_fishery(stock, "Subsistence", "subsistence")
        add_fishery(stock, "Commercial", "commercial")
        stored = {"stock": stock, "issued_at": timezone.now(), "numbers": {}, "pdf": b"%PDF"}
        IssuedReport.objects.create(kind="annual", first_year=2020, last_year=2020, **stored)
        Fit.objects.create(stock=stock, model="spawner-recruit", seed=1, settings={}, inputs={})
        files = {
            "permits": "date,permit,holder,sockeye\n"
            + "".join(f"2020-06-01,{PERMIT}{n},{HOLDER},5\n" for n in (1, 2)),
            "fish-tickets": "date,ticket,stat area,sockeye\n"
            + "".join(f"2020-06-01,{TICKET}{n},259-22,9\n" for n in (1, 2)),
            "counts": f"date,count,unused\n2020-06-03,7,{HOLDER}\n",
        }
        for kind, text in files.items():
            source = Source(f"{kind if kind == 'counts' else HOLDER}.csv", text.encode())
            assert run_import(kind, [source], Options(stock=stock.slug)).stored
        for model in (m.PermitHarvest, m.Permit, m.FishTicket):
            model.objects.latest("pk").delete()
            kept = model.objects.get()
            kept.note = HOLDER
            kept.save()
            for role in ROLES:
                LogEntry.objects.log_actions(member(role).pk, [kept], CHANGE)
        for model in RECORDS.values():
            if not model.objects.exists():
                make_in_full(model)

    def _model(self, template):
        parts = template.split("/")
        if parts[1:4] == ["api", "v1", "records"]:
            return RECORDS[parts[4]]
        if parts[1] == "admin":
            return apps.get_model(parts[2], parts[3])
        return IssuedReport if "reports" in template else Fit

    def _values(self, template, name):
        """A parameter that is not provided for here fails the test."""
        if name in ("pk", "id", "object_id", "number", "_0"):
            rows = self._model(template).objects.order_by("pk").values_list("pk", flat=True)
            if rows.model is m.Species:
                return [self.stock.species_id]
            return list(rows[: 3 if rows.model in (m.Import, m.Fishery) else 1])
        if name in ("version", "_1"):
            model = self._model(template)
            versions = model.history.filter(id=model.objects.order_by("pk")[0].pk)
            return [versions.first().pk]
        if name == "name":
            return ["escapement"] if "figures" in template else ["runs", "harvest_commercial"]
        if name == "format":
            return ["svg"] if "figures" in template else ["csv", "pdf"]
        return {
            "slug": [self.stock.slug],
            "size": ["wide"],
            "year": [2020],
            "model": ["spawner-recruit"],
            "kind": ["goal-review"],
            "file": m.ImportedFile.objects.values_list("pk", flat=True),
            "app_label": ["fishdb"],
            "url": ["nowhere"],
        }[name]

    def addresses(self):
        for template in routes():
            names = _names(template)
            for values in itertools.product(*(self._values(template, name) for name in names)):
                address = template % dict(zip(names, values, strict=True))
                wants_stock = any(word in template for word in ("/tables/%", "/figures/%"))
                yield address + f"?stock={self.stock.slug}" * wants_stock
        yield SEARCH
        for kind in ("permits", "fish-tickets"):
            yield f"/admin/exports/?export={kind}.csv"
            yield f"/api/v1/records/{kind}/?format=csv"
        yield f"/admin/data-check/?stock={self.stock.pk}"


def _names(template):
    return [part.partition(")")[0] for part in template.split("%(")[1:]]


@pytest.fixture
def addresses():
    return list(dict.fromkeys(Office().addresses()))


def test_a_stranger_is_sent_to_log_in(addresses, client):
    assert len(addresses) > 500
    for address, method in itertools.product(set(addresses) - OPEN, ("get", "post")):
        response = getattr(client, method)(address)
        if address.startswith("/api/") and address != "/api/v1/docs/":
            assert response.status_code == 401, address
        else:
            assert response.status_code == 302, address
            assert response["Location"].partition("?")[0] in OPEN, address


def walk(client, addresses):
    """The status of each address, and those that show a secret."""
    statuses, telling = {}, set()
    for address in addresses:
        response = client.get(address)
        statuses[address] = response.status_code
        assert not response.get("Location", "").startswith(tuple(OPEN)), address
        said = body(response) + str(response.headers)
        if any(secret in said for secret in SECRETS):
            telling.add(address)
    assert not [address for address, status in statuses.items() if status >= 500], telling
    return statuses, telling


@pytest.mark.parametrize("role", ROLES[:3])
def test_no_secret_shows_without_the_permission(addresses, role):
    statuses, telling = walk(logged_in(role, raise_request_exception=False), addresses)
    assert not telling
    assert statuses["/"] == statuses["/admin/"] == statuses["/admin/fishdb/dailycount/"] == 200
    assert statuses["/admin/fishdb/dailycount/add/"] == (403 if role == "viewer" else 200)
    assert statuses["/admin/fishdb/escapementgoal/add/"] == (200 if role == "biologist" else 403)
    assert 200 not in {status for at, status in statuses.items() if "/admin/auth/" in at}


def test_the_same_walk_finds_the_secrets_for_an_administrator(addresses):
    statuses, telling = walk(logged_in("administrator", raise_request_exception=False), addresses)
    assert statuses["/admin/auth/user/add/"] == 200
    permit, ticket = m.Permit.objects.get(), m.FishTicket.objects.get()
    file = m.ImportedFile.objects.get(made_by__kind="counts")
    assert telling >= {
        *("/admin/", SEARCH, "/admin/fishdb/import/", "/admin/exports/?export=permits.csv"),
        *("/admin/fishdb/fishticket/deleted/", f"/admin/fishdb/permit/{permit.pk}/history/"),
        f"/admin/fishdb/fishery/{ticket.fishery_id}/delete/",
        f"/admin/fishdb/import/{file.made_by_id}/files/{file.pk}/",
        f"/reports/{IssuedReport.objects.get().pk}/",
        f"/api/v1/issued-reports/{IssuedReport.objects.get().pk}/changes/",
        f"/api/v1/records/fish-tickets/{ticket.pk}/history/",
        "/api/v1/records/permits/?format=csv",
    }


def test_a_viewer_writes_nothing(addresses):
    client = logged_in("viewer")
    for address in addresses:
        if address.endswith("/logout/"):
            continue
        for method in ("post", "patch", "delete") if address.startswith("/api/") else ("post",):
            with CaptureQueriesContext(connection) as queries:
                data = {"data": {"post": "yes"}} if method == "post" else {}
                response = getattr(client, method)(address, **data)
            assert not any(secret in body(response) for secret in SECRETS), address
            verbs = {query["sql"].split()[0] for query in queries}
            assert not verbs & {"INSERT", "UPDATE", "DELETE"}, address
            connection.queries_log.clear()


def test_bad_addresses_are_no_server_error():
    office, client = Office(), logged_in("administrator", raise_request_exception=False)
    huge, tried = "9" * 30, set()
    # The other records' routes are made by the same code as these.
    shown = ("dailycount", "stock", "import", "daily-counts")
    for template in routes():
        parts = template.split("/")
        kind = parts[4] if "/records/" in template else parts[3] if "/fishdb/" in template else ""
        if kind and kind not in shown:
            continue
        good = {name: office._values(template, name)[0] for name in _names(template)}
        for name, bad in itertools.product(good, (huge, "99999", "0", "%00", "²")):
            tried.add(template % (good | {name: bad}))
        if good.keys() <= {"slug", "name", "format"} and "/schema/" not in template:
            for bad in (huge, "\0", "2020-02-30"):
                for names in (
                    ("stock", "site", "fishery", "fit"),
                    ("year", "years", "date", "as_of", "first_year", "to", "page", "p"),
                    ("site__id__exact",),
                    ("id__in",),
                ):
                    tried.add(f"{template % good}?{urlencode(dict.fromkeys(names, bad))}")
    failed = []
    for address in sorted(tried):
        with transaction.atomic():
            if client.get(address).status_code >= 500:
                failed.append(address)
            transaction.set_rollback(True)
    assert not failed
