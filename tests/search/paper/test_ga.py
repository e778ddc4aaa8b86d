from collections import Counter

import pytest

from tests.support.methods import along_a_street, method_run_of
from tripsmith.kernels.structs import new
from tripsmith.search.paper.ga import Population, breed, order_crossover, tournament


@pytest.mark.parametrize(
    ("start", "stop", "expected"),
    [(2, 4, [5, 1, 2, 3, 0, 4]), (0, 3, [0, 1, 2, 5, 3, 4]), (3, 3, [5, 3, 1, 0, 2, 4])],
)
def test_a_child_has_a_stretch_of_one_parent_and_the_order_of_the_other(start, stop, expected):
    method = method_run_of(along_a_street(range(6)), "ga")
    child, father = method.solution_of([range(6)]), method.solution_of([[5, 3, 1, 0, 2, 4]])
    order_crossover(method.data, new(Population), child, father, start, stop)
    assert child.order[:6].tolist() == expected


def test_a_tournament_of_two_favours_the_better_members_of_the_last_generation():
    population, dice = new(Population), method_run_of(along_a_street([1]), "ga").rng
    population.count, population.generation = 3, 1
    for slot, merit in enumerate([0.2, 9, 0.3, 9, 0.1, 9]):
        population.members[slot].merit = merit
    wins = Counter(tournament(population, dice) for _ in range(2700))
    assert wins == pytest.approx({0: 900, 2: 1500, 4: 300}, abs=80)


@pytest.mark.parametrize(
    ("crossover", "mutation", "has_new"), [(0, 0, False), (1, 0, True), (0, 1, True)]
)
def test_the_best_survives_and_only_crossover_and_mutation_make_new_orders(
    crossover, mutation, has_new
):
    method, population = method_run_of(along_a_street(range(8)), "ga"), new(Population)
    population.count, population.crossover_rate, population.mutation_rate = 10, crossover, mutation
    method.start()
    for _ in range(2):
        best_merit = method.best.merit
        assert breed(method.data, method.evaluator, population, method.rng, method.best)
    orders = [tuple(population.members[slot].order[:8]) for slot in range(20)]
    assert bool(set(orders[1::2]) - set(orders[::2])) == has_new
    assert population.members[1].merit == best_merit
