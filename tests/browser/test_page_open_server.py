"""The page on a server that anyone may use, with a tile server of its own."""

import base64
import threading
import time

import pytest
from playwright.sync_api import expect
from werkzeug import Request, Response
from werkzeug.serving import make_server

from tests.support.planner import paris
from tests.support.stack import Stack

GREEN_PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGM48OAAAATEAmH5Qof1AAAAAElFTkSuQmCC"
)
_WIDTHS_WHEN_PRINTED = (
    "print = () => { window.widths = [...document.images].map((tile) => tile.naturalWidth) }"
)


@Request.application
def slow_tile(_):
    time.sleep(0.05)
    return Response(GREEN_PIXEL, mimetype="image/png")


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    server = make_server("127.0.0.1", 0, slow_tile, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    settings = {"tile_url": f"http://127.0.0.1:{server.port}/{{z}}/{{x}}/{{y}}.png"}
    settings |= {"tile_attribution": "© Our tiles", "allow_anonymous": "true"}
    with Stack(tmp_path_factory.mktemp("open"), workers=1, **settings) as running:
        yield running
    server.shutdown()


def test_visitors_from_afar_are_told_that_they_share_their_trips(planner):
    told = planner.open().page.get_by_text("all its visitors share its trips")
    expect(told).to_have_count(0)
    planner.page.set_extra_http_headers({"X-Forwarded-For": "203.0.113.9"})
    planner.open().check("shared-server")
    expect(told).to_be_visible()


def test_tiles_are_on_the_map_with_their_credit_and_on_paper(planner, outside_requests):
    page = planner.open_plan(paris("louvre", "orsay", "rodin")).page
    expect(page.locator(".leaflet-tile-loaded").first).to_have_js_property("naturalWidth", 1)
    expect(page.locator(".credit")).to_have_text("© Our tiles")
    page.context.add_init_script(_WIDTHS_WHEN_PRINTED)
    planner.click("Export")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Print").click()
    assert set(popup.value.wait_for_function("() => window.widths").json_value()) == {1}
    assert b"/Subtype /Image" in popup.value.pdf()
    assert outside_requests == []
