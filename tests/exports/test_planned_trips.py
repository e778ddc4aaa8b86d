"""Every export of plans that the search really made, held against the result's own figures."""

import csv
import datetime as dt
import io
import json
from functools import cache

import gpxpy
import pytest
from icalendar import Calendar
from rich.console import Console

import tripsmith
from tests.support.mixed_trips import mixed_trip
from tests.support.outcomes import brief_solver
from tests.support.results import export, read
from tests.support.trips import LUNCH, even_trip
from tripsmith.exports.table import timetable
from tripsmith.shapes import Clock

SEEDS = range(60)
LISBON, SEVILLE = (
    {"id": "Lisbon", "lat": 38.72, "lon": -9.14},
    {"id": "Seville", "lat": 37.39, "lon": -5.99},
)
KINDS = ("place", "break", "hotel")
INTO_SPAIN = {
    "start_date": "2027-06-01",
    "days": [{"from": LISBON, "to": SEVILLE}, {"from": SEVILLE, "to": LISBON}],
    "breaks": [{"name": "Lunch", "minutes": 45, "from": "11:30", "to": "13:00"}],
    "places": [
        {"id": "Italica", "lat": 37.44, "lon": -6.05, "day": 1},
        {"id": "Belem", "lat": 38.69, "lon": -9.21, "day": 2, "at": "18:00"},
    ],
}


@cache
def plans():
    """By seed. A few of the trips are impossible."""
    found = {}
    for seed in SEEDS:
        request = mixed_trip(seed, demands=seed % 2) | {"solver": brief_solver()}
        try:
            found[seed] = tripsmith.plan(request)
        except (tripsmith.RequestError, tripsmith.PlanningError):
            continue
    found["long"] = tripsmith.plan(
        even_trip([{"id": "zoo", "visit_minutes": 360}], pace="packed", breaks=[LUNCH])
    )
    for pace in ("moderate", "packed"):
        found[pace] = tripsmith.plan(INTO_SPAIN | {"pace": pace})
    return found


def stops_of(plan, kinds=KINDS):
    return [stop for day in plan["days"] for stop in day["stops"] if stop["kind"] in kinds]


def printed(plan):
    console = Console(file=io.StringIO(), width=200, color_system=None)
    console.print(timetable(read(plan)))
    return console.file.getvalue()


def test_the_plans_hold_what_the_exports_could_get_wrong():
    stops = [stop for plan in plans().values() for stop in stops_of(plan)]
    days = [day for plan in plans().values() for day in plan["days"]]
    assert all(any(s.get(name) for s in stops) for name in ("meal", "free_seconds"))
    assert {"visit", "ride"} <= {stop["during"] for stop in stops}
    assert any(day["open_end"] for day in days)
    assert any(day["from"]["timezone"] != s["timezone"] for day in days for s in day["stops"])


def test_a_days_steps_leave_no_gap_and_add_up_to_its_busy_time():
    for seed, plan in plans().items():
        for day in plan["days"]:
            stops = dict(enumerate(day["stops"]))
            stays = [step["stop"] for step in day["steps"] if step["kind"] in KINDS]
            assert stays == list(stops), (seed, day["day"])
            steps = [s for s in day["steps"] if not stops.get(s.get("stop"), {}).get("during")]
            if steps:
                starts, ends = ([step[edge] for step in steps] for edge in ("start", "end"))
                assert [*starts, day["end"]] == [day["start"], *ends], (seed, day["day"])
            busy = [step for step in steps if step["kind"] in ("travel", "place")]
            meals = [
                step for step in busy if step["kind"] == "place" and stops[step["stop"]]["meal"]
            ]
            total, eating = (sum(step["seconds"] for step in each) for each in (busy, meals))
            assert day["busy_seconds"] in (total, total - eating), (seed, day["day"])


def test_a_calendar_has_each_stop_at_its_own_instant():
    for seed, plan in plans().items():
        if plan["days"][0]["start_at"]:
            events = Calendar.from_ical(export("ics", plan)).events
            found = {(str(e["summary"]), e.start.timestamp(), e.end.timestamp()) for e in events}
            for stop in stops_of(plan):
                times = [dt.datetime.fromisoformat(stop[f"{e}_at"]) for e in ("start", "end")]
                assert (stop["name"], *(time.timestamp() for time in times)) in found, seed


