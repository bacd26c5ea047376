"""Tables, figures, fits and reports through the API."""

import io
import re
from pathlib import Path

import pandas as pd
import pytest
from django.contrib.staticfiles import finders

from assessment.models import Fit
from fishdb.models import ApiToken
from reports.figures import FIGURES
from reports.tables import TABLES
from tests.builders import add_counts, make_stock
from tests.fits import CHAINS, DRAWS, S_MSY, make_fit, make_run_stock
from tests.roles import Api, logged_in, member

pytestmark = pytest.mark.django_db


@pytest.fixture
def stock():
    stock = make_stock()
    add_counts(stock, [60, 40], "2019-06-01")
    add_counts(stock, [200, 50])
    return stock


def test_a_table_is_selected_filtered_ordered_and_paged(stock):
    api = Api("viewer")

    def estimates(**query):
        table = api.read(
            "tables/runs", stock=stock.slug, **{"where.quantity": "escapement"}, **query
        )
        return [row["estimate"] for row in table.json()["results"]]

    assert estimates() == [100, 250]
    assert estimates(years="2020") == [250]
    assert estimates(ordering="-estimate") == [250, 100]
    assert estimates(page_size=1, page=2) == [250]
    table = pd.read_csv(io.BytesIO(api.read("tables/counts", format="csv", page_size=1).content))
    assert list(table["total"]) == [100, 250]
    assert api.read("tables/counts", format="xlsx").content.startswith(b"PK")
    for wrong in ({"stok": "x"}, {"years": "x"}, {"where.x": 1}, {"ordering": "x"}, {"fit": 9}):
        assert api.read("tables/counts", **wrong).status_code == 400, wrong


def test_every_table_and_figure_is_listed_and_answers(stock):
    api = Api("viewer")
    assert [each["name"] for each in api.read("figures").json()] == list(FIGURES)
    assert api.read("figures/escapement", stock=stock.slug, format="png").content[1:4] == b"PNG"
    listed = api.read("tables").json()
    assert [each["name"] for each in listed] == list(TABLES)
    for each in listed:
        response = api.get(each["url"], {"stock": stock.slug})
        assert ("results" if response.status_code == 200 else "detail") in response.json()


def test_a_fit_is_started_and_cancelled():
    asked = {"stock": make_run_stock().slug, "model": "spawner-recruit", "seed": 7, "label": "A"}
    assert Api("technician").send("post", "fits", asked).status_code == 403
    api = Api("biologist")
    assert "no setting" in api.send("post", "fits", asked | {"overrides": {"x": 1}}).text
    fit = api.send("post", "fits", asked | {"overrides": {"residuals": "independent"}}).json()
    assert (fit["status"], fit["created_by"], fit["seed"]) == ("queued", "biologist", 7)
    assert fit["settings"]["residuals"] == "independent"
    assert Fit.objects.get().task_id
    assert api.send("post", f"fits/{fit['id']}/cancel").json()["status"] == "cancelled"
    assert api.send("post", f"fits/{fit['id']}/cancel").status_code == 409
    assert api.read("fits", status="cancelled", stock=asked["stock"]).json()["count"] == 1
    assert "spawner-recruit" in [each["name"] for each in api.read("models").json()]


def test_a_fit_is_read_with_its_draws_and_caveats():
    api, fit = Api("viewer"), make_fit(make_run_stock())
    draws = pd.read_csv(io.BytesIO(api.read(f"fits/{fit.pk}/draws").content))
    assert len(draws) == CHAINS * DRAWS
    assert draws["s_msy"].median() == pytest.approx(S_MSY, rel=1e-3)
    assert api.read("tables/goal-probabilities", fit=fit.pk, goal="40000-60000").status_code == 200
    assert api.read(f"fits/{fit.pk}").json()["out_of_date"] is False
    Fit.objects.update(fingerprint="")
    assert api.read(f"fits/{fit.pk}").json()["out_of_date"] is True
    assert "out of date" in " ".join(api.read("tables/parameters", fit=fit.pk).json()["notes"])


def test_a_report_is_made_issued_and_compared(stock):
    viewer, api = Api("viewer"), Api("biologist")
    asked = {"stock": stock.slug, "years": "2020"}
    assert viewer.read("reports/annual", **asked).content.startswith(b"%PDF")
    asked["kind"] = "annual"
    assert viewer.send("post", "issued-reports", asked).status_code == 403
    address = f"issued-reports/{api.send('post', 'issued-reports', asked).json()['id']}"
    assert viewer.read(f"{address}/pdf").content.startswith(b"%PDF")
    assert viewer.read(f"{address}/workbook").content.startswith(b"PK")
    assert viewer.read(f"{address}/changes").json()["numbers"] == []
    day = api.read("records/daily-counts", date="2020-06-01").json()["results"][0]
    api.send("patch", f"records/daily-counts/{day['id']}", {"counted": 300})
    changes = viewer.read(f"{address}/changes").json()
    assert ("250", "350") in [(each["issued"], each["now"]) for each in changes["numbers"]]
    assert [(each["who"], each["deed"]) for each in changes["edits"]] == [
        ("biologist", "changed counted from 200 to 300")
    ]


def test_the_schemas_page_needs_only_our_own_files():
    page = logged_in("viewer").get("/api/v1/docs/").text
    assert "<script>" not in page
    *assets, script = re.findall(r'<(?!a\s)[^>]*(?:src|href)="(?!data:)([^"]+)"', page)
    assert "/api/v1/schema/" in logged_in("viewer").get(script).text
    assert len(assets) >= 3
    assert all(finders.find(asset.removeprefix("/static/")) for asset in assets)


def test_the_manuals_pandas_example_runs(transactional_db, live_server, monkeypatch):
    add_counts(make_stock("Buskin sockeye"), [60, 40], "2016-06-01")
    monkeypatch.setenv("FISHDB_TOKEN", ApiToken.issue(member("viewer")))
    monkeypatch.setenv("no_proxy", "localhost")
    manual = (Path(__file__).parents[2] / "docs" / "api.md").read_text()
    example = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    assert "http://localhost:8000" in example
    names = {}
    exec(example.replace("http://localhost:8000", live_server.url), names)
    assert list(names["escapement"]["estimate"]) == [100]
    assert list(names["days"]["counted"]) == [60, 40]
