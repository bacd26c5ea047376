"""Records through the API."""

import csv
import io

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fishdb import models as m
from fishdb.models.base import Record
from reports.api.urls import RECORDS
from tests.builders import add_counts, add_fishery, make_stock
from tests.fishdb.records import make, make_in_full
from tests.roles import Api, body, logged_in

pytestmark = pytest.mark.django_db
COUNTS = "records/daily-counts"


@pytest.fixture
def api():
    return Api("administrator")


def rows_of(response):
    return list(csv.DictReader(io.StringIO(body(response))))


def test_every_record_has_a_route():
    assert set(RECORDS.values()) == {each for each in apps.get_models() if issubclass(each, Record)}


@pytest.mark.parametrize("name", RECORDS)
def test_what_is_read_can_be_written_back(api, name):
    model, listed = RECORDS[name], f"records/{name}"
    record = make_in_full(model)

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert api.read(listed).json()["count"] == len(rows_of(api.read(listed, format="csv")))
        return len(made)

    few = queries()
    make_in_full(model), make_in_full(model)
    assert queries() == few

    address = f"{listed}/{record.pk}"
    data = api.read(address).json()
    changed = api.send("put", address, data | {"note": "Checked"}).json()
    assert changed == data | {"note": "Checked", "version": changed.get("version")}
    if model is m.Marker:
        assert api.send("delete", address).status_code == 405
        return
    assert api.send("delete", address).status_code == 204
    history = api.read(f"{address}/history").json()["results"]
    assert [(each["action"], each["who"]) for each in history] == [
        *(("added", None), ("changed", "administrator"), ("deleted", "administrator"))
    ]
    added = api.send("post", listed, data)
    assert added.status_code == 201, added.json()
    assert all(
        added.json()[key] == data[key] for key in data.keys() - {"id", "version", "genotype"}
    )


def test_the_models_rules_hold(api):
    stock, other = make_stock(), make_stock("Far Creek")
    day = {"site": stock.sites.get().pk, "date": "2020-06-01", "counted": 0}
    added = api.send("post", COUNTS, day).json()
    assert (added["year"], added["stock"], added["estimated"]) == (2020, stock.slug, None)
    goal = {"stock": stock.slug, "kind": "BEG", "lower": 5}
    day_two = day | {"date": "2020-06-02"}
    for address, data, reason in [
        (COUNTS, day, "exists already"),
        (COUNTS, day_two | {"estimated_se": 3}, "needs the number of fish"),
        (COUNTS, day_two | {"countd": 3}, "no such field"),
        (COUNTS, day_two | {"counted": "NaN"}, "number"),
        (COUNTS, day_two | {"site": day["site"] + 0.5}, "valid integer"),
        (COUNTS, day_two | {"note": "\0"}, "NUL"),
        (COUNTS, day_two | {"\ud800": 1}, "Unicode"),
        (COUNTS, day | {"date": "0020-06-01"}, "cannot be right"),
        ("records/goals", goal | {"upper": 4}, "cannot come before"),
        ("records/goals", goal | {"site": other.sites.get().pk}, "another stock"),
        ("records/sampled-fish", {"stock": stock.slug}, "at least the year"),
        ("records/model-settings", {"stock": stock.slug, "model": "x"}, "no model"),
    ]:
        response = api.send("post", address, data)
        assert (response.status_code, reason in response.text) == (400, True), response.text
    assert m.DailyCount.objects.count() == 1


def test_a_permit_takes_its_harvest_with_it_or_stays(api):
    permit = make(m.Permit)
    line = make(m.PermitHarvest, permit=permit, fishery=permit.fishery)
    address, elsewhere = f"records/permits/{permit.pk}", make(m.Fishery)
    for change in ({"year": 2019}, {"returned": False}):
        assert api.send("patch", address, change).status_code == 400
    assert api.send("patch", address, {"fishery": elsewhere.pk}).json()["year"] == 2018
    line.refresh_from_db()
    assert line.fishery == elsewhere


