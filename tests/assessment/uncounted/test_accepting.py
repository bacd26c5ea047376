"""From gaps in the records to accepted estimates, and on into every result."""

import datetime
import io
import math
import re

import numpy as np
import pytest
from django.contrib.auth.models import Permission
from django.core.management import call_command
from django.urls import reverse
from pytest import approx

from assessment.assess import Assessment
from assessment.passage import Window, passage_within
from assessment.spawner_recruit.abundance import escapement_series
from assessment.spawner_recruit.settings import SETTINGS
from assessment.stats.ages import Age
from assessment.uncounted.accepting import accept
from assessment.uncounted.review import Review
from fishdb.errors import FishdbError
from fishdb.models import DailyCount, Season, StockSettings, UndatedCount
from reports.document import Paragraph
from reports.documents.annual.methods import _counting
from reports.tables import Selection, build_table
from reports.writers import write_table
from tests.builders import add_counts, add_fish, add_fishery, add_survey, make_stock
from tests.fishdb.importers.helpers import load, tidy
from tests.public import public_file
from tests.simulated_runs import simulated_run

pytestmark = pytest.mark.django_db
SLUG = "clear-creek-sockeye"
PAGE = f"/stocks/{SLUG}/2020/uncounted/"


def estimate(*arguments, stock=SLUG, year="2020"):
    out = io.StringIO()
    call_command("estimate", "--stock", stock, "--year", year, *arguments, stdout=out)
    return out.getvalue()


def day(date):
    return DailyCount.objects.filter(date=f"2020-{date}")


def count(stock):
    return Assessment(stock).runs[2020].count


def stored():
    fields = ("date", "counted", "estimated", "estimated_se", "method", "partial", "note")
    return list(DailyCount.objects.values_list(*fields))


@pytest.fixture
def stock():
    """In 2020: a late start, a blank day, an absent one and a partial one, then a second outage."""
    stock, random = make_stock(), np.random.default_rng(3)
    site = stock.sites.get()
    DailyCount.objects.bulk_create(
        DailyCount(
            site=site, year=y, date=datetime.date(y, 6, 1) + datetime.timedelta(n), counted=x
        )
        for y in range(2010, 2021)
        for n, x in enumerate(simulated_run(random))
    )
    DailyCount.objects.filter(year=2020, date__lt="2020-06-19").delete()
    for date, fields in {
        "06-26": {"counted": None, "note": "Flood"},
        "06-28": {"counted": 12, "partial": True},
        "06-30": {"counted": None},
    }.items():
        row = day(date).get()
        vars(row).update(fields)
        row.save()
    day("06-27").delete()
    return stock


def test_chilkat_2007_expands_as_published():
    load("counts", public_file("counts/chilkat-weir-1971-2021.csv"), stock="chilkat")
    years = "base_years=1971-81,1984,1986,1989-95,2000"
    said = estimate("--method=regression", "--set", years, "--accept", stock="chilkat", year="2007")
    assert "27,914" in said
    (row,) = tidy("counts", "chilkat", year=2007)
    assert (row["counted"], round(row["total"])) == (21_236, 27_914)
    note = UndatedCount.objects.get().note
    assert "5,769.3 + 1.04281" in note and "1981, 1984, 1986, 1989" in note


def test_gaps_are_found_and_showing_them_stores_nothing(stock):
    before = stored()
    assert "Partly counted, 26 Jun to 28 Jun" in estimate()
    rows = tidy("gap-estimates", SLUG, default=True)
    assert [row["gap"] for row in rows] == ["before", "2020-06-26", "2020-06-30"]
    assert stored() == before and count(stock).estimate is None


def test_accepting_leaves_counts_alone_and_taking_back_restores_the_records(stock):
    day("06-30").update(estimated=77, method="other", note="A guess")
    day("06-30").get().save()
    before = stored()
    estimate("--accept")
    assert day("06-30").get().estimated == 77
    estimate("--accept", "--set", "gap=2020-06-30", "--method", "run-timing")
    assert day("06-30").get().method == "run_timing"
    counted = {row[:2] for row in before if row[1] is not None}
    assert {row[:2] for row in stored() if row[1] is not None} == counted
    assert day("06-26").get().note.startswith("Flood\nAccepted estimate: ")
    assert count(stock).se > 0
    estimate("--take-back")
    assert stored() == before and not UndatedCount.objects.exists()


def test_covariance_is_the_same_in_any_order_and_leaves_with_its_gap(stock):
    def variance():
        return sum(se**2 for _, _, _, se, *_ in stored() if se)

    own = {r["gap"]: r["se"] ** 2 for r in tidy("gap-estimates", SLUG, method="regression")}
    first, second = (("--set", f"gap=2020-06-{n}") for n in (26, 30))
    estimate("--accept", "--method=regression", *first)
    assert variance() == approx(own["2020-06-26"])
    estimate("--accept", "--method=regression", *second)
    joint = variance()
    assert joint > 1.02 * (own["2020-06-26"] + own["2020-06-30"])
    estimate("--take-back", *first)
    assert variance() == approx(own["2020-06-30"])
    estimate("--accept", "--method=regression", *first)
    assert variance() == approx(joint)


def test_nothing_is_stored_if_the_records_changed_or_a_gap_is_refused(stock):
    shown = Review(Assessment(stock).counts, stock.sites.get(), 2020, {})
    assert shown.version
    day("06-30").update(counted=5)
    with pytest.raises(FishdbError, match="changed after"):
        accept(shown, None)
    with pytest.raises(FishdbError, match="base year 1990"):
        estimate("--accept", "--method=regression", "--set", "base_years=1990-2019")
    assert not DailyCount.objects.filter(estimated__isnull=False).exists()


