from django.urls import reverse

from tests.builders import add_counts, make_stock
from tests.fishdb.admin.pages import url


def test_the_content_security_policy_blocks_nothing_of_ours(page):
    stock = make_stock()
    [day] = add_counts(stock, [12])
    refused = []
    page.on("console", lambda said: "Security Policy" in said.text and refused.append(said.text))
    for address in (
        f"/stocks/{stock.slug}/2020/",
        f"/admin/season-grid/?site={day.site_id}&year=2020",
        f"/admin/sample-grid/?stock={stock.pk}&date=2020-06-01&length_type=fork",
        reverse("admin:upload"),
        url(type(stock), "change", stock.pk),
        url(type(day), "changelist"),
        "/api/v1/docs/",
    ):
        assert "default-src 'self'" in page.goto(address).headers["content-security-policy"]
    page.get_by_text("records/daily-counts").first.wait_for(timeout=120_000)
    assert refused == []
