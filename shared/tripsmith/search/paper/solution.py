"""A solution as the paper's methods hold it, and what it is worth.

A solution is an order of all places, divided into parts. Under the VRP approach the parts are the
days and then the places left out. Under the TSP approach they are the two halves of one tour.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.limits import MAX_DAYS, MAX_PLACES
from tripsmith.rules.data import Data
from tripsmith.rules.day import check_day
from tripsmith.rules.objective import merit_of
from tripsmith.rules.plan import Plan
from tripsmith.rules.trip import check_plan
from tripsmith.search.rng import Rng, below

INVALID = -np.inf
EVERY_PART = -1
SLICE_WORK = 200_000
"""A kernel that could run for long returns after this much work: a few milliseconds."""


class Solution(Struct):
    merit: float
    starts: Annotated[NDArray[np.int64], MAX_DAYS + 2]
    """Part k is `order[starts[k] : starts[k + 1]]`."""
    order: Annotated[NDArray[np.int32], MAX_PLACES]


class Evaluator(Struct):
    """Where solutions are built and scored."""

    is_tour: bool
    rest: int
    """The last part: the places left out. A tour leaves it empty."""
    work: int
    """Roughly the stops timed so far. Unlike a clock, it is the same on every run."""
    stale: int
    """A bit for each part that `plan` does not match."""
    fitness: float
    """Of the solution that was scored last."""
    allowed_seconds: int
    spent: float
    """The cost of the solution that is being built."""
    plan: Plan


@inline
def size_of(solution: Solution, part: int) -> int:
    return int(solution.starts[part + 1] - solution.starts[part])


@kernel
def rescore(data: Data, evaluator: Evaluator, solution: Solution) -> float:
    """The merit of a solution that differs from the last one scored only in the stale parts.

    Tours all hold the same places and ignore the clock, so only their rides tell them apart.
    """
    evaluator.work += data.day_count + data.place_count // 4
    if evaluator.is_tour:
        here, seconds = data.days[0].origin, 0
        for index in range(data.place_count):
            seconds += int(data.legs[0].ride_from[here, solution.order[index]])
            here = solution.order[index]
        seconds += int(data.legs[0].ride_from[here, data.days[data.day_count - 1].destination])
        evaluator.fitness = evaluator.allowed_seconds / (evaluator.allowed_seconds + seconds)
        return -float(seconds)
    plan = evaluator.plan
    for day in range(data.day_count):
        if evaluator.stale >> day & 1:
            route = plan.routes[day]
            route.count = size_of(solution, day)
            for index in range(route.count):
                route.stops[index + 1] = solution.order[solution.starts[day] + index]
            route.stops[route.count + 1] = data.days[day].destination
            check_day(data, plan, day)
            evaluator.work += route.count
    evaluator.stale = 0
    check_plan(data, plan)
    evaluator.fitness = plan.rank.score
    return merit_of(plan.rank) if plan.rank.is_valid else INVALID


@kernel
def score(data: Data, evaluator: Evaluator, solution: Solution) -> None:
    evaluator.stale = EVERY_PART
    solution.merit = rescore(data, evaluator, solution)


@kernel
def copy(data: Data, solution: Solution, target: Solution) -> None:
    target.merit = solution.merit
    for part in range(MAX_DAYS + 2):
        target.starts[part] = solution.starts[part]
    for index in range(data.place_count):
        target.order[index] = solution.order[index]


@inline
def keep_if_better(data: Data, solution: Solution, best: Solution) -> None:
    if solution.merit > best.merit:
        copy(data, solution, best)


@kernel
def shuffle(data: Data, solution: Solution, rng: Rng) -> None:
    """Fill `order` with all places, at random."""
    for place in range(data.place_count):
        index = below(rng, place + 1)
        solution.order[place] = solution.order[index]
        solution.order[index] = place
