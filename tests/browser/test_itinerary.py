"""The HTML export, as Chromium shows it."""

import re
import threading
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from werkzeug import Request, Response
from werkzeug.serving import make_server

from tests.support import results
from tests.support.results import day, export, result, visit, weekend
from tripsmith.exports import Tiles

TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'


class Site:
    """A server of one itinerary, or of tiles."""

    def __init__(self):
        self.itinerary, self.referrers = b"", []
        self.server = make_server("127.0.0.1", 0, Request.application(self.answer), threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"

    def answer(self, request):
        self.referrers.append(request.referrer)
        if request.path.endswith(".svg"):
            return Response(TILE, mimetype="image/svg+xml")
        return Response(self.itinerary, mimetype="text/html")


@pytest.fixture(scope="module")
def sites():
    both = Site(), Site()
    for site in both:
        threading.Thread(target=site.server.serve_forever, args=[0.02]).start()
    yield both
    for site in both:
        site.server.shutdown()


@pytest.fixture
def show(page, sites):
    def show(plan, **options):
        sites[0].itinerary = export("html", plan, **options)
        page.goto(f"{sites[0].url}/secret-job-id/itinerary.html")

    return show


def test_the_page_tells_the_whole_trip_even_when_no_tile_loads(page, show, outside_requests):
    show(weekend())
    expect(page.locator("#day-1 .steps li")).to_contain_text(
        [
            "Leaving by 09:50",
            "Drive 10 min",
            "Wait 50 min",
            "Louvre 1 h, until 11:00 ★ 4.7 cost 22.50",
            "Lunch",
            "Drive 20 min",
            "Tower",
            "Drive 15 min",
            "Arrive at Hôtel",
        ]
    )
    expect(page.locator("#day-2")).to_contain_text("Nothing planned")
    expect(page.locator("#day-3")).to_contain_text("until 01:15+1")
    expect(page.locator(".totals")).to_contain_text("1,222.50")
    expect(page.locator(".left-out")).to_contain_text("Closed on every day of the trip.")
    expect(page.get_by_label("Warnings")).to_have_text("Travel times are estimates.")
    routes = page.locator(".overview .route")
    strokes = routes.evaluate_all("lines => lines.map(line => getComputedStyle(line).stroke)")
    assert len(set(strokes) - {"none"}) == 2
    expect(page.locator(".overview .pin")).to_have_count(4)
    expect(page.locator("#day-1 .map .name")).to_have_text(["Hôtel", "Louvre", "Tower"])
    assert {urlsplit(url).hostname for url in outside_requests} <= {"tile.openstreetmap.org"}


def test_a_ride_links_to_directions_in_the_trips_travel_mode(page, show):
    show({**weekend(), "travel_mode": "foot"})
    link = page.get_by_label("Directions to Tower").get_attribute("href")
    assert parse_qs(urlsplit(link).query) == {
        "api": ["1"],
        "travelmode": ["walking"],
        "origin": ["48.860000,2.340000"],
        "destination": ["48.858300,2.294500"],
    }


def test_tiles_come_from_the_set_server_which_learns_the_site_but_not_the_job(page, show, sites):
    site, tile_server = sites
    show(weekend(), tiles=Tiles(tile_server.url + "/{z}/{x}/{y}.svg", "© <Us>"))
    for tile in page.locator(".overview img").all():
        expect(tile).to_have_js_property("naturalWidth", 256)
    expect(page.locator(".overview figcaption")).to_have_text("© <Us>")
    assert set(tile_server.referrers) == {f"{site.url}/"}


def test_only_a_served_page_asks_openstreetmap_which_forbids_requests_from_files(
    page, show, tmp_path, outside_requests
):
    saved = tmp_path / "trip.html"
    saved.write_bytes(export("html", weekend()))
    page.goto(saved.as_uri())
    expect(page.locator(".overview img").first).to_have_js_property("complete", True)
    assert outside_requests == []
    show(weekend())
    expect(page.locator(".overview img").first).to_have_js_property("complete", True)
    assert outside_requests


def test_an_empty_tile_url_gives_a_map_with_no_pictures(page, show):
    show(weekend(), tiles=Tiles(""))
    expect(page.locator(".overview .route")).to_have_count(2)
    expect(page.locator("img, figcaption")).to_have_count(0)


def test_a_plan_without_coordinates_has_a_timeline_and_no_map(page, show):
    show(results.without_coordinates())
    expect(page.locator(".steps")).to_contain_text("Louvre")
    expect(page.locator(".map, .steps a")).to_have_count(0)


def test_names_stay_text(page, show):
    for name, printed in results.NAMES_AS_PRINTED:
        show(results.named(name), tiles=Tiles(""))
        assert (
            page.locator("bdi, .warnings li, .left-out small").all_text_contents() == [printed] * 7
        )
        expect(page.locator("script, img")).to_have_count(0)


def test_the_policy_would_stop_a_script_that_got_in(page, show):
    show(weekend())
    page.evaluate(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
    )
    assert page.evaluate("window.ran") is None


def test_nothing_runs_off_the_side_of_a_phone(page, show):
    page.set_viewport_size({"width": 320, "height": 640})
    show(results.named("W" * 200))
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_three_full_days_print_on_two_sheets(page, show):
    show(result(*(day(*(visit(f"{d}-{n}", lon=2.3 + n / 99) for n in range(6))) for d in range(3))))
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 2


def test_a_trip_with_a_pace_shows_its_trams_free_time_notes_and_remedies(page, show):
    show(results.with_a_pace(), tiles=Tiles(""), downloads={"ics": "/trip.ics"})
    expect(page.locator(".steps li")).to_contain_text(
        [
            "Tram 4 toward Harbour, from Square at 09:07",
            "Side door",
            "Lunch during the visit",
            "Walk 15 min, 1.2 km",
            "Free time 3 h 10 min",
            "Bistro booked Dinner",
            "The day ends at Bistro",
        ]
    )
    expect(page.get_by_role("link", name="Louvre", exact=True)).to_have_attribute(
        "href", "https://example.com/?a=1&b=2"
    )
    expect(page.get_by_role("link", name="Calendar")).to_have_attribute("href", "/trip.ics")
    expect(page.locator(".vehicle")).to_have_count(1)
    expect(page.locator("figcaption")).to_have_text("© OpenStreetMap contributors")
    expect(page.locator(".left-out")).to_contain_text("on day 1 in place of Louvre")
