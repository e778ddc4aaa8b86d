"""RAPTOR, the round-based router of Delling, Pajor and Werneck: round k finds journeys of k rides.

A route here is a set of trips that call at the same stops and do not overtake each other. A journey
is a walk to a stop, rides with one change between each two, and a walk from a stop.

A label is one number, and the lowest is the best. From its high bits down it holds a time, the
changes made, the meters walked, and how long before `_LATEST` the traveller set out. No tie is left
that matters, so a journey is the same however much of the network was searched.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER
from tripsmith.transit.lines import FAR, Ints, Lines, Numbers, Schedule, arrival, departure, ints

MAX_RIDES = 5
READY, SET_OUT, ARRIVE, EARLIEST, METERS, COLUMNS = range(6)
"""Those of a `rules.rides.Journey`."""
_TIME, _TURN, _METERS = 42, 39, 19
_LATEST, _UNSET = 2**_METERS - 1, 2**63 - 1
_GOLDEN_RATIO = (5**0.5 - 1) / 2


class Ends(NamedTuple):
    """Walks between stops and one or more points, which take as long both ways."""

    stop: Ints
    seconds: Ints
    meters: Ints
    point: Ints


class Bounds(NamedTuple):
    """No more than it takes to reach a point, with no waiting at all."""

    off: NDArray[np.uint16]
    on: NDArray[np.uint16]
    """[stop]: from getting off, and from getting on."""
    onward: NDArray[np.uint16]
    """[call]: from its departure."""


class Labels(NamedTuple):
    """The working space of a search, from which its journeys can be read."""

    reluctance: Ints
    """The seconds that a change costs, and those of about a kilometre from the last stop."""
    ready: NDArray[np.int64]
    alighted: NDArray[np.int64]
    improved: Numbers
    """The stops whose `ready` this round begins with, and then those alighted at in it."""
    queue: Numbers
    route_first_boarding: Ints
    route_boarding_end: Ints
    """0 for a route that is not in the `queue`."""
    change_before: Ints
    trip: Ints
    board: Ints
    alight: Ints
    """These four are [round * stop count + stop]."""
    cost: NDArray[np.int64]
    last_walk: Ints
    """These two are [point]. The cost is 0 for one that is no goal."""


@inline
def turn_of(label: int) -> int:
    return label >> _TURN & 7


def ends_of(walks: Sequence[Ints]) -> Ends:
    """From each point's stops, seconds and meters."""
    owners = np.repeat(np.arange(len(walks)), [each.shape[1] for each in walks])
    return Ends(*ints([*np.hstack(walks), owners]))


def bounds_to(lines: Lines, goal: Ends) -> Bounds:
    """To the nearest of its points."""
    stops, calls = len(lines.stop_first_change) - 1, len(lines.call_stop)
    bounds = Bounds(*(np.full(size, FAR, np.uint16) for size in (stops, stops, calls)))
    _find_bounds(lines, goal, bounds)
    return bounds


@kernel
def _find_bounds(lines: Lines, goal: Ends, bounds: Bounds) -> None:
    for walk in range(len(goal.stop)):
        bounds.off[goal.stop[walk]] = min(bounds.off[goal.stop[walk]], goal.seconds[walk])
    for _ in range(MAX_RIDES):
        rest = FAR
        for call in range(len(lines.call_stop) - 1, -1, -1):
            stop = lines.call_stop[call]
            bounds.onward[call] = onward = min(rest + lines.boarded_hop[call], FAR)
            bounds.on[stop] = min(bounds.on[stop], onward)
            rest = min(rest + lines.hop[call], int(bounds.off[stop]))
        for change in range(len(lines.change_from)):
            stop, there = lines.change_from[change], lines.change_to[change]
            bounds.off[stop] = min(
                bounds.off[stop], lines.change_seconds[change] + bounds.on[there]
            )


@inline
def _queue_routes(
    schedule: Schedule, labels: Labels, bounds: Bounds, stop_count: int, bound: int
) -> int:
    count = 0
    for stop in labels.improved[:stop_count]:
        time_left = bound - (labels.ready[stop] >> _TIME)
        for at in range(schedule.stop_first_boarding[stop], schedule.stop_first_boarding[stop + 1]):
            route, call = schedule.boarding_route[at], schedule.boarding_call[at]
            if bounds.onward[call] < time_left:
                if not labels.route_boarding_end[route]:
                    labels.queue[count], labels.route_first_boarding[route] = route, call
                    count += 1
                labels.route_first_boarding[route] = min(labels.route_first_boarding[route], call)
                labels.route_boarding_end[route] = max(labels.route_boarding_end[route], call + 1)
    return count


