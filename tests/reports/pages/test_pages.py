import datetime
import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessment.models import Fit
from fishdb.models import EscapementGoal, Stock
from reports.models import ReportText
from reports.pages.screen import COLOURS, SERIES
from tests.builders import add_counts, add_fish, add_fishery, add_survey, make_stock
from tests.fits import make_fit, make_run_stock

pytestmark = pytest.mark.django_db
MARKUP = '<img src=x onerror=alert(1)>$\\bad{"'


def fill(stock, years):
    sport = next((link.fishery for link in stock.fishery_links.all()), None)
    sport = sport or add_fishery(stock, "Sport", "sport")
    for year in years:
        add_counts(stock, [year - 2000, 100, 10], f"{year}-06-01")
        add_survey(stock, sport, 50, 5, year)
        add_fish(stock, 5, "1.2", f"{year}-06-01", length=500)
    return stock


def addresses(slug, year=2020):
    own = ["", "timing/", "ages/", "brood/", "fits/", "reports/", "season/", f"{year}/"]
    own += [f"{year}/{name}/" for name in ("count", "total_run", "composition_escapement")]
    query = "/query/?quantities=escapement&quantities=exploitation_rate&to=2+Jun"
    return ["/", "/reports/", query, *(f"/stocks/{slug}/{page}" for page in own)]


def text_of(client, address):
    response = client.get(address)
    assert response.status_code == 200, address
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def test_queries_do_not_grow_with_the_data(admin_client):
    stock = fill(make_stock(), range(2014, 2021))

    def queries():
        counts = {}
        for address in addresses(stock.slug):
            with CaptureQueriesContext(connection) as made:
                assert admin_client.get(address).status_code == 200
            counts[address] = len(made)
        return counts

    few = queries()
    fill(stock, range(2001, 2014))
    for number in range(4):
        fill(make_stock(f"Other {number}"), [2019, 2020])
    assert queries() == few


def test_every_link_and_download_works_and_markup_stays_text(admin_client):
    stock = make_stock("Creek", place=MARKUP, credit=MARKUP, site=MARKUP)
    add_fishery(stock, MARKUP, "sport")
    fill(stock, [2015, 2019, 2020])
    Stock.objects.update(name=MARKUP)
    links = set()
    for address in addresses(stock.slug):
        page = admin_client.get(address).text
        assert "<img src=x" not in page, address
        links.update(map(unescape, re.findall(r'href="(/[^"#]*)', page)))
    assert any(link.endswith("/escapement/") for link in links)
    assert sum(".svg" in link for link in links) >= 6
    for link in sorted(link for link in links if not re.search(r"static|\.png|\.xlsx|api/", link)):
        response = admin_client.get(link)
        assert response.status_code == 200, link
        assert ".csv" in link or b"<img src=x" not in response.content, link


def test_markup_stays_text_in_a_pdf(admin_client, pdf_text):
    stock = fill(make_stock("Creek", place=MARKUP, site=MARKUP), [2020])
    ReportText.objects.create(stock=stock, introduction=MARKUP, authors=MARKUP, series=MARKUP)
    response = admin_client.post("/reports/", {"stock": stock.slug, "kind": "annual"})
    assert pdf_text(response.content).count(MARKUP) >= 5


def test_empty_pages_say_what_to_enter(admin_client):
    assert "no stocks yet" in text_of(admin_client, "/")
    slug = make_stock(site=None).slug
    assert "This page needs daily counts. Add a counting site" in text_of(
        admin_client, f"/stocks/{slug}/timing/"
    )
    for address in addresses(slug)[:-1]:
        assert admin_client.get(address).status_code == 200


def test_a_run_is_ranked_among_the_last_ten(admin_client):
    stock = fill(make_stock(), range(2005, 2021))
    # Escapement is 110 plus the year's last two digits, so 2010-2019 average 124.5.
    said = "Escapement in 2020 was 130, which is 104% of the mean of 125 for the ten years before."
    assert f"{said} None was larger." in text_of(admin_client, f"/stocks/{stock.slug}/")
    earlier = text_of(admin_client, f"/stocks/{stock.slug}/2020/?as_of=2020-06-01")
    assert "through 1 June 2020 was 20, which is 138% of the mean of 15" in earlier


def test_a_season_under_way_is_compared_with_the_same_dates(admin_client, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: datetime.date(2020, 6, 2))
    stock = fill(make_stock(), [2019])
    add_counts(stock, [38])
    assert "through 1 June 2020 was 38, which is 200%" in text_of(
        admin_client, f"/stocks/{stock.slug}/"
    )
    assert "2020 so far: 38 Too soon to tell 129 in 2019" in text_of(admin_client, "/")


def test_tiles_rank_a_run_and_judge_only_a_whole_season(admin_client):
    stock = fill(make_stock(), range(2015, 2020))
    add_counts(stock, [17, 100, 10.5])
    EscapementGoal.objects.create(stock=stock, kind="SEG", lower=120, upper=200)
    # 2015-2019 have 125 to 129, so two of them beat 127.5.
    whole = text_of(admin_client, f"/stocks/{stock.slug}/")
    assert "5-year mean 100% of 127 Rank 3rd of 6 years" in whole
    assert "Goal 120–200 Within SEG" in whole
    early = text_of(admin_client, f"/stocks/{stock.slug}/2020/?as_of=2020-06-01")
    assert "Count through 1 Jun 17 in 2020" in early
    assert "Goal 120–200 SEG" in early


