import pytest

from tests.support.outcomes import planned, refusal, visits
from tests.support.trips import LUNCH, MONDAY, even_trip, island_legs


@pytest.mark.parametrize(
    ("place", "fields", "field", "reason"),
    [
        ({"opening_hours": "Tu-Su 10:00-18:00"}, {}, "must_visit", "closed"),
        ({"opening_hours": "Tu-Su 10:00-18:00", "day": 1}, {"days": 2}, "day", "closed"),
        ({"opening_hours": "10:00-18:00", "at": "09:00"}, {}, "at", "closed"),
        ({"opening_hours": "10:00-18:00", "at": "17:30"}, {}, "at", "too_long"),
        ({"at": "08:05"}, {}, "at", "too_long"),
        ({"at": "21:00"}, {}, "at", "too_long"),
        ({"at": "12:00", "visit_minutes": 90}, {"breaks": [LUNCH]}, "at", "too_long"),
        ({"visit_minutes": 711}, {}, "must_visit", "too_long"),
        ({"visit_minutes": 710}, {"late_return": "forbid"}, "must_visit", "too_long"),
        ({"cost": 11}, {"budget": 10}, "must_visit", "over_budget"),
        ({}, {"max_places_per_day": 0}, "must_visit", "no_room"),
        ({}, {"legs": island_legs("must", ["hotel", "other"])}, "must_visit", "unreachable"),
    ],
)
def test_a_must_visit_that_is_impossible_alone_is_refused_at_once(place, fields, field, reason):
    places = ["other", {"id": "must", "must_visit": True, **place}]
    [(pointer, detail)] = refusal(even_trip(places, start_date=MONDAY, **fields)).items()
    assert pointer == f"/places/1/{field}"
    assert f'"must" must be visited, but cannot be ({reason})' in detail


@pytest.mark.parametrize("direct_seconds", [None, 13 * 3600])
def test_a_must_visit_that_fits_only_by_way_of_another_place_is_planned(direct_seconds):
    places = ["ferry", {"id": "must", "must_visit": True}]
    result = planned(even_trip(places, legs={("hotel", "must"): direct_seconds}))
    assert list(visits(result)) == ["ferry", "must"]


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"ride_minutes": 300}, "takes 5 h"),
        ({"legs": island_legs("airport", ["hotel", "a"])}, "no way"),
    ],
)
def test_a_transfer_that_cannot_be_made_is_refused_at_once(fields, told):
    days = [{}, {"to": "airport", "end_time": "12:00"}]
    assert (
        told in refusal(even_trip(["a"], ends=("hotel", "airport"), days=days, **fields))["/days/1"]
    )


def test_a_transfer_that_can_be_made_only_by_way_of_a_place_is_planned():
    days, legs = [{"to": "airport"}], {("hotel", "airport"): None}
    request = even_trip(
        ["a"], ends=("hotel", "airport"), days=days, legs=legs, coverage="selective"
    )
    assert list(visits(planned(request))) == ["a"]