@inline
def _first_trip(lines: Lines, schedule: Schedule, route: int, trip: int, call: int, at: int) -> int:
    """The first that leaves `at` or later, and is not behind `trip`. Starts give a near guess."""
    low, end = schedule.route_first_trip[route], schedule.route_first_trip[route + 1]
    if trip == end:
        start, trip = at - departure(lines, schedule, low, call) + schedule.trip_start[low], low
        count = end - low
        while count > 1:
            trip += (count >> 1) * int(schedule.trip_start[trip + (count >> 1)] < start)
            count -= count >> 1
        while trip < end and departure(lines, schedule, trip, call) < at:
            trip += 1
    while trip > low and departure(lines, schedule, trip - 1, call) >= at:
        trip -= 1
    return trip


@inline
def _ride(
    lines: Lines, schedule: Schedule, labels: Labels, bounds: Bounds, turn: int, bound: int, n: int
) -> int:
    """Along the first `n` routes of the queue. Returns the count of improved stops."""
    count = 0
    for route in labels.queue[:n]:
        no_trip = trip = int(schedule.route_first_trip[route + 1])
        boarding_end, labels.route_boarding_end[route] = labels.route_boarding_end[route], 0
        board = aboard = 0
        for call in range(labels.route_first_boarding[route], schedule.route_call_end[route]):
            stop, leaves = lines.call_stop[call], NEVER
            if trip != no_trip:
                arrive = arrival(lines, schedule, trip, call)
                label, leaves = arrive << _TIME | aboard, departure(lines, schedule, trip, call)
                is_useful = label < labels.alighted[stop] and arrive + int(bounds.off[stop]) < bound
                if is_useful and lines.may_alight[call]:
                    labels.improved[count] = stop
                    count += int(turn_of(labels.alighted[stop]) != turn)
                    labels.alighted[stop], ride = label, turn * len(labels.ready) + stop
                    labels.trip[ride], labels.board[ride], labels.alight[ride] = trip, board, call
            if call >= boarding_end and leaves + int(bounds.onward[call]) >= bound:
                break
            ready = labels.ready[stop]
            is_in_time = ready >> _TIME <= min(leaves, bound - int(bounds.onward[call]) - 1)
            if is_in_time & (turn_of(ready) == turn) and lines.may_board[call]:
                caught = _first_trip(lines, schedule, route, trip, call, ready >> _TIME)
                label = ready & (1 << _TIME) - 1
                if caught != no_trip and not turn:
                    label -= departure(lines, schedule, caught, call) - (ready >> _TIME)
                if caught < trip or label < aboard:
                    trip, board, aboard = caught, call, label
    return count


