"""The ants and their pheromone: Eq. 12 to 16."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import NEVER, Problem
from tripsmith.rules.data import NODE_SLOTS, Data
from tripsmith.search.paper.building import add_stop, fits_next, open_day
from tripsmith.search.paper.solution import SLICE_WORK, Evaluator, Solution, keep_if_better, score
from tripsmith.search.rng import Rng, uniform

NOWHERE = -1
_LEAST_HEURISTIC = 1e-3
"""So that a place which is the worst in every respect can still be chosen."""


class Colony(Struct):
    alpha_t: float
    q0: float
    rho: float
    ants_left: int
    ant: Solution
    odds: Annotated[NDArray[np.float64], MAX_PLACES]
    """For each index of `ant.order`, the sum of Eq. 13's numerators up to it."""
    pheromone: Annotated[NDArray[np.float64], NODE_SLOTS, NODE_SLOTS]
    heuristic_power: Annotated[NDArray[np.float64], NODE_SLOTS, NODE_SLOTS]
    """The heuristic value to the power of beta."""


def heuristic(problem: Problem) -> NDArray[np.float64]:
    """[node, place]: Eq. 10 over the place's rating and cost and the ride to it."""
    weights, rides = problem.weights, problem.travel_seconds[:, : problem.place_count]
    total_weight = weights.rating + weights.cost + weights.duration
    legs = rides[(rides < NEVER) & ~np.eye(*rides.shape, dtype=np.bool_)]
    if total_weight == 0 or not legs.size:
        return np.ones(rides.shape)
    utility = (
        weights.rating * _normalised(problem.rating, problem.rating)
        + weights.cost * (1 - _normalised(problem.cost, problem.cost))
        + weights.duration * (1 - _normalised(rides, legs))
    )
    return np.where(rides < NEVER, utility / total_weight, 0).clip(_LEAST_HEURISTIC)


def _normalised(values: NDArray[np.number], among: NDArray[np.number]) -> NDArray[np.float64]:
    """Eq. 9."""
    lowest, extent = float(among.min()), float(np.ptp(among))
    return ((values.astype(np.float64) - lowest) / (extent or np.inf)).clip(0, 1)


@kernel
def transition(
    data: Data, evaluator: Evaluator, colony: Colony, rng: Rng, day: int, here: int, first: int
) -> int:
    """Eq. 12 and 13: the ant's next place, as an index from `first` on, or `NOWHERE`."""
    ant = colony.ant
    strongest, strongest_pull, total = NOWHERE, -1.0, 0.0
    for index in range(first, data.place_count):
        if evaluator.is_tour or fits_next(data, evaluator, ant, day, index):
            place = ant.order[index]
            pheromone, heuristic_power = (
                colony.pheromone[here, place],
                colony.heuristic_power[here, place],
            )
            if pheromone * heuristic_power > strongest_pull:
                strongest, strongest_pull = index, pheromone * heuristic_power
            total += heuristic_power * (
                pheromone if colony.alpha_t == 1 else pheromone**colony.alpha_t
            )
        colony.odds[index] = total
    evaluator.work += data.place_count - first
    if uniform(rng) >= colony.q0:
        spin = uniform(rng) * total
        for index in range(first, data.place_count):
            if colony.odds[index] > spin:
                return index
    return strongest


@kernel
def construct(data: Data, evaluator: Evaluator, colony: Colony, rng: Rng) -> None:
    """One ant fills each day until nothing more fits, or makes one tour of all places."""
    ant = colony.ant
    if evaluator.is_tour:
        here = data.days[0].origin
        for first in range(data.place_count):
            index = transition(data, evaluator, colony, rng, 0, here, first)
            here = ant.order[index]
            ant.order[first], ant.order[index] = here, ant.order[first]
        return
    for day in range(data.day_count):
        open_day(data, evaluator, ant, day)
        here = data.days[day].origin
        while True:
            index = transition(data, evaluator, colony, rng, day, here, ant.starts[day + 1])
            if index == NOWHERE:
                break
            add_stop(data, evaluator, ant, day, index)
            here = ant.order[ant.starts[day + 1] - 1]


@kernel
def deposit(
    data: Data, evaluator: Evaluator, colony: Colony, solution: Solution, kept: float, rate: float
) -> None:
    """Score a solution, and on its edges set pheromone to `kept` of it plus `rate` of fitness."""
    score(data, evaluator, solution)
    added = rate * max(evaluator.fitness, 0.0)
    for day in range(1 if evaluator.is_tour else data.day_count):
        here, stop, end = (
            data.days[day].origin,
            solution.starts[day + 1],
            data.days[day].destination,
        )
        if evaluator.is_tour:
            stop, end = data.place_count, data.days[data.day_count - 1].destination
        for index in range(solution.starts[day], stop + 1):
            there = solution.order[index] if index < stop else end
            colony.pheromone[here, there] = kept * colony.pheromone[here, there] + added
            here = there


@kernel
def release_ants(
    data: Data, evaluator: Evaluator, colony: Colony, rng: Rng, best: Solution
) -> bool:
    """Algorithm 1's inner loop, with Eq. 14 after each ant. False means paused: call again."""
    pause_at = evaluator.work + SLICE_WORK
    while colony.ants_left > 0 and evaluator.work < pause_at:
        construct(data, evaluator, colony, rng)
        deposit(data, evaluator, colony, colony.ant, 1 - colony.rho, colony.rho)
        keep_if_better(data, colony.ant, best)
        colony.ants_left -= 1
    return colony.ants_left == 0
