"""Journeys between the points of a trip."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from tripsmith.model.problem import NEVER
from tripsmith.transit.changes import BOARDING_SECONDS
from tripsmith.transit.lines import FAR, Ints, Schedule, arrival, departure, ints
from tripsmith.transit.raptor import (
    ARRIVE,
    COLUMNS,
    MAX_RIDES,
    Ends,
    Labels,
    ends_of,
    find_journeys,
    turn_of,
)
from tripsmith.transit.service import Service

_HOPED_WAIT_SECONDS = 20 * 60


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
        self._service, self._network, self.lines = service, service.network, service.schedules.lines
        self._access, self._count, self._reluctance = access, count, reluctance
        self._lead_seconds = lead_seconds = BOARDING_SECONDS + extra_seconds
        self._row, self._labels = ints([0] * COLUMNS), self._new_labels(0)
        self.start = cache(
            lambda point: ends_of([access(point) + ints([[0], [lead_seconds], [0]])])
        )

    def labels(self, schedule: Schedule) -> Labels:
        if len(self._labels.queue) < len(schedule.route_call_end):
            self._labels = self._new_labels(len(schedule.route_call_end))
        return self._labels

    def _new_labels(self, routes: int) -> Labels:
        stops = len(self._network.stops)
        return Labels(
            ints(self._reluctance),
            *np.zeros((2, stops), np.int64),
            *(np.zeros(size, np.uint32) for size in (2 * stops, routes)),
            *np.zeros((2, routes), np.int32),
            *np.zeros((4, MAX_RIDES * stops), np.int32),
            *(np.zeros(self._count, kind) for kind in (np.int64, np.int32)),
        )

    def ends(self) -> Ends:
        """Of all the points."""
        return ends_of(list(map(self._access, range(self._count))))

    def least_seconds(self) -> Ints:
        """[here, there]: no journey is quicker."""
        ends, least = self.ends(), np.full((self._count, self._count), NEVER, np.int32)
        served, firsts = np.unique(ends.point, return_index=True)
        for there in served.tolist():
            _, bounds = self._service.goal(self._access(there).tobytes())
            seconds = ends.seconds + bounds.on[ends.stop]
            least[served, there] = np.minimum.reduceat(seconds, firsts) + self._lead_seconds
        return np.where(least < FAR, least, NEVER)

    def times(self, schedule: Schedule, here: int, there: int, ready: int, deadline: int) -> Ints:
        """The row of the best journey that arrives before `deadline`, until the next search."""
        ends = self.start(here), *self._service.goal(self._access(there).tobytes())
        search = self.lines, schedule, self.labels(schedule), *ends, self._row
        find_journeys(*search, ready, _HOPED_WAIT_SECONDS, deadline)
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
