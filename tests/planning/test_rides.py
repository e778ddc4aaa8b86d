"""Flights, trains, ferries and the bags, as travellers have them."""

import csv
import io
import json
from itertools import pairwise

import pytest
from icalendar import Calendar

import tripsmith
from tests.support.outcomes import refusal, warning, warning_codes
from tests.support.results import export
from tests.support.revisions import ids, planned, revised
from tests.support.rides import at, ends, ride, ride_of, told

ORLY, JFK, ROME = at("orly", 48.726, 2.365), at("jfk", 40.64, -73.78), at("fco", 41.8, 12.25)
GARE, LYON, INN = at("gare", 48.844, 2.374), at("lyon", 45.76, 4.86), at("inn", 45.763, 4.835)
PARIS = {"catalog": "paris", "hotel": "hotel-marais", "start_date": "2027-05-12", "days": 2}
PARIS["places"] = ["eiffel-tower", "notre-dame", "orsay", "rodin"]
TRAIN = ride("train", GARE, LYON, 2, "13:00", "15:00")
TWO_CITIES = PARIS | {"days": [{}, {"to": INN}, {}], "rides": [TRAIN]}
TWO_CITIES["places"] = [*PARIS["places"], at("hill", 45.762, 4.822)]
FLIGHT = {
    "start_date": "2027-06-08",
    "days": [{"from": at("porto", 41.15, -8.61), "to": at("barcelona", 41.39, 2.17)}],
    "places": [at("tower", 41.146, -8.614), at("basilica", 41.404, 2.174)],
    "rides": [
        ride("flight", at("opo", 41.242, -8.678), at("bcn", 41.297, 2.083), 1, "13:30", "16:20")
    ],
}


@pytest.fixture(scope="module")
def flight():
    return planned(FLIGHT)


@pytest.fixture(scope="module")
def two_cities():
    return planned(TWO_CITIES)


def test_a_day_that_flies_has_a_sight_on_each_side(flight):
    [day] = flight["days"]
    assert told(day) == [
        "tower",
        "fetch_bags",
        "Flight to bcn",
        "arrival",
        "leave_bags",
        "basilica",
    ]
    assert [day["stops"][3][key] for key in ("start", "end")] == ["16:20:00", "17:05:00"]
    assert all(one["end"] == other["start"] for one, other in pairwise(day["steps"]))
    stop = ride_of(day)
    assert stop["arrive"] <= "11:30:00" and stop["meal"] == "Lunch"
    assert (stop["start_at"][11:], stop["end_at"][11:]) == ("13:30:00+01:00", "16:20:00+02:00")
    assert stop["ride"]["seconds"] == 110 * 60
    summary = flight["summary"]
    assert day["busy_seconds"] == summary["travel_seconds"] + (2 * 60 + 2 * 20) * 60
    assert (summary["requested"], summary["visited"], summary["most_that_fit"]) == (2, 2, 2)
    assert (flight["travel_mode"], warning_codes(flight)) == ("taxi", ["estimated_travel_times"])


def test_exports_tell_of_the_ride_on_both_clocks(flight):
    events = Calendar.from_ical(export("ics", flight)).walk("vevent")
    [event] = [each for each in events if each["summary"] == "Flight to bcn"]
    times = [f"{event[key].dt:%H:%M} {event[key].dt.tzinfo}" for key in ("dtstart", "dtend")]
    assert (times, event["location"]) == (["13:30 Europe/Lisbon", "16:20 Europe/Madrid"], "opo")
    rows = csv.DictReader(io.StringIO(export("csv", flight).decode("utf-8-sig")))
    assert [(r["from"], r["to"]) for r in rows if r["ride_mode"]] == [("opo", "bcn")]
    features = json.loads(export("geojson", flight))["features"]
    [line] = [each["geometry"] for each in features if each["properties"]["kind"] == "ride"]
    assert line["coordinates"] == [[-8.678, 41.242], [2.083, 41.297]]
    assert b"<name>bcn</name>" in export("gpx", flight)
    assert b"origin=41.297000%2C2.083000" in export("html", flight)


def test_a_red_eye_begins_the_trip_and_the_flight_home_ends_it():
    rides = [ride("flight", JFK, ORLY, 1, "19:30", "08:40")]
    rides += [ride("flight", "orly", "jfk", 3, "22:30", "00:50")]
    result = planned(PARIS | {"days": 3, "rides": rides})
    first, second, third = result["days"]
    assert ends(result) == [("jfk", "orly"), ("orly", "hotel-marais"), ("hotel-marais", "jfk")]
    assert (told(first), first["end_at"]) == (["Flight to orly"], "2027-05-13T08:40:00+02:00")
    assert (second["start"], told(second)[0]) == ("09:25:00", "leave_bags")
    assert told(third)[-2:] == ["fetch_bags", "Flight to jfk"]
    assert warning_codes(result) == ["estimated_travel_times"]


