"""The page at `/`, against the real service."""

import re

import pytest
import vobject
from playwright.sync_api import expect

PLACES = """name,lat,lon,visit_minutes
<script>alert(1)</script>,52.3731,4.8926,30
=SUM(A1),52.3600,4.8852,45
Our hotel,52.3667,4.8945,
"""


@pytest.fixture
def form(page, stack):
    page.goto(stack.url)
    expect(page.locator("#ticked")).to_have_text("22 of 22")
    return page


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("Or load a file").set_input_files(file)


def plan(page):
    page.get_by_role("button", name="Plan my trip").click()


def expect_status(page, text):
    expect(page.locator("#status")).to_contain_text(text)


def expect_error(control, pattern):
    expect(control).to_have_attribute("aria-invalid", "true")
    expect(control).to_have_accessible_description(re.compile(pattern))


def tab_to(page, control):
    for _ in range(30):
        if control.evaluate("control => control === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {control}")


def job_id(page):
    return page.evaluate("location.hash").removeprefix("#job=")


def test_a_trip_is_planned_and_downloaded_by_keyboard_alone(form, stack, outside_requests):
    expect(form.locator("#description")).to_contain_text("Illustrative")
    keys = form.keyboard
    for control, presses in [
        (form.get_by_role("button", name="None"), ["Enter"]),
        (form.get_by_role("checkbox", name=re.compile("^Eiffel")), ["Space"]),
        (form.get_by_label("Must see: Notre-Dame"), ["Space", *["Shift+Tab"] * 8]),
        (form.get_by_role("button", name="Skip past"), ["Enter", "ArrowDown"]),
        (form.get_by_label("Days", exact=True), ["ArrowDown"]),
        (form.get_by_label("Low cost"), ["Home"]),
    ]:
        tab_to(form, control)
        for key in presses:
            keys.press(key)
    tab_to(form, form.get_by_role("button", name="Plan my trip"))
    with form.expect_request("**/v1/jobs") as submitted:
        keys.press("Enter")
    request = submitted.value.post_data_json
    assert request["places"] == ["eiffel-tower", {"id": "notre-dame", "must_visit": True}]
    assert (request["hotel"], request["days"]) == ("hotel-marais", 2)
    assert request["weights"] == {"rating": 1, "cost": 0, "duration": 0.5}

    expect_status(form, "Your plan is ready")
    tab_to(form, form.get_by_label("Download as a calendar"))
    with form.expect_download() as download:
        keys.press("Enter")
    calendar = vobject.readOne(download.value.path().read_text("utf-8"))
    assert "Eiffel Tower" in [event.summary.value for event in calendar.vevent_list]
    assert outside_requests == []

    with form.expect_popup() as popup:
        form.get_by_role("link", name="Open itinerary").click()
    expect(popup.value.locator(".steps").filter(has_text="Eiffel Tower")).to_be_visible()


def test_a_long_search_is_watched_through_an_outage_and_a_reload_then_cancelled(form, stack):
    form.get_by_label("Search for").select_option("2 minutes")
    plan(form)
    expect_status(form, "Searching")
    expect(form.locator("#timetable section")).to_have_count(3)
    expect(form.locator("#search")).not_to_have_text(form.locator("#search").inner_text())

    form.route("**/v1/jobs/*", lambda route: route.abort(), times=1)
    expect(form.get_by_role("alert")).to_contain_text("Trying again")
    expect(form.get_by_role("alert")).to_have_count(0)

    form.reload()
    form.get_by_role("button", name="Cancel").click()
    expect_status(form, "Cancelled: the best so far")
    expect(form.get_by_label("Download as CSV")).to_be_visible()
    assert stack.job(job_id(form))["status"] == "cancelled"


def test_planning_again_cancels_the_search_that_it_replaces(form, stack):
    form.get_by_label("Search for").select_option("2 minutes")
    plan(form)
    expect_status(form, "Searching")
    first = job_id(form)
    form.get_by_label("Search for").select_option("As long as it helps")
    plan(form)
    expect_status(form, "Your plan is ready")
    assert stack.job(first)["status"] == "cancelled"


