import pytest

from tests.support.methods import method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.kernels.structs import new
from tripsmith.search.paper.tabu import TabuList, step


def take_steps(tenure, steps, best_merit=None):
    """The only day, step by step, when the only moves are to drop its place and to take it back."""
    method, tabu = method_run_of(even_trip(["a"]), "tabu"), new(TabuList)
    tabu.tenure, tabu.candidates = tenure, 5
    solution, days = method.solution_of([[0]]), []
    method.keep(solution)
    method.best.merit = best_merit or method.best.merit
    for _ in range(steps):
        step(method.data, method.evaluator, tabu, method.rng, solution, method.best)
        days.append(parts(method, solution)[0])
    return days


@pytest.mark.parametrize("tenure", [0, 1, 4])
def test_a_worse_move_is_taken_and_is_not_undone_during_its_tenure(tenure):
    assert take_steps(tenure, tenure + 2) == [[]] * (tenure + 1) + [[0]]


def test_a_banned_move_is_taken_if_it_gives_the_best_solution_yet():
    assert take_steps(tenure=4, steps=2, best_merit=0.1) == [[], [0]]


def test_the_best_of_the_candidates_is_taken():
    places = [{"id": str(n), "rating": rating} for n, rating in enumerate([3, 4, 5, 3.5])]
    method, tabu = method_run_of(even_trip(places, max_places_per_day=1), "tabu"), new(TabuList)
    tabu.candidates, solution = 200, method.solution_of([[0]])
    step(method.data, method.evaluator, tabu, method.rng, solution, method.best)
    assert parts(method, method.best)[0] == [2]
