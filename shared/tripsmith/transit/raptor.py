"""RAPTOR, the round-based router of Delling, Pajor and Werneck: round k finds journeys of k rides.

A route here is a set of trips that call at the same stops and do not overtake each other. A journey
is a walk to a stop, rides with one change between each two, and a walk from a stop.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER

MAX_RIDES = 5
NONE = -1

Ints = NDArray[np.int32]


class Schedule(NamedTuple):
    """What runs on one day. `x_first_y[n]` to `x_first_y[n + 1]` are the `y` of `x` number `n`."""

    route_first_trip: Ints
    route_first_call: Ints
    route_call_count: Ints
    trip_start: Ints
    trip_first_offset: Ints
    arrive_offset: Ints
    depart_offset: Ints
    call_stop: Ints
    call_may_board: Ints
    call_may_alight: Ints
    stop_first_boarding: Ints
    boarding_route: Ints
    boarding_position: Ints
    stop_first_change: Ints
    change_stop: Ints
    change_seconds: Ints
    change_meters: Ints


class Sources(NamedTuple):
    """The stops that a traveller can start from, and how long after setting out."""

    stop: Ints
    seconds: Ints
    meters: Ints


class Targets(NamedTuple):
    """The walks from stops to any number of targets, and the best journey to each."""

    stop_first_walk: Ints
    walk_target: Ints
    walk_seconds: Ints
    walk_meters: Ints
    off_seconds: Ints
    on_seconds: Ints
    """No more than it takes to a target from getting off at each stop, and from getting on."""
    deadline: Ints
    """Given: only an arrival before it counts."""
    cost: Ints
    """Must be filled with `NEVER`, and stays so where there is no journey."""
    arrive: Ints
    earliest: Ints
    """The arrival of the quickest journey, whatever it costs. It is filled likewise."""
    wait: Ints
    """For the first vehicle."""
    meters: Ints
    last_ride: Ints


class Labels(NamedTuple):
    """The first eight are for each stop, the rest for each ride: `round * stop count + stop`."""

    ready: Ints
    """When a vehicle can be boarded. Like `alighted`, it must be filled with `NEVER`."""
    alighted: Ints
    ready_round: Ints
    ready_meters: Ints
    ready_ride: Ints
    ready_change: Ints
    ready_stops: Ints
    alighted_stops: Ints
    ride_trip: Ints
    ride_board: Ints
    ride_alight: Ints
    ride_meters: Ints
    ride_wait: Ints
    ride_before: Ints
    ride_change: Ints


class Queue(NamedTuple):
    """The routes to scan, and the stops that the scans have improved. It is left as it is found."""

    routes: Ints
    route_position: Ints
    """The first at which it can be boarded. `NEVER` for a route that is not queued."""
    route_last_position: Ints
    stop_is_improved: Ints


@inline
def _queue_routes(schedule: Schedule, labels: Labels, queue: Queue, stop_count: int) -> int:
    count = 0
    for index in range(stop_count):
        stop = labels.ready_stops[index]
        first, last = schedule.stop_first_boarding[stop], schedule.stop_first_boarding[stop + 1]
        for boarding in range(first, last):
            route, position = (
                schedule.boarding_route[boarding],
                schedule.boarding_position[boarding],
            )
            if queue.route_position[route] == NEVER:
                queue.routes[count], queue.route_last_position[route] = route, 0
                count += 1
            queue.route_position[route] = min(queue.route_position[route], position)
            queue.route_last_position[route] = max(queue.route_last_position[route], position)
    return count


@inline
def _departure(schedule: Schedule, trip: int, position: int) -> int:
    offset = schedule.depart_offset[schedule.trip_first_offset[trip] + position]
    return int(schedule.trip_start[trip] + offset)


@inline
def _first_trip(schedule: Schedule, low: int, high: int, position: int, ready: int) -> int:
    """The first of the trips `low` to `high - 1` that can be caught, or else `high`."""
    if low == high or _departure(schedule, high - 1, position) < ready:
        return high
    while low < high:
        middle = (low + high) // 2
        if _departure(schedule, middle, position) < ready:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def _scan(
    schedule: Schedule,
    labels: Labels,
    queue: Queue,
    least: Ints,
    route: int,
    turn: int,
    bound: int,
    count: int,
) -> int:
    """Ride along one route. Returns the new count of improved stops."""
    first_call, first_ride = schedule.route_first_call[route], turn * len(labels.ready)
    no_trip = trip = int(schedule.route_first_trip[route + 1])
    start = first_offset = board = board_stop = wait = 0
    last_boarding = queue.route_last_position[route]
    first_boarding, queue.route_position[route] = queue.route_position[route], NEVER
    if _departure(schedule, schedule.route_first_trip[route], first_boarding) >= bound:
        return count
    for position in range(first_boarding, schedule.route_call_count[route]):
        stop, arrive = schedule.call_stop[first_call + position], NEVER
        if trip != no_trip:
            arrive = start + schedule.arrive_offset[first_offset + position]
        if arrive >= bound:
            if position > last_boarding:
                break
        elif (
            arrive < min(labels.alighted[stop], bound - least[stop])
            and schedule.call_may_alight[first_call + position]
        ):
            labels.alighted[stop] = arrive
            ride = first_ride + stop
            labels.ride_trip[ride] = trip
            labels.ride_board[ride], labels.ride_alight[ride] = board, position
            labels.ride_meters[ride] = labels.ready_meters[board_stop]
            labels.ride_wait[ride] = wait
            labels.ride_before[ride] = labels.ready_ride[board_stop]
            labels.ride_change[ride] = labels.ready_change[board_stop]
            if not queue.stop_is_improved[stop]:
                queue.stop_is_improved[stop] = 1
                labels.alighted_stops[count] = stop
                count += 1
        ready = labels.ready[stop]
        if ready >= bound or labels.ready_round[stop] != turn:
            continue
        if trip != no_trip and start + schedule.depart_offset[first_offset + position] < ready:
            continue
        if not schedule.call_may_board[first_call + position]:
            continue
        caught = _first_trip(schedule, schedule.route_first_trip[route], trip, position, ready)
        # Of the stops at which one vehicle can be caught, take the one with the least walking.
        if caught < trip or (
            trip != no_trip and labels.ready_meters[stop] < labels.ready_meters[board_stop]
        ):
            trip, board, board_stop = caught, position, stop
            start, first_offset = schedule.trip_start[trip], schedule.trip_first_offset[trip]
            wait = _departure(schedule, trip, position) - ready
            wait = labels.ride_wait[labels.ready_ride[stop]] if turn else wait
    return count


@inline
def _walk_to_targets(
    labels: Labels, targets: Targets, turn: int, count: int, ride_cost: int, km_cost: int
) -> int:
    """Returns the time from which no arrival at a stop can improve on any target's journey."""
    for index in range(count):
        stop = labels.alighted_stops[index]
        ride = turn * len(labels.ready) + stop
        alighted, walked = labels.alighted[stop], labels.ride_meters[ride]
        for walk in range(targets.stop_first_walk[stop], targets.stop_first_walk[stop + 1]):
            target, arrive = targets.walk_target[walk], alighted + targets.walk_seconds[walk]
            cost = arrive + turn * ride_cost + targets.walk_meters[walk] * km_cost // 1024
            targets.earliest[target] = min(targets.earliest[target], arrive)
            if cost < targets.cost[target] and arrive < targets.deadline[target]:
                targets.cost[target], targets.arrive[target] = cost, arrive
                targets.meters[target], targets.last_ride[target] = (
                    walked + targets.walk_meters[walk],
                    ride,
                )
                targets.wait[target] = labels.ride_wait[ride]
    bound = -NEVER
    for target in range(len(targets.cost)):
        useful = max(targets.cost[target] - (turn + 1) * ride_cost, targets.earliest[target])
        bound = max(bound, min(targets.deadline[target], useful))
    return bound


