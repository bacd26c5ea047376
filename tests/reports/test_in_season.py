import datetime
import io
import json

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from fishdb.errors import FishdbError
from fishdb.models import DailyCount, EscapementGoal, StockSettings, UndatedCount
from tests.builders import add_counts, add_figure, add_fish, add_fishery, add_survey, make_stock

pytestmark = pytest.mark.django_db
RUN = [10, 40, 150, 300, 300, 150, 40, 10]
"""1,000 fish, half of them by 4 June."""


def steady(name="Creek", so_far=RUN[:4]):
    stock = make_stock(name)
    EscapementGoal.objects.create(stock=stock, kind="SEG", lower=400, upper=1000)
    for year in range(2015, 2020):
        add_counts(stock, RUN, f"{year}-06-01")
    add_counts(stock, so_far)
    return stock


def table(name, *arguments):
    out = io.StringIO()
    call_command("table", name, "--stock=creek", "--format=json", *arguments, stdout=out)
    return json.loads(out.getvalue())


def test_a_usual_season_is_projected_to_end_as_usual():
    steady()
    (row,) = table("projection")
    assert (row["date"], row["counted"], row["usual_share"]) == ("2020-06-04", 500, 0.5)
    assert 500 < row["lower"] < row["median"] == pytest.approx(1000, abs=0.1)
    assert (row["chance_lower"], row["chance_upper"], row["note"]) == (1, 0.5, None)
    days = table("projection-history")
    assert [day["median"] is None for day in days] == [True, True, False, False]
    assert "too soon to tell" in days[0]["note"]
    assert days[-1] == row
    assert "needs 4 earlier seasons" in table("projection", "--year=2017")[0]["note"]
    (over,) = table("projection", "--as-of=2019-09-01")
    assert (over["lower"], over["upper"]) == (1000, 1000)


def test_later_records_change_nothing():
    stock = steady()
    before = table("projection", "--as-of=2020-06-04")
    add_counts(stock, [9000, None, 5], "2020-06-05")
    add_counts(stock, [7, 70_000], "2021-06-01")
    UndatedCount.objects.create(site=stock.sites.get(), year=2020, period="after", estimated=900)
    assert table("projection", "--as-of=2020-06-04") == before


def test_uncounted_days_make_a_minimum_and_undated_fish_count():
    stock = steady(so_far=[10, None, 150, 300])
    (row,) = table("projection")
    assert (row["counted"], row["count_is_minimum"]) == (460, True)
    assert "1 day was neither counted nor estimated (about 80 fish" in row["note"]
    DailyCount.objects.filter(year=2020, date__day__lt=3).delete()
    assert "5% of the run usually passes before" in table("projection")[0]["note"]
    UndatedCount.objects.create(site=stock.sites.get(), year=2020, period="before", counted=50)
    (row,) = table("projection")
    assert (row["counted"], round(row["median"]), row["note"]) == (500, 1000, None)


def test_harvest_above_the_weir_is_taken_off():
    stock = steady()
    sport = add_fishery(stock, "Sport", "sport", share_above_weir=0.5)
    (row,) = table("projection")
    assert (row["chance_lower"], "not escapement" in row["note"]) == (None, True)
    add_survey(stock, sport, 400, 10, 2019)
    add_survey(stock, sport, 900, 10, 2020)
    assert table("projection")[0]["median"] == pytest.approx(800, abs=0.1)


def test_the_plan_is_inflated_spread_and_held_against_the_sample():
    stock = steady()
    StockSettings.objects.create(stock=stock, stratum_starts="4 Jun, 6 Jun")
    add_fish(stock, 17, "1.2", "2019-06-03")
    add_fish(stock, 3, None, "2019-06-03")
    add_fish(stock, 4, None, "2020-06-02")
    add_fish(stock, 2, None, "2020-06-05")
    rows = table("sampling-plan", "--as-of=2020-06-04")
    found = [(row["target"], row["due"], row["sampled"]) for row in rows]
    assert found == [(120, 120, 4), (360, 180, 0), (120, 0, 0)]
    rows = table("sampling-plan", "--year=2021", "--set=confidence=90%", "--set=unreadable=0")
    assert sum(row["target"] for row in rows) == 403
    for choice in ("precision=5", "confidence=nan", "accuracy=0.1"):
        with pytest.raises(FishdbError, match=choice.partition("=")[0]):
            table("sampling-plan", f"--set={choice}")


def test_pages_show_it_in_a_fixed_number_of_queries(admin_client, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: datetime.date(2020, 6, 5))
    steady()

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "Projected 1,000 (80%" in admin_client.get("/").text
        return len(made)

    few = queries()
    steady("Other")
    assert queries() == few
    assert "projected to end at 1,000" in admin_client.get("/stocks/creek/2020/").text
    assert "403 aged fish" in admin_client.get("/stocks/creek/2021/?confidence=0.9").text


def test_the_pdf_is_one_page(tmp_path, pdf_text):
    steady(so_far=[10, None, 150, 300])
    out = tmp_path / "season.pdf"
    call_command("report", "in-season", "--stock=creek", "--as-of=2020-06-04", f"--out={out}")
    text = " ".join(pdf_text(out.read_bytes()).split())
    assert text.startswith("Creek: the season to 4 June 2020")
    assert "The count is a minimum" in text
    assert text.endswith("as projected on each day. 1")


def test_a_withheld_season_does_not_stand_for_others():
    stock = steady(so_far=[10, None, 150, 300])
    site = stock.sites.get()
    add_figure(stock, "count", None, 2019, site=site, adopted=True, reason="The weir leaked")
    assert table("projection")[0]["past_years"] == 4
    (row,) = (
        r for r in table("gap-estimates", "--set=gap=2020-06-02") if r["method"] == "recent_mean"
    )
    assert row["base_years"] == "2015–2018"
    assert "withheld" in table("projection", "--year=2019")[0]["note"]


def test_the_error_of_estimated_days_is_in_the_interval():
    steady(so_far=RUN)
    day = DailyCount.objects.filter(date="2020-06-04")
    counted = table("projection", "--as-of=2020-06-05")[0]
    day.update(counted=None, estimated=300)
    assert "300 fish estimated without an SE" in table("projection")[0]["note"]
    day.update(estimated_se=100)
    assert table("projection", "--as-of=2020-06-05")[0]["lower"] < counted["lower"] - 20
    (over,) = table("projection", "--as-of=2020-09-01")
    assert (over["lower"], over["upper"]) == pytest.approx((1000 - 128, 1000 + 128), abs=1)
    assert over["chance_upper"] == 0.5
    day.update(estimated_se=900)
    assert table("projection", "--as-of=2020-09-01")[0]["lower"] == 700
