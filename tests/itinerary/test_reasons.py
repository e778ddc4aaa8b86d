import pytest

import tripsmith
from tests.support.outcomes import evaluated, planned, reasons, skipped
from tests.support.trips import LUNCH, MONDAY, even_trip

KEPT = {"id": "kept", "must_visit": True, "cost": 6, "rating": 5}


@pytest.mark.parametrize(
    ("place", "fields", "reason", "told"),
    [
        ({"opening_hours": "Tu-Su 10:00-18:00"}, {}, "closed", "every day of the trip"),
        ({"opening_hours": "20:00-23:00"}, {}, "closed", "during the hours"),
        ({"opening_hours": "Closed", "cost": 99}, {"budget": 10}, "closed", "closed"),
        ({}, {"legs": {("x", "hotel"): None, ("x", "kept"): None}}, "unreachable", "and back"),
        ({"opening_hours": "09:00-09:45,10:00-10:45"}, {}, "too_long", "opening hours"),
        ({"visit_minutes": 715}, {}, "too_long", "11 h 55 min"),
        ({"visit_minutes": 480}, {"breaks": [LUNCH]}, "too_long", "any breaks"),
        ({"cost": 10.5}, {"budget": 10}, "over_budget", "10.5, more than the budget of 10."),
        ({"cost": 5}, {"budget": 10}, "over_budget", "4 of the budget is left"),
        ({"visit_minutes": 660}, {}, "no_room", "room left"),
        ({}, {"max_places_per_day": 1}, "no_room", "room left"),
        ({"rating": 1, "cost": 50}, {"coverage": "selective"}, "not_worth_it", "no better score"),
    ],
)
def test_a_place_left_out_gets_the_reason_that_is_true_of_it(place, fields, reason, told):
    [entry] = planned(even_trip([KEPT, {"id": "x", **place}], start_date=MONDAY, **fields))[
        "skipped"
    ]
    assert (entry["id"], entry["reason"]) == ("x", reason)
    assert told in entry["message"]


def test_a_visit_that_only_a_break_shuts_out_is_told_what_to_change():
    places = [{"id": "x", "visit_minutes": 210, "opening_hours": "10:00-16:00"}]
    request = even_trip(places, pace="moderate", breaks=[LUNCH | {"inside": False}])
    assert "Widen that break's" in skipped(planned(request), "x")["message"]
    assert planned(request | {"breaks": [LUNCH | {"to": "14:30"}]})["skipped"] == []
    assert planned(request | {"days": [{"breaks": []}]})["skipped"] == []


def test_a_place_that_a_traveller_leaves_out_although_it_fits_is_not_chosen():
    places = ["a", "b", {"id": "c", "opening_hours": "off"}]
    result = tripsmith.evaluate(even_trip(places, routes=[["a"]]))
    assert reasons(result) == {"b": "not_chosen", "c": "closed"}


PAIR = {"name": "Pair", "places": ["a", "x"], "max": 1}
MORNING = {"opening_hours": "09:00-10:30"}
MEAL, NOON = {"meal": "Lunch"}, {"when": "11:30-12:30"}
LATE_ENTRY = {"opening_hours": "10:00-18:00", "last_entry_minutes": 90}
FAR_AWAY = {"legs": {("hotel", "x"): 72_000, ("a", "x"): 72_000}}
WIDE = LUNCH | {"to": "14:30"}
TOO_FAR = "too_far", "Ride there"


@pytest.mark.parametrize(
    ("a", "x", "fields", "reason", "told"),
    [
        ({}, {"tags": ["art"]}, {"interests": {"art": 0}}, "not_of_interest", "interest of 0"),
        ({}, MORNING | {"when": "evening"}, {}, "ruled_out", "1 h in the evening fits"),
        ({}, {"entry_times": ["03:00"], "when": "morning"}, {}, "ruled_out", "begun at 03:00 fits"),
        ({}, MEAL | MORNING, {"breaks": [LUNCH]}, "ruled_out", 'to 10:30. "Lunch" is from 12:00'),
        ({}, LATE_ENTRY, {"start_time": "17:00"}, "ruled_out", "last entry is at 16:30."),
        ({}, {"tags": ["park"]}, {"start_time": "18:30"}, "ruled_out", "light from 07:00 to 19:00"),
        ({}, {"entry_times": ["09:05"]}, {}, "ruled_out", "is reached at 09:10"),
        ({}, {}, {"mode": "foot", "legs": {("x", "hotel"): 9000, ("x", "a"): 9000}}, *TOO_FAR),
        ({}, {"visit_minutes": 200}, {"max_busy_minutes": 180}, "too_long", "3 h 40 min even"),
        ({}, {}, {"groups": [PAIR]}, "group_full", '"Pair" is 1, and this plan has "a"'),
        ({}, {}, {"groups": [PAIR | {"per": "day"}]}, "group_full", "1 a day"),
        ({}, {"after": ["shut"]}, {}, "needs_earlier", '"shut", which this plan leaves out'),
        ({}, {"visit_minutes": 480}, {}, "no_room", "9 h 30 min of visits and travel (the limit"),
        ({}, {}, {"end_time": "11:00"}, "no_room", "end at 11:30 (its `end_time` is 11:00)"),
        ({}, {}, {"mode": "foot", "max_walk_km": 2}, "no_room", "on foot (the limit is 2 km)"),
        ({}, {}, {"max_places_per_day": 1}, "no_room", "cap on places is reached on day 1"),
        (MEAL, MEAL, {"breaks": [LUNCH]}, "no_room", 'Every "Lunch" is taken, by "a"'),
        (NOON, {"when": "12:45-14:15"}, {"breaks": [WIDE]}, "no_room", 'no gap for "Lunch"'),
        ({"at": "10:00"}, {"entry_times": ["08:00", "09:10"]}, {}, "no_room", "15 min to spare"),
        (MORNING, MORNING, {"max_busy_minutes": 130}, "no_room", "at most 50 min is left"),
        ({}, {}, FAR_AWAY, "too_long", "Day 1 lasts 12 h, and the rides take 20 h 10 min."),
        (MORNING, MORNING, {}, "no_room", "no gap for a visit of 1 h within its hours"),
    ],
)
def test_a_reason_names_the_limit_break_or_rule_that_is_the_cause(a, x, fields, reason, told):
    places = [{"id": "a", **a}, {"id": "x", **x}, {"id": "shut", "opening_hours": "off"}]
    request = even_trip(places, pace="moderate", **fields)
    request["travel"]["mode"] = request.pop("mode", "car")
    entry = skipped(evaluated(request, "a"), "x")
    assert entry["reason"] == reason
    assert told in entry["message"]


def test_a_last_entry_that_the_hours_name_may_be_over_before_the_day_starts():
    place = {"id": "x", "opening_hours": "10:00-18:00 (last entry 16:30)"}
    entry = skipped(tripsmith.plan(even_trip([place], start_time="17:00")), "x")
    assert entry["message"].endswith("from 17:00 to 20:00. Its last entry is earlier.")


def test_a_place_that_can_come_only_before_what_it_must_follow_needs_that_earlier():
    places = ["a", {"id": "x", "after": ["a"], "on_days": [1]}]
    entry = skipped(evaluated(even_trip(places, pace="moderate", days=2), "", "a"), "x")
    assert entry["message"] == 'It must come after "a" on day 2, but can be visited only on day 1.'
