import pytest

from tests.support.outcomes import evaluated, planned, warning, warning_codes
from tests.support.trips import even_trip


def test_a_day_that_ends_late_says_so_with_or_without_a_pace():
    for fields in ({}, {"pace": "packed", "late_return": "penalize"}):
        request = even_trip(["a"], start_time="09:00", end_time="10:15", **fields)
        told = warning(evaluated(request, "a"), "late_return")["message"]
        assert told.startswith('Day 1 ends 5 min late: "hotel" is reached at 10:20')


@pytest.mark.parametrize(
    ("place", "fields", "told"),
    [
        ({"visit_minutes": 400}, {}, 'for "a": 7 h of visits and travel instead of 6 h'),
        ({"must_visit": True}, {"ride_minutes": 60}, "km on foot instead of 5 km"),
        (
            {"at": "09:15"},
            {"start_time": "09:00"},
            "5 min to spare before the booking at 09:15 instead of 20 min",
        ),
    ],
)
def test_a_pace_that_gives_way_says_how_far_and_for_what(place, fields, told):
    request = even_trip([{"id": "a", **place}], pace="relaxed", **fields)
    request["travel"]["mode"] = "foot"
    found = warning(evaluated(request, "a"), "pace_exceeded")
    assert told in found["message"]
    assert found["ids"] == ["a"]


def test_many_must_visits_are_counted_in_the_message_and_listed_in_its_ids():
    places = [{"id": id_, "visit_minutes": 90, "must_visit": True} for id_ in "abcd"]
    found = warning(evaluated(even_trip(places, pace="relaxed"), "abcd"), "pace_exceeded")
    assert "for its 4 must-visits: 6 h 50 min" in found["message"]
    assert found["ids"] == list("abcd")


def test_a_day_exactly_at_its_pace_has_no_warning():
    request = even_trip([{"id": "a", "visit_minutes": 340}], pace="relaxed")
    assert warning_codes(evaluated(request, "a")) == []


@pytest.mark.parametrize(("far", "codes"), [("a", []), ("ab", ["much_too_far"])])
def test_a_plan_that_the_walking_limit_empties_says_to_ride(far, codes):
    legs = {(start, id_): 9000 for id_ in far for start in ("hotel", *"abcd") if start != id_}
    request = even_trip(list("abcd"), legs=legs, pace="moderate")
    request["travel"]["mode"] = "foot"
    assert warning_codes(planned(request)) == codes


def test_a_day_spent_mostly_going_there_and_back_points_to_hotels():
    result = planned(even_trip(["a"], ride_minutes=160, pace="packed"))
    assert "on day 1: 5 h 20 min. To sleep nearer" in warning(result, "long_rides")["message"]


@pytest.mark.parametrize(
    ("minutes", "days"), [(330, 1), (60, [{"to": "inn"}])], ids=["long visit", "transfer"]
)
def test_long_rides_are_no_fault_of_a_longer_visit_or_a_transfer(minutes, days):
    places = [{"id": "a", "visit_minutes": minutes}]
    request = even_trip(places, ends=("hotel", "inn"), ride_minutes=160, pace="packed", days=days)
    assert warning_codes(planned(request)) == []
