"""A genetic algorithm over orders of all places, each judged by cutting it into days."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_PLACES
from tripsmith.model.algorithms import MAX_POPULATION
from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import kernel
from tripsmith.search.dice import Dice, below, uniform
from tripsmith.search.paper.building import cut_into_days
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import (
    INVALID,
    SLICE_WORK,
    Desk,
    Solution,
    keep_if_better,
    shuffle,
)
from tripsmith.search.paper.trial import Trial
from tripsmith.search.session import Search
from tripsmith.search.trip import Trip

TOURNAMENT = 2


class Population(Bundle):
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
def tournament(population: Population, dice: Dice) -> int:
    """The slot of the best of a few random members of the last generation."""
    winner, merit = 0, INVALID
    for _ in range(TOURNAMENT):
        slot = 2 * below(dice, population.count) + (population.generation - 1) % 2
        if population.members[slot].merit >= merit:
            winner, merit = slot, population.members[slot].merit
    return winner


@kernel
def order_crossover(
    trip: Trip, population: Population, child: Solution, father: Solution, start: int, stop: int
) -> None:
    """Keep `child.order[start:stop]`, and put the other places around it in the father's order."""
    for index in range(trip.place_count):
        population.inherited[child.order[index]] = start <= index < stop
    free = 0
    for index in range(trip.place_count):
        if not population.inherited[father.order[index]]:
            if free == start:
                free = stop
            child.order[free] = father.order[index]
            free += 1


@kernel
def breed(trip: Trip, desk: Desk, population: Population, dice: Dice, best: Solution) -> bool:
    """Fill a generation, whose first member is the best so far. False means paused: call again."""
    pause_at = desk.work + SLICE_WORK
    while population.born < population.count:
        if desk.work >= pause_at:
            return False
        child = population.members[2 * population.born + population.generation % 2]
        child.merit = INVALID
        population.born += 1
        if population.born == 1:
            keep_if_better(trip, best, child)
            continue
        if population.generation == 0:
            shuffle(trip, child, dice)
        else:
            keep_if_better(trip, population.members[tournament(population, dice)], child)
            if uniform(dice) < population.crossover_rate:
                father = population.members[tournament(population, dice)]
                one, other = below(dice, trip.place_count), below(dice, trip.place_count)
                order_crossover(trip, population, child, father, min(one, other), max(one, other))
            if uniform(dice) < population.mutation_rate:
                draw_move(trip, desk, child, population.move, dice)
                make(desk, child, population.move)
        cut_into_days(trip, desk, child)
        keep_if_better(trip, child, best)
    population.generation += 1
    population.born = 0
    return True


def run(search: Search) -> None:
    trial, settings, population = Trial(search), search.parameters, new(Population)
    population.count = int(settings["population"])
    population.crossover_rate = settings["crossover_rate"]
    population.mutation_rate = settings["mutation_rate"]
    trial.start()
    for _ in trial.iterations(settings["max_iter"], settings["max_idem"]):
        trial.complete(breed, population, trial.best)
    trial.hand_in()
