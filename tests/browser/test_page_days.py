"""A day's own order, lock, pace and weather, and what else a day holds."""

import re

from playwright.sync_api import expect

from tests.support.planner import FIVE, paris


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
    expect(planner.stop(one)).to_be_focused()
    page.keyboard.press("Alt+ArrowDown")
    planner.expect_notice("stop 4")
    planner.stop(three).click()
    planner.click("Earlier")
    planner.expect_notice("stop 1")
    assert planner.order(1) == [three, two, four, one]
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


def test_a_day_has_its_own_pace_and_weather(planner):
    garden = sight("garden", 1, tags=["outdoors"])
    planner.open_plan(paris(*FIVE, garden, pace="packed"))
    wet = planner.day_of("garden")
    planner.click(f"Change day {wet}")
    planner.field("Pace").select_option("relaxed")
    planner.page.get_by_label("It will rain").check()
    planner.save()
    planner.expect_notice(f"The pace of day {wet} is now relaxed.")
    expect(planner.day(wet)).to_contain_text(re.compile("Relaxed.*Rain.* of 6 h"))
    assert "garden" not in planner.order(wet)
