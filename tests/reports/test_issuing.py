import io

import pytest
from python_calamine import CalamineWorkbook

from reports.issuing import changes_since, issue_report
from tests.builders import add_counts, make_stock

pytestmark = pytest.mark.django_db


def test_an_issued_report_is_frozen_and_shows_what_changed_and_why(admin_client, pdf_text):
    stock = make_stock()
    day = add_counts(stock, [1200, 34])[1]
    report = issue_report("annual", stock)
    assert changes_since(report).numbers == []

    later = add_counts(stock, [9], "2021-06-01")[0]
    add_counts(make_stock("Unrelated"), [5])
    day.counted = 134
    day.save()
    changes = changes_since(report)
    changed = {(each.row, each.column): (each.issued, each.now) for each in changes.numbers}
    assert changed["2020", "Escapement Estimate"] == ("1,234", "1,334")
    assert [(edit.record_id, edit.deed) for edit in changes.edits] == [
        (day.pk, "changed counted from 34 to 134")
    ]
    assert [edit.record_id for edit in changes.other_edits] == [later.pk]
    assert "changed counted from 34 to 134" in admin_client.get(f"/reports/{report.pk}/").text

    assert "escapement was 1,234" in pdf_text(admin_client.get(f"/reports/{report.pk}.pdf").content)
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(admin_client.get(f"/reports/{report.pk}.xlsx").content)
    )
    heads, first = book.get_sheet_by_name("Table 1").to_python()[:2]
    assert dict(zip(heads, first, strict=True))["Total"] == 1234
