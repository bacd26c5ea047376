import io

from django.core.management import call_command

from reports.models import IssuedReport
from tests.builders import add_counts, make_stock


def test_refresh_reports_every_stock_once_and_again_only_after_a_change(
    transactional_db, tmp_path, monkeypatch, pdf_text
):
    monkeypatch.setattr("signal.signal", lambda *args: None)
    day = add_counts(make_stock(), [1200, 34])[1]
    make_stock("No records yet")

    def refresh():
        out = io.StringIO()
        call_command("refresh", "--out", str(tmp_path), stdout=out)
        return out.getvalue()

    assert "clear-creek-sockeye: spawner-recruit:" in refresh()
    refresh()
    assert IssuedReport.objects.count() == 1
    day.counted = 134
    day.save()
    refresh()
    assert IssuedReport.objects.count() == 2
    assert "was 1,334" in pdf_text((tmp_path / "clear-creek-sockeye-annual.pdf").read_bytes())
