import math

import pytest

import tripsmith
from tests.support.methods import method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.kernels.structs import new
from tripsmith.search.paper.annealing import Cooling, anneal


@pytest.mark.parametrize("temperature", [0.001, 0.5, 2])
def test_a_worse_move_is_taken_with_the_metropolis_chance(temperature):
    method, cooling = method_run_of(even_trip(["a"]), "annealing"), new(Cooling)
    cooling.temperature, cooling.cooling_rate, cooling.moves_per_temperature = temperature, 1, 1
    solution, tries, drops = method.solution_of([[0]]), 1000, 0
    loss, arguments = solution.merit, (method.data, method.evaluator, cooling, method.rng, solution)
    for _ in range(tries):
        anneal(*arguments, method.best, 1)
        if not parts(method, solution)[0]:
            drops += 1
            anneal(*arguments, method.best, 1)
            assert parts(method, solution)[0] == [0]
    assert drops / tries == pytest.approx(math.exp(-loss / temperature), abs=0.045)


def test_the_temperature_falls_after_each_run_of_moves():
    method, cooling = method_run_of(even_trip(["a", "b"]), "annealing"), new(Cooling)
    cooling.temperature, cooling.cooling_rate, cooling.moves_per_temperature = 8, 0.5, 7
    assert (
        anneal(method.data, method.evaluator, cooling, method.rng, method.start(), method.best, 3)
        == 3
    )
    assert (cooling.temperature, cooling.moves_tried) == (1, 21)


@pytest.mark.parametrize(
    ("parameters", "temperatures"),
    [({}, 1805), ({"initial_temperature": 10, "final_temperature": 1, "cooling_rate": 0.5}, 4)],
)
def test_an_iteration_is_one_temperature(parameters, temperatures):
    solver = {"algorithm": "annealing", "parameters": parameters}
    assert tripsmith.plan(even_trip(["a"], solver=solver))["solver"]["iterations"] == temperatures
