"""The page when something is wrong, slow, awkward or large."""

import re

import pytest
from playwright.sync_api import expect

from tests.support import results
from tests.support.planner import MONDAY, Planner, expect_error, paris
from tests.support.stack import small_trip


@pytest.fixture
def planner(page, stack):
    page.set_viewport_size({"width": 390, "height": 844})
    return Planner(page, stack)


def test_errors_appear_beside_their_fields_and_go_once_mended(planner):
    page = planner.open().page
    planner.fill("First day", "")
    planner.click("Plan my trip")
    expect_error(planner.field("First day"), "Pick the first day")
    expect(planner.field("First day")).to_be_focused()

    planner.fill("First day", MONDAY)
    planner.fill("Days", "61")
    planner.click("Plan my trip")
    expect_error(planner.field("Days"), "60")
    planner.check("field-error")

    planner.fill("Days", "1")
    planner.click("Choose places")
    planner.field("Find a place").fill("https://maps.app.goo.gl/abc")
    expect(page.get_by_text("This link holds no position")).to_be_visible()
    planner.field("Find a place").fill("orsay")
    planner.click("Add Musée d'Orsay")
    planner.click("Must see: Musée d'Orsay")
    planner.click("Plan my trip")
    expect_error(planner.button("Edit Musée d'Orsay"), "closed")
    planner.check("place-error")

    planner.click("Must see: Musée d'Orsay")
    planner.click("Edit Musée d'Orsay")
    planner.unfold("Hours, order, cost and note")
    planner.fill("Opening hours", "now and then")
    planner.click("Save")
    expect_error(planner.field("Opening hours"), "now and then")
    planner.check("dialog-error")
    planner.fill("Opening hours", "10am-6pm")
    planner.save()
    planner.plan()
    expect(page.locator(".error")).to_have_count(0)


def test_an_impossible_edit_is_explained_and_leaves_the_plan_as_it_was(planner):
    page = planner.open_plan(paris("louvre", "orsay", start_date=MONDAY)).page
    planner.stop("louvre").click()
    planner.click("Move to day 2")
    expect(page.get_by_role("alert")).to_contain_text(
        "not made. Louvre Museum must be visited, but cannot be. It is closed on day 2."
    )
    planner.expect_on_day("louvre", 1)
    planner.check("refused")

    planner.show("Trip")
    planner.fill("Days", "61")
    expect_error(planner.field("Days"), "60")
    expect(planner.field("Days")).to_have_value("2")
    assert planner.trip["version"] == 1
    planner.fill("Days", "3")
    planner.expect_notice("is now 3")
    assert (planner.request["days"], planner.request["places"]) == (3, ["louvre", "orsay"])


def test_edits_made_during_an_outage_are_all_planned_once_it_is_over(planner):
    page = planner.open_plan(paris("louvre", "orsay", "pantheon")).page
    planner.show("Places")
    page.route("**/v1/**", lambda route: route.abort())
    planner.click("Remove Louvre Museum")
    planner.click("Must see: Panthéon")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    planner.check("outage")
    page.unroute("**/v1/**")
    planner.expect_notice("Panthéon is now a must-see")
    assert planner.request["places"] == ["orsay", {"id": "pantheon", "must_visit": True}]


@pytest.mark.parametrize(("fault", "calls"), [("a reply cut short", 2), ("a full quota", 1)])
def test_a_call_is_repeated_only_where_that_can_help(planner, fault, calls):
    script = """async (isCut) => {
      const { listCatalogs } = await import("./static/page/service/api.js");
      const [real, full] = [fetch, JSON.stringify({ code: "quota_exceeded", detail: "Full." })];
      const cut = new ReadableStream({ start: (stream) => stream.error(new TypeError("lost")) });
      const replies = [isCut ? new Response(cut) : new Response(full, { status: 429 })];
      let calls = 0;
      window.fetch = async (url, options) =>
        (url.pathname === "/v1/catalogs" && replies[calls++]) || real(url, options);
      await listCatalogs().catch(() => {});
      return calls;
    }"""
    assert planner.open().page.evaluate(script, fault == "a reply cut short") == calls


