"""The genetic reports and the Genetics tab, from short fits to fish of known origin."""
# ruff: noqa: F811

import datetime

import pytest
from django.urls import reverse

from assessment.fits import store
from assessment.fits.running import run_fit
from fishdb import genotypes
from fishdb.errors import FishdbError
from fishdb.models import Baseline, Collection, NettingCpue, Population
from reports.document import Heading, Paragraph
from reports.documents import build_report
from reports.issuing import snapshot
from reports.writers.pdf import write_pdf
from tests.assessment.stock_composition.test_mixture_fits import add_mixture, stock  # noqa: F401
from tests.builders import add_counts, add_figure, add_fishery, make_stock

pytestmark = pytest.mark.django_db
KIND = "stock-composition"


def fit(stock, model=KIND, trial=False, **settings):
    done = run_fit(store.new_fit(stock, model, {"chains": 2, "thin": 1, **settings}, trial=trial))
    assert done.status == "done", done.error
    return done


def text(document):
    paragraphs = (block for block in document.blocks if isinstance(block, Paragraph))
    return " ".join("".join(p for p in each.parts if isinstance(p, str)) for each in paragraphs)


def headings(document):
    return {block.text for block in document.blocks if isinstance(block, Heading)}


def test_a_stock_with_no_years_fisheries_or_harvests(stock, pdf_text):
    add_mixture(stock, "Troll", year=None)
    assert "have had no mixed stock analysis" in text(build_report(KIND, stock))

    fit(stock, method="conditional", burn_in=100)
    document = build_report(KIND, stock)
    median = snapshot(document)[KIND]["cells"]["Troll, 40, Lake"]["Estimate (%) Median"]
    assert float(median) == pytest.approx(75, abs=1.5)
    printed = pdf_text(write_pdf(document))
    assert f"The largest group was Lake, at {median}%" in printed
    assert "conditional model was used" in printed and "full model" not in printed
    assert "180 of 180 fish (100.0%)" in printed
    assert "Pella, J., and M. Masuda" in printed
    assert "harvest-by-stock" not in document.labels()
    assert not {"Proof Tests", "Seasonal Model", "Two-Run Model"} & headings(document)
    with pytest.raises(FishdbError, match=r"no mixtures in 2020\. None has a year"):
        build_report(KIND, stock, range(2020, 2021))


def test_faults_of_a_fit_reach_the_abstract(stock):
    add_mixture(stock, "Early")
    add_mixture(stock, "Spoiled").specimens.update(removed="other")
    first = fit(stock, draws=20, burn_in=10)
    fit(stock, "proof-tests", draws=200, burn_in=50)
    add_mixture(stock, "Late")
    stock.simulated = True
    document = build_report(KIND, stock)
    simulated, abstract = ("".join(map(str, each.parts)) for each in document.blocks[1:3])
    assert "simulated" in simulated
    assert f"{first} has not converged" in abstract and f"{first} is out of date" in abstract
    assert "no estimate for Spoiled" in abstract and "does not include Late" in abstract
    assert "3 of 3 reporting groups met" in abstract
    assert "is out of date" in snapshot(document)[KIND]["caption"]


def test_the_tables_follow_the_quality_control_of_the_fit(stock):
    def blank_one(calls):
        calls[0, :30] = genotypes.FAILED

    add_mixture(stock, "Troll", change=blank_one)
    screened = fit(stock, draws=20)
    fit(stock, draws=20, qc="off")
    unscreened = text(build_report(KIND, stock))
    assert "Of 40 mixture fish, 40 were kept" in unscreened and "under 80%" not in unscreened
    chosen = text(build_report(KIND, stock, fit=screened))
    assert "Of 40 mixture fish, 39 were kept" in chosen and "1 for missing loci" in chosen


