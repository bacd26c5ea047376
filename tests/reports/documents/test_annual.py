import pytest
from django.core.management import call_command
from django.urls import reverse

from fishdb.errors import FishdbError
from reports.document import Heading, Paragraph
from reports.documents import build_report
from reports.models import ReportText
from reports.table import Table
from reports.writers.pdf import write_pdf
from reports.writers.printed import printed
from tests.builders import add_counts, add_figure, add_fish, add_fishery, make_stock

pytestmark = pytest.mark.django_db


def words(document):
    paragraphs = (block for block in document.blocks if isinstance(block, Paragraph))
    return "".join(part for each in paragraphs for part in each.parts if isinstance(part, str))


def headings(document):
    return [block.text for block in document.blocks if isinstance(block, Heading)]


def test_changing_a_count_in_the_admin_changes_the_next_pdf(admin_client, tmp_path, pdf_text):
    stock = make_stock()
    day = add_counts(stock, [1200, 34])[1]

    def report():
        call_command("report", "annual", stock=stock.slug, out=str(tmp_path / "report.pdf"))
        return pdf_text((tmp_path / "report.pdf").read_bytes())

    assert "escapement was 1,234" in report()
    form = {"site": day.site_id, "date": "2020-06-02", "counted": "134"}
    address = reverse("admin:fishdb_dailycount_change", args=[day.pk])
    assert admin_client.post(address, form).status_code == 302
    changed = report()
    assert "escapement was 1,334" in changed
    assert "1,234" not in changed


def test_blank_and_zero_stay_distinct_in_the_pdf(pdf_text):
    stock = make_stock()
    add_counts(stock, [40, None, 0])
    text = pdf_text(write_pdf(build_report("annual", stock)))
    assert "1 Jun 40 40 100 2 Jun – 40 100 3 Jun 0 40 100" in text
    assert "Escapement is not available, for want of a count or estimate at Weir for 2 June" in text


@pytest.mark.parametrize("only", ["samples", "harvest", "zeros", "unaged"])
def test_a_stock_with_one_kind_of_record_still_gets_a_report(only, pdf_text):
    stock = make_stock()
    if only == "harvest":
        add_figure(stock, "reported_harvest", 77, fishery=add_fishery(stock, "Nets"))
    elif only == "zeros":
        add_counts(stock, [0, 0])
    else:
        add_fish(stock, 1, "1.3" if only == "samples" else "", sex="unknown")
    document = build_report("annual", stock)
    assert "2020 Season" in pdf_text(write_pdf(document))
    assert "Brood Table" not in headings(document) or only == "samples"
    assert "None" not in words(document)


def test_methods_are_those_of_the_settings_in_use():
    stock = make_stock()
    add_counts(stock, [100])
    sport = add_fishery(stock, "Sport")
    add_figure(stock, "fishery_harvest", 10, fishery=sport)
    assert "assumed to be above the weir" not in words(build_report("annual", stock))
    stock.fishery_links.update(share_above_weir=0.2)
    assert "20% is assumed to be above the weir" in words(build_report("annual", stock))


def test_staff_text_goes_in_the_reports_of_its_years():
    stock = make_stock()
    for year in (2019, 2020):
        add_counts(stock, [5], f"{year}-06-01")
    ReportText.objects.create(stock=stock, first_year=2020, discussion="A <b>dry</b>\nsummer.")
    assert "A <b>dry</b> summer." in words(build_report("annual", stock))
    assert "Discussion" not in headings(build_report("annual", stock, range(2019, 2020)))


def test_years_without_records_are_refused_naming_those_with():
    stock = make_stock()
    add_counts(stock, [5])
    with pytest.raises(FishdbError, match=r"no records in 1990–1991\. It has records in 2020"):
        build_report("annual", stock, range(1990, 1992))


def tables(document):
    return {b.name: printed(b) for b in document.blocks if isinstance(b, Table)}


def test_a_first_season_has_no_history_means_or_empty_harvest_table():
    stock = make_stock()
    add_counts(stock, [1200, 34])
    document = build_report("annual", stock)
    assert "Spawning escapement was 1,234 fish. " in words(document)
    assert "usually" not in words(document)
    assert set(tables(document)) == {"counts", "timing", "runs"}
    assert [cell.text for cell in tables(document)["runs"].rows[0].cells] == ["2020", "1,234", "0"]
    assert not any("dash" in note for each in tables(document).values() for note in each.notes)


def test_an_incomplete_count_is_shown_apart_and_stays_out_of_the_mean():
    stock = make_stock()
    add_counts(stock, [100, 200], "2019-06-01")
    add_counts(stock, [40, None, 2])
    document = build_report("annual", stock)
    assert "the incomplete count was 42 fish" in words(document)
    rows = [[cell.text for cell in row.cells] for row in tables(document)["history"].rows]
    assert rows == [["2019", "300", ""], ["2020", "–", "42"], ["Mean", "300", ""]]


def test_a_stock_of_yearly_figures_has_a_history_and_no_empty_seasons():
    stock = make_stock()
    for year, fish in ((2019, 500), (2020, 700)):
        add_figure(stock, "escapement", fish, year=year, se=50)
        add_figure(stock, "harvest_below", 100, year=year, se=0)
    document = build_report("annual", stock, range(2019, 2021))
    mean = [cell.text for cell in tables(document)["history"].rows[-1].cells]
    assert mean == ["Mean", "600", "", "100", "700", ""]
    assert "2020 Season" not in headings(document)
    assert "weir" not in words(document)


def test_the_longer_sex_is_named():
    stock = make_stock()
    for sex, lengths in (("male", (500, 510)), ("female", (600, 610))):
        for length in lengths:
            add_fish(stock, 20, "1.3", sex=sex, length=length)
    assert "males were shorter than females" in words(build_report("annual", stock))
