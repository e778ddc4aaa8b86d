"""The page in a region, on a server with no map tiles."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.maps import spot
from tests.support.planner import expect_error
from tests.support.stack import Stack
from tests.support.town import TUESDAY, copy_of_town, needs_osrm
from tests.support.valley import VILLAGE_KM, place, valley_catalogs, valley_trip

pytestmark = needs_osrm

_WATER_PIXELS = """canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffecd9b9).length;
}"""


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("regions")
    copy_of_town(tmp_path_factory, folder)
    with Stack(folder, "--catalogs", valley_catalogs(folder), workers=1, tile_url="") as running:
        yield running


def test_a_region_is_drawn_and_gives_a_hotel_sights_and_lunch(planner, outside_requests):
    page = planner.open().page
    held = []
    page.route("**/town/tags?*", lambda route: held.append(route), times=1)
    planner.field("Destination").select_option("town")
    planner.fill("First day", TUESDAY)  # While the region loads.
    planner.fill("Days", "1")
    held[0].continue_()
    planner.click(re.compile("Where you stay.*Kämp"))
    planner.click("Pick the best for my plan")
    planner.unfold("Times, budget and title")
    planner.fill("Days start at", "11:00")
    planner.plan()
    expect(planner.day(1)).to_contain_text("Tuesday 1 June")

    page.wait_for_function(
        f"() => ({_WATER_PIXELS})(document.querySelector('.leaflet-ground-pane canvas')) > 1000"
    )
    expect(page.get_by_role("link", name="OpenStreetMap")).to_be_visible()
    expect(page.get_by_text("suits this plan best")).to_be_visible()
    museum = planner.stop("stadtmuseum")
    expect(museum).to_contain_text(re.compile(r"about \d.*hours unknown"))
    planner.check("region")

    eatery = page.get_by_role("group", name="Nearby").get_by_role("button").first
    name = eatery.locator("bdi").text_content()
    sights = planner.order(1)
    eatery.click()
    planner.expect_notice(f"Added {name} to day 1, for lunch.")
    expect(page.locator(".step.visit", has_text=name)).to_contain_text("Lunch")
    expect(page.locator(".step.break")).to_have_count(0)
    assert set(sights) < set(planner.order(1))
    assert [each["day"] for each in planner.request["places"] if "meal" in each] == [1]
    planner.show("Trip")
    planner.field("Time for lunch").uncheck()
    planner.expect_notice(f"Now out: {name}")
    assert outside_requests == []


def test_a_list_of_names_is_found_in_the_region_and_its_other_rows_are_settled(planner):
    page = planner.open().page
    planner.field("Destination").select_option("town")
    expect(planner.button(re.compile("Where you stay.*Kämp"))).to_be_visible()
    planner.upload("list.csv", "Name,Note\nStadtmuseum,\nStatue,the tall one\nQuxx,bring cake\n")
    rows = page.get_by_label("Rows to place")
    expect(rows).to_contain_text("2 rows to place")
    namesakes = rows.get_by_role("group", name="Statue").get_by_text(re.compile("of your hotel"))
    assert len(set(namesakes.all_text_contents())) == namesakes.count() > 1
    planner.check("rows-to-place")
    planner.plan()
    expect(page.get_by_label("Warnings")).to_contain_text("2 rows yet to be placed")

    planner.show("Places")
    rows.get_by_role("group", name="Statue").get_by_role("button").first.click()
    planner.expect_notice("Added Statue")
    planner.click("Put it on the map")
    page.locator(".pin.visit", has_text="Stadtmuseum").locator(".head").click()
    planner.expect_notice("Added Quxx")
    expect(rows).to_have_count(0)
    notes = {each.get("name"): each.get("note") for each in planner.places.values()}
    assert notes == {None: None, "Statue": "the tall one", "Quxx": "bring cake"}
    planner.remove_file()


def test_a_list_that_is_dropped_on_a_trip_in_its_region_keeps_the_hotel(planner):
    flat = {"id": "flat", "name": "Our flat", **spot(100, 100)}
    request = {"catalog": "town", "hotel": flat, "days": 1, "start_date": TUESDAY}
    planner.open_plan(request).show("Trip")
    planner.upload("list.csv", "Name\nStadtmuseum\n")
    expect(planner.page).not_to_have_url(re.compile("trip"))
    planner.plan()
    assert planner.request["hotel"]["name"] == "Our flat"
    planner.remove_file()


def test_the_map_shows_where_the_car_is_left(planner):
    places = [place(name, 30 + number / 5) for number, name in enumerate(["abbey", "bridge"])]
    page = planner.open_plan(valley_trip(*places, pace="moderate", travel={"mode": "car"})).page
    expect(page.locator(".leg", has_text="Car").first).to_be_visible()
    expect(page.locator(".pin.halt")).to_have_text(["Leave the car here"])
    # In one call, since the map may draw its pins again at any moment.
    page.wait_for_function(
        """() => {
            const x = (pin) => document.querySelector(pin)?.getBoundingClientRect().x;
            return Math.abs(x(".pin.halt") - x(".pin.visit")) <= 60;
        }"""
    )
    planner.check("parked")


def test_a_ride_names_its_line_stop_and_time_and_a_date_with_no_timetable_is_explained(planner):
    page = planner.page
    page.set_viewport_size({"width": 390, "height": 844})
    lunch = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "13:30"}
    planner.open_plan(valley_trip(place("castle", VILLAGE_KM, visit_minutes=240), breaks=[lunch]))
    expect(page.locator(".leg", has_text="Bus 70").first).to_contain_text(
        re.compile(r"toward Valley End, from Market at (\d\d):00 to Village at \1:25")
    )
    expect(planner.stop("castle")).to_contain_text("4 h")
    expect(page.locator(".step.break")).to_contain_text("during the visit")
    halts = page.locator(".pin.halt .label").all_text_contents()
    assert {"Bus 70 from Market", "Get off at Village"} <= set(halts)
    planner.check("transit")

    planner.show("Trip")
    planner.field("Walk").check()
    planner.fill("First day", "2099-01-01")
    expect(page.get_by_role("tabpanel")).to_have_attribute("aria-busy", "false")
    planner.field("Transit").check()
    expect_error(planner.field("First day"), "^There is no timetable")
