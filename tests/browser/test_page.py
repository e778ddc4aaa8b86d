"""Six journeys through the page at `/`, on a phone and on a desktop, against the real service."""

import re

import pytest
import vobject
from playwright.sync_api import expect

from tests.support.planner import AXE, FIVE, MONDAY, Planner, paris

AMSTERDAM = """name,lat,lon,minutes,tags
Rijksmuseum,52.3600,4.8852,120,museum
Dam Square,52.3731,4.8926,30,square
Vondelpark,52.3580,4.8686,,park
Our hotel,52.3667,4.8945,,
"""
CAFE_LINK = (
    "https://www.google.com/maps/place/Caf%C3%A9+de+Flore/@48.8601,2.3401,17z"
    "/data=!4m6!3m5!8m2!3d48.8541!4d2.3326"
)


@pytest.fixture(params=[(390, 844), (1280, 800)], ids=["phone", "desktop"])
def planner(request, page, stack):
    page.set_viewport_size(dict(zip(("width", "height"), request.param, strict=True)))
    return Planner(page, stack)


@pytest.mark.skipif(not AXE.exists(), reason="the page is tested without axe-core: run `npm ci`")
def test_the_check_of_each_state_would_find_a_button_with_no_name(page, stack):
    planner = Planner(page, stack).open()
    page.evaluate("document.body.prepend(document.createElement('button'))")
    with pytest.raises(AssertionError, match="button-name"):
        planner.check("unnamed-button")


def test_a_file_is_read_and_a_hotel_dates_pace_and_interests_are_chosen(planner):
    page = planner.open().page
    planner.check("new")
    planner.upload("Amsterdam à deux.csv", AMSTERDAM)
    read = page.get_by_label("What was read")
    expect(read).to_contain_text("Read 4 places")
    expect(read).to_contain_text("Rijksmuseum 2 h")
    planner.unfold("on what was assumed")
    expect(read).to_contain_text('read "minutes" as')

    planner.click(re.compile("Where you stay"))
    page.keyboard.type("our hot")
    expect(page.locator(".picker .option").first).to_contain_text("Our hotel")
    planner.check("file-and-hotel")
    page.keyboard.press("Enter")
    planner.fill("First day", MONDAY)
    planner.fill("Days", "2")
    page.get_by_label("Relaxed").check()
    page.get_by_label("Bike").check()
    planner.click("Museum")
    planner.plan()

    assert {
        "days": 2,
        "start_date": MONDAY,
        "pace": "relaxed",
        "travel": {"mode": "bicycle"},
        "interests": {"museum": 2},
    }.items() <= planner.request.items()
    expect(page.locator(".step.visit")).to_have_count(3)
    expect(page.locator(".step.end").first).to_contain_text("Our hotel")
    expect(page.get_by_role("heading", level=1)).to_have_text("2 days in Amsterdam A Deux")
    planner.remove_file()


def test_places_come_by_name_idea_link_and_map_with_a_booking_a_meal_and_a_late_start(planner):
    page = planner.open().page
    planner.fill("First day", "2027-05-12")
    planner.click("Choose places")
    page.get_by_label("Fill my days").uncheck()
    planner.click("Add Eiffel Tower")
    planner.field("Find a place").fill("musee dorsay")
    planner.click("Add Musée d'Orsay")
    planner.click("Must see: Eiffel Tower")

    planner.field("Find a place").fill(CAFE_LINK)
    planner.click("Add Café de Flore")
    planner.field("Eat here").select_option("Lunch")
    planner.save("Add to my trip")

    page.locator("#map").click(position={"x": 80, "y": 8})
    expect(planner.button("Stay here")).to_be_visible()
    planner.check("places")
    planner.click("Add a place here")
    planner.fill("Name", "Anna's flat")
    planner.save("Add to my trip")

    planner.click("Edit Musée d'Orsay")
    planner.fill("Length", "75")
    planner.field("On day").select_option("2")
    planner.fill("Booked for", "15:00")
    planner.check("place-dialog")
    planner.save()
    planner.plan()

    expect(planner.day(2).locator(".step.visit", has_text="Orsay")).to_contain_text(
        re.compile("15:00.*Booked.*1 h 15 min")
    )
    expect(page.locator(".step.visit", has_text="Café de Flore")).to_contain_text("Lunch")
    expect(planner.stop("eiffel-tower")).to_contain_text("Must see")
    expect(page.locator(".step.visit", has_text="Anna's flat")).to_be_visible()

    planner.click("Change day 2")
    planner.fill("Starts at", "13:30")
    planner.click(re.compile("Starts from"))
    planner.click(re.compile("^Montmartre hotel"))
    planner.check("day-dialog")
    planner.save()
    expect(planner.day(2).locator(".end").first).to_contain_text("Montmartre hotel")
    assert planner.request["days"][1] == {"start_time": "13:30", "from": "hotel-montmartre"}