def test_figures_are_in_colour_on_screen_and_grey_as_downloads(admin_client):
    asked = {"stock": fill(make_stock(), [2019, 2020]).slug}
    shown = admin_client.get("/figures/escapement/narrow.svg", asked).text
    saved = admin_client.get("/figures/escapement.svg", asked).text
    assert any(colour in shown for colour in COLOURS.values())
    assert not any(grey in shown for grey in COLOURS)
    assert {colour[:2] * 3 == colour for colour in re.findall(r": #(\w{6})", saved)} == {True}
    assert admin_client.get("/figures/escapement/huge.svg", asked).status_code == 404


def test_each_stock_of_a_query_has_its_own_colour_in_the_plot_and_the_key(admin_client):
    for name in ("Alder", "Birch"):
        fill(make_stock(name), [2019, 2020])
    plot, key = admin_client.get("/figures/query/wide.svg").text.split('id="legend_1"')
    for part in (plot, key):
        assert 0 < part.index(SERIES[0]) < part.index(SERIES[1])


def test_the_report_form_leaves_the_years_to_the_kind_of_report(admin_client):
    form = admin_client.get(f"/stocks/{fill(make_stock(), [2020]).slug}/reports/").context["form"]
    assert (form["first_year"].value(), form["last_year"].value()) == (None, None)


def test_the_report_form_names_its_pdf_or_says_why_there_is_none(admin_client):
    stock = fill(make_stock(), [2020])

    def ask(first, last):
        years = {"first_year": first, "last_year": last}
        return admin_client.post("/reports/", {"stock": stock.slug, "kind": "annual", **years})

    assert f'"{stock.slug}-annual-2020.pdf"' in ask(2020, "")["Content-Disposition"]
    assert "cannot come before" in ask(2020, 2019).text
    assert 'role="alert"' in ask(1990, 1991).text


def test_search_knows_nicknames(admin_client):
    make_stock("Alder run")
    make_stock("Birch run", "coho")
    found = text_of(admin_client, "/?q=silver+run")
    assert ("Birch" in found, "Alder" in found) == (True, False)


def test_a_query_filters_years_and_adds_up_a_window(admin_client):
    stock = fill(make_stock(), [2018, 2019, 2020])
    EscapementGoal.objects.create(stock=stock, kind="SEG", lower=129)
    rows = admin_client.get("/tables/query.json", {"goal": "below", "from": "2 Jun"}).json()
    found = [(row["year"], row["quantity"], row["estimate"]) for row in rows]
    assert found == [(2018, "passage", 110), (2018, "escapement", 128)]


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"from": "2 Jul", "to": "1 Jun"}, "ends before"),
        ({"from": "soon"}, "not a day"),
        ({"stocks": "real,made-up-simulated"}, "cannot be compared"),
        ({"quantities": "weight"}, "not one of"),
    ],
)
def test_a_bad_query_is_explained(admin_client, choices, words):
    make_stock("Real")
    make_stock("Made up, simulated", simulated=True)
    response = admin_client.get("/tables/query.csv", choices)
    assert (response.status_code, words in response.text) == (400, True)


def test_a_numbers_page_leads_to_its_parts_and_records(admin_client):
    stock = fill(make_stock(), [2020])
    stock.fishery_links.update(share_above_weir=0.2)
    page = text_of(admin_client, f"/stocks/{stock.slug}/2020/escapement/")
    assert "120 SE 1 Method The count less the harvest above the weir" in page
    assert "Count 130 0 Harvest above weir 10 1" in page
    page = text_of(admin_client, f"/stocks/{stock.slug}/2020/harvest_sport/")
    assert "Share above weir 0.2" in page
    assert "SWHS estimates" in page


def test_a_fit_is_queued_from_its_form_and_can_be_cancelled(admin_client):
    stock = make_run_stock()
    address = f"/stocks/{stock.slug}/fits/new/spawner-recruit/"
    form = admin_client.get(address).context["form"]
    sent = {field.name: field.value() for field in form if field.value() not in (None, False)}
    assert (
        "will not do for prior.phi"
        in admin_client.post(address, sent | {"prior.phi": "normal(0, 9)"}).text
    )
    page = admin_client.post(address, sent | {"residuals": "independent"}).url
    fit = Fit.objects.get()
    assert (fit.overrides, bool(fit.task_id)) == ({"residuals": "independent"}, True)
    assert admin_client.get(f"{page}progress/").json()["active"]
    admin_client.post(f"{page}cancel/")
    assert "was cancelled" in text_of(admin_client, page)


def test_a_fits_page_tries_a_goal_and_warns(admin_client):
    fit = make_fit(make_run_stock(), converged=False)
    page = text_of(admin_client, f"/fits/{fit.pk}/?goal=4000-9000")
    assert "4,000–9,000" in page
    assert "has not converged" in page
    assert admin_client.get(f"/fits/{fit.pk}/draws.nc").content.startswith(b"\x89HDF")
