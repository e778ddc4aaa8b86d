import pytest

from tests.support.methods import method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.search.paper.building import cut_into_days


def cut(places, **fields):
    method = method_run_of(even_trip(places, **fields))
    solution = method.solution_of([[]] * method.day_count)
    cut_into_days(method.data, method.evaluator, solution)
    return parts(method, solution)


def lasting(*hours):
    return [{"id": str(n), "visit_minutes": 60 * each} for n, each in enumerate(hours)]


def test_each_day_takes_the_next_places_that_fit_and_the_rest_are_left_out():
    assert cut(lasting(5, 5, 5, 1, 5, 5), days=2) == [[0, 1, 3], [2, 4], [5]]


def test_a_place_that_has_closed_waits_for_the_next_day():
    bakery = {"id": "bakery", "opening_hours": "08:00-10:00"}
    assert cut([*lasting(3), bakery, "park"], days=2) == [[0, 2], [1], []]


def test_the_budget_spans_all_days_and_the_cap_each_one():
    places = [{"id": str(n), "cost": cost} for n, cost in enumerate([5, 5, 5, 0, 0, 0])]
    assert cut(places, days=2, budget=10, max_places_per_day=2) == [[0, 1], [3, 4], [2, 5]]


def test_a_break_takes_its_time_from_the_day():
    lunch = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:00"}
    assert cut(lasting(4, 7)) == [[0, 1], []]
    assert cut(lasting(4, 7), breaks=[lunch]) == [[0], [1]]


def test_a_booking_is_taken_at_the_last_moment():
    assert cut([*lasting(2, 2, 2), {"id": "tour", "at": "13:00"}]) == [[0, 1, 3, 2], []]


def test_an_early_booking_comes_before_a_late_one_that_is_next_in_the_tour():
    assert cut([{"id": "late", "at": "16:00"}, {"id": "early", "at": "10:00"}]) == [[1, 0], []]


@pytest.mark.parametrize(
    "limit", [{"budget": 10}, {"max_places_per_day": 2}, {"end_time": "11:00"}]
)
def test_the_last_room_goes_to_a_must_visit(limit):
    places = [{"id": str(n), "cost": 5, "must_visit": n == 2} for n in range(3)]
    assert cut(places, **limit) == [[0, 2], [1]]