@inline
def _change(
    schedule: Schedule,
    labels: Labels,
    queue: Queue,
    least: Ints,
    turn: int,
    bound: int,
    alighted_count: int,
) -> int:
    """Returns the count of stops from which the next round starts."""
    count = 0
    for index in range(alighted_count):
        stop = labels.alighted_stops[index]
        queue.stop_is_improved[stop] = 0
        ride, alighted = turn * len(labels.ready) + stop, labels.alighted[stop]
        for change in range(schedule.stop_first_change[stop], schedule.stop_first_change[stop + 1]):
            there, ready = schedule.change_stop[change], alighted + schedule.change_seconds[change]
            if ready < labels.ready[there] and ready + least[there] < bound:
                if labels.ready[there] == NEVER or labels.ready_round[there] <= turn:
                    labels.ready_stops[count] = there
                    count += 1
                labels.ready[there], labels.ready_round[there] = ready, turn + 1
                meters = labels.ride_meters[ride] + schedule.change_meters[change]
                labels.ready_meters[there] = meters
                labels.ready_ride[there], labels.ready_change[there] = ride, change
    return count


@kernel
def find_journeys(
    schedule: Schedule,
    sources: Sources,
    targets: Targets,
    labels: Labels,
    queue: Queue,
    depart: int,
    ride_cost: int,
    km_cost: int,
) -> None:
    """For each target, the journey of least cost.

    The cost is the arrival, plus `ride_cost` seconds for each change and about `km_cost` for each
    kilometre from the last stop. With both at 0 it is the earliest arrival. A cost on the earlier
    walks would not be minimised exactly, and a journey would then depend on when it was asked for.
    """
    count = len(sources.stop)
    for index in range(count):
        stop = labels.ready_stops[index] = sources.stop[index]
        labels.ready[stop], labels.ready_round[stop] = depart + sources.seconds[index], 0
        labels.ready_meters[stop] = sources.meters[index]
        labels.ready_ride[stop] = labels.ready_change[stop] = NONE
    bound = -NEVER
    for target in range(len(targets.deadline)):
        bound = max(bound, targets.deadline[target])
    for turn in range(MAX_RIDES):
        improved = 0
        for index in range(_queue_routes(schedule, labels, queue, count)):
            route, least = queue.routes[index], targets.off_seconds
            improved = _scan(schedule, labels, queue, least, route, turn, bound, improved)
        bound = _walk_to_targets(labels, targets, turn, improved, ride_cost, km_cost)
        count = _change(schedule, labels, queue, targets.on_seconds, turn, bound, improved)
        if count == 0:
            break
