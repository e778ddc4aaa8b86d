import pytest

from tests.support.methods import along_a_street, method_run_of, parts
from tests.support.rules import Rules
from tests.support.trips import even_trip, random_trip
from tripsmith.kernels.structs import new
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import INVALID, rescore


@pytest.mark.parametrize("seed", range(12))
def test_scoring_only_the_changed_days_agrees_with_the_naive_rules(seed):
    request = random_trip(seed, places=(6, 12), days=(2, 4), demands=False)
    method, rules, move = method_run_of(request), Rules(request), new(Move)
    solution = method.start()
    for _ in range(60):
        draw_move(method.data, method.evaluator, solution, move, method.rng)
        make(method.evaluator, solution, move)
        merit = rescore(method.data, method.evaluator, solution)
        routes = [tuple(f"p{place}" for place in day) for day in parts(method, solution)[:-1]]
        assert (merit > INVALID) == rules.is_valid(routes)
        if merit == INVALID:
            make(method.evaluator, solution, move)
        else:
            assert method.evaluator.fitness == pytest.approx(rules.fitness(routes))


@pytest.mark.parametrize(
    ("dear", "coverage", "keeps_it"),
    [
        ({}, "selective", False),
        ({"must_visit": True}, "selective", True),
        ({}, "most", True),
        ({}, "balanced", True),
    ],
)
def test_must_visits_and_the_coverage_rule_come_before_fitness(dear, coverage, keeps_it):
    places = ["a", {"id": "dear", "cost": 100, "visit_minutes": 300} | dear]
    method = method_run_of(even_trip(places, coverage=coverage))
    assert (method.solution_of([[0, 1]]).merit > method.solution_of([[0]]).merit) == keeps_it


def test_a_tour_is_judged_by_its_rides_whatever_the_length_of_a_day():
    method = method_run_of(along_a_street([1, 2, 3], visit_minutes=600), approach="tsp")
    assert method.solution_of([[1, 0, 2]]).merit == -(2 + 1 + 2 + 3) * 600
    assert method.solution_of([[0, 1, 2]]).merit == -3600
    assert method.evaluator.fitness == pytest.approx(12 / 13)
