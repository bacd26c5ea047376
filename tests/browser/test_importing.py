"""An import from upload to undo."""

from pathlib import Path

from fishdb.models import DailyCount
from tests.builders import make_stock

FILE = b"Date,<b>Seen</b>,Crew\n2020-06-01,1200,A\n2020-06-02,-3,B\n"


def test_upload_map_accept_import_and_undo(page):
    stock = make_stock()
    page.goto("/admin/fishdb/dailycount/")
    page.get_by_role("link", name="Import", exact=True).click()
    page.select_option("#id_stock", str(stock.pk))
    page.set_input_files(
        "#id_chosen_files", {"name": "weir.csv", "mimeType": "text/csv", "buffer": FILE}
    )
    page.get_by_role("button", name="Preview").click()
    assert "--map" in page.inner_text("#errors")

    column = page.get_by_label("<b>Seen</b>")
    column.fill("counted")
    column.press("Enter")
    assert "1,197" in page.inner_text("#seasons")
    page.get_by_label("I have checked").check()
    page.get_by_role("button", name="Import", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="weir.csv").click()
    assert Path(download.value.path()).read_bytes() == FILE
    assert DailyCount.objects.count() == 2

    page.get_by_role("link", name="Undo").click()
    page.get_by_role("button", name="Undo this import").click()
    assert "was undone" in page.inner_text(".messagelist")
    assert not DailyCount.objects.exists()