@inline
def _walk_to_goal(labels: Labels, goal: Ends, rows: Ints, turn: int, deadline: int) -> int:
    """Returns the time from which no arrival at a stop can improve on any point's journey."""
    change_seconds, km_seconds, bound = labels.reluctance[0], labels.reluctance[1], 0
    for walk in range(len(goal.stop)):
        label, point = labels.alighted[goal.stop[walk]], goal.point[walk]
        arrive, row = (label >> _TIME) + goal.seconds[walk], point * COLUMNS
        if turn_of(label) == turn and arrive < deadline:
            more = (
                goal.seconds[walk] + turn * change_seconds + goal.meters[walk] * km_seconds // 1024
            )
            cost = label + (int(more) << _TIME) + (int(goal.meters[walk]) << _METERS)
            rows[row + EARLIEST] = min(rows[row + EARLIEST], arrive)
            if cost < labels.cost[point]:
                labels.cost[point], labels.last_walk[point] = cost, walk
                rows[row + SET_OUT], rows[row + ARRIVE] = _LATEST - (cost & _LATEST), arrive
                rows[row + METERS] = (cost & (1 << _TURN) - 1) >> _METERS
    for point in range(len(rows) // COLUMNS):
        if labels.cost[point]:
            useful = (labels.cost[point] >> _TIME) - (turn + 1) * change_seconds
            bound = max(bound, useful, rows[point * COLUMNS + EARLIEST])
    return min(bound, deadline)


@inline
def _change(lines: Lines, labels: Labels, bounds: Bounds, turn: int, bound: int, n: int) -> int:
    """From the first `n` improved stops. Those that the next round begins with replace them."""
    count, stops = 0, len(labels.ready)
    for index in range(n):
        labels.improved[stops + index] = labels.improved[index]
    for stop in labels.improved[stops : stops + n]:
        alighted = labels.alighted[stop] + (1 << _TURN)
        for change in range(lines.stop_first_change[stop], lines.stop_first_change[stop + 1]):
            there = lines.change_to[change]
            label = alighted + (int(lines.change_seconds[change]) << _TIME)
            label += int(lines.change_meters[change]) << _METERS
            if label < labels.ready[there] and (label >> _TIME) + bounds.on[there] < bound:
                labels.improved[count] = there
                count += int(turn_of(labels.ready[there]) != turn + 1)
                labels.ready[there] = label
                labels.change_before[(turn + 1) * stops + there] = change
    return count


@kernel
def find_journeys(
    lines: Lines,
    schedule: Schedule,
    labels: Labels,
    start: Ends,
    goal: Ends,
    bounds: Bounds,
    rows: Ints,
    ready: int,
    hoped_seconds: int,
    deadline: int,
) -> None:
    """A row for each point of the `goal`: of its journeys before `deadline`, that of least cost.

    The cost is the arrival and the reluctance. A cost on the earlier walks would not be minimised
    exactly, and a journey would then depend on when it was asked for. An early deadline saves most
    of the work, so it is first `hoped_seconds` past the bound.
    """
    hoped_by = NEVER
    for walk in range(len(start.stop)):
        least = start.seconds[walk] + bounds.on[start.stop[walk]]
        hoped_by = min(hoped_by, ready + least + hoped_seconds)
    for attempt in range(3):
        bound = tried = min(hoped_by + attempt * 1800, deadline) if attempt < 2 else deadline
        for stop in range(len(labels.ready)):
            labels.ready[stop] = labels.alighted[stop] = _UNSET
        for point in range(len(rows) // COLUMNS):
            labels.cost[point], row = 0, point * COLUMNS
            rows[row + SET_OUT] = rows[row + ARRIVE] = rows[row + EARLIEST] = NEVER
            rows[row + READY], rows[row + METERS] = ready, 0
        for point in goal.point:
            labels.cost[point] = _UNSET
        count = len(start.stop)
        for walk in range(count):
            stop = labels.improved[walk] = start.stop[walk]
            label = int(ready + start.seconds[walk]) << _TIME | int(start.meters[walk]) << _METERS
            labels.ready[stop] = label | _LATEST - int(ready)
        for turn in range(MAX_RIDES):
            count = _queue_routes(schedule, labels, bounds, count, bound)
            count = _ride(lines, schedule, labels, bounds, turn, bound, count)
            if not count:
                break
            bound = _walk_to_goal(labels, goal, rows, turn, tried)
            count = _change(lines, labels, bounds, turn, bound, count * (turn < MAX_RIDES - 1))
        worst = 0
        for point in range(len(rows) // COLUMNS):
            worst = max(worst, labels.cost[point] >> _TIME)
        if worst < tried or tried == deadline:
            break


@kernel
def sweep(
    lines: Lines,
    schedule: Schedule,
    labels: Labels,
    start: Ends,
    goal: Ends,
    bounds: Bounds,
    rows: Ints,
    times: Ints,
    samples: int,
) -> tuple[int, bool]:
    """Search again once the first of the journeys has left, unless that takes over `samples`.

    Returns the number of searches, and whether no journey was skipped.
    """
    first, last, hoped, deadline, seed = times[0], times[1], times[2], times[3], times[4]
    ready, count, is_whole, spare = int(first), 0, True, samples // 8
    while (ready < last or not count) and count <= samples:
        own = rows[count * len(labels.cost) * COLUMNS :][: len(labels.cost) * COLUMNS]
        find_journeys(lines, schedule, labels, start, goal, bounds, own, ready, hoped, deadline)
        count, leaves = count + 1, NEVER
        for point in range(len(labels.cost)):
            leaves = min(leaves, own[point * COLUMNS + SET_OUT])
        # Uneven steps keep time with no bus.
        step = count - spare + (count + seed) * _GOLDEN_RATIO % 1 - 0.5
        ready = max(leaves + 1, int(first + (last - first) * step / (samples - spare)))
        is_whole = is_whole and (ready == leaves + 1 or leaves >= last)
    return count, is_whole and ready >= last
