import pytest

from tests.support.trials import parts, trial_of
from tests.support.trips import even_trip
from tripsmith.search.bundles import new
from tripsmith.search.paper.tabu import Memory, step


def walk(tenure, steps, best_merit=None):
    """The only day, step by step, when the only moves are to drop its place and to take it back."""
    trial, memory = trial_of(even_trip(["a"]), "tabu"), new(Memory)
    memory.tenure, memory.candidates = tenure, 5
    solution, days = trial.solution_of([[0]]), []
    trial.keep(solution)
    trial.best.merit = best_merit or trial.best.merit
    for _ in range(steps):
        step(trial.trip, trial.desk, memory, trial.dice, solution, trial.best)
        days.append(parts(trial, solution)[0])
    return days


@pytest.mark.parametrize("tenure", [0, 1, 4])
def test_a_worse_move_is_taken_and_is_not_undone_during_its_tenure(tenure):
    assert walk(tenure, tenure + 2) == [[]] * (tenure + 1) + [[0]]


def test_a_banned_move_is_taken_if_it_gives_the_best_solution_yet():
    assert walk(tenure=4, steps=2, best_merit=0.1) == [[], [0]]


def test_the_best_of_the_candidates_is_taken():
    places = [{"id": str(n), "rating": rating} for n, rating in enumerate([3, 4, 5, 3.5])]
    trial, memory = trial_of(even_trip(places, max_places_per_day=1), "tabu"), new(Memory)
    memory.candidates, solution = 200, trial.solution_of([[0]])
    step(trial.trip, trial.desk, memory, trial.dice, solution, trial.best)
    assert parts(trial, trial.best)[0] == [2]
