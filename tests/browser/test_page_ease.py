"""Small things that a traveller tries, and that should simply work."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.planner import FIVE, Planner, paris
from tests.support.stack import eventually


@pytest.mark.parametrize("is_closed", [False, True])
def test_a_clash_of_bookings_is_told_whether_or_not_its_dialog_is_still_open(planner, is_closed):
    page = planner.open_plan(paris({"id": "louvre", "day": 1, "at": "10:00"}, "orsay")).page
    planner.edit_place("Musée d'Orsay")
    planner.field("On day").select_option("1")
    planner.fill("Booked for", "10:00")
    held = []
    page.route("**/edits", lambda route: held.append(route), times=1)
    with page.expect_request("**/edits"):
        planner.click("Save")
    if is_closed:
        planner.click("Close")
    expect(page.get_by_role("dialog")).to_have_count(0 if is_closed else 1)
    held[0].continue_()
    told = page.get_by_role("tabpanel" if is_closed else "dialog").get_by_role("alert").first
    expect(told).to_contain_text("10:00")
    expect(told).not_to_contain_text("(id ")
    planner.check(f"clash-{is_closed}")


def test_a_suggestion_that_is_given_a_length_in_hours_stays(planner):
    planner.open_plan(paris(days=1, suggest=12))
    id_ = planner.order(1)[-1]
    planner.stop(id_).click()
    planner.click("Edit")
    planner.fill("Length", "a while")
    planner.click("Save")
    expect(planner.field("Length")).to_have_attribute("aria-invalid", "true")
    planner.fill("Length", "1h35")
    planner.save()
    planner.expect_notice("is now 1 h 35 min.")
    expect(planner.stop(id_)).to_contain_text("1 h 35 min")
    planner.click("Edit")
    planner.save()
    planner.expect_notice("Nothing has changed.")
    expect(planner.button("Undo this change")).to_have_count(0)


def test_lengths_are_read_as_people_type_them(planner):
    typed = {"90": 90, "2h": 120, "1h30": 90, "1:15": 75, "1,5 hours": 90, "1 h 5 min": 65}
    typed |= {"45 min": 45, "2 days": "2 days"}
    script = "async all => all.map((await import('./static/page/view/text.js')).readMinutes)"
    assert planner.open().page.evaluate(script, list(typed)) == list(typed.values())


def test_a_dialog_steps_aside_for_a_click_on_the_map_and_keeps_what_was_typed(planner):
    page = planner.open_plan(paris("louvre", "orsay")).page
    planner.click("Change day 1")
    planner.fill("Starts at", "10:30")
    planner.click(re.compile("Starts from"))
    planner.click("Point at it on the map")
    planner.check("pointing")
    page.locator("#map").click(position={"x": 200, "y": 30})
    planner.fill("Call it", "The coach stop")
    planner.save()
    day = planner.request["days"][0]
    assert (day["start_time"], day["from"]["name"]) == ("10:30", "The coach stop")


def test_enter_picks_the_hotel_and_not_the_sight_of_that_name(planner):
    page = planner.open().page
    at = {"lat": 48.137, "lon": 11.58}
    hotels = [{"name": "Ibis", "rating": 5, **at}, {"name": "Platzl Hotel", "rating": 4, **at}]
    places = [{"name": "Platzl", "popularity": 900, **at}]
    planner.upload("munich.json", json.dumps({"places": places, "hotels": hotels}))
    planner.click(re.compile("Where you stay.*Ibis"))
    page.keyboard.type("Platzl")
    page.keyboard.press("Enter")
    expect(planner.button(re.compile("Where you stay"))).to_contain_text("Platzl Hotel")
    planner.remove_file()


def test_a_meals_hours_are_set(planner):
    planner.page.set_viewport_size({"width": 390, "height": 844})
    planner.open_plan(paris(*FIVE)).show("Trip")
    planner.fill("Lunch from", "13:15")
    planner.fill("Lunch takes", "45")
    planner.settle()
    assert planner.request["breaks"] == [
        {"name": "Lunch", "minutes": 45, "from": "13:15", "to": "14:30"}
    ]
    planner.check("meals")


def test_the_map_button_goes_to_its_stop(planner):
    page = planner.open_plan(paris(*FIVE)).page
    planner.stop("eiffel-tower").click()
    planner.click("Map")
    pin, map_ = (eventually(page.locator(each).bounding_box) for each in (".pin.selected", "#map"))
    for at, size in [("x", "width"), ("y", "height")]:
        assert pin[at] + pin[size] / 2 == pytest.approx(map_[at] + map_[size] / 2, abs=20)


def test_a_name_is_found_whatever_kind_was_pressed_and_a_double_click_adds_one(planner):
    page = planner.open().page
    planner.click("Choose places")
    planner.click("Museum")
    planner.field("Find a place").fill("eiffel")
    expect(planner.button("Add Eiffel Tower")).to_be_visible()
    expect(planner.button("Museum")).to_have_attribute("aria-pressed", "false")
    planner.field("Find a place").fill("")
    expect(page.get_by_label("Found").locator("li")).to_have_count(6)
    page.get_by_label("Found").get_by_role("button").first.dblclick()
    expect(page.get_by_label("Your list", exact=True).locator("li")).to_have_count(1)


def test_interests_lead_the_ideas(planner):
    planner.open().click("Park")
    planner.click("Choose places")
    expect(planner.page.get_by_label("Found").locator("li").first).to_contain_text("Versailles")


def test_the_key_prompt_outlasts_escape(page, keyed_stack):
    page.goto(keyed_stack.url)
    expect(page.get_by_label("API key")).to_be_focused()
    for _ in range(3):
        page.keyboard.press("Escape")
    page.get_by_label("API key").fill(keyed_stack.client("alice").key)
    page.keyboard.press("Enter")
    expect(Planner(page, keyed_stack).field("Destination")).to_be_visible()


def test_the_pace_and_interests_come_back_after_the_papers_score(planner):
    asked = {"pace": "relaxed", "interests": {"museum": 2}}
    page = planner.open_plan(paris("louvre", "orsay", **asked)).page
    planner.show("Trip")
    planner.unfold("Advanced")
    for _ in range(2):
        page.get_by_label("Plan by the paper's score").click()
        planner.settle()
    assert planner.trip["version"] == 3 and asked.items() <= planner.request.items()
    assert "metadata" not in planner.request


def test_every_button_on_a_phone_is_high_enough_for_a_finger(planner):
    page = planner.page
    page.set_viewport_size({"width": 390, "height": 844})
    planner.open_plan(paris(*FIVE, days=1)).stop("louvre").click()
    low = "all => all.filter(e => e.offsetHeight && e.offsetHeight < 44).map(e => e.outerHTML)"
    for view in ("Plan", "Places", "Trip"):
        planner.show(view)
        assert page.locator("button, summary, .check").evaluate_all(low) == []