def test_errors_appear_beside_their_fields_and_go_once_mended(form):
    form.get_by_role("button", name="None").click()
    form.get_by_label("First day").fill("")
    plan(form)
    expect_error(form.get_by_label("Filter the places"), "Tick at least one")
    expect_error(form.get_by_label("First day"), "Pick the first day")

    form.get_by_label("First day").fill("2027-05-10")
    form.get_by_label("Must see: Saint-Ouen").check()
    form.get_by_label("Hotel").select_option("Type its coordinates…")
    form.get_by_label("Latitude").fill("148,85")
    form.get_by_label("Longitude").fill("2,33")
    form.get_by_label("Days", exact=True).fill("61")
    plan(form)
    expect_error(form.get_by_label("Latitude"), "90")
    expect(form.get_by_label("Latitude")).to_be_focused()

    form.get_by_label("Latitude").fill("48.85, 2.33")
    plan(form)
    expect_error(form.get_by_label("Days", exact=True), "60")

    form.get_by_label("Days", exact=True).fill("2")
    plan(form)
    expect_error(form.get_by_role("checkbox", name=re.compile("^Saint-Ouen")), "closed")
    expect(form.get_by_role("alert")).to_have_count(1)


def test_a_key_is_asked_for_and_serves_for_a_file_its_plan_and_its_downloads(page, keyed_stack):
    carol, key = keyed_stack.client("carol"), page.get_by_label("API key")
    page.goto(keyed_stack.url)
    expect(key).to_be_focused()
    key.fill("wrong")
    key.press("Enter")
    expect_error(key, "does not know this key")
    key.fill(carol.key)
    key.press("Enter")
    expect(page.locator("#ticked")).to_have_text("22 of 22")

    upload(page, "broken.csv", "name,lat,lon\nDam,north,4.89\n")
    expect_error(page.get_by_label("Or load a file"), "broken.csv.*row 2")
    upload(page, "Amsterdam à deux.csv", PLACES)
    expect(page.get_by_label("Catalog")).to_have_value("my-amsterdam-a-deux")
    expect(page.locator("#ticked")).to_have_text("3 of 3")
    page.get_by_label("Hotel", exact=True).select_option(label="Our hotel")
    plan(page)
    expect_status(page, "Your plan is ready")
    expect(page.locator("#totals")).to_contain_text("2 of 2")
    expect(page.locator("#timetable")).to_contain_text("<script>alert(1)</script>")
    with page.expect_download() as download:
        page.get_by_label("Download as CSV").click()
    assert "'=SUM(A1)" in download.value.path().read_text("utf-8")

    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open itinerary").click()
    steps = popup.value.locator(".steps").filter(has_text="<script>alert(1)</script>")
    expect(steps).to_have_css("list-style-type", "none")
    assert carol.key not in popup.value.url

    page.get_by_role("button", name="Remove this catalog").click()
    expect(page.get_by_label("Catalog", exact=True)).to_have_value("paris")
    assert carol.get("/v1/catalogs/my-amsterdam-a-deux").status_code == 404


def test_an_ambiguous_file_is_read_again_once_its_decimal_mark_is_picked(form, stack):
    upload(form, "prices.csv", "name;cost;lat;lon\nTemple;15.000;-8;110\n")
    expect_error(form.get_by_label("Or load a file"), "15.000")
    form.get_by_label("Decimal mark").select_option("comma")
    expect(form.locator("#places")).to_contain_text("cost 15,000")
    assert stack.delete("/v1/catalogs/my-prices").ok


def test_the_filter_ignores_accents_and_limits_what_all_and_none_tick(form):
    form.get_by_label("Filter the places").fill("musee d")
    form.get_by_role("button", name="None").click()
    expect(form.locator("#ticked")).to_have_text("20 of 22")


def test_a_reload_keeps_what_was_chosen_and_the_plan_keeps_to_the_budget(form):
    form.get_by_role("checkbox", name=re.compile("^Eiffel")).uncheck()
    form.get_by_label("Must see: Catacombs").check()
    form.get_by_label("Hotel", exact=True).select_option("Marais hotel")
    form.get_by_label("Ticket budget").fill("29")
    form.get_by_label("First day").fill("2027-05-11")
    form.reload()
    expect(form.locator("#ticked")).to_have_text("21 of 22")
    expect(form.locator("#wishes circle")).to_have_count(21)
    plan(form)
    expect_status(form, "Your plan is ready")
    expect(form.locator("#totals")).to_contain_text("Cost29Mean")
    for text in ("Tue 11 May", "Marais hotel", "Catacombs"):
        expect(form.locator("#timetable")).to_contain_text(text)


def test_a_plan_fits_a_phone_and_comes_into_view(form):
    form.set_viewport_size({"width": 320, "height": 640})
    plan(form)
    expect_status(form, "Your plan is ready")
    expect(form.locator("#status")).to_be_in_viewport()
    assert form.evaluate("document.documentElement.scrollWidth") == 320
