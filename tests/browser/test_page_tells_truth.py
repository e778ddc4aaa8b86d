"""What the page says of an edit is what happened."""

import re

from playwright.sync_api import expect

from tests.support.planner import FIVE, expect_error, paris

STATION = {"id": "nord", "name": "Gare du Nord", "lat": 48.8809, "lon": 2.3553}
BOOKED = "name,lat,lon,day,at,opening_hours\nTower,45,9,1,11:00,10:00-12:00\nPark,45,9.01,,,\n"


def test_a_booking_stays_on_its_date_or_the_new_first_day_is_refused(planner):
    planner.open_plan(paris("louvre", "orsay", days=3)).edit_place("Musée d'Orsay")
    planner.field("On day").select_option("2")
    planner.fill("Booked for", "15:00")
    planner.save()
    planner.show("Trip")
    planner.fill("First day", "2027-05-13")
    planner.expect_notice(
        "first day is now 13 May 2027, not 12 May 2027. Musée d'Orsay stays on 13"
    )
    planner.fill("First day", "2027-05-14")
    planner.expect_refusal("Musée d'Orsay")
    expect(planner.field("First day")).to_have_value("2027-05-13")
    planner.show("Plan")
    expect(planner.day(1)).to_contain_text(re.compile("Thursday 13 May.*15:00.*Orsay"))


def test_a_longer_day_keeps_the_end_that_was_set_and_says_which_limit_rose(planner):
    days = [{"to": STATION, "end_time": "20:00"}]
    planner.open_plan(paris(*FIVE, days=days, pace="relaxed"))
    planner.button(re.compile("^Make day 1 longer")).first.click()
    planner.expect_notice("The most visiting and travel of day 1 is now")
    assert planner.request["days"][0]["end_time"] == "20:00"


def test_a_picked_hotel_stays_when_a_days_end_changes_and_a_new_one_is_told(planner):
    hotels = ["hotel-saint-germain", "hotel-montmartre"]
    planner.open_plan(paris("louvre", "orsay", "rodin", hotel=None, hotels=hotels))
    planner.click("Change day 2")
    planner.click(re.compile("Finishes at"))
    planner.field("Name, map link or coordinates").fill("48.8867, 2.3431")
    planner.click(re.compile("^This position"))
    planner.fill("Call it", "Aunt Léa's")
    planner.save()
    planner.expect_notice("Day 2 now ends at Aunt Léa's.")
    expect(planner.day(1).locator(".end").first).to_contain_text("Saint-Germain hotel")
    planner.show("Trip")
    planner.click(re.compile("Where you stay"))
    planner.click(re.compile("^Montmartre hotel"))
    planner.expect_notice("You now stay at Montmartre hotel, not Saint-Germain hotel.")


def test_the_departure_stays_on_the_last_day(planner):
    leaving = {"to": STATION, "end_time": "17:00"}
    planner.open_plan(paris("louvre", "orsay", days=[{}, leaving])).show("Trip")
    for count in (3, 1):
        planner.fill("Days", str(count))
        planner.expect_notice(f"number of days is now {count}")
        assert planner.request["days"] == [*[{}] * (count - 1), leaving]


def test_undo_needs_no_earlier_job_and_redo_stays_with_its_trip(planner, stack):
    other = planner.open_plan(paris("rodin", title="Other")).trip_id
    page = planner.open_plan(paris("louvre", "orsay", title="Own")).page
    expect(page.get_by_role("heading", level=1)).to_have_text("Own")
    planner.show("Places")
    planner.click("Remove Louvre Museum")
    planner.expect_notice("Removed")
    stack.delete(f"/v1/jobs/{planner.trip['edits'][0]['id']}")
    planner.click("Undo")
    planner.expect_notice("Undone. Added Louvre Museum.")
    expect(planner.button("Undo")).to_be_disabled()
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Other")
    assert planner.trip_id == other
    expect(planner.button("Redo")).to_have_count(0)
    page.go_forward()
    planner.click("Redo")
    planner.expect_notice("Redone. Removed Louvre Museum.")


def test_undo_does_not_undo_what_another_device_has_done_unseen(planner, stack):
    planner.open_plan(paris("louvre", "orsay", "rodin")).show("Places")
    planner.click("Remove Louvre Museum")
    planner.expect_notice("Removed")
    path = f"/v1/trips/{planner.trip_id}/edits"
    stack.post(path, {"Prefer": "wait=60"}, json={"remove": ["rodin"]})
    planner.click("Undo")
    planner.expect_refusal("changed elsewhere")
    expect(planner.page.get_by_label("Your list", exact=True).locator("li")).to_have_count(1)


def test_a_calendars_sequence_rises_through_an_undo(planner):
    planner.open_plan(paris("louvre", "orsay")).show("Places")
    calendars = [planner.calendar()]
    for button, told in [("Remove Louvre Museum", "Removed"), ("Undo", "Undone")]:
        planner.click(button)
        planner.expect_notice(told)
        calendars.append(planner.calendar())
    [louvre] = [uid for uid, event in calendars[0].items() if "Louvre" in event.summary.value]
    events = [calendar[louvre] for calendar in calendars]
    first, second, third = (int(event.getChildValue("sequence", 0)) for event in events)
    assert first < second < third
    assert [each.getChildValue("status") == "CANCELLED" for each in events] == [False, True, False]


def test_a_booking_day_and_hours_from_a_file_stay_empty_once_emptied(planner):
    page = planner.open().page
    planner.upload("booked.csv", BOOKED)
    expect(page.get_by_label("What was read")).to_be_visible()
    planner.plan()
    planner.edit_place("Tower")
    planner.unfold("Hours, order")
    planner.field("On day").select_option("")
    for label in ("Booked for", "Opening hours"):
        planner.fill(label, "")
    planner.save()
    planner.expect_notice("Tower is no longer booked.")
    page.reload()
    planner.edit_place("Tower")
    for label in ("On day", "Booked for", "Opening hours"):
        expect(planner.field(label)).to_have_value("")
    assert not any(
        stop["booked"] for day in planner.trip["result"]["days"] for stop in day["stops"]
    )
    planner.click("Close")
    planner.remove_file()


def test_a_typed_date_is_planned_once_it_is_whole_and_a_half_one_never(planner):
    page = planner.open_plan(paris("louvre", "orsay")).page
    planner.show("Trip")
    date = planner.field("First day")
    date.press_sequentially("06092027")
    date.press("Enter")
    planner.expect_notice("is now 9 June 2027")
    date.blur()
    date.press_sequentially("070820")
    date.blur()
    expect_error(date, "not a whole date")
    page.get_by_label("Packed").check()
    planner.expect_notice("pace")
    assert (planner.trip["version"], planner.request["start_date"]) == (3, "2027-06-09")
