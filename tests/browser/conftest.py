"""A real browser, logged in to a live server."""

import shutil

import pytest
from django.conf import settings

NAMES = ("chromium", "chromium-browser", "google-chrome")
# Chromium otherwise calls home at every start.
FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


@pytest.fixture
def browser(transactional_db, monkeypatch):
    program = next(filter(None, map(shutil.which, NAMES)), None)
    if program is None:
        pytest.skip("No chromium was found on PATH.")
    from playwright.sync_api import sync_playwright

    # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def page(live_server, admin_client, browser):
    """An administrator's tab. It takes addresses such as /admin/, and script errors fail."""
    context = browser.new_context(
        base_url=live_server.url, permissions=["clipboard-read", "clipboard-write"]
    )
    name = settings.SESSION_COOKIE_NAME
    cookie = {"name": name, "value": admin_client.cookies[name].value, "url": live_server.url}
    context.add_cookies([cookie])
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    assert not errors
