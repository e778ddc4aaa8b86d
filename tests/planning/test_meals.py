"""Breaks, restaurants, rests and spare time, with a pace."""

import pytest

import tripsmith
from tests.support.trips import even_trip

LUNCH = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:30"}
DINNER = {"name": "Dinner", "minutes": 90, "from": "18:30", "to": "21:00"}
MUSEUM = {"id": "museum", "visit_minutes": 150, "opening_hours": "10:00-17:00"}


def trip(*places, **fields):
    """Every ride takes ten minutes. It has the usual lunch unless it is given `breaks`."""
    request = even_trip(list(places), pace="moderate", **fields)
    return request if "breaks" in fields else {k: v for k, v in request.items() if k != "breaks"}


def restaurant(id_, **fields):
    return {"id": id_, "tags": ["Thai restaurant"], **fields}


def told(result, day=0):
    stops = result["days"][day]["stops"]
    return [
        f"{stop['start'][:5]} {stop['meal'] or ''}{':' * bool(stop['meal'])}{stop['name']}"
        for stop in stops
    ]


def warned(result, code):
    return [each["message"] for each in result["warnings"] if each["code"] == code]


def test_dinner_after_the_last_stop_follows_a_rest_at_the_hotel():
    result = tripsmith.plan(trip(MUSEUM, breaks=[LUNCH, DINNER]))
    assert told(result) == ["10:00 museum", "12:30 Lunch", "13:40 hotel", "18:30 Dinner"]
    [day] = result["days"]
    assert [step["kind"] for step in day["steps"]] == [
        *("travel", "place", "break", "travel", "hotel", "break")
    ]
    assert (day["end"], day["busy_seconds"]) == ("20:00:00", 170 * 60)


def test_a_late_dinner_passes_the_default_end_and_not_one_that_was_set():
    late = DINNER | {"from": "21:00", "to": "23:00"}
    assert told(tripsmith.plan(trip(MUSEUM, breaks=[late])))[-1] == "21:00 Dinner"
    result = tripsmith.plan(trip(MUSEUM, breaks=[late], end_time="21:00"))
    assert (told(result), result["warnings"]) == (["10:00 museum"], [])


def test_a_break_that_was_asked_for_is_there_before_a_late_start_and_on_a_free_day():
    result = tripsmith.plan(trip({"id": "show", "day": 1, "at": "20:00"}, breaks=[LUNCH], days=2))
    assert told(result) == ["13:30 Lunch", "14:30 hotel", "20:00 show"]
    assert told(result, 1) == ["12:00 Lunch"]


@pytest.mark.parametrize(("minutes", "has_lunch"), [(100, False), (150, True)])
def test_the_usual_lunch_is_only_for_a_day_that_is_out_at_noon(minutes, has_lunch):
    result = tripsmith.plan(trip(MUSEUM | {"visit_minutes": minutes, "day": 1}, days=2))
    assert (told(result)[1:], told(result, 1)) == (["12:30 Lunch"] * has_lunch, [])


def test_sights_then_a_rest_and_then_dinner_out():
    result = tripsmith.plan(trip(MUSEUM, restaurant("table", at="20:30")))
    assert told(result) == ["10:00 museum", "12:30 Lunch", "13:40 hotel", "20:30 Dinner:table"]
    rest, table = result["days"][0]["stops"][2:]
    assert (rest["kind"], rest["purpose"], rest["end"]) == ("hotel", "rest", "20:05:00")
    assert (rest["travel_seconds"], table["travel_seconds"]) == (600, 600)
    assert result["summary"]["travel_seconds"] == 4 * 600


def test_no_rest_passes_a_limit_that_was_set():
    request = trip(MUSEUM, {"id": "show", "at": "20:30"}, max_busy_minutes=245)
    assert "hotel" not in " ".join(told(tripsmith.plan(request)))


@pytest.mark.parametrize(
    ("fields", "extra", "meal"),
    [
        ({}, {}, "Lunch"),
        ({"opening_hours": "19:00-23:00"}, {}, "Dinner"),
        ({"at": "11:30"}, {}, "Lunch"),
        ({"at": "16:30"}, {}, None),
        ({"opening_hours": "07:00-11:00"}, {}, None),
        ({"meal": []}, {}, None),
        ({"tags": ["food", "cafe"]}, {}, None),
        ({}, {"breaks": []}, None),
        ({}, {"breaks": [DINNER]}, "Dinner"),
        ({}, {"breaks": [LUNCH | {"name": "Pranzo"}]}, "Pranzo"),
        ({}, {"breaks": [LUNCH | {"name": "Nap"}]}, None),
    ],
)
def test_a_restaurant_is_the_meal_that_it_can_be(fields, extra, meal):
    [day] = tripsmith.plan(trip(MUSEUM, restaurant("thai") | fields, **extra))["days"]
    assert [stop["meal"] for stop in day["stops"] if stop["id"] == "thai"] == [meal]
    assert meal not in [stop["name"] for stop in day["stops"]]


def test_a_third_restaurant_in_a_day_is_told_why_not_unless_it_must_be_visited():
    places = [restaurant(id_, priority=3 - n) for n, id_ in enumerate("abc")]
    [skipped] = tripsmith.plan(trip(*places))["skipped"]
    assert 'Every "Lunch" or "Dinner" is taken' in skipped["message"]
    result = tripsmith.plan(trip(*(place | {"must_visit": True} for place in places)))
    assert result["summary"]["visited"] == 3


def test_spare_time_is_the_least_before_any_closing_time_or_booking_further_on():
    places = [{"id": "park"}, MUSEUM | {"opening_hours": "10:00-13:30"}, {"id": "square"}]
    request = trip(*places, breaks=[]) | {"routes": [["park", "museum", "square"]]}
    [day] = tripsmith.evaluate(request)["days"]
    assert [stop["spare_seconds"] for stop in day["stops"]] == [40 * 60, 40 * 60, None]


def test_a_late_start_keeps_half_an_hour_before_a_closing_time():
    short = MUSEUM | {"visit_minutes": 60}
    [day] = tripsmith.plan(trip(short, {"id": "show", "at": "20:00"}))["days"]
    assert (day["stops"][0]["end"], day["stops"][0]["spare_seconds"]) == ("16:30:00", 1800)
