"""Which plan wins with a pace, and what a revision may change of it."""

from itertools import groupby

import pytest

import tripsmith
from tests.support.checker import routes_of
from tests.support.oracle.request import seconds
from tests.support.outcomes import planned, reasons, skipped, visits
from tests.support.trips import LUNCH, even_trip

NEAR = [{"id": id_, "visit_minutes": 90} for id_ in "ab"]


def with_far_place(places, **fields):
    """A short stop that is an hour from everything else."""
    others = ["hotel", *(place["id"] for place in places)]
    legs = {leg: 3600 for other in others for leg in ((other, "far"), ("far", other))}
    far = {"id": "far", "visit_minutes": 15}
    return even_trip([*places, far], legs=legs, pace="moderate", **fields)


def ideas(count, **fields):
    return [{"id": f"s{n}", "suggested": True} | fields for n in range(count)]


def test_a_short_stop_is_not_worth_a_long_detour_and_its_remedy_takes_it_in():
    request = with_far_place(NEAR)
    result = planned(request)
    far = skipped(result, "far")
    assert (far["reason"], far["remedies"]) == ("not_worth_it", [{"day": 1}])
    assert "1 h 50 min more travel" in far["message"]
    revised = tripsmith.revise(request, result, {"remedy": {"id": "far", "day": 1}})
    assert visits(revised).keys() == {"a", "b", "far"}


@pytest.mark.parametrize(("places", "days"), [(NEAR, 2), (ideas(6, visit_minutes=120), 1)])
def test_it_gets_a_free_day_or_the_room_of_suggestions(places, days):
    assert "far" in visits(planned(with_far_place(places, days=days)))


def test_the_best_of_poor_suggestions_is_better_than_no_plan():
    request = even_trip(ideas(2, visit_minutes=10), ride_minutes=60, pace="moderate", days=2)
    assert len(visits(planned(request))) == 1


def test_an_added_place_is_taken_in_whatever_its_detour():
    request = with_far_place(NEAR)
    far = request["places"].pop()
    assert "far" in visits(tripsmith.revise(request, planned(request), {"add": [far]}))


def test_suggestions_leave_room_to_breathe():
    [day] = planned(even_trip(ideas(20, visit_minutes=30), pace="moderate"))["days"]
    assert 0.6 < day["busy_seconds"] / day["busy_limit_seconds"] < 0.9


@pytest.mark.parametrize(("interests", "most"), [({}, 3), ({"church": 1.01}, 6)])
def test_a_day_is_mixed_unless_the_interest_is_above_one(interests, most):
    churches = ideas(6, visit_minutes=30, tags=["church"])
    request = even_trip(churches, ride_minutes=3, pace="moderate", interests=interests)
    assert len(visits(planned(request))) == most


def test_neighbours_follow_one_another_where_the_travel_is_the_same():
    lats = {"a": 50.8, "a2": 50.8001, "b": 50.82, "b2": 50.8201, "c": 50.84}
    places = [{"id": id_, "lat": lat, "lon": 6, "visit_minutes": 20} for id_, lat in lats.items()]
    request = {"hotel": {"id": "inn", "lat": 50.775, "lon": 6}, "places": places, "days": 1}
    for seed in range(4):
        [route] = routes_of(
            planned(request | {"travel": {"mode": "bicycle"}, "solver": {"seed": seed}})
        )
        assert len(list(groupby(id_[0] for id_ in route))) == 3


def test_of_two_equal_orders_the_one_that_does_not_hang_on_minutes_wins():
    places = [{"id": "park", "visit_minutes": 200}, {"id": "shop", "opening_hours": "09:00-13:40"}]
    for seed in range(4):
        request = even_trip(places, pace="moderate", solver={"seed": seed})
        assert routes_of(planned(request)) == [("shop", "park")]


@pytest.fixture(scope="module")
def suggested_trip():
    request = {"catalog": "paris", "hotel": "hotel-marais", "days": 2, "suggest": 20}
    request |= {"start_date": "2027-05-05", "breaks": [LUNCH]}
    return request, tripsmith.plan(request)


def test_suggestions_give_way_to_an_added_place_and_the_other_day_stays(suggested_trip):
    request, result = suggested_trip
    show = {"id": "show", "lat": 48.86, "lon": 2.35, "visit_minutes": 240}
    revised = tripsmith.revise(request, result, {"add": [show]})
    other = 2 - visits(revised)["show"][0]
    assert [id_ for id_ in routes_of(revised)[other] if id_ in routes_of(result)[other]] == list(
        routes_of(result)[other]
    )


def test_a_suggestion_that_is_given_a_length_is_the_travellers_own_and_stays(suggested_trip):
    request, result = suggested_trip
    id_ = routes_of(result)[0][-1]
    revised = tripsmith.revise(request, result, {"update": [{"id": id_, "visit_minutes": 240}]})
    [stop] = [stop for stop in revised["days"][0]["stops"] if stop["id"] == id_]
    assert not stop["suggested"]


def test_kept_suggestions_give_way_to_new_interests():
    art, parks = ideas(5, tags=["art"]), ideas(10, tags=["view"], priority=0.3)[5:]
    request = even_trip([*art, *parks], pace="relaxed", interests={"art": 2})
    result = planned(request)
    revised = tripsmith.revise(request, result, {"set": {"interests": {"art": 0.5, "view": 4}}})
    assert {each["id"] for each in parks} <= reasons(result).keys()
    assert len(visits(revised).keys() & {each["id"] for each in parks}) >= 4


def in_a_row(count, **fields):
    places = [{"id": f"p{n}", "lat": 48.86 + n / 1000, "lon": 2.33} for n in range(count)]
    hotel = {"id": "inn", "lat": 48.86, "lon": 2.331}
    return {"hotel": hotel, "places": places, "days": 1, "breaks": []} | fields


def test_a_booking_outlasts_an_overrun_of_a_tenth():
    request = in_a_row(6)
    request["places"][5] |= {"at": "14:30"}
    [day] = tripsmith.plan(request)["days"]
    [booked] = [stop for stop in day["stops"] if stop["booked"]]
    assert len(day["stops"]) == 6
    assert booked["spare_seconds"] >= (seconds(booked["arrive"]) - seconds(day["start"])) / 10


def test_so_does_the_time_to_be_back_on_board():
    pier = {"id": "pier", "lat": 48.86, "lon": 2.331}
    request = in_a_row(30, hotel=None, days=[{"from": pier, "to": pier, "end_time": "15:00"}])
    request["places"] = [place | {"visit_minutes": 20} for place in request["places"]]
    [day] = tripsmith.plan(request)["days"]
    assert "14:00" < day["end"] < "14:30"


def test_a_list_that_cannot_all_fit_leaves_room_to_breathe_unless_the_limit_is_ones_own():
    request = in_a_row(30)
    request["places"] = [place | {"visit_minutes": 20} for place in request["places"]]
    usual, own = (tripsmith.plan(request | each) for each in ({}, {"max_busy_minutes": 510}))
    assert usual["summary"]["busy_seconds"] < 0.96 * 510 * 60 < own["summary"]["busy_seconds"]


def test_three_churches_do_not_run_where_one_more_minute_parts_them():
    places = [*ideas(3, tags=["church"], visit_minutes=30), {"id": "park", "visit_minutes": 30}]
    legs = {("s0", "park"): 660, ("s1", "park"): 660, ("s2", "park"): 660}
    [route] = routes_of(planned(even_trip(places, legs=legs, pace="moderate")))
    assert (len(route), "park" in route[1:3]) == (4, True)