def test_the_spare_time_of_a_last_day_comes_before_the_bags():
    rides = [ride("flight", ORLY, ROME, 1, "22:30", "00:30")]
    [day] = planned(PARIS | {"days": 1, "places": ["rodin"], "rides": rides})["days"]
    bags = day["stops"][-2]
    assert day["start"] < "10:00:00" and bags["free_seconds"] > 3600 and bags["end"] > "19:00:00"


@pytest.mark.parametrize("place", ["rodin", {"id": "rodin", "day": 1}])
def test_nobody_waits_all_afternoon_at_the_station(place):
    days = [{"locked": True, "order": []}] if place == "rodin" else [{}]
    days = [*days, {"to": GARE, "end_time": "19:00"}]
    day = planned(PARIS | {"days": days, "places": [place]})["days"][1]
    assert told(day)[-1] == "fetch_bags" and day["end"] == "18:45:00"
    assert all(one["end"] == other["start"] for one, other in pairwise(day["steps"]))


def test_a_day_goes_on_across_the_date_line():
    rides = [
        ride("flight", at("nrt", 35.77, 140.39), at("lax", 33.94, -118.4), 1, "17:00", "11:00")
    ]
    museum = at("museum", 34.054, -118.25, opening_hours="Tu 11:00-17:00")
    request = {"hotel": at("inn", 34.05, -118.25), "places": [museum], "days": 1, "rides": rides}
    [day] = planned(request | {"start_date": "2027-06-08"})["days"]
    [visit] = [stop for stop in day["stops"] if stop["id"] == "museum"]
    assert visit["start_at"] == f"2027-06-08T{visit['start']}-07:00"


def test_an_early_ride_moves_the_start_but_not_the_hours_for_sights():
    rides = [ride("train", GARE, LYON, 1, "05:00", "07:00")]
    rides += [ride("train", "lyon", "gare", 1, "20:30", "22:30")]
    hours = {"start_time": "09:30", "end_time": "19:00"}
    result = planned(TWO_CITIES | hours | {"days": 1, "rides": rides})
    [day] = result["days"]
    assert ends(result) == [("hotel-marais",) * 2] and ids(day) == ["hill"]
    assert day["start"] < "05:00:00" and day["stops"][1]["start"] >= "09:30:00"


def test_a_connection_is_not_refused_for_the_usual_margin():
    rides = [ride("flight", JFK, ROME, 1, "18:00", "08:00")]
    rides += [ride("flight", ROME, ORLY, 2, "09:00", "11:00")]
    assert ride_of(planned(PARIS | {"rides": rides})["days"][1])["start"] == "09:00:00"


@pytest.mark.parametrize(("said", "leaves"), [({}, "10:15:00"), ({"exit_minutes": 0}, "10:00:00")])
def test_the_usual_time_to_leave_an_airport_never_costs_a_connection(said, leaves):
    rides = [ride("flight", ROME, ORLY, 1, "08:00", "10:00", **said)]
    rides += [ride("train", at("rer", 48.728, 2.366), GARE, 1, "10:50", "11:30")]
    steps = planned(PARIS | {"rides": rides})["days"][0]["steps"]
    assert next(step["start"] for step in steps if step["kind"] == "travel") == leaves


def test_a_traveller_in_the_air_still_has_to_get_out(flight):
    aboard, landed = (revised(flight, now={"day": 1, "time": time}) for time in ("14:00", "16:40"))
    assert [plan["days"][0]["start"] for plan in (aboard, landed)] == ["17:05:00", "16:40:00"]
    assert aboard["days"][0]["from"]["id"] == "bcn"


def test_the_bags_are_left_at_the_hotel_that_is_picked():
    days = [{"from": ORLY, "start_time": "11:00"}, {"to": GARE, "end_time": "19:00"}]
    request = PARIS | {"hotel": None, "hotels": ["hotel-montmartre", "hotel-marais"], "days": days}
    first = planned(request)
    own = tripsmith.evaluate(request | {"routes": list(map(ids, first["days"]))})
    for plan in first, own, revised(first, remove=["rodin"]):
        arrival, departure = plan["days"]
        assert (told(arrival)[0], told(departure)[-1]) == ("leave_bags", "fetch_bags")
        assert arrival["stops"][0]["id"] == arrival["to"]["id"] == "hotel-marais"
    assert [each["id"] for each in first["hotel_alternatives"]] == ["hotel-montmartre"]
    assert "leave_bags" not in told(planned(request | {"luggage": False})["days"][0])


def test_the_days_after_a_move_stay_at_the_new_hotel(two_cities):
    assert ends(two_cities)[1:] == [("hotel-marais", "inn"), ("inn", "inn")]
    moved = planned(PARIS | {"days": [{"to": "hotel-montmartre"}, {}]})
    assert ends(moved)[1] == ("hotel-montmartre",) * 2
    met = planned(PARIS | {"days": [{"to": GARE, "end_time": "18:00"}, {}]})
    assert ends(met)[1] == ("hotel-marais",) * 2 and "fetch_bags" not in told(met["days"][0])
    assert warning(planned(TWO_CITIES | {"days": 3}), "no_hotel")["ids"] == ["lyon"]


