"""A day's own order, lock, pace and weather, and what else a day holds."""

import re

from playwright.sync_api import expect

from tests.support.planner import FIVE, expect_error, paris


def sight(name, number, **fields):
    return {"id": name, "lat": 48.85, "lon": 2.33 + number / 300, "visit_minutes": 30, **fields}


def test_a_stop_is_put_in_order_by_dragging_by_keyboard_and_by_button(planner):
    page = planner.open_plan(paris(*map(sight, "abcd", range(4)), days=1)).page
    one, two, three, four = planner.order(1)
    planner.stop(one).locator(".grip").hover()
    page.mouse.down()
    below = planner.stop(three).bounding_box()
    page.mouse.move(below["x"] + 50, below["y"] + below["height"] - 2, steps=4)
    expect(page.locator("[data-drop=before]")).to_have_count(1)
    page.mouse.up()
    planner.expect_notice(f"{one} is stop 3 of day 1.")
    assert planner.order(1) == [two, three, one, four]
    assert planner.request["days"] == [{"order": [one]}]
    expect(planner.day(1)).not_to_contain_text("Your order")
    expect(planner.stop(one)).to_be_focused()
    page.keyboard.press("Alt+ArrowDown")
    planner.expect_notice("stop 4")
    planner.stop(three).click()
    planner.click("Earlier")
    planner.expect_notice("stop 1")
    assert planner.order(1) == [three, two, four, one]
    expect(planner.day(1)).to_contain_text("Your order")
    planner.check("own-order")

    planner.click("Change day 1")
    planner.field("Keep my order of the stops").uncheck()
    planner.save()
    assert planner.request["days"] == [{}]


def test_a_locked_day_stays_as_it_is_and_a_free_one_free(planner):
    planner.open_plan(paris("rodin", "pantheon", days=3))
    expect(planner.day(3)).to_contain_text("A free day")
    before = planner.order(1)
    for day in (1, 3):
        planner.click(f"Lock day {day}")
        planner.expect_notice(f"Day {day} is locked.")
    planner.show("Places")
    planner.click("Suggest more")
    planner.expect_notice("Now in")
    planner.show("Plan")
    assert (planner.order(1), planner.order(3)) == (before, [])
    planner.check("locked")
    planner.click("Lock day 1")
    planner.expect_notice("Day 1 is unlocked.")


def test_a_day_has_its_own_pace_mode_and_weather(planner):
    garden = sight("garden", 1, tags=["outdoors"])
    planner.open_plan(paris(*FIVE, garden, pace="packed"))
    wet = planner.day_of("garden")
    planner.click(f"Change day {wet}")
    planner.field("Pace").select_option("relaxed")
    planner.field("Getting about").select_option("bicycle")
    planner.page.get_by_label("It will rain").check()
    planner.save()
    planner.expect_notice(f"The pace of day {wet} is now relaxed.")
    expect(planner.day(wet)).to_contain_text(re.compile("Relaxed.*Bike.*Rain.* of 6 h.*Cycle"))
    assert "garden" not in planner.order(wet)


def test_a_train_is_added_shown_with_the_call_for_the_bags_and_removed(planner):
    page = planner.open_plan(paris("louvre", "orsay", "rodin")).page
    planner.click("Change day 2")
    planner.click("Add a flight or train")
    page.get_by_label("Train").check()
    for end, position, name in [
        ("From", "48.8443, 2.3743", "Paris"),
        ("To", "45.76, 4.86", "Lyon"),
    ]:
        planner.click(re.compile(f"^{end} "))
        planner.field("Name, map link or coordinates").fill(position)
        planner.click(re.compile("^This position"))
        page.get_by_label("Call it").last.fill(name)
    planner.fill("Leaves at", "17:00")
    planner.click("Add to my trip")
    expect_error(planner.field("Arrives at"), "Say when it arrives")
    planner.check("ride-dialog")
    planner.fill("Arrives at", "19:00")
    planner.save("Add to my trip")
    planner.expect_notice("Added the train at 17:00. Day 2 now ends at Lyon.")
    expect(planner.day(2)).to_contain_text(
        re.compile("Fetch the bags.*17:00Train to LyonParis to Lyon · 2 h · arrives 19:00$")
    )
    assert planner.request["rides"][0]["date"] == "2027-05-13"
    planner.click("Edit Train to Lyon")
    planner.save("Remove it")
    planner.expect_notice("Removed the train at 17:00.")


def test_a_stop_says_when_it_hangs_on_minutes_and_what_is_unknown(planner):
    tight = sight("tight", 0, opening_hours="10:00-10:35", cost=5)
    vague = sight("vague", 1, tags=["outdoors", "town_hall"], opening_hours="Mo-Su 9:00-12:00+")
    page = planner.open_plan(paris(tight, vague, days=1, start_time="09:50")).page
    expect(planner.stop("tight")).to_contain_text(re.compile(r"Only \d min to spare"))
    expect(planner.stop("vague")).to_contain_text("Town hall")
    expect(page.get_by_label("Warnings")).to_have_text(
        "Check the opening hours of vague before you go."
    )
    expect(page.locator(".totals")).to_contain_text("at least 5")
    planner.show("Trip")
    page.get_by_label("With a wheelchair").check()
    planner.expect_notice("The plan is now for a wheelchair.")
    planner.fill("Youngest child's age", "6")
    planner.expect_notice("The youngest age is now 6.")
    planner.show("Plan")
    expect(planner.stop("tight")).to_contain_text("access unknown")
    shown = planner.client.get(f"/v1/trips/{planner.trip_id}/itinerary.html").text
    assert "town hall" in shown and "outdoors" not in shown


def test_a_file_with_dates_gives_the_trip_its_own(planner):
    rows = "name,lat,lon,date\nTower,45,9,2027-08-03\nPark,45,9.01,2027-08-06\n"
    planner.open().upload("dated.csv", rows)
    expect(planner.field("First day")).to_have_value("2027-08-03")
    planner.plan()
    expect(planner.day(4)).to_contain_text("Park")
    planner.remove_file()
