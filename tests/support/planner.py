"""The planning page in a browser, driven as a person would drive it."""

import os
import re
import shutil
from pathlib import Path

import vobject
from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
FIVE = ("louvre", "orsay", "notre-dame", "eiffel-tower", "pantheon")
MONDAY = "2027-05-10"
# No name resolves, so not even the browser's own background requests can leave the machine.
BROWSER_FLAGS = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

_SERIOUS_FAULTS = """async () => {
    const {violations} = await axe.run({resultTypes: ["violations"], preload: false});
    return violations
        .filter(({impact}) => ["serious", "critical"].includes(impact))
        .flatMap(({id, nodes}) => nodes.map((at) => `${id}: ${at.html} ${at.failureSummary}`));
}"""


def chromium_path():
    """The shell is the same engine without windows, and opens a page for a third of the work."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    found = map(shutil.which, names)
    return os.environ.get("TRIPSMITH_CHROMIUM") or next(filter(None, found), None)


def paris(*places, **fields):
    """A request that the page could have made."""
    usual = {"catalog": "paris", "hotel": "hotel-saint-germain", "days": 2, "pace": "moderate"}
    return {**usual, "start_date": "2027-05-12", "places": list(places), **fields}


class Planner:
    def __init__(self, page, client):
        self.page, self.client = page, client

    def open(self):
        self.page.goto(self.client.url)
        expect(self.field("Destination")).to_be_visible()
        return self

    def open_plan(self, request):
        reply = self.client.post("/v1/trips", {"Prefer": "wait=60"}, json=request)
        assert reply.status_code == 201, reply.text
        return self.open_trip(reply.json()["id"])

    def open_trip(self, trip_id):
        self.page.goto(f"{self.client.url}/#trip={trip_id}")
        expect(self.day(1)).to_be_visible()
        return self

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=isinstance(name, str))

    def click(self, name):
        self.button(name).click()

    def fill(self, label, text):
        self.field(label).fill(text)
        self.field(label).blur()

    def show(self, view):
        self.page.get_by_role("tab", name=view).click()

    def unfold(self, title):
        self.page.locator("summary", has_text=title).click()

    def upload(self, name, text):
        file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        self.page.get_by_label("drop in a file").set_input_files(file)

    def remove_file(self):
        """Other tests share the list of catalogs."""
        self.show("Trip")
        name = self.field("Destination").input_value()
        self.click("Remove this file")
        self.click("Remove")
        expect(self.field("Destination")).not_to_contain_text("your file")
        assert self.client.get(f"/v1/catalogs/{name}").status_code == 404

    def edit_place(self, name):
        self.show("Places")
        self.click(f"Edit {name}")

    def calendar(self):
        """Its events, by UID, as the page downloads them."""
        self.click("Export")
        with self.page.expect_download() as download:
            self.click(re.compile("^Calendar"))
        self.click("Close")
        events = vobject.readOne(download.value.path().read_text("utf-8")).vevent_list
        return {event.uid.value: event for event in events}

    def plan(self):
        self.click("Plan my trip")
        expect(self.day(1)).to_be_visible()
        self.settle()

    def settle(self):
        expect(self.page.get_by_role("progressbar")).to_have_count(0)

    def save(self, label="Save"):
        self.click(label)
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def day(self, number):
        return self.page.get_by_role("region", name=f"Day {number}", exact=True)

    def stop(self, id_):
        return self.page.locator(f'[data-stop="{id_}"]')

    def day_of(self, id_):
        return int(self.stop(id_).evaluate("stop => stop.closest('section').dataset.day"))

    def expect_on_day(self, id_, number):
        expect(self.day(number).locator(self.stop(id_))).to_be_visible()
        self.settle()

    def expect_notice(self, text):
        expect(self.page.get_by_role("status").first).to_contain_text(text)
        self.settle()

    def expect_refusal(self, text):
        expect(self.page.get_by_role("alert").first).to_contain_text(text)
        self.settle()

    def order(self, day):
        stops = self.day(day).locator("[data-stop]")
        return stops.evaluate_all("stops => stops.map(stop => stop.dataset.stop)")

    @property
    def trip_id(self):
        return re.search(r"trip=([\w-]+)", self.page.evaluate("location.hash"))[1]

    @property
    def trip(self):
        return self.client.get(f"/v1/trips/{self.trip_id}").json()

    @property
    def request(self):
        return self.trip["request"]

    @property
    def places(self):
        listed = (
            each if isinstance(each, dict) else {"id": each} for each in self.request["places"]
        )
        return {each["id"]: each for each in listed}

    def check(self, state):
        """Nothing runs off the side, and axe-core, if it is installed, finds nothing serious.

        With TRIPSMITH_SCREENSHOTS set to a folder, the state is also saved there to be looked at.
        """
        width = self.page.viewport_size["width"]
        if folder := os.environ.get("TRIPSMITH_SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{state}-{width}.png"))
        assert self.page.evaluate("document.documentElement.scrollWidth") == width, "too wide"
        if AXE.exists():
            if not self.page.evaluate("'axe' in window"):
                self.page.evaluate(AXE.read_text("utf-8"))
            faults = self.page.evaluate(_SERIOUS_FAULTS)
            assert not faults, faults


def expect_error(control, pattern):
    expect(control).to_have_attribute("aria-invalid", "true")
    expect(control).to_have_accessible_description(re.compile(pattern))