def test_a_long_search_is_watched_through_a_reload_and_stopped(planner):
    page = planner.open_plan(small_trip(places=30, coverage="balanced")).page
    planner.show("Trip")
    planner.unfold("Advanced")
    expect(planner.field("The paper's score")).to_contain_text("Fitness")
    planner.field("Algorithm").select_option("annealing")
    planner.expect_notice("annealing")
    planner.field("Search for").select_option("2 minutes")
    try:
        expect(page.get_by_text("the best plan so far")).to_be_visible()
        page.reload()
        expect(planner.button("Cancel this change")).to_be_visible()
        planner.check("searching")
        planner.click("Cancel this change")
        planner.expect_refusal("That change was not made. Its search was stopped.")
        assert "time_limit_seconds" not in planner.request["solver"]
    finally:
        planner.client.delete(f"/v1/trips/{planner.trip_id}")


def test_a_trip_of_suggestions_keeps_its_places_under_the_papers_score(planner):
    page = planner.open_plan(paris(suggest=5)).page
    planner.show("Trip")
    planner.unfold("Advanced")
    page.get_by_label("Plan by the paper's score").check()
    planner.expect_notice("pace")
    assert "pace" not in planner.request and len(planner.request["places"]) == 5


def test_a_job_opens_as_a_trip_and_as_the_same_one_the_next_time(planner):
    job = planner.client.solve(paris("louvre", "orsay"))
    opened = set()
    for _ in range(2):
        planner.page.goto("about:blank")
        planner.page.goto(f"{planner.client.url}/#job={job['id']}")
        expect(planner.day(1)).to_be_visible()
        opened.add(planner.trip_id)
    assert len(opened) == 1 and planner.trip["result"]["days"] == job["result"]["days"]


def test_a_first_plan_whose_demands_clash_leaves_a_draft_and_no_trip(planner):
    before = planner.client.get("/v1/trips").json()["trips"]
    planner.open().upload(
        "long.csv", "name,lat,lon,minutes,must_visit\nA,1,1,400,yes\nB,1,1.01,400,yes"
    )
    expect(planner.page.get_by_label("What was read")).to_be_visible()
    planner.fill("Days", "1")
    planner.click("Plan my trip")
    expect(
        planner.page.get_by_label("Your list", exact=True).get_by_role("alert").first
    ).to_be_visible()
    assert planner.client.get("/v1/trips").json()["trips"] == before
    planner.click("Must see: B")
    planner.plan()
    planner.remove_file()


def test_a_key_is_asked_for_and_serves_for_a_plan_and_its_itinerary(page, keyed_stack):
    carol, key = keyed_stack.client("carol"), page.get_by_label("API key")
    planner = Planner(page, carol)
    page.goto(carol.url)
    expect(key).to_be_focused()
    key.fill("wröng")
    key.press("Enter")
    expect_error(key, "does not know this key")
    planner.check("key")
    key.fill(carol.key)
    key.press("Enter")
    planner.plan()

    planner.click("Export")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open itinerary").click()
    expect(popup.value.locator(".steps").first).to_have_css("list-style-type", "none")
    assert carol.key not in popup.value.url


