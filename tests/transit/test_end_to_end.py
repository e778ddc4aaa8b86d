"""Transit as its users meet it: through the command, the service and the exports."""

import json
from html import unescape

import icalendar
import pytest

from tests.support.commands import run
from tests.support.feeds import MONDAY, Feed, spot
from tests.support.stack import Stack
from tests.support.town import needs_osrm
from tests.support.transit_trips import audit
from tests.support.valley import (
    SUNDAY,
    VILLAGE_KM,
    place,
    rides,
    valley_map,
    valley_timetable,
    valley_trip,
)

pytestmark = [needs_osrm, pytest.mark.slow]

TRIP = valley_trip(place("castle", VILLAGE_KM))
RIDE = "Bus 70 toward Valley End, from Market at 10:00 to Village at 10:25"


def test_the_terminal_tells_the_ride(catalogs):
    shown = run("plan -", stdin=json.dumps(TRIP), catalogs=catalogs).stdout
    assert RIDE in " ".join(shown.split())


def test_the_service_plans_evaluates_and_exports_rides(catalogs, tmp_path):
    with Stack(tmp_path, "--catalogs", str(catalogs), workers=1) as stack:
        job = stack.solve(TRIP)
        evaluated = stack.request("POST", "/v1/evaluate", json=TRIP | {"routes": [["castle"]]})
        refused = stack.request("POST", "/v1/jobs", json=TRIP | {"start_date": "2028-01-03"})
        html, ics, geojson = (
            stack.request("GET", f"/v1/jobs/{job['id']}/itinerary.{ending}")
            for ending in ("html", "ics", "geojson")
        )
    assert audit(TRIP, job["result"], valley_timetable) == 2
    assert evaluated.json()["days"] == job["result"]["days"]
    assert refused.status_code == 422
    assert "2027-01-01 to 2027-12-31" in refused.json()["detail"]
    assert RIDE.removeprefix("Bus 70 ") in unescape(html.text)
    assert RIDE in icalendar.Calendar.from_ical(ics.text).events[0]["description"]
    lines = [each["properties"].get("line") for each in geojson.json()["features"]]
    assert lines.count("70") == 2


def line_feed(path, line, weekdays, end):
    feed = Feed()
    feed.service("own", weekdays, end=end)
    feed.stop("Market", spot(0))
    feed.stop("Park", spot(4))
    for stops in ({"Market": 0, "Park": 10}, {"Park": 0, "Market": 10}):
        feed.shuttle(stops, range(9 * 3600, 18 * 3600, 1800), line=line, service="own")
    return feed.write(path)


def test_a_regions_feeds_are_listed_kept_and_said_to_have_lapsed(tmp_path):
    catalogs = tmp_path / "catalogs"
    add = f"region add valley {valley_map().write(tmp_path / 'm.pbf')} --mode foot"
    old = line_feed(tmp_path / "old.zip", "A", "1111111", "20270131")
    new = line_feed(tmp_path / "new.zip", "B", "1111100", "20271231")
    assert run(f"{add} --gtfs {old} --gtfs {new}", catalogs=catalogs).exit_code == 0
    broken = Feed()
    broken.stop("Market", spot(0))
    broken.trip([("Market", "09:00"), ("Nowhere", "09:10")])
    refused = run(f"{add} --gtfs {broken.write(tmp_path / 'bad.zip')}", catalogs=catalogs)
    assert 'Error: bad.zip, stop_times.txt, row 3: stop_id "Nowhere"' in refused.stderr
    assert run(add, catalogs=catalogs).exit_code == 0
    assert "old.zip: 2027-01-01 to 2027-01-31" in run("region list", catalogs=catalogs).stdout

    def planned(on):
        request = json.dumps(valley_trip(place("gardens", 4), on=on))
        result = json.loads(run("plan - --format json", stdin=request, catalogs=catalogs).stdout)
        lines = [line for line, _ in rides(result["days"][0])]
        return lines, [warning["code"] for warning in result["warnings"]]

    assert planned(MONDAY) == (["B", "B"], ["timetable_out_of_date"])
    assert planned(SUNDAY) == ([], ["timetable_out_of_date", "no_transit_service"])
