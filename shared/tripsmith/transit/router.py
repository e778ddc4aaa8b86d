"""Journeys between the points of a trip."""

import weakref
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from tripsmith.model.problem import NEVER
from tripsmith.transit.changes import BOARDING_SECONDS
from tripsmith.transit.lines import FAR, Ints, Schedule, arrival, departure, ints
from tripsmith.transit.raptor import (
    ARRIVE,
    COLUMNS,
    MAX_RIDES,
    Bounds,
    Ends,
    Labels,
    find_bounds,
    find_journeys,
    turn_of,
)
from tripsmith.transit.service import Service

_HOPED_WAIT_SECONDS = 20 * 60
_BOUNDS_BYTES = 32_000_000


class Reluctance(NamedTuple):
    """How much later a traveller would arrive to be spared a change, or a kilometre at the end."""

    change_seconds: int = 180
    km_seconds: int = 300


class Walk(NamedTuple):
    seconds: int
    meters: int


class Ride(NamedTuple):
    """`board` and `alight` are positions in the pattern of the network's `trip`."""

    trip: int
    board: int
    alight: int
    depart: int
    arrive: int
    """The earliest that it may leave, and the latest that it may arrive."""
    walk_before: Walk
    stays_on_board: bool


class Journey(NamedTuple):
    rides: list[Ride]
    last_walk: Walk
    depart: int
    """The latest time to set out."""
    arrive: int


class Router:
    """Every journey has a ride. It holds one search's labels, so it serves one thread.

    `access` gives the walks of each of `count` points. A traveller sets out `extra_seconds` early.
    """

    def __init__(
        self,
        service: Service,
        access: Callable[[int], Ints],
        count: int,
        reluctance: Reluctance,
        extra_seconds: int = 0,
    ) -> None:
        self._network, self.lines = service.network, service.schedules.lines
        self._access, self._count, self._reluctance = access, count, reluctance
        self._lead_seconds, self._row = BOARDING_SECONDS + extra_seconds, ints([0] * COLUMNS)
        own = weakref.proxy(self)  # With no cycle, its bounds go as soon as the trip does.
        size = 2 * len(self._network.calls) + 4 * len(self._network.stops)
        self.start = cache(partial(Router._start, own))
        self.least_seconds = cache(partial(Router._least_seconds, own))
        self._labels = lru_cache(8)(partial(Router._new_labels, own))
        self._goal = lru_cache(max(_BOUNDS_BYTES // size, 40))(lambda point: own.goal([point]))

    def labels(self, schedule: Schedule) -> Labels:
        return self._labels(len(schedule.route_call_end))

    def _new_labels(self, routes: int) -> Labels:
        stops = len(self._network.stops)
        return Labels._make(
            [
                ints(self._reluctance),
                *np.zeros((2, stops), np.int64),
                np.zeros(2 * stops, np.uint32),
                np.zeros(routes, np.uint32),
                *np.zeros((2, routes), np.int32),
                *np.zeros((4, MAX_RIDES * stops), np.int32),
                np.zeros(self._count, np.int64),
                np.zeros(self._count, np.int32),
            ]
        )

    def _start(self, point: int) -> Ends:
        stops, seconds, meters = ints(self._access(point))
        return Ends(stops, seconds + self._lead_seconds, meters, np.zeros_like(stops))

    def goal(self, points: Sequence[int]) -> tuple[Ends, Bounds]:
        """They are numbered afresh. The bounds are to the nearest."""
        walks = list(map(self._access, points))
        owners = np.repeat(np.arange(len(walks)), [each.shape[1] for each in walks])
        goal = Ends(*ints([*np.hstack(walks), owners]))
        sizes = len(self._network.stops), len(self._network.stops), len(self._network.calls)
        bounds = Bounds(*(np.full(size, FAR, np.uint16) for size in sizes))
        find_bounds(self.lines, goal, bounds)
        return goal, bounds

    def _least_seconds(self, here: int, there: int) -> int:
        """No journey is quicker."""
        start, (_, bounds) = self.start(here), self._goal(there)
        least = int((start.seconds + bounds.on[start.stop]).min(initial=FAR))
        return least if least < FAR else NEVER

    def times(self, schedule: Schedule, here: int, there: int, ready: int, deadline: int) -> Ints:
        """The row of the best journey that arrives before `deadline`, until the next search."""
        hoped_by = ready + self.least_seconds(here, there) + _HOPED_WAIT_SECONDS
        goal, bounds = self._goal(there)
        ends = self.start(here), goal, bounds
        labels = self.labels(schedule)
        find_journeys(self.lines, schedule, labels, *ends, self._row, ready, hoped_by, deadline)
        return self._row

    def journey(
        self, schedule: Schedule, here: int, there: int, ready: int, deadline: int
    ) -> Journey | None:
        if (arrive := self.times(schedule, here, there, ready, deadline).item(ARRIVE)) == NEVER:
            return None
        labels, network, rides = self.labels(schedule), self._network, list[Ride]()
        stop, *last_walk = self._access(there)[:, labels.last_walk[0]].tolist()
        for turn in range(turn_of(labels.cost.item(0)), -1, -1):
            first = turn * len(network.stops)
            trip, board, alight = (
                each.item(first + stop) for each in (labels.trip, labels.board, labels.alight)
            )
            stop, number = self.lines.call_stop.item(board), schedule.trip.item(trip)
            if turn:
                change = network.changes[labels.change_before[first + stop]].tolist()
                stop, _, _, *walk, stays = change
            else:
                stops, *walks = self._access(here)
                walk, stays = [each[stops == stop].item() for each in walks], False
            first_call = int(network.patterns["first_call"][network.trips["pattern"][number]])
            calls = board - first_call, alight - first_call
            leaves = departure(self.lines, schedule, trip, board)
            arrives = arrival(self.lines, schedule, trip, alight)
            rides.insert(0, Ride(number, *calls, leaves, arrives, Walk(*walk), bool(stays)))
        depart = rides[0].depart - rides[0].walk_before.seconds - self._lead_seconds
        return Journey(rides, Walk(*last_walk), depart, arrive)
