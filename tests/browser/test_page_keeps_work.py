"""Nothing that a traveller did on the page is lost, or shown to another."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.planner import FIVE, MONDAY, Planner, paris
from tests.support.stack import eventually

RELEASED = Path(__file__).with_name("released-storage.json")
"""What the page of d827aac kept in `localStorage`: two trips, one of them shared, and a draft."""
ROME = "name,lat,lon,minutes\nForum,41.892,12.485,60\nPantheon,41.898,12.477,30\nInn,41.9,12.48,\n"
LISBON = "name,lat,lon\nCastle,38.714,-9.133\nCathedral,38.71,-9.133\n"


def lose_connection(page):
    page.context.route("**/v1/trips/*/edits", lambda route: route.abort())


def drop(planner, text, shown):
    planner.show("Trip")
    planner.upload("places.csv", text)
    expect(planner.page.get_by_label("What was read")).to_contain_text(shown)
    expect(planner.page.get_by_text("Or drop in a file")).to_be_visible()


@pytest.fixture
def own_files(stack):
    yield
    for catalog in stack.get("/v1/catalogs").json()["catalogs"]:
        if catalog["name"].startswith("my-places"):
            stack.delete(f"/v1/catalogs/{catalog['name']}")


def with_key(page, client):
    page.goto(client.url)
    page.get_by_label("API key").fill(client.key)
    page.keyboard.press("Enter")
    expect(page.get_by_label("Destination")).to_be_visible()
    return Planner(page, client)


def test_a_trip_whose_jobs_have_gone_is_the_same_on_another_device(planner, new_device, stack):
    planner.open_plan(paris(*FIVE, title="In July")).show("Places")
    planner.click("Remove Panthéon")
    planner.expect_notice("Removed")
    planner.show("Plan")
    days, events = [planner.order(1), planner.order(2)], planner.calendar()
    for edit in planner.trip["edits"]:
        stack.delete(f"/v1/jobs/{edit['id']}")

    other = Planner(new_device(), stack).open()
    other.click("Trips")
    other.click(re.compile("^In July"))
    expect(other.day(1)).to_be_visible()
    assert [other.order(1), other.order(2)] == days
    assert other.calendar().keys() == events.keys()
    other.click("Undo")
    expect(other.stop("pantheon")).to_be_visible()


def test_one_link_follows_edits_and_any_device_ends_it(planner, new_device, stack):
    planner.open_plan(paris("louvre", "rodin")).click("Share")
    planner.click("Make a link")
    link = planner.page.get_by_label("Link, until").input_value()
    other = Planner(new_device(), stack).open_trip(planner.trip_id)
    other.show("Places")
    other.click("Remove Louvre Museum")
    other.expect_notice("Removed")
    assert "Louvre" not in stack.get(link.removeprefix(stack.url)).text
    other.click("Share")
    expect(other.page.get_by_label("Link, until")).to_have_value(link)
    expect(other.page.get_by_role("dialog")).to_contain_text("notes")
    other.click("Stop sharing")
    expect(other.button("Make a link")).to_be_visible()
    other.page.goto(link)
    expect(other.page.get_by_role("heading")).to_have_text("There is no plan here")


def test_an_unsent_edit_is_pending_through_a_reload_and_sent_by_a_later_tab(planner, stack):
    page = planner.open_plan(paris("louvre", "orsay", "rodin")).page
    trip_id = planner.trip_id
    lose_connection(page)
    planner.stop("rodin").click()
    planner.click("Remove")
    page.reload()
    expect(planner.stop("rodin")).to_contain_text("Pending")
    expect(page.get_by_role("status")).to_contain_text("1 change pending")
    planner.check("pending")
    context = page.context
    page.close()

    context.unroute("**/v1/trips/*/edits")
    later = Planner(context.new_page(), stack).open()
    eventually(lambda: stack.get(f"/v1/trips/{trip_id}").json()["version"] == 2)
    assert list(later.open_trip(trip_id).places) == ["louvre", "orsay"]
    later.page.wait_for_function("() => !Object.keys(localStorage).length")


def test_an_edit_whose_reply_was_lost_is_applied_once(planner):
    page = planner.open_plan(paris(*FIVE, pace="packed")).page
    first = planner.order(1)
    page.route("**/edits", lambda route: (route.fetch(), route.abort()))
    planner.click("Change day 1")
    planner.click("Swap with day 2")
    expect(page.get_by_role("status")).to_contain_text("pending")
    page.reload()
    planner.expect_notice("Swapped days 1 and 2.")
    assert planner.trip["version"] == 2 and set(planner.order(2)) == set(first)


def test_an_edit_from_a_device_that_is_behind_keeps_what_the_other_did(planner, stack):
    planner.open_plan(paris("louvre", "orsay")).click("Change day 2")
    planner.fill("Starts at", "11:00")
    elsewhere = {"set": {"days": [{"start_time": "10:00"}, {}]}}
    stack.post(f"/v1/trips/{planner.trip_id}/edits", {"Prefer": "wait=60"}, json=elsewhere)
    planner.save()
    assert planner.request["days"] == [{"start_time": "10:00"}, {"start_time": "11:00"}]


def test_two_files_of_one_name_are_two_trips(planner, own_files):
    drop(planner.open(), ROME, "Forum")
    planner.plan()
    rome = planner.trip_id
    drop(planner, LISBON, "Castle")
    planner.plan()
    assert planner.trip_id != rome
    planner.open_trip(rome).show("Places")
    planner.click("Must see: Forum")
    planner.expect_notice("Forum is now a must-see")
    expect(planner.page.get_by_role("tabpanel")).not_to_contain_text("Castle")


@pytest.mark.parametrize("is_planned", [False, True])
def test_a_corrected_file_keeps_the_hotel_mode_meals_and_stars(planner, own_files, is_planned):
    page = planner.open().page
    drop(planner, ROME, "Forum 1 h")
    planner.click(re.compile("Where you stay"))
    planner.click(re.compile("^Inn"))
    page.get_by_label("Bike").check()
    planner.field("Time for dinner").check()
    planner.show("Places")
    planner.click("Must see: Forum")
    if is_planned:
        planner.plan()
    drop(planner, ROME.replace(",60", ",120") + "Trevi,41.901,12.483,15\n", "Forum 2 h")
    planner.show("Plan") if is_planned else planner.plan()

    expect(page.locator(".step.visit", has_text="Forum")).to_contain_text(re.compile("Must.*2 h"))
    expect(page.locator(".step.visit")).to_have_count(3)
    request = planner.request
    assert (request["hotel"]["name"], request["travel"]) == ("Inn", {"mode": "bicycle"})
    assert [each["name"] for each in request["breaks"]] == ["Lunch", "Dinner"]


def test_the_oldest_of_many_trips_is_listed_and_none_is_deleted_unasked(planner, stack):
    oldest = planner.open_plan(paris("louvre", title="The oldest")).trip_id
    saved = stack.get(f"/v1/trips/{oldest}/file").json()
    saved["request"]["title"] = "A copy"
    copies = [stack.post("/v1/trips", json=saved).json()["id"] for _ in range(55)]
    planner.click("Trips")
    planner.click("Older trips")
    planner.click("Delete The oldest")
    planner.check("confirm")
    planner.click("Keep it")
    assert stack.get(f"/v1/trips/{oldest}").ok
    for copy in copies:
        stack.delete(f"/v1/trips/{copy}")
    planner.click("Trips")
    planner.click("Delete The oldest")
    planner.click("Delete")
    expect(planner.button("New trip")).to_be_visible()
    assert stack.get(f"/v1/trips/{oldest}").status_code == 404


def test_unticking_lunch_names_its_restaurant_and_can_be_undone(planner):
    bistro = {"id": "bistro", "name": "Bistro", "lat": 48.853, "lon": 2.334, "meal": "Lunch"}
    planner.open_plan(paris("louvre", "orsay", bistro, days=1)).show("Trip")
    planner.field("Time for lunch").uncheck()
    planner.expect_notice("Bistro")
    planner.click("Undo this change")
    planner.expect_notice("Undone")
    assert planner.places["bistro"] == bistro


def test_a_draft_that_a_new_trip_replaced_can_be_had_back(planner):
    planner.open().click("Choose places")
    planner.click("Add Eiffel Tower")
    planner.click("Trips")
    planner.click("New trip")
    planner.expect_notice("takes the place of")
    planner.click("Undo this change")
    planner.show("Places")
    expect(planner.button("Remove Eiffel Tower")).to_be_visible()


def test_of_two_waiting_edits_only_the_refused_one_is_dropped(planner):
    page = planner.open_plan(paris("louvre", "rodin", start_date=MONDAY)).page
    lose_connection(page)
    for id_ in ("louvre", "rodin"):
        planner.stop(id_).click()
        planner.click("Move to day 2" if id_ == "louvre" else "Pin")
    page.context.unroute("**/v1/trips/*/edits")
    planner.expect_notice("Pinned")
    planner.expect_refusal("closed on day 2")
    assert planner.places == {"louvre": {"id": "louvre"}, "rodin": {"id": "rodin", "day": 2}}


def test_another_key_sees_no_trip_draft_or_unsent_edit_of_the_first(page, keyed_stack):
    alice = with_key(page, keyed_stack.client("alice"))
    alice.fill("Days", "7")
    trip_id = alice.open_plan(paris("louvre", "orsay", title="Private")).trip_id
    lose_connection(page)
    alice.show("Places")
    alice.click("Remove Louvre Museum")
    context = page.context
    page.close()
    context.unroute("**/v1/trips/*/edits")

    bob = with_key(context.new_page(), keyed_stack.client("bob"))
    expect(bob.field("Days")).to_have_value("3")
    bob.page.goto(f"{keyed_stack.url}/#trip={trip_id}")
    bob.expect_refusal("That trip is not here")
    bob.click("Trips")
    expect(bob.page.get_by_role("dialog")).to_contain_text("until you delete it")
    expect(bob.page.locator("body")).not_to_contain_text("Private")
    bob.click("Use another key")
    expect(bob.page.get_by_label("API key")).to_be_visible()
    again = with_key(bob.page, alice.client)
    expect(again.field("Days")).to_have_value("7")
    eventually(lambda: alice.client.get(f"/v1/trips/{trip_id}").json()["version"] == 2)


def test_a_reply_that_never_comes_is_asked_for_again_and_the_page_says_so(planner):
    hurried = "{const real = AbortSignal.timeout; AbortSignal.timeout = (ms) => real(ms / 5)}"
    page = planner.open_plan(paris("louvre", "orsay")).page
    page.evaluate(f"() => {hurried}")
    page.route("**/edits", lambda route: None, times=1)
    planner.show("Places")
    planner.click("Remove Louvre Museum")
    expect(page.get_by_role("alert")).to_contain_text("does not answer. Trying again")
    planner.expect_notice("Removed Louvre Museum. ")
    assert list(planner.places) == ["orsay"]


def as_the_release_left_it(page, client):
    """Returns the job that is still there, and the path of its link."""
    stored = json.loads(RELEASED.read_text("utf-8"))
    kept = next(trip for trip in stored["tripsmith-trips"] if trip["name"] == "Kept")
    shared, job = (client.solve(kept["trip"]) for _ in range(2))
    kept |= {"jobs": [shared["id"], job["id"]], "sharedJob": shared["id"]}
    page.goto(f"{client.url}/healthz")
    for name, value in stored.items():
        page.evaluate("pair => localStorage.setItem(...pair)", [name, json.dumps(value)])
    return job, client.post(f"/v1/jobs/{shared['id']}/share").json()["path"]


def titled(client, title):
    return [each for each in client.get("/v1/trips").json()["trips"] if each["title"] == title]


def test_what_the_release_kept_in_the_browser_is_brought_over_once(planner, stack):
    job, link = as_the_release_left_it(planner.page, stack)
    expect(planner.open().field("Days")).to_have_value("5")
    planner.page.goto("about:blank")
    planner.page.goto(f"{stack.url}/#job={job['id']}")
    expect(planner.day(1)).to_be_visible()
    [kept], [expired] = titled(stack, "Kept"), titled(stack, "Expired")
    assert (planner.trip_id, kept["share"]["path"]) == (kept["id"], link)
    assert planner.trip["result"]["days"] == job["result"]["days"]
    expect(planner.open_trip(expired["id"]).page.get_by_text("Secret picnic")).to_be_visible()


def test_with_keys_a_released_trip_whose_job_has_gone_is_brought_over_if_claimed(page, keyed_stack):
    carol = keyed_stack.client("carol")
    as_the_release_left_it(page, carol)
    planner = with_key(page, carol)
    assert (len(titled(carol, "Kept")), titled(carol, "Expired")) == (1, [])
    planner.click("Trips")
    planner.check("held-trips")
    planner.click(re.compile("^They are mine"))
    expect(planner.button(re.compile("^Expired"))).to_be_visible()