def test_a_file_that_is_refused_is_read_again_as_the_person_says(planner):
    page = planner.open().page
    file = page.get_by_label("drop in a file")
    text = "name;cost;lat;lon\nTemple;15.000;-8;110\nGate;1;-8;110;5\n"
    dropped = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "prices.csv"));
            return transfer;
        }""",
        text,
    )
    page.locator("#map").dispatch_event("drop", {"dataTransfer": dropped})
    expect_error(file, "row 3")
    planner.check("file-error")
    planner.field("Decimal mark").select_option("comma")
    expect_error(file, "row 3.* has 5 cells")
    page.get_by_label("Load the rows that can be read").check()
    expect(page.get_by_label("What was read")).to_contain_text(re.compile("1 place.*cost 15,000"))
    planner.remove_file()


def test_names_stay_text_on_the_page_and_the_map_under_a_strict_policy(planner, outside_requests):
    names = [name for name, printed in results.NAMES_AS_PRINTED if name == printed]
    places = [
        {
            "id": name,
            "name": name,
            "note": name,
            "tags": [name[:40]],
            "lat": 48.85,
            "lon": 2.3 + n / 99,
        }
        for n, name in enumerate(names)
    ]
    faults = []
    page = planner.page
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    planner.open_plan(paris(*places, title=names[1], days=1, pace="packed"))
    expect(page.get_by_role("heading", level=1)).to_have_text(names[1])
    assert sorted(page.locator(".visit b bdi").all_text_contents()) == sorted(names)
    assert sorted(page.locator(".pin.visit .label").all_text_contents()) == sorted(names)
    planner.show("Places")
    planner.click(f"Edit {names[2]}")
    expect(planner.field("Name")).to_have_value(names[2])
    planner.check("awkward-names")
    assert (faults, page.locator("#app script, #app img[onerror]").count()) == ([], 0)
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in outside_requests)

    page.evaluate(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
    )
    assert page.evaluate("window.ran") is None


def test_three_hundred_places_are_listed_and_drawn_as_dots(planner):
    request = small_trip(places=300, solver={"time_limit_seconds": 0.5}, pace="moderate")
    page = planner.open_plan(request).page
    visited = page.locator(".step.visit").count()
    expect(page.locator(".pin")).to_have_count(visited + 1)
    planner.click(f"Show all {300 - visited}")
    expect(page.locator(".left-out .row")).to_have_count(300 - visited)
    planner.show("Places")
    expect(page.get_by_label("Your list", exact=True).locator("li")).to_have_count(300)


POSITIONS = {
    "48.8584, 2.2945": [None, 48.8584, 2.2945],
    "48,8584; 2,2945": [None, 48.8584, 2.2945],
    "33.8568° S, 151.2153° E": [None, -33.8568, 151.2153],
    "40°45'00.0\"N 73°30'00.0\"W": [None, 40.75, -73.5],
    "https://www.google.com/maps/place/A+%26+B/@1.1,2.2,17z/data=!3d-1.5!4d2.5": [
        "A & B",
        -1.5,
        2.5,
    ],
    "https://www.google.com/maps/@1.1,2.2,17z": [None, 1.1, 2.2],
    "https://www.google.com/maps/search/?api=1&query=47.59%2C-122.33": [None, 47.59, -122.33],
    "https://maps.apple.com/?ll=50.89,4.34&q=Atomium": ["Atomium", 50.89, 4.34],
    "https://www.openstreetmap.org/?mlat=1.5&mlon=2.5#map=17/1.1/2.2": [None, 1.5, 2.5],
    "https://www.openstreetmap.org/node/1#map=17/1.1/2.2": [None, 1.1, 2.2],
    "https://www.bing.com/maps?cp=47.6~-122.3&lvl=11": [None, 47.6, -122.3],
    "https://www.google.com/maps/place/1°30'00\"N+2°30'00\"E/@1.5,2.5,17z": [None, 1.5, 2.5],
    "geo:48.2,16.37?z=17": [None, 48.2, 16.37],
    "https://maps.app.goo.gl/abc%": None,
    "148.85, 2.29": None,
    "Pier 39": None,
}


def test_a_position_is_read_from_coordinates_and_from_links_to_maps(planner):
    read = planner.open().page.evaluate(
        """async texts => {
            const {readMapLink} = await import("./static/page/trip/links.js");
            return texts.map(readMapLink).map(found => found && Object.values(found));
        }""",
        list(POSITIONS),
    )
    assert dict(zip(POSITIONS, read, strict=True)) == POSITIONS
