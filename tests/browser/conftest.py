"""The system's Chromium, on a live server."""

import os
import re
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client
from playwright.sync_api import sync_playwright

# A refused form or a missing page is an answer that a test may be after. A missing static file never is.
_REFUSED = re.compile(r"Failed to load resource: the server responded with a status of 40[034]")


@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed.")
    # Playwright runs an event loop in this thread, which Django would take for a reason to refuse queries.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, live_server, request):
    """`visit(user, path)` opens a page in a window of its own, signed in unless `user` is None.

    Confirmations are accepted, and any error in the console fails the test. With `MMS_SCREENSHOTS` naming a
    folder, the last state of each window is saved there.
    """
    pages, errors = [], []

    def note(message):
        expected = _REFUSED.match(message.text) and "/static/" not in message.location["url"]
        if message.type == "error" and not expected:
            errors.append(f"{message.text} ({message.location['url']})")

    def open_page(user, path="/", *, width=1440, height=900):
        window = browser.new_context(base_url=live_server.url, viewport={"width": width, "height": height})
        window.set_default_timeout(20_000)
        if user is not None:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            window.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        page = window.new_page()
        page.on("console", note)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("dialog", lambda dialog: dialog.accept())
        pages.append(page)
        page.goto(path)
        return page

    yield open_page
    for number, page in enumerate(pages):
        if folder := os.environ.get("MMS_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{request.node.name}-{number}.png", full_page=True)
        page.context.close()
    assert errors == []
