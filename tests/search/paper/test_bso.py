from collections import Counter

import pytest

import tripsmith
from tests.support.methods import along_a_street, method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.search.paper.bso import brainstorm, choose, cluster, new_brainstorm

REST = 4
CENTERS, OTHERS = (2, 0), (3, 1)


def choices(approach="vrp", days=(*CENTERS, *OTHERS), **chances):
    """The share of each pair of parts, when the clusters are days 2 and 3, and days 0 and 1."""
    method = method_run_of(even_trip(["a"], days=REST), "bso", approach, **chances)
    state = new_brainstorm(method, until_local_optimum=False)
    state.day_count, state.days[: len(days)] = len(days), days
    counts = Counter(choose(method.evaluator, state, method.rng) for _ in range(2000))
    return {pair: count / 2000 for pair, count in counts.items()}


@pytest.mark.parametrize(
    ("chances", "pairs"),
    [
        ({"p1": 1, "p2": 1, "p4": 0}, [(day, day) for day in CENTERS]),
        ({"p1": 1, "p2": 0, "p4": 1}, [(day, day) for day in range(4)]),
        ({"p1": 0, "p2": 0, "p3": 1, "p4": 1}, [(day, REST) for day in CENTERS]),
        ({"p1": 0, "p2": 1, "p3": 1, "p4": 0}, [(day, REST) for day in range(4)]),
        ({"p1": 0, "p2": 0, "p3": 0, "p4": 1}, [CENTERS]),
        ({"p1": 0, "p2": 1, "p3": 0, "p4": 0}, [(2, 0), (2, 1), (3, 0), (3, 1)]),
    ],
    ids=[
        "2-opt on a center",
        "2-opt on any day",
        "a center with the rest",
        "any day with the rest",
        "two centers",
        "any day of each cluster",
    ],
)
def test_each_branch_of_algorithm_2_picks_evenly_among_its_own_days(chances, pairs):
    assert choices(**chances) == pytest.approx(dict.fromkeys(pairs, 1 / len(pairs)), abs=0.035)


def test_the_branches_are_taken_as_often_as_p1_and_p3_say():
    expected = {(2, 2): 0.2, (0, 0): 0.2, (2, REST): 0.075, (0, REST): 0.075, CENTERS: 0.45}
    assert choices(p1=0.4, p2=1, p3=0.25, p4=1) == pytest.approx(expected, abs=0.035)


def test_a_single_day_can_only_trade_with_the_rest():
    assert choices(days=[0], p1=0, p3=0) == {(0, REST): 1}


def test_a_tour_gets_two_opt_on_one_half_or_an_interchange_between_both():
    expected = {(0, 0): 0.4, (1, 1): 0.4, (0, 1): 0.1, (1, 0): 0.1}
    assert choices("tsp", p1=0.8) == pytest.approx(expected, abs=0.035)


def test_clusters_are_random_and_each_center_is_the_day_with_the_best_fitness():
    places = [
        {"id": str(n), "rating": 3 + n % 3, "cost": 7 * n % 5, "visit_minutes": 30 + 40 * n}
        for n in range(7)
    ]
    request, routes = even_trip(places, days=6), [[0, 1], [], [2], [3, 4, 5], [], [6]]
    days = tripsmith.evaluate(request | {"routes": routes})["days"]
    method, divisions = method_run_of(request), set()
    state, solution = new_brainstorm(method, until_local_optimum=False), method.solution_of(routes)
    for _ in range(200):
        cluster(method.data, method.evaluator, state, method.rng, solution)
        members = state.days[: state.day_count].tolist()
        assert sorted(members) in ([0, 1, 2, 3, 5], [0, 2, 3, 4, 5])
        for half in members[::2], members[1::2]:
            assert half[0] == max(half, key=lambda day: days[day]["fitness"])
        divisions.add(frozenset(members[1::2]))
    assert len(divisions) == 14


@pytest.mark.parametrize(("until_local_optimum", "is_done"), [(False, False), (True, True)])
def test_only_a_storm_that_goes_to_the_bottom_sorts_a_day_in_one_step(until_local_optimum, is_done):
    method = method_run_of(along_a_street([3, 1, 4, 2, 6, 5]), p1=1)
    solution, state = method.solution_of([range(6)]), new_brainstorm(method, until_local_optimum)
    before = solution.merit
    assert brainstorm(method.data, method.evaluator, state, method.rng, solution)
    assert solution.merit > before
    assert (solution.merit == method.solution_of([[1, 3, 0, 2, 5, 4]]).merit) == is_done


def test_a_tour_is_halved_again_at_each_step():
    method = method_run_of(along_a_street(range(1, 7)), approach="tsp")
    tour = method.solution_of([range(6)])
    tour.starts[1] = 1
    brainstorm(method.data, method.evaluator, new_brainstorm(method, False), method.rng, tour)
    assert parts(method, tour) == [[0, 1, 2], [3, 4, 5], []]
