"""A genetic algorithm over orders of all places, each judged by cutting it into days."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct, new
from tripsmith.limits import MAX_PLACES
from tripsmith.model.algorithms import MAX_POPULATION
from tripsmith.rules.data import Data
from tripsmith.search.paper.building import cut_into_days
from tripsmith.search.paper.method_run import MethodRun
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import (
    INVALID,
    SLICE_WORK,
    Evaluator,
    Solution,
    copy,
    keep_if_better,
    shuffle,
)
from tripsmith.search.rng import Rng, below, uniform
from tripsmith.search.session import Search

TOURNAMENT = 2


class Population(Struct):
    count: int
    crossover_rate: float
    mutation_rate: float
    generation: int
    born: int
    move: Move
    inherited: Annotated[NDArray[np.uint8], MAX_PLACES]
    members: Annotated[Sequence[Solution], 2 * MAX_POPULATION]
    """Even generations have the even slots, and odd ones the odd."""


@kernel
def tournament(population: Population, rng: Rng) -> int:
    """The slot of the best of a few random members of the last generation."""
    winner, merit = 0, INVALID
    for _ in range(TOURNAMENT):
        slot = 2 * below(rng, population.count) + (population.generation - 1) % 2
        if population.members[slot].merit >= merit:
            winner, merit = slot, population.members[slot].merit
    return winner


@kernel
def order_crossover(
    data: Data, population: Population, child: Solution, father: Solution, start: int, stop: int
) -> None:
    """Keep `child.order[start:stop]`, and put the other places around it in the father's order."""
    for index in range(data.place_count):
        population.inherited[child.order[index]] = start <= index < stop
    free = 0
    for index in range(data.place_count):
        if not population.inherited[father.order[index]]:
            if free == start:
                free = stop
            child.order[free] = father.order[index]
            free += 1


@kernel
def breed(
    data: Data, evaluator: Evaluator, population: Population, rng: Rng, best: Solution
) -> bool:
    """Fill a generation, whose first member is the best so far. False means paused: call again."""
    pause_at = evaluator.work + SLICE_WORK
    while population.born < population.count:
        if evaluator.work >= pause_at:
            return False
        child = population.members[2 * population.born + population.generation % 2]
        population.born += 1
        if population.born == 1:
            copy(data, best, child)
            continue
        if population.generation == 0:
            shuffle(data, child, rng)
        else:
            copy(data, population.members[tournament(population, rng)], child)
            if uniform(rng) < population.crossover_rate:
                father = population.members[tournament(population, rng)]
                one, other = below(rng, data.place_count), below(rng, data.place_count)
                order_crossover(data, population, child, father, min(one, other), max(one, other))
            if uniform(rng) < population.mutation_rate:
                draw_move(data, evaluator, child, population.move, rng)
                make(evaluator, child, population.move)
        cut_into_days(data, evaluator, child)
        keep_if_better(data, child, best)
    population.generation += 1
    population.born = 0
    return True


def run(search: Search) -> None:
    method, settings, population = MethodRun(search), search.parameters, new(Population)
    population.count = int(settings["population"])
    population.crossover_rate = settings["crossover_rate"]
    population.mutation_rate = settings["mutation_rate"]
    method.start()
    for _ in method.iterations(settings["max_iter"], settings["max_idem"]):
        method.run_sliced(breed, population, method.best)
    method.submit_best()