def test_the_plan_is_days_beside_a_map_with_rides_free_time_fullness_and_warnings(planner):
    booked = [
        {"id": "louvre", "day": 1, "at": "10:00", "note": "Tickets are in the blue bag"},
        {"id": "eiffel-tower", "day": 1, "at": "18:00"},
    ]
    uncertain = {"id": "pantheon", "day": 2, "opening_hours": "by appointment"}
    page = planner.open_plan(paris(*booked, uncertain, travel={"mode": "foot"})).page
    expect(planner.day(1).locator(".step")).to_contain_text(
        [
            "Saint-Germain hotel",
            re.compile(r"Walk \d+ min, [\d.]+ km"),
            "15 min early",
            re.compile("10:00.*Louvre.*blue bag"),
            re.compile("Saint-Germain hotel A rest"),
            re.compile("18:00.*Eiffel"),
        ]
    )
    expect(planner.day(1)).to_contain_text(re.compile(r"Busy \d h.* of 8 h 30 min"))
    expect(page.get_by_role("meter")).to_have_count(2)
    expect(page.get_by_label("Warnings")).to_contain_text("Panthéon")
    expect(page.locator(".pin.visit")).to_have_count(3)
    expect(page.locator(".pin .label", has_text="Eiffel Tower")).to_be_visible()
    expect(page.get_by_text("Fitness")).to_have_count(0)
    planner.check("plan")

    page.locator(".pin", has_text="Eiffel Tower").locator(".head").click()
    expect(planner.stop("eiffel-tower")).to_have_attribute("aria-expanded", "true")
    page.get_by_label("Days to show").get_by_role("button", name="Day 2").click()
    expect(page.locator(".pin.visit")).to_have_count(1)
    expect(planner.day(1)).to_have_count(0)


def test_what_was_left_out_says_why_and_one_click_fits_it_in(planner):
    page = planner.open_plan(paris(*FIVE, "flea-market", days=1, pace="relaxed")).page
    planner.click(re.compile(r"\d left out"))
    left_out = page.get_by_role("region", name="Left out")
    expect(left_out.locator(".row", has_text="Flea Market")).to_contain_text("closed")
    planner.check("left-out")

    for remedy in ("Make day 1 longer", "Swap for"):
        button = left_out.get_by_role("button", name=remedy).first
        name = button.evaluate("button => button.closest('li').querySelector('b').textContent")
        button.click()
        planner.expect_notice(f"{name} is now on day 1.")
        expect(planner.day(1).locator(".step.visit", has_text=name)).to_contain_text("New")

    assert planner.request["days"][0]["max_busy_minutes"] > 360
    planner.show("Trip")
    page.get_by_label("Packed").check()
    planner.expect_notice("The pace is now packed, not relaxed.")
    assert "max_busy_minutes" not in planner.request["days"][0]