@pytest.mark.parametrize(
    "setting",
    ["base_years=soon", "survey=-1", "survey=nan", "survey_cv=0,3", "gap=2020-07-20", "colour=red"],
)
def test_bad_settings_are_named(stock, setting):
    with pytest.raises(FishdbError, match=setting.partition("=")[0]):
        estimate("--set", setting)


def test_a_season_in_progress_was_not_pulled_early(stock):
    DailyCount.objects.filter(date__gt="2020-07-05").delete()
    assert "Early pull" in estimate()
    Season.objects.create(site=stock.sites.get(), year=2020, end_date=datetime.date(2200, 1, 1))
    assert "Early pull" not in estimate()


@pytest.fixture
def surveyed():
    """800 fish counted and 200 (SE 60) surveyed; a harvest of 250 (SE 25), a fifth of it above."""
    stock = make_stock()
    add_counts(stock, [300, 500])
    StockSettings.objects.create(stock=stock, finite_population=False)
    add_survey(stock, add_fishery(stock, "Sport", "sport", share_above_weir=0.2), 250, 25)
    add_fish(stock, 6, "1.2")
    add_fish(stock, 4, "1.3")
    estimate("--set", "survey=200", "--set", "survey_cv=0.3", "--accept")
    return stock


@pytest.mark.parametrize("se", [60, None])
def test_the_variance_reaches_every_result_or_is_said_to_be_left_out(surveyed, se):
    if se is None:
        UndatedCount.objects.update(estimated_se=None)
    results, weir = Assessment(surveyed), (se or 0) ** 2
    run = results.runs[2020]
    assert (run.escapement.value, run.escapement.se**2) == approx((950, weir + 5**2))
    assert (run.total_run.value, run.total_run.se**2) == approx((1200, weir + 20**2))
    # U = H / (W + 0.8 H), so dU/dH = W / N^2 and dU/dW = -H / N^2.
    assert run.exploitation().se ** 2 == approx((1000**2 * 25**2 + 250**2 * weir) / 1200**4)
    aged = results.compositions[2020]["escapement"].composition
    fish, share = aged.total, 0.6 * 0.4 / 9
    assert fish.variance >= weir
    goodman = fish.value**2 * share + 0.6**2 * fish.variance - share * fish.variance
    assert aged.cells[None, Age(1, 2)].number.variance == approx(goodman)
    by_age = results.compositions[2020]["total_run"].composition.cells[None, Age(1, 2)].number
    assert by_age.variance == approx(
        1200**2 * share + 0.6**2 * (weir + 400) - share * (weir + 400), rel=0.002
    )
    settings = {each.name: each.default for each in SETTINGS}
    (series,) = escapement_series(results, range(2020, 2021), settings)
    assert series.observations[0].cv == approx(math.hypot(0.05, 0.06) if se else 0.1)
    within = passage_within(results.counts, 2020, Window())
    for amount in (run.escapement, run.total_run, run.exploitation(), within):
        assert any("without an SE" in text for text in amount.caveats) == (se is None)


def test_the_report_lists_outages_and_names_their_methods(stock):
    estimate("--accept", "--method=interpolation")
    estimate("--accept", "--method=regression")
    table = build_table("estimated-counts", Selection(stock, range(2020, 2021)))
    assert [row["days"] for row in tidy("estimated-counts", SLUG)] == [3, 1, None]
    total = table.printed[0].rows[-1].cells
    assert (total[2], total[5], total[7]) == ("Total", 4, approx(count(stock).se))
    assert re.search(r"19 Jun–9 Aug.*Flood\.", write_table(table, "text").decode(), re.DOTALL)
    (paragraph,) = _counting(Assessment(stock), [2020])
    assert isinstance(paragraph, Paragraph)
    words = "".join(paragraph.parts)
    assert "by interpolation" in words and "by regression" in words and "survey" not in words


def test_the_page_accepts_only_with_permission_and_from_current_records(
    stock, client, django_user_model
):
    user = django_user_model.objects.create_user("technician", is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename="view_stock"))
    client.force_login(user)
    assert PAGE in client.get(f"/stocks/{SLUG}/2020/").text
    page = client.get(PAGE)
    assert "Run-timing model" in page.text and 'name="method"' not in page.text
    assert client.get(page.context["panels"][0].downloads["svg"]).status_code == 200
    form = {"gap": "2020-06-30", "method": "interpolation", "version": page.context["version"]}
    assert client.post(PAGE, form).status_code == 403

    user.user_permissions.add(Permission.objects.get(codename="add_fit"))
    assert client.post(PAGE, form).status_code == 302
    row = day("06-30").get()
    assert row.estimated == (day("06-29").get().counted + day("07-01").get().counted) / 2
    assert row.history.first().history_user == user
    stale = client.post(PAGE, form | {"take_back": ""})
    assert stale.status_code == 400 and "changed after" in stale.text
    client.post(PAGE, form | {"take_back": "", "version": stale.context["version"]})
    assert day("06-30").get().estimated is None
    assert "base_years" in client.get(PAGE, {"base_years": "x"}).context["problem"]


def test_the_data_check_leads_to_the_page(stock, admin_client):
    assert f"{PAGE}?site=Weir" in admin_client.get(reverse("admin:data_check")).text