def test_the_seasonal_and_two_run_models(stock, pdf_text, admin_client):
    sport = add_fishery(stock, "Sport", "sport")
    for week, lake in enumerate((20, 18, 10, 2, 0)):
        for year in (2020, 2021):
            start = datetime.date(year, 6, 1 + 5 * week)
            place = {"year": year, "stratum": week + 1, "start_date": start}
            place["end_date"] = start + datetime.timedelta(4)
            add_mixture(stock, f"Net {year} {week}", lake, 20 - lake, **place)
            if week and year == 2021:
                add_mixture(stock, f"Sport {week}", lake, 20 - lake, fishery=sport, **place)
            NettingCpue.objects.create(stock=stock, date=start, cpue=1 + week % 2)
    brief = {"draws": 100, "tune": 100, "thin": 3}
    fit(stock, "seasonal-composition", **brief)
    fit(stock, "seasonal-composition", True, curve="two-run", late_groups="Creek", **brief)

    document = build_report(KIND, stock, range(2021, 2022))
    labels = document.labels()
    tables = ("seasonal-composition", "seasonal-composition-2", "two-run-composition")
    assert [labels[name] for name in tables] == ["Appendix B1", "Appendix B2", "Appendix B3"]
    printed = pdf_text(write_pdf(document))
    assert "180 fish from 9 strata of 2021" in printed
    # Half of the fish are of each group in the stratum of 11-15 June.
    assert any(f"Creek rose above 50% on {day} June" in printed for day in (12, 13, 14))
    assert "The late run is Creek" in printed and "Mixed Stock Analysis" not in headings(document)
    page = admin_client.get(reverse("stock_genetics", args=[stock.slug])).text
    assert 'id="crossing-dates"' in page and 'id="figure-two-run-cpue"' in page


def test_the_annual_report_has_the_genetics_of_its_own_years(stock):
    fishery = add_fishery(stock, "Net", "commercial")
    for year in (2019, 2020, 2021):
        add_counts(stock, [10, 20], f"{year}-06-01")
    add_figure(stock, "fishery_harvest", 1000, 2020, fishery=fishery)
    add_mixture(stock, "Net 2020", fishery=fishery)
    add_mixture(stock, "Net 2021", year=2021)
    fit(stock, burn_in=100)

    tables = snapshot(build_report("annual", stock, range(2020, 2021)))
    assert tables["collections"]["label"] == "Appendix A1"
    assert list(tables["genetic-samples"]["cells"]) == ["Net 2020, 2020", "Total, 2020"]
    assert "2021" not in str(tables[KIND]) + str(tables["genetic-quality"])
    lake = tables["harvest-by-stock"]["cells"]["Net 2020, 1,000, Lake"]
    assert float(lake["Group harvest Mean"]) == pytest.approx(1000 * (30 + 1 / 3) / 41, abs=8)
    assert "collections" not in build_report("annual", stock, range(2019, 2020)).labels()


def test_collections_without_genotypes_and_no_baseline(admin_client):
    stock = make_stock()
    for year in (2009, 2020):
        add_counts(stock, [10, 20], f"{year}-06-01")
    address = reverse("stock_genetics", args=[stock.slug])
    assert address not in admin_client.get(reverse("stock", args=[stock.slug])).text
    assert admin_client.get(address).status_code == 404
    with pytest.raises(FishdbError, match="has no genetic baseline"):
        build_report(KIND, stock)

    baseline = Baseline.objects.create(stock=stock, name="List")
    population = Population.objects.create(baseline=baseline, name="Lake")
    Collection.objects.create(baseline=baseline, code="L10", population=population, year=2010)
    for kind in ("annual", KIND):
        document = build_report(kind, stock)
        assert "collections are on record without their genotypes" in text(document)
        assert "collections" in document.labels() and "genetic-quality" not in document.labels()
    assert "collections" not in build_report("annual", stock, range(2009, 2010)).labels()
    assert address in admin_client.get(reverse("stock", args=[stock.slug])).text
    page = admin_client.get(address).text
    assert "L10" in page and "hardy-weinberg" not in page


def test_the_tab_links_to_slow_tables_without_making_them(stock, admin_client, monkeypatch):
    add_mixture(stock, "Troll")
    fit(stock, draws=20)
    with monkeypatch.context() as patch:
        patch.delattr("reports.tables.genetics.baseline_view.BaselineView.pooled")
        response = admin_client.get(reverse("stock_genetics", args=[stock.slug]))
    assert f'id="{KIND}"' in response.text and "has not converged" in response.text
    links = [addresses["csv"] for _, addresses in response.context["downloads"]]
    assert any("hardy-weinberg" in link for link in links)
    assert {admin_client.get(link).status_code for link in links} == {200}
    assert f'value="{KIND}"' in admin_client.get(reverse("reports")).text