def test_a_stop_is_dragged_moved_by_keyboard_pinned_and_removed_and_each_is_undone(planner):
    page = planner.open_plan(paris(*FIVE, pace="packed")).page
    first = planner.day_of("pantheon")
    other = 3 - first
    planner.stop("pantheon").locator(".grip").drag_to(
        page.get_by_label("Days to show").get_by_role("button", name=f"Day {other}")
    )
    planner.expect_on_day("pantheon", other)
    planner.expect_notice(f"Moved Panthéon to day {other}.")
    expect(planner.stop("pantheon")).to_contain_text(f"From day {first}")
    planner.click("Undo this change")
    planner.expect_on_day("pantheon", first)

    planner.stop("pantheon").press("Enter")
    planner.button(f"Move to day {other}").press("Enter")
    planner.expect_on_day("pantheon", other)
    expect(planner.stop("pantheon")).to_be_focused()
    planner.check("moved")
    page.keyboard.press("Alt+Shift+ArrowUp" if first == 1 else "Alt+Shift+ArrowDown")
    planner.expect_on_day("pantheon", first)

    planner.click("Unpin")
    planner.expect_notice("Unpinned")
    planner.click("Pin")
    planner.expect_notice("Pinned")
    assert {"id": "pantheon", "day": planner.day_of("pantheon")} in planner.request["places"]

    planner.click("Remove")
    planner.expect_notice("Removed Panthéon.")
    expect(planner.stop("pantheon")).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(planner.stop("pantheon")).to_be_visible()
    planner.click("Redo")
    expect(planner.stop("pantheon")).to_have_count(0)


def test_a_trip_outlasts_reloading_and_undoing_and_is_found_shared_and_exported(planner):
    page = planner.open().page
    planner.fill("First day", MONDAY)
    planner.fill("Days", "2")
    page.reload()
    expect(planner.field("Days")).to_have_value("2")
    planner.plan()
    first_plan = planner.day(1).inner_text()
    planner.check("suggested")

    planner.show("Trip")
    planner.fill("Days", "3")
    planner.expect_notice("The number of days is now 3, not 2.")
    page.reload()
    expect(planner.field("Days")).to_have_value("3")
    planner.click("Undo")
    expect(planner.field("Days")).to_have_value("2")
    planner.show("Plan")
    assert planner.day(1).inner_text() == first_plan

    planner.click("Trips")
    planner.click("New trip")
    expect(planner.button("Plan my trip")).to_be_visible()
    planner.click("Trips")
    planner.check("trips")
    planner.button(re.compile("^2 days in Paris")).first.click()
    expect(planner.day(2)).to_be_visible()

    planner.click("Share")
    planner.click("Make a link")
    link = page.get_by_label("Link, until").input_value()
    planner.check("share")
    path = link.removeprefix(planner.client.url)
    assert "Saint-Germain hotel" in planner.client.get(path).text
    planner.click("Stop sharing")
    expect(page.get_by_role("dialog")).to_contain_text("no longer works")
    assert planner.client.get(path).status_code == 404
    planner.click("Close")

    planner.click("Export")
    planner.check("export")
    files = {}
    for button in page.get_by_label("Downloads").get_by_role("button").all():
        with page.expect_download() as download:
            button.click()
        files[download.value.suggested_filename] = download.value.path().read_text("utf-8")
    kinds = ("ics", "html", "gpx", "geojson", "csv", "json")
    assert list(files) == [f"2 days in Paris.{kind}" for kind in kinds]
    assert all("Saint-Germain hotel" in text.replace("\n ", "") for text in files.values())
    assert vobject.readOne(files["2 days in Paris.ics"]).vevent_list

    page.context.add_init_script("print = () => document.title = 'Printed'")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Print").click()
    expect(popup.value).to_have_title("Printed")
    expect(popup.value.locator("#day-2 .steps")).to_be_visible()

    planner.click("Close")
    original = planner.trip
    planner.show("Trip")
    planner.upload("copy.json", files["2 days in Paris.json"])
    expect(planner.day(1)).to_be_visible()
    assert planner.trip_id != original["id"]
    assert planner.trip["result"]["days"] == original["result"]["days"]
