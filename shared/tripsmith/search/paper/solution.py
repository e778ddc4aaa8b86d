"""A solution as the paper's methods hold it, and what it is worth.

A solution is an order of all places, divided into parts. Under the VRP approach the parts are the
days and then the places left out. Under the TSP approach they are the two halves of one tour.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_DAYS, MAX_PLACES
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, below
from tripsmith.search.plan import Plan
from tripsmith.search.scoring import coverage_of, tally
from tripsmith.search.timing import time_route
from tripsmith.search.trip import Trip

INVALID = -np.inf
EVERY_PART = -1
SLICE_WORK = 200_000
"""A kernel that could run for long returns after this much work: a few milliseconds."""

_SHORTFALL_PRICE = 1e3
_COVERAGE_PRICE = 1e2
_SECOND_PRICE = 1e-11


class Solution(Bundle):
    merit: float
    starts: Annotated[NDArray[np.int64], MAX_DAYS + 2]
    """Part k is `order[starts[k] : starts[k + 1]]`."""
    order: Annotated[NDArray[np.int32], MAX_PLACES]


class Desk(Bundle):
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
def rescore(trip: Trip, desk: Desk, solution: Solution) -> float:
    """The merit of a solution that differs from the last one scored only in the stale parts.

    Merit is fitness, with the order of `scoring.outranks` folded into one number. Tours all hold
    the same places and ignore the clock, so only their rides tell them apart.
    """
    desk.work += trip.day_count + trip.place_count // 4
    if desk.is_tour:
        here, seconds = trip.days[0].origin, 0
        for index in range(trip.place_count):
            seconds += int(trip.ride_from[here, solution.order[index]])
            here = solution.order[index]
        seconds += int(trip.ride_from[here, trip.days[trip.day_count - 1].destination])
        desk.fitness = desk.allowed_seconds / (desk.allowed_seconds + seconds)
        return -float(seconds)
    plan = desk.plan
    for day in range(trip.day_count):
        if desk.stale >> day & 1:
            route = plan.routes[day]
            route.count = size_of(solution, day)
            for index in range(route.count):
                route.stops[index + 1] = solution.order[solution.starts[day] + index]
            route.stops[route.count + 1] = trip.days[day].destination
            time_route(trip, plan, day)
            desk.work += route.count
    desk.stale = 0
    tally(trip, plan)
    desk.fitness = plan.fitness
    if not plan.valid:
        return INVALID
    return (
        plan.fitness
        - _SHORTFALL_PRICE * plan.shortfall
        + _COVERAGE_PRICE * coverage_of(trip, plan.totals)
        - _SECOND_PRICE * plan.totals.seconds
    )


@kernel
def score(trip: Trip, desk: Desk, solution: Solution) -> None:
    desk.stale = EVERY_PART
    solution.merit = rescore(trip, desk, solution)


@kernel
def keep_if_better(trip: Trip, solution: Solution, best: Solution) -> None:
    if solution.merit > best.merit:
        best.merit = solution.merit
        for part in range(MAX_DAYS + 2):
            best.starts[part] = solution.starts[part]
        for index in range(trip.place_count):
            best.order[index] = solution.order[index]


@kernel
def shuffle(trip: Trip, solution: Solution, dice: Dice) -> None:
    """Fill `order` with all places, at random."""
    for place in range(trip.place_count):
        index = below(dice, place + 1)
        solution.order[place] = solution.order[index]
        solution.order[index] = place
