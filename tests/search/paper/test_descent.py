from itertools import pairwise

from tests.support.methods import along_a_street, method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.kernels.structs import new
from tripsmith.search.paper.descent import Descent, descend

ZIGZAG = [3, 1, 4, 2, 6, 5]


def descended(request, routes, other_part, until_local_optimum=False):
    method, descent = method_run_of(request), new(Descent)
    solution = method.solution_of(routes)
    descent.move.other_part = other_part
    assert descend(method.data, method.evaluator, solution, descent, until_local_optimum)
    return parts(method, solution)


def test_first_improvement_ends_at_the_first_better_order():
    assert descended(along_a_street(ZIGZAG), [range(6)], 0)[0] == [1, 0, 2, 3, 4, 5]


def test_best_improvement_goes_on_until_the_street_is_walked_once_each_way():
    day = descended(along_a_street(ZIGZAG), [range(6)], 0, until_local_optimum=True)[0]
    blocks = [0, *(ZIGZAG[place] for place in day), 0]
    assert sum(abs(a - b) for a, b in pairwise(blocks)) == 12


def test_a_shorter_order_is_refused_if_it_misses_a_booking():
    request = along_a_street([3, 1, 4])
    assert descended(request, [range(3)], 0)[0] == [1, 0, 2]
    request["places"][0]["at"] = "08:30"
    assert descended(request, [range(3)], 0)[0] == [0, 2, 1]


def test_interchange_brings_neighbours_into_one_day():
    request = along_a_street([1, 9, 9, 1], days=2, max_places_per_day=2)
    assert descended(request, [[0, 1], [2, 3]], 1) == [[2, 1], [0, 3], []]


def test_interchange_with_the_rest_swaps_in_a_better_place():
    places = [{"id": "dull", "rating": 3}, {"id": "grand", "rating": 5}]
    assert descended(even_trip(places, max_places_per_day=1), [[0]], 1) == [[1], [0]]


def test_a_long_descent_pauses_with_a_true_solution_and_resumes():
    blocks = [place * 37 % 120 / 100 for place in range(120)]
    method, descent = method_run_of(along_a_street(blocks, visit_minutes=1)), new(Descent)
    solution, pauses = method.solution_of([range(120)]), 0
    while not descend(method.data, method.evaluator, solution, descent, True):
        assert method.solution_of(parts(method, solution)[:1]).merit == solution.merit
        pauses += 1
    assert pauses > 1
    assert solution.merit == method.solution_of([sorted(range(120), key=blocks.__getitem__)]).merit
