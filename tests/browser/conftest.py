import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.planner import BROWSER_FLAGS, chromium_path

expect.set_options(timeout=30_000)

# Playwright matches a pattern itself, where a function would hold up each request for this process.
OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1(:\d+)?/)")


@pytest.fixture(scope="module")
def browser():
    path = chromium_path()
    if not path:
        pytest.skip("needs Chromium: put it on PATH, or its path in TRIPSMITH_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)


@pytest.fixture
def outside_requests():
    """What the page asked of other hosts. None of it was sent."""
    return []


@pytest.fixture
def page(browser, outside_requests):
    def refuse(route):
        outside_requests.append(route.request.url)
        route.abort()

    faults = []
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.route(OUTSIDE, refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        yield page
    assert faults == []