@pytest.mark.parametrize(
    ("fields", "has_call"),
    [
        ({}, True),
        ({"luggage": False}, False),
        ({"travel": {"mode": "car"}}, False),
        ({"days": [{"from": ORLY, "travel": {"mode": "car"}}, {}]}, False),
        ({"travel": {"mode": "car"}, "luggage": True}, True),
        ({"places": [{"id": "eiffel-tower", "day": 1, "at": "16:15"}]}, False),
        ({"days": [{"from": ORLY, "start_time": "21:30"}, {}]}, False),
    ],
)
def test_the_hotel_comes_first_unless_there_is_no_call_or_no_time_for_it(fields, has_call):
    result = planned(PARIS | {"days": [{"from": ORLY, "start_time": "15:00"}, {}]} | fields)
    assert (told(result["days"][0])[:1] == ["leave_bags"]) == has_call


def test_the_way_on_starts_where_a_visit_ends():
    boat = at("boat", 48.853, 2.351, to=at("pier", 48.86, 2.294))
    request = PARIS | {"days": 1, "places": [boat, "eiffel-tower"], "breaks": []}
    boat, tower = planned(request)["days"][0]["stops"]
    assert boat["to"]["id"] == "pier" and tower["travel_seconds"] < 300


@pytest.mark.parametrize(
    ("fields", "pointer", "words"),
    [
        ({"rides": [TRAIN | {"day": 4}]}, "/rides/0/day", "last day"),
        ({"rides": [TRAIN | {"day": None}]}, "/rides/0/day", "`date`"),
        ({"rides": [TRAIN | {"to": "gare"}]}, "/rides/0/to", "where it starts"),
        ({"rides": [TRAIN | {"to": "nowhere"}]}, "/rides/0/to", "Unknown id"),
        ({"rides": [TRAIN | {"arrive": "13:00"}]}, "/rides/0/arrive", "just as"),
        ({"rides": [TRAIN, TRAIN | {"depart": "14:00"}]}, "/rides/1/depart", "15:00 on day 2"),
        ({"days": [{}, {"to": INN, "start_time": "12:30"}]}, "/rides/0", "margin of 20 min"),
        ({"days": [{}, {"to": INN, "end_time": "14:00"}]}, "/rides/0", "`end_time`"),
        ({"coverage": "most"}, "/rides", "needs a `pace`"),
        ({"hotel": None, "hotels": ["hotel-marais", INN], "days": 3}, "/rides/0", "`hotels`"),
    ],
)
def test_rides_that_cannot_be_are_refused_with_their_cause(fields, pointer, words):
    assert words in refusal(TWO_CITIES | fields)[pointer]


def test_a_way_home_stays_on_the_last_day_unless_it_has_a_date():
    home = ride("flight", ORLY, ROME, 2, "18:00", "20:00")
    longer = revised(planned(PARIS | {"rides": [home]}), set={"days": 3})
    assert [day["to"]["id"] for day in longer["days"]] == ["hotel-marais", "hotel-marais", "fco"]
    assert {*longer["changes"]["added"], *longer["changes"]["removed"]} <= {*PARIS["places"]}
    assert not [key for key in longer["revision"]["calendar"]["cancelled"] if "Flight" in key]
    dated = planned(PARIS | {"rides": [home | {"day": None, "date": "2027-05-13"}]})
    with pytest.raises(tripsmith.RequestError) as raised:
        revised(dated, set={"start_date": "2027-05-14"})
    assert [(e.pointer, e.code) for e in raised.value.errors] == [
        ("/set/start_date", "beyond_trip")
    ]


def test_under_way_a_ride_is_hurried_for_and_then_is_behind_the_traveller(two_cities):
    orsay = {"day": 2, "lat": 48.86, "lon": 2.326}
    late = revised(two_cities, now=orsay | {"time": "12:10"})
    assert told(late["days"][1]) == ["fetch_bags", "Train to lyon", "leave_bags"]
    assert "ride_at_risk" in warning_codes(late)
    with pytest.raises(tripsmith.RequestError, match="leaves at 13:00"):
        revised(two_cities, now=orsay | {"time": "12:55"})
    aboard = revised(two_cities, now={"day": 2, "time": "14:00"})
    day = aboard["days"][1]
    assert (day["from"]["id"], day["start"], told(day)[0]) == ("lyon", "15:00:00", "leave_bags")
    settled = revised(aboard, now={"day": 2, "time": "17:00", "done": ["inn"]})
    assert "leave_bags" not in told(settled["days"][1])
    assert settled["summary"]["visited"] == sum(len(ids(day)) for day in settled["days"])


def test_a_layover_is_spent_without_a_car():
    rides = [ride("flight", ROME, ORLY, 1, "07:00", "09:00")]
    rides += [ride("flight", ORLY, JFK, 1, "21:00", "23:30")]
    result = planned(PARIS | {"hotel": None, "days": 1, "rides": rides})
    assert result["travel_mode"] == "taxi" and ids(result["days"][0])
