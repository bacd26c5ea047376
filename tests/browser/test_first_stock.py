"""A newcomer's way from the login page to a PDF, without the command line."""

import datetime
from pathlib import Path

import pdfplumber
from django.contrib.auth.models import User

COUNTS = b"Date,Count\n2019-06-01,700\n2019-06-02,200\n2020-06-01,1200\n2020-06-02,34\n"
SAMPLES = b"date,sex,age,length\n" + b"2020-06-01,F,1.3,540\n2020-06-02,M,1.2,500\n" * 6


def upload(page, kind, content):
    page.select_option("#id_kind", kind)
    file = {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": content}
    page.set_input_files("#id_chosen_files", file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/import/**")


def test_from_nothing_to_a_report_with_a_corrected_count(browser, live_server):
    User.objects.create_superuser("biologist", password="a long password")
    page = browser.new_context(base_url=live_server.url).new_page()
    page.set_default_timeout(120_000)
    page.goto("/")
    page.get_by_label("Username").fill("biologist")
    page.get_by_label("Password").fill("a long password")
    page.keyboard.press("Enter")

    page.get_by_role("link", name="Add a stock").click()
    page.get_by_label("Name").fill("Clear Creek sockeye")
    page.get_by_label("Species").select_option(label="sockeye")
    page.get_by_label("Counting site").fill("Weir")
    page.get_by_role("button", name="Add the stock").click()
    page.wait_for_url("**/stocks/clear-creek-sockeye/")
    assert "This page needs counts" in page.inner_text("main")
    page.get_by_role("link", name="Upload a file").click()
    upload(page, "counts", COUNTS)
    page.get_by_role("link", name="Import another file").click()
    upload(page, "asl", SAMPLES)
    page.get_by_role("link", name="See Clear Creek sockeye").click()

    page.get_by_role("link", name="1,234", exact=True).click()
    page.get_by_role("link", name="Daily counts at Weir").click()
    row = page.locator("#result_list tbody tr", has=page.get_by_text("34", exact=True))
    row.get_by_role("link").first.click()
    assert page.input_value("#id_date") == datetime.date(2020, 6, 2).isoformat()
    page.fill("#id_counted", "134")
    page.get_by_role("button", name="Save", exact=True).click()
    page.wait_for_selector(".messagelist")

    page.goto("/query/")
    page.get_by_label("Clear Creek sockeye").check()
    page.get_by_label("At least").fill("1000")
    page.get_by_role("button", name="Show runs").click()
    answer = page.inner_text("#query")
    assert ("1,334" in answer, "2019" in answer) == (True, False)

    page.get_by_role("link", name="Clear Creek sockeye").click()
    page.get_by_role("navigation", name="This stock").get_by_role("link", name="Reports").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download PDF").click()
    with pdfplumber.open(Path(download.value.path())) as pdf:
        text = " ".join(" ".join(each.extract_text().split()) for each in pdf.pages)
    assert "escapement was 1,334" in text
    assert "Of 12 fish sampled" in text
