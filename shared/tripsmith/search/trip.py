"""A problem laid out for the kernels."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES, MAX_SPANS_PER_DAY
from tripsmith.model.problem import DAY_SECONDS, NEVER, Day, Problem
from tripsmith.search.bundles import Bundle, new
from tripsmith.search.lanes import LANES

BLOCK_SLOTS = -(-MAX_PLACES // LANES)
"""A block is a run of places that fills the lanes. There may be 63, the bits of a positive int."""
PLACE_SLOTS = BLOCK_SLOTS * LANES
NODE_SLOTS = PLACE_SLOTS + 2 * MAX_DAYS + 8
BALANCED, MOST, SELECTIVE = 0, 1, 2


class DayRules(Bundle):
    origin: int
    destination: int
    start: int
    end: int
    deadline: int
    """When the last ride must be over."""
    max_places: int
    break_count: int
    break_seconds: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_earliest: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_latest: Annotated[NDArray[np.int32], MAX_BREAKS + 1]
    """`NEVER` after the last break, so entry k is also when a day with k breaks must end."""
    window_count: int
    block_windows: Annotated[NDArray[np.uint8], BLOCK_SLOTS]
    """The most windows that a place in each block has."""


class Trip(Bundle):
    place_count: int
    block_count: int
    all_blocks: int
    """One bit for each block."""
    day_count: int
    coverage: int
    spending_limit: float
    must_count: int
    visitable_count: int
    # Eq. 9 to 11 are linear in a plan's totals, apart from the mean of `rating_gain`.
    base_fitness: float
    gain_per_priority: float
    loss_per_cost: float
    loss_per_second: float
    loss_per_late_second: float
    days: Annotated[Sequence[DayRules], MAX_DAYS]
    visit_seconds: Annotated[NDArray[np.int32], NODE_SLOTS]
    shortest_visit: int
    priority: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """As a share of all the priority requested."""
    cost: Annotated[NDArray[np.float64], PLACE_SLOTS]
    rating_gain: Annotated[NDArray[np.float64], PLACE_SLOTS]
    must_visit: Annotated[NDArray[np.uint8], PLACE_SLOTS]
    visitable: Annotated[NDArray[np.uint8], PLACE_SLOTS]
    """Whether the place fits some day alone."""
    ride_from: Annotated[NDArray[np.int32], NODE_SLOTS, NODE_SLOTS]
    """[origin, destination], in seconds."""
    ride_to: Annotated[NDArray[np.int32], NODE_SLOTS, NODE_SLOTS]
    """[destination, origin]: the same, so that rides to one node also lie side by side."""
    earliest_start: Annotated[NDArray[np.int32], MAX_SPANS_PER_DAY, MAX_DAYS, PLACE_SLOTS]
    latest_start: Annotated[NDArray[np.int32], MAX_SPANS_PER_DAY, MAX_DAYS, PLACE_SLOTS]


def pack(problem: Problem) -> Trip:
    """Everything but `visitable`, which takes a kernel to find."""
    trip = new(Trip)
    count, nodes = problem.place_count, len(problem.travel_seconds)
    trip.place_count = count
    trip.block_count = -(-count // LANES)
    trip.all_blocks = 2 ** int(trip.block_count) - 1
    trip.day_count = len(problem.days)
    trip.coverage = {"balanced": BALANCED, "most": MOST, "selective": SELECTIVE}[problem.coverage]
    trip.spending_limit = problem.spending_limit
    trip.must_count = int(problem.must_visit.sum())
    trip.must_visit[:count] = problem.must_visit
    trip.visit_seconds[:count] = problem.visit_seconds
    trip.shortest_visit = int(problem.visit_seconds.min())
    trip.ride_from[:nodes, :nodes] = problem.travel_seconds
    trip.ride_to[:nodes, :nodes] = problem.travel_seconds.T
    for index, day in enumerate(problem.days):
        _pack_day(trip.days[index], day)
        _pack_windows(trip, index, problem.start_windows[index])
    _pack_fitness(trip, problem)
    return trip


def _pack_day(rules: DayRules, day: Day) -> None:
    rules.origin, rules.destination = day.origin, day.destination
    rules.start, rules.end = day.start, day.end
    rules.deadline = NEVER - 1 if day.may_return_late else day.end
    rules.max_places = day.max_places
    rules.break_count = len(day.breaks)
    rules.break_latest[:] = NEVER
    for index, pause in enumerate(day.breaks):
        rules.break_seconds[index] = pause.seconds
        rules.break_earliest[index] = pause.earliest_start
        rules.break_latest[index] = pause.latest_start


def _pack_windows(trip: Trip, day: int, windows: NDArray[np.int32]) -> None:
    rules = trip.days[day]
    for index in range(windows.shape[1]):
        users = np.flatnonzero(windows[:, index, 1] >= 0)
        if index and not len(users):
            break
        rules.window_count = index + 1
        rules.block_windows[users // LANES] = index + 1
        trip.earliest_start[index, day], trip.latest_start[index, day] = NEVER, -1
        trip.earliest_start[index, day, : len(windows)] = windows[:, index, 0]
        trip.latest_start[index, day, : len(windows)] = windows[:, index, 1]


def _pack_fitness(trip: Trip, problem: Problem) -> None:
    weights, count = problem.weights, problem.place_count
    share = 1 / (weights.rating + weights.cost + weights.duration + 3)
    allowed_seconds = sum(day.end - day.start for day in problem.days)
    lowest_rating, lowest_cost = problem.rating.min(), problem.cost.min()
    per_rating = _per(share * weights.rating, problem.rating.max() - lowest_rating)
    trip.rating_gain[:count] = (problem.rating - lowest_rating) * per_rating
    trip.priority[:count] = problem.priority / problem.priority.sum()
    trip.cost[:count] = problem.cost
    trip.gain_per_priority = 2 * share
    trip.loss_per_cost = _per(share * weights.cost, problem.cost.sum() - lowest_cost)
    trip.loss_per_second = _per(share * weights.duration, allowed_seconds)
    trip.loss_per_late_second = share / (allowed_seconds + DAY_SECONDS * len(problem.days))
    trip.base_fitness = (
        share * (weights.cost + weights.duration + 1) + trip.loss_per_cost * lowest_cost
    )


def _per(amount: float, extent: float) -> float:
    return float(amount / extent) if extent > 0 else 0.0
