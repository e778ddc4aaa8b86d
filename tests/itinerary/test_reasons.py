import pytest

import tripsmith
from tests.support.outcomes import planned, reasons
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
    [skipped] = planned(even_trip([KEPT, {"id": "x", **place}], start_date=MONDAY, **fields))[
        "skipped"
    ]
    assert (skipped["id"], skipped["reason"]) == ("x", reason)
    assert told in skipped["message"]


def test_a_place_that_a_traveller_leaves_out_although_it_fits_is_not_chosen():
    places = ["a", "b", {"id": "c", "opening_hours": "off"}]
    result = tripsmith.evaluate(even_trip(places, routes=[["a"]]))
    assert reasons(result) == {"b": "not_chosen", "c": "closed"}
