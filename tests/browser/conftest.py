import re
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.planner import BROWSER_FLAGS, Planner, chromium_path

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
def new_device(browser, outside_requests):
    """Gives the first tab of a browser that has stored nothing."""

    def refuse(route):
        outside_requests.append(route.request.url)
        route.abort()

    def watch(page):
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))

    def new_device():
        size = {"width": 1280, "height": 900}
        context = contexts.enter_context(browser.new_context(viewport=size))
        context.route(OUTSIDE, refuse)
        context.on("page", watch)
        return context.new_page()

    faults = []
    with ExitStack() as contexts:
        yield new_device
    assert faults == []


@pytest.fixture
def page(new_device):
    return new_device()


@pytest.fixture
def planner(page, stack):
    return Planner(page, stack)
