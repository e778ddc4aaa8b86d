"""Faults that travellers have reported of other planners, each in the forms that it takes."""

from datetime import date, timedelta

import pytest

import tripsmith
from tests.support.outcomes import (
    failure,
    planned,
    reasons,
    refusal,
    visits,
    warning,
    warning_codes,
)
from tests.support.trips import HOTEL, LUNCH, MONDAY, even_trip, island_legs, near_hotel

COVERAGES = ["balanced", "most", "selective"]
ENDS = ("hotel", "airport", "inn")


def sights(count, **fields):
    return [{"id": f"p{n}", **fields} for n in range(count)]


@pytest.mark.parametrize(
    ("hours", "start_date"),
    [
        ("Tu-Su 10:00-18:00", MONDAY),
        ("10:00-18:00; Mo off", MONDAY),
        ("Mo-Fr 10:00-18:00", "2027-01-03"),
        ("10:00-18:00; PH off", "2027-07-14"),
        ("10:00-18:00; Dec 25 off", "2026-12-25"),
        ("Apr-Oct 10:00-18:00", "2027-03-31"),
    ],
)
def test_a_museum_that_is_closed_on_the_first_day_is_seen_on_the_second(hours, start_date):
    places = [{"id": "museum", "opening_hours": hours}, *sights(2)]
    result = planned(even_trip(places, days=2, start_date=start_date, country="FR"))
    assert visits(result)["museum"][0] == 2
    assert result["days"][1]["date"] == str(date.fromisoformat(start_date) + timedelta(1))


@pytest.mark.parametrize(
    ("start_time", "starts"), [("11:20", "14:00"), ("10:20:01", "14:00"), ("10:20", "10:30")]
)
def test_a_visit_that_would_run_into_the_midday_closure_starts_after_it(start_time, starts):
    church = {"id": "church", "opening_hours": "09:00-12:00,14:00-18:00", "visit_minutes": 90}
    assert visits(planned(even_trip([church], start_time=start_time))) == {"church": (1, starts)}


@pytest.mark.parametrize(
    ("hours", "fields", "starts"),
    [
        ("18:00-02:00", {}, "23:40"),
        ("18:00-26:00", {"weekday": "sunday"}, "23:40"),
        ("Mo 18:00-02:00", {"start_date": MONDAY}, "23:40"),
        ("Dec 31 18:00-02:00", {"start_date": "2026-12-31"}, "23:40"),
        ("Tu 00:15-04:00", {"start_date": MONDAY}, "24:15"),
        ("Su 18:00-02:00", {"start_date": MONDAY, "start_time": "00:05"}, "00:15"),
        ("24/7", {}, "23:40"),
    ],
)
def test_a_visit_may_run_through_midnight(hours, fields, starts):
    bar = {"id": "bar", "opening_hours": hours, "visit_minutes": 90}
    result = planned(even_trip([bar], start_time="23:30", end_time="02:00") | fields)
    assert visits(result) == {"bar": (1, starts)}


@pytest.mark.parametrize("visit_minutes", [35, 100, 170])
@pytest.mark.slow
def test_each_full_day_has_exactly_one_lunch_and_a_part_day_none(visit_minutes):
    days = [{"start_time": "14:00"}, {}, {}, {"end_time": "11:30"}]
    result = planned(even_trip(sights(50, visit_minutes=visit_minutes), days=days, breaks=[LUNCH]))
    lunches = [[s for s in day["stops"] if s["kind"] == "break"] for day in result["days"]]
    assert [len(each) for each in lunches] == [0, 1, 1, 0]
    assert all("12:00:00" <= lunch["start"] <= "13:00:00" for [lunch] in lunches[1:3])


@pytest.mark.parametrize("coverage", COVERAGES)
@pytest.mark.parametrize("count", [1, 40])
def test_a_trip_runs_from_the_airport_by_way_of_a_second_hotel_to_the_airport(coverage, count):
    days = [
        {"from": "airport", "start_time": "14:00"},
        {},
        {"to": "inn"},
        {"from": "inn", "to": "airport", "end_time": "12:00"},
    ]
    request = even_trip(sights(count), ride_minutes=25, ends=ENDS, days=days, coverage=coverage)
    result = planned(request)
    assert [(day["from"]["id"], day["to"]["id"]) for day in result["days"]] == [
        ("airport", "hotel"),
        ("hotel", "hotel"),
        ("hotel", "inn"),
        ("inn", "airport"),
    ]
    assert result["days"][0]["start"] == "14:00:00"
    assert "08:25:00" <= result["days"][3]["end"] <= "12:00:00"
    assert set(warning_codes(result)) <= {"late_return"}


@pytest.mark.parametrize("coverage", COVERAGES)
@pytest.mark.parametrize("day", [None, 2])
def test_a_booking_among_flexible_stops_starts_when_it_is_booked(coverage, day):
    tour = {"id": "tour", "at": "10:00"} | ({"day": day} if day else {})
    result = planned(even_trip([*sights(20, visit_minutes=50), tour], days=2, coverage=coverage))
    assert visits(result)["tour"] in {(day or 1, "10:00"), (2, "10:00")}


@pytest.mark.parametrize("second", ["10:00", "10:30", "11:09", "09:00"])
def test_two_bookings_that_clash_are_both_named_and_no_other(second):
    bookings = [("tour", "10:00"), ("show", second), ("dinner", "18:00")]
    places = [*sights(3), *({"id": id_, "day": 1, "at": at} for id_, at in bookings)]
    error = failure(even_trip(places, days=2))
    assert (error.code, error.places) == ("must_visit_conflict", ["tour", "show"])
    assert '"tour"' in error.message and '"show"' in error.message
    assert len({"tour", "show", "dinner"} & visits(error.result).keys()) == 2


