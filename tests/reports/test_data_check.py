"""Each validator, and the page and command that show the findings."""

import datetime
import io
import json

import pytest
from django.contrib.auth.models import Permission, User
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.checks import check_stocks
from assessment.checks.finding import Code
from fishdb import models as m
from fishdb.errors import FishdbError
from reports.data_check import address
from tests import builders as b

pytestmark = pytest.mark.django_db
PAGE = "/admin/data-check/"


def june(day, year=2020):
    return datetime.date(year, 6, day)


def troubled_stock(name="Troubled"):
    """A stock with exactly one finding of each kind."""
    stock = b.make_stock(name)
    site = stock.sites.get()
    b.add_counts(stock, [5, None, None, 5], first="2019-06-01")
    b.add_counts(stock, [5], first="2019-06-07")
    m.Season.objects.create(site=site, year=2019, start_date=june(2, 2019))
    b.add_counts(stock, [50, 50])
    b.add_figure(stock, "count", 90, site=site)
    sport = b.add_fishery(stock, "Sport", share_above_weir=1, first_year=2019)
    b.add_survey(stock, sport, 200, 10)
    b.add_figure(stock, "fishery_harvest", 150, fishery=sport, adopted=True, reason="Revised")
    nets = b.add_fishery(stock, "Nets", first_year=2020)
    b.add_survey(stock, nets, 5, 1)
    m.PermitHarvest.objects.create(fishery=nets, year=2020, species=stock.species, fish=5)
    m.Permit.objects.create(fishery=nets, year=2020, number="1", returned=True)
    m.PermitTotal.objects.create(fishery=nets, year=2020, issued=9, returned=2)
    troll = b.add_fishery(stock, "Troll", first_year=2020)
    b.add_survey(stock, troll, 5, 1)
    m.StockFishery.objects.create(stock=b.make_stock(f"{name} neighbour"), fishery=troll)
    b.add_figure(stock, "escapement", 1000, year=2018)
    m.AnnualAge.objects.create(stock=stock, year=2018, component="escapement", total_age=5, value=9)
    for day in (1, 2):
        m.Stratum.objects.create(stock=stock, start_date=june(day))
    b.add_fish(stock, 10, "1.3", length=550)
    b.add_fish(stock, 1, "1.3", length=350)
    b.add_tally(stock, 12, "1.3")
    b.add_tally(stock, 3, "1.3", start_date=june(1))
    return stock


def test_each_kind_is_found_and_links_to_its_records(admin_client):
    stock = troubled_stock()
    findings = check_stocks([stock])[stock]
    assert sorted(each.code for each in findings) == sorted(Code)
    said = {each.code: each.message for each in findings}
    assert "2 Jun to 3 Jun (2 days)" in said[Code.NOT_COUNTED]
    assert "5 Jun to 6 Jun" in said[Code.NO_RECORD]
    assert "stored as 90, but the detailed records give 100" in said[Code.FIGURE_DIFFERS]
    assert "12 against 11" in said[Code.TALLY_DIFFERS]
    assert "350 mm" in said[Code.LENGTH_OUTLIER]
    for finding in findings:
        page = admin_client.get(address(finding.place))
        assert page.status_code == 200, finding
        assert "cl" not in page.context or page.context["cl"].result_count, finding


def test_records_that_agree_give_nothing():
    stock = b.make_stock()
    b.add_counts(stock, [0, 10.4, 0])
    b.add_figure(stock, "count", 10, site=stock.sites.get())
    b.add_survey(stock, b.add_fishery(stock, "Sport"), 0, 0)
    b.add_fish(stock, 10, "1.3", length=550)
    b.add_fish(stock, 1, "1.3", length=700, length_type="total")
    b.add_fish(stock, 1, "1.1", length=330)
    b.add_fish(stock, 1, "")
    b.add_tally(stock, 11, "1.3", sex="unknown")
    b.add_tally(stock, 1, "1.1", sex="unknown")
    assert check_stocks([stock]) == {stock: []}


def test_page_filters_and_takes_the_same_queries_however_many_stocks(admin_client):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            admin_client.get(PAGE)
        return len(captured)

    stock = troubled_stock("<b>One")
    few = queries()
    troubled_stock("Two")
    assert queries() == few
    page = admin_client.get(PAGE, {"stock": stock.pk, "kind": "length-outlier"})
    assert [row["finding"].code for row in page.context["rows"]] == [Code.LENGTH_OUTLIER]
    assert "<b>One" not in page.text


def test_page_shows_only_what_the_user_may_view(client):
    troubled_stock()
    user = User.objects.create(username="viewer", is_staff=True)
    client.force_login(user)
    assert client.get(PAGE).status_code == 403
    user.user_permissions.set(Permission.objects.filter(codename__in=["view_stock", "view_fish"]))
    assert [row["finding"].code for row in client.get(PAGE).context["rows"]] == ["length-outlier"]


def test_command():
    def run(*arguments):
        call_command("check-data", *arguments, stdout=(out := io.StringIO()))
        return out.getvalue()

    assert "no findings" in run()
    troubled_stock()
    [row] = json.loads(run("--stock", "troubled", "--year", "2018", "--format", "json"))
    assert (row["stock"], row["year"], row["code"]) == ("troubled", 2018, "ages-differ")
    assert run("--format", "csv").startswith("stock,year,code,message,url")
    with pytest.raises(FishdbError, match="no stock"):
        run("--stock", "nowhere")


def test_a_brood_return_is_compared_with_its_ages():
    stock = b.make_stock()
    b.add_figure(stock, "escapement", 100, year=2015)
    b.add_figure(stock, "escapement", 300)
    b.add_figure(stock, "brood_return", 250, year=2015)
    m.AnnualAge.objects.create(stock=stock, year=2020, total_age=5, value=300)
    [finding] = check_stocks([stock])[stock]
    assert "stored as 250, but the detailed records give 300" in finding.message
