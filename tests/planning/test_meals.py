"""Breaks, restaurants, rests and spare time, with a pace."""

import pytest

import tripsmith
from tests.support.trips import even_trip
from tripsmith.planning.food import Food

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


def test_a_meal_is_not_busy_time():
    request = trip(MUSEUM, restaurant("thai", visit_minutes=90), max_busy_minutes=180)
    [day] = tripsmith.plan(request)["days"]
    assert (len(day["stops"]), day["busy_seconds"]) == (2, 180 * 60)


def test_a_break_that_was_asked_for_keeps_its_time_before_a_train_and_the_usual_lunch_does_not():
    sights = [{"id": id_, "visit_minutes": 70} for id_ in "abc"]
    fields = {"ends": ("hotel", "station"), "days": [{"to": "station", "end_time": "13:15"}]}
    assert len(told(tripsmith.plan(trip(*sights, **fields)))) == 3
    result = tripsmith.plan(trip(*sights, **fields, breaks=[LUNCH]))
    assert (result["summary"]["visited"], told(result)[-1]) == (2, "12:00 Lunch")
    musts = [sight | {"must_visit": True} for sight in sights]
    assert warned(tripsmith.plan(trip(*musts, **fields, breaks=[LUNCH])), "break_missed") == [
        'Day 1 has no time for "Lunch" between 12:00 and 13:15, because of its transfer, "a", "b" '
        'and "c".'
    ]


def test_the_usual_lunch_gives_way_to_ones_own_routes_but_to_no_mere_wish():
    tour = {"id": "tour", "visit_minutes": 150, "opening_hours": "11:45-14:15"}
    [skipped] = tripsmith.plan(trip(tour, MUSEUM))["skipped"]
    assert 'no gap for "Lunch"' in skipped["message"]
    result = tripsmith.evaluate(trip(tour) | {"routes": [["tour"]]})
    assert (result["violations"], len(warned(result, "break_missed"))) == ([], 1)


@pytest.mark.parametrize(("pause", "during"), [(LUNCH, "visit"), (LUNCH | {"name": "Work"}, None)])
def test_only_a_lunch_interrupts_three_hours(pause, during):
    zoo = {"id": "zoo", "visit_minutes": 180, "opening_hours": "11:00-18:00"}
    [day] = tripsmith.plan(trip(zoo, breaks=[pause]))["days"]
    assert [stop["during"] for stop in day["stops"] if stop["kind"] == "break"] == [during]


@pytest.mark.parametrize(
    ("village_closes", "lunch_after"), [("18:00", "village"), ("10:30", "peak")]
)
def test_lunch_is_where_there_is_food_unless_that_costs_a_sight(
    monkeypatch, village_closes, lunch_after
):
    monkeypatch.setattr(Food, "foodless", lambda _: frozenset({0, 1}))
    village = {"id": "village", "opening_hours": f"09:00-{village_closes}"}
    hills = [{"id": id_, "visit_minutes": 170} for id_ in ("peak", "lake")]
    legs = {("hotel", "village"): 300, ("village", "peak"): 300, ("peak", "lake"): 300}
    result = tripsmith.plan(trip(*hills, village, legs=legs))
    names = [stop["name"] for stop in result["days"][0]["stops"]]
    assert (len(names), names[names.index("Lunch") - 1]) == (4, lunch_after)


def test_spare_time_is_the_least_before_any_closing_time_or_booking_further_on():
    places = [{"id": "park"}, MUSEUM | {"opening_hours": "10:00-13:30"}, {"id": "square"}]
    request = trip(*places, breaks=[]) | {"routes": [["park", "museum", "square"]]}
    [day] = tripsmith.evaluate(request)["days"]
    assert [stop["spare_seconds"] for stop in day["stops"]] == [40 * 60, 40 * 60, None]


def test_a_late_start_keeps_half_an_hour_before_a_closing_time():
    short = MUSEUM | {"visit_minutes": 60}
    [day] = tripsmith.plan(trip(short, {"id": "show", "at": "20:00"}))["days"]
    assert (day["stops"][0]["end"], day["stops"][0]["spare_seconds"]) == ("16:30:00", 1800)


NAP = {"name": "Nap", "minutes": 90, "from": "13:00", "to": "15:30"}
SIGHTS = [{"id": id_, "visit_minutes": 180} for id_ in "ab"]


def legs_to_breaks(result, day=0):
    stops = result["days"][day]["stops"]
    return [stop["travel_seconds"] for stop in stops if stop["kind"] == "break"]


def test_a_nap_is_at_the_hotel_and_an_evaluation_puts_it_where_the_plan_did():
    places = [SIGHTS[0] | {"opening_hours": "09:00-18:00"}]
    request = trip(*places, breaks=[NAP])
    assert told(tripsmith.evaluate(request | {"routes": [["a"]]}))[-1] == "13:00 Nap"
    result = tripsmith.plan(trip(*SIGHTS, breaks=[NAP]))
    [day] = result["days"]
    assert [(stop["kind"], stop["travel_seconds"]) for stop in day["stops"]] == [
        *(("place", 600), ("break", 600), ("place", 600))
    ]
    assert (day["busy_seconds"], result["summary"]["visited"]) == (400 * 60, 2)
    assert legs_to_breaks(tripsmith.plan(trip(*SIGHTS, breaks=[NAP | {"inside": True}]))) == [0]


@pytest.mark.parametrize("fields", [{}, {"must_visit": True}])
def test_a_nap_leaves_the_hotel_only_on_the_day_of_a_place_that_fits_no_other_way(fields):
    zoo = {"id": "zoo", "visit_minutes": 360, "opening_hours": "09:00-18:00", "on_days": [1]}
    result = tripsmith.plan(trip(zoo | fields, *SIGHTS, breaks=[NAP], days=2))
    assert (result["skipped"], legs_to_breaks(result), legs_to_breaks(result, 1)) == (
        [],
        [0],
        [600],
    )


def test_a_place_that_is_to_be_the_nap_keeps_it_from_the_hotel():
    beach = {"id": "beach", "meal": "Nap", "must_visit": True}
    assert told(tripsmith.plan(trip(beach, breaks=[NAP]))) == ["13:00 Nap:beach"]


def test_a_dinner_that_ends_just_before_a_show_is_taken_beside_it():
    show, dinner = {"id": "show", "at": "20:15"}, DINNER | {"to": "20:30"}
    result = tripsmith.plan(trip(MUSEUM, show, breaks=[dinner], end_time="23:00"))
    assert told(result) == ["10:00 museum", "12:40 hotel", "18:30 Dinner", "20:15 show"]
    assert (legs_to_breaks(result), result["warnings"]) == ([600], [])


def test_whoever_arrives_at_noon_has_lunch_by_the_first_sight_and_not_at_the_airport():
    fields = {"ends": ("hotel", "airport"), "days": [{"from": "airport", "start_time": "12:00"}]}
    result = tripsmith.plan(trip(MUSEUM, luggage=False, **fields))
    assert (told(result), legs_to_breaks(result)) == (["12:10 Lunch", "13:10 museum"], [600])


def test_a_morning_is_not_left_empty_to_save_a_short_wait():
    table = restaurant("table", opening_hours="12:00-13:00")
    sight = {"id": "sight", "visit_minutes": 130, "opening_hours": "09:00-11:40,13:00-18:00"}
    assert told(tripsmith.plan(trip(sight, table)))[1:] == ["12:00 Lunch:table"]