def test_two_bookings_at_one_time_with_no_day_take_a_day_each():
    result = planned(even_trip(sights(2, at="10:00"), days=2))
    assert sorted(visits(result).values()) == [(1, "10:00"), (2, "10:00")]


def with_remote_must_sees(count, hours_away, **fields):
    remote = [{"id": f"far{n}", "rating": 1, "cost": 90, "must_visit": True} for n in range(count)]
    places = [*sights(20, rating=5), *remote]
    ids = ["hotel", *(place["id"] for place in places)]
    far_legs = (leg for place in remote for leg in island_legs(place["id"], ids))
    return even_trip(places, legs=dict.fromkeys(far_legs, hours_away * 3600), **fields)


@pytest.mark.parametrize("coverage", COVERAGES)
def test_a_remote_low_rated_must_see_is_in_the_plan(coverage):
    assert "far0" in visits(planned(with_remote_must_sees(1, 5, coverage=coverage)))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "no room"),
        ({"days": 2, "budget": 100}, "more than the budget of 100"),
        ({"max_places_per_day": 1, "start_time": "08:00", "end_time": "07:00"}, "no room"),
    ],
)
def test_must_sees_that_compete_for_time_money_or_the_cap_are_named(fields, cause):
    error = failure(with_remote_must_sees(2, 5.5, **fields))
    assert cause in str(error)
    assert (error.code, error.places) == ("must_visit_conflict", ["far0", "far1"])


def test_a_must_see_too_remote_for_any_day_is_named_at_once():
    assert '"far0"' in refusal(with_remote_must_sees(1, 12))["/places/20/must_visit"]


@pytest.mark.parametrize("coverage", COVERAGES)
@pytest.mark.parametrize("island", [["isle"], ["isle", "cove"]])
def test_places_on_an_island_are_unreachable_and_the_rest_are_planned(coverage, island):
    legs = {leg: None for id_ in island for leg in island_legs(id_, ["hotel", "p0", "p1", "p2"])}
    result = planned(even_trip([*island, *sights(3)], legs=legs, coverage=coverage))
    assert reasons(result) == dict.fromkeys(island, "unreachable")


ODD_COORDINATES = [
    ((2.35, 48.86), "coordinates_swapped", "swapped"),
    ((41.9, 9.2), "far_from_others", "km away"),
    ((-48.86, 2.35), "far_from_others", "minus sign"),
    ((48.86, -2.35), "far_from_others", "minus sign"),
    ((0, 0), "far_from_others", "missing"),
]


@pytest.mark.parametrize(("spot", "code", "cause"), ODD_COORDINATES)
@pytest.mark.parametrize("has_instant_matrix", [False, True])
def test_a_place_far_from_the_others_is_named_and_gets_no_instant_ride(
    spot, code, cause, has_instant_matrix
):
    odd = {"id": "odd", "name": "Odd", "lat": spot[0], "lon": spot[1]}
    places = [near_hotel("a", 1), near_hotel("b", 2), odd]
    request = even_trip(places, ride_minutes=0) if has_instant_matrix else {"places": places}
    result = tripsmith.evaluate(
        request | {"hotel": HOTEL, "days": 1, "breaks": [], "routes": [["a", "odd"]]}
    )
    assert warning(result, code)["ids"] == ["odd"]
    assert "Odd" in warning(result, code)["message"] and cause in warning(result, code)["message"]
    [day] = result["days"]
    assert min(day["stops"][1]["travel_seconds"], day["return_seconds"]) > 4 * 3600


def test_a_latitude_that_can_only_be_a_longitude_is_swapped_back_with_a_warning():
    places = [{"id": "a", "lat": -7.8, "lon": 110.36}, {"id": "odd", "lat": 110.49, "lon": -7.75}]
    hotel = {"id": "hotel", "lat": -7.79, "lon": 110.37}
    result = tripsmith.plan({"hotel": hotel, "places": places, "days": 1})
    assert warning(result, "coordinates_swapped")["ids"] == ["odd"]
    [odd] = [stop for stop in result["days"][0]["stops"] if stop["id"] == "odd"]
    assert (odd["lat"], odd["lon"]) == (-7.75, 110.49)
    assert odd["travel_seconds"] > 1800


@pytest.mark.parametrize("step", [0, 3], ids=["at the hotel", "elsewhere"])
@pytest.mark.parametrize("names", [("Restaurant", "Bar"), ("Chez Nous", "Chez Nous")])
def test_a_restaurant_and_a_bar_at_the_same_coordinates_are_two_places(step, names):
    restaurant = near_hotel("restaurant", step, name=names[0], opening_hours="17:00-18:00")
    bar = near_hotel("bar", step, name=names[1], opening_hours="18:00-02:00")
    result = planned({"hotel": HOTEL, "places": [bar, restaurant], "days": 1})
    assert visits(result) == {"restaurant": (1, "17:00"), "bar": (1, "18:00")}


@pytest.mark.parametrize("coverage", COVERAGES)
def test_one_closed_one_too_dear_and_one_crowded_out_get_three_reasons(coverage):
    places = [
        {"id": "closed", "opening_hours": "Tu-Su 10:00-18:00"},
        {"id": "dear", "cost": 500},
        {"id": "crowded", "visit_minutes": 400, "rating": 3},
        {"id": "favourite", "visit_minutes": 400, "rating": 5, "priority": 3},
    ]
    result = planned(even_trip(places, start_date=MONDAY, budget=100, coverage=coverage))
    assert reasons(result) == {"closed": "closed", "dear": "over_budget", "crowded": "no_room"}
