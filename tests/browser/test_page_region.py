"""The page in a region, on a server with no map tiles."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.planner import Planner
from tests.support.stack import Stack
from tests.support.town import TUESDAY, needs_osrm, town_catalogs

pytestmark = needs_osrm

_WATER_PIXELS = """canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffecd9b9).length;
}"""


@pytest.fixture
def planner(page, tmp_path, tmp_path_factory):
    catalogs = town_catalogs(tmp_path_factory)
    with Stack(tmp_path, "--catalogs", catalogs, workers=1, tile_url="") as stack:
        yield Planner(page, stack)


def test_a_region_is_drawn_and_gives_a_hotel_sights_and_lunch(planner, outside_requests):
    page = planner.open().page
    planner.field("Destination").select_option("town")
    planner.click(re.compile("Where you stay.*Kämp"))
    planner.click("Pick the best for my plan")
    planner.fill("First day", TUESDAY)
    planner.fill("Days", "1")
    planner.plan()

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
    eatery.click()
    planner.expect_notice(f"Lunch is at {name}.")
    expect(page.locator(".step.visit", has_text=name)).to_contain_text("Lunch")
    expect(page.locator(".step.break")).to_have_count(0)
    assert outside_requests == []
