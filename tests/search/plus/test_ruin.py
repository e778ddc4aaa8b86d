from itertools import pairwise

import pytest

from tests.support.searches import search_of
from tripsmith.rules.plan import nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.plus.hotels import change_hotel, random_nights, reverse_days
from tripsmith.search.plus.phases import Phases
from tripsmith.search.plus.ruin import shift_string, swap_stops
from tripsmith.search.plus.state import enter_phase, new_state

ROUTES = [[0, 1, 2], [3], [4, 5], [6, 7, 8]]


def roomy_search(max_hotel_changes):
    """Any order of any of the places fits a day, from any hotel."""
    places = [{"id": f"p{n}", "lat": 48 + n / 500, "lon": 2, "visit_minutes": 10} for n in range(9)]
    hotels = [{"id": f"h{n}", "lat": 48 + n / 300, "lon": 2.01} for n in range(5)]
    search = search_of(
        {"places": places, "hotels": hotels, "max_hotel_changes": max_hotel_changes}
        | {"days": 4, "weekday": "monday", "pace": "packed", "solver": {"seed": 1}}
    )
    state = new_state(search.problem, search.data, search.rng)
    phase = Phases(search.problem, search.data).best_score()
    enter_phase(search.data, state, phase)
    return search, state


def whole_tour(data, plan):
    """Every node in the order of travel, each night once."""
    routes = [plan.routes[day] for day in range(data.day_count)]
    days = [route.stops[: route.count + 2].tolist() for route in routes]
    assert [day[-1] for day in days[:-1]] == [day[0] for day in days[1:]] == nights_of(data, plan)
    return [node for day in days for node in day[1:]][:-1]


@pytest.mark.parametrize("allowed", [0, 1, 2])
def test_a_change_of_hotel_keeps_the_stops_in_order_and_changes_no_more_than_allowed(allowed):
    (search, state), seen = roomy_search(allowed), set()
    data = search.data
    plan = plan_from(data, ROUTES, random_nights(search.problem, search.rng))
    for centre in list(range(9)) * 30:
        change_hotel(data, state, plan, search.rng, centre)
        assert [node for node in whole_tour(data, plan) if node < 9] == list(range(9))
        seen.add(tuple(nights_of(data, plan)))
    assert {hotel for nights in seen for hotel in nights} == set(search.problem.hotels)
    assert max(sum(a != b for a, b in pairwise(nights)) for nights in seen) == allowed


def test_reversing_days_reverses_one_stretch_of_the_tour_with_its_hotels():
    search, state = roomy_search(2)
    for _ in range(30):
        plan = plan_from(search.data, ROUTES, search.problem.hotels[:3])
        before = whole_tour(search.data, plan)
        reverse_days(search.data, state, plan, search.rng)
        after = whole_tour(search.data, plan)
        first, *_, last = [n for n in range(len(before)) if before[n] != after[n]]
        assert after[first : last + 1] == before[first : last + 1][::-1]


def test_shifts_and_swaps_lose_no_stop_that_fits():
    (search, _), seen = roomy_search(0), set()
    plan = plan_from(search.data, ROUTES)
    for centre in list(range(9)) * 10:
        shift_string(search.data, plan, search.rng)
        swap_stops(search.data, plan, search.rng, centre)
        routes = routes_of(search.data, plan)
        days = sorted((place, day) for day, route in enumerate(routes) for place in route)
        assert days == list(enumerate(plan.day_of[:9]))
        seen.add(str(routes))
    assert len(seen) > 60