def test_a_spreadsheet_has_each_stop_with_its_times_and_all_the_travel():
    for seed, plan in plans().items():
        rows = list(csv.DictReader(io.StringIO(export("csv", plan).decode("utf-8-sig"))))
        fields = ("name", "start", "end")
        stays = [[row[name] for name in fields] for row in rows if row["kind"] in KINDS]
        assert stays == [[stop[name] for name in fields] for stop in stops_of(plan)], seed
        travel = sum(int(row["travel_seconds"] or 0) for row in rows)
        assert travel == plan["summary"]["travel_seconds"], seed


def test_the_maps_have_each_visit_in_order():
    for seed, plan in plans().items():
        visits = stops_of(plan, ["place"])
        if any(stop["lat"] is None for stop in visits) or not visits:
            continue
        names = [stop["name"] for stop in visits]
        features = [each["properties"] for each in json.loads(export("geojson", plan))["features"]]
        assert [each["name"] for each in features if each["kind"] == "place"] == names, seed
        waypoints = gpxpy.parse(export("gpx", plan).decode()).waypoints
        assert [point.name for point in waypoints if point.type] == names, seed


@pytest.mark.parametrize("shown", [printed, lambda plan: export("html", plan).decode()])
def test_a_reader_is_told_of_free_time_breaks_inside_and_every_remedy(shown):
    for seed, plan in plans().items():
        text, stops = shown(plan), stops_of(plan)
        assert text.count("during the visit") == sum(s["during"] == "visit" for s in stops), seed
        assert ("Free time" in text) == any(stop["free_seconds"] for stop in stops), seed
        remedied = [place for place in plan["skipped"] if place.get("remedies")]
        assert text.count("It fits ") >= sum(not place["suggested"] for place in remedied), seed


def test_a_visit_is_as_long_as_was_asked_though_lunch_interrupts_it():
    place = {"id": "zoo", "lat": 48.86, "lon": 2.35, "visit_minutes": 360}
    lunch = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:00"}
    hotel = {"id": "hotel", "lat": 48.85, "lon": 2.35}
    request = {"hotel": hotel, "places": [place], "days": 1, "pace": "moderate", "breaks": [lunch]}
    plan = tripsmith.plan(request)
    [zoo] = stops_of(plan, ["place"])
    assert Clock.read(zoo["end"]) - Clock.read(zoo["start"]) == 7 * 3600
    assert "6 h, until" in export("html", plan).decode()


def test_suggestions_that_do_not_fit_are_ideas_and_not_losses():
    request = {"catalog": "paris", "hotel": "hotel-marais", "days": 1, "start_date": "2027-05-12"}
    plan = tripsmith.plan(request | {"pace": "relaxed", "places": ["flea-market"], "suggest": 12})
    visited = plan["summary"]["visited"]
    for text in (printed(plan), export("html", plan).decode()):
        losses, ideas = text.partition("Left out")[2].split("Other ideas")
        assert "Flea Market" in losses and "Flea Market" not in ideas
        assert sum(place["name"] in losses for place in plan["skipped"]) == 1
        assert f"{visited} of {visited + 1}" in text
    assert " + " not in printed(plan) and "Every stop is suggested" in printed(plan)
    rows = csv.DictReader(io.StringIO(export("csv", plan).decode("utf-8-sig")))
    assert [row["id"] for row in rows if row["kind"] == "skipped" and not row["suggested"]] == [
        "flea-market"
    ]


def test_with_a_pace_nobody_is_told_to_leave_so_late_that_a_booking_loses_its_margin():
    request = {"catalog": "paris", "hotel": "hotel-marais", "days": 1, "start_date": "2027-05-12"}
    request["places"] = [{"id": "louvre", "day": 1, "at": "11:00"}]
    assert "will do" in printed(tripsmith.plan(request | {"coverage": "balanced"}))
    text = printed(tripsmith.plan(request | {"pace": "moderate"}))
    assert "will do" not in text and "Early for Louvre" in text