def test_a_record_in_use_is_not_deleted():
    ticket = make(m.FishTicket, number="XQZ")
    response = Api("biologist").send("delete", f"records/fisheries/{ticket.fishery_id}")
    assert response.status_code == 409
    assert response.json()["detail"].endswith("fish tickets (1).")


def test_a_stale_version_is_refused(api):
    address = f"{COUNTS}/{make(m.DailyCount, counted=1).pk}"
    seen = api.read(address)
    stale = {"If-Match": seen["ETag"]}
    assert Api("technician").send("patch", address, {"counted": 2}, **stale).status_code == 200
    assert api.send("patch", address, {"counted": 3}, **stale).status_code == 412
    assert api.send("delete", address, **stale).status_code == 412
    refused = api.send("put", address, seen.json())
    assert refused.status_code == 409
    assert "technician changed counted from 1 to 2" in refused.text
    assert m.DailyCount.objects.get().counted == 2


def test_a_session_needs_its_csrf_token_to_write():
    client = logged_in("technician", enforce_csrf_checks=True)
    address = f"/api/v1/{COUNTS}/{make(m.DailyCount).pk}/"
    assert client.get(address).status_code == 200
    assert client.delete(address).status_code == 403


def test_filters_order_and_pages(api):
    stock = make_stock()
    for year in (2018, 2019, 2020):
        add_counts(stock, [year, None], f"{year}-06-01")
    add_counts(make_stock("Far Creek"), [1])

    def counted(**query):
        return [row["counted"] for row in api.read(COUNTS, **query).json()["results"]]

    assert counted(stock=stock.slug, year__gte=2019, counted__isnull="false") == [2019, 2020]
    assert counted(stock=stock.slug, ordering="-date", page_size=2, page=2) == [None, 2019]
    assert counted(date__lte="2018-06-01") == [2018]
    assert len(rows_of(api.read(COUNTS, format="csv", page_size=2))) == 7
    for wrong in (
        *({"stok": "x"}, {"stock": "x"}, {"year": 2018.5}, {"year": [2018, 2019]}),
        *({"partial": "maybe"}, {"ordering": "x"}, {"date": "2020-02-30"}, {"site": 10**30}),
    ):
        response = api.read(COUNTS, format="csv", **wrong)
        assert (response.status_code, response["Content-Type"]) == (400, "application/json"), wrong


def test_a_stock_has_the_records_of_its_fisheries_once(api):
    stock = make_stock()
    fishery = add_fishery(stock, "Sport", last_year=2000)
    make(m.StockFishery, stock=stock, fishery=fishery, first_year=2001)
    own, _ = make(m.SurveyEstimate, fishery=fishery), make(m.SurveyEstimate)
    found = api.read("records/survey-estimates", stock=stock.slug).json()["results"]
    assert [row["id"] for row in found] == [own.pk]


def test_csv_keeps_missing_negative_and_formulas_apart(api):
    make(m.DailyCount, counted=-3, note="=1+1")
    (row,) = rows_of(api.read(COUNTS, format="csv"))
    assert (row["counted"], row["estimated"], row["note"]) == ("-3.0", "", "'=1+1")
    assert body(api.read(COUNTS, format="csv", year=1900)).startswith("id,stock,")


def test_genotypes_are_spelled_out(api):
    fish = make(m.Specimen, genotype=b"\1\2\0\0\xff\xff")
    for name in "abc":
        make(m.Marker, stock=fish.stock, name=name)
    make(m.Rerun, specimen=fish, genotype=b"\2\2")
    read = api.read(f"records/genotyped-fish/{fish.pk}").json()
    assert read["genotype"] == {"a": "A/G", "c": "failed"}
    assert api.read("records/reruns").json()["results"][0]["genotype"] == {"a": "G/G"}
