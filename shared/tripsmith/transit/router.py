"""Journeys between the points of a trip on one day."""

from copy import copy
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import is_compiled
from tripsmith.model.problem import NEVER
from tripsmith.transit.access import Access
from tripsmith.transit.bounds import least_seconds
from tripsmith.transit.changes import BOARDING_SECONDS
from tripsmith.transit.network import Network
from tripsmith.transit.raptor import (
    MAX_RIDES,
    NONE,
    Ints,
    Labels,
    Queue,
    Sources,
    Targets,
    find_journeys,
)
from tripsmith.transit.service_day import ServiceDay, firsts, ints

T = TypeVar("T", bound=tuple[Any, ...])
_USUAL_WAITS_SECONDS = 20 * 60, 45 * 60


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

    @property
    def depart(self) -> int:
        """The latest time to set out."""
        return self.rides[0].depart - BOARDING_SECONDS - self.rides[0].walk_before.seconds

    @property
    def arrive(self) -> int:
        return self.rides[-1].arrive + self.last_walk.seconds

    @property
    def walk_meters(self) -> int:
        return sum(ride.walk_before.meters for ride in self.rides) + self.last_walk.meters


class Router:
    """Every journey has a ride. It holds one search's labels, so it serves one thread."""

    def __init__(
        self, network: Network, day: ServiceDay, access: Access, reluctance: Reluctance
    ) -> None:
        self._network, self._access = network, access
        self._reluctance = reluctance
        self._stop_count = stops = len(network.stops)
        self._labels = Labels(*_zeros(8, stops), *_zeros(7, stops * MAX_RIDES))
        self._turn_to(day)
        self._target = lru_cache(maxsize=128)(self._one_target)
        self.sources = lru_cache(maxsize=64)(self._sources)

    def on(self, day: ServiceDay) -> "Router":
        """One for another day, which shares what this knows of the points."""
        other = copy(self)
        other._turn_to(day)
        return other

    def _turn_to(self, day: ServiceDay) -> None:
        routes = len(day.schedule.route_first_call)
        self._day, self._queue = day, Queue(*_zeros(3, routes), *_zeros(1, self._stop_count))
        self._queue.route_position.fill(NEVER)

    def targets(self, points: NDArray[np.intp]) -> Targets:
        """For `search`."""
        walks = list(map(self._access, points.tolist()))
        owners = np.repeat(np.arange(len(walks)), [each.shape[1] for each in walks])
        rows = np.vstack([np.concatenate(walks, axis=1), owners])
        stop, seconds, meters, target = map(ints, rows[:, rows[0].argsort(kind="stable")])
        return Targets(
            firsts(stop, self._stop_count),
            target,
            seconds,
            meters,
            *_zeros(2, self._stop_count),
            *_zeros(7, len(points)),
        )

    def _one_target(self, point: int) -> Targets:
        off, on = least_seconds(self._network, *self._access(point)[:2])
        return self.targets(np.array([point]))._replace(off_seconds=off, on_seconds=on)

    def _sources(self, point: int) -> Sources:
        stops, seconds, meters = map(ints, self._access(point))
        return Sources(stops, seconds + BOARDING_SECONDS, meters)

    def search(self, sources: Sources, targets: Targets, depart: int) -> None:
        """Fill in `targets`, whose `deadline` is given. `arrive` is `NEVER` without a journey."""
        labels = self._labels
        for times in labels.ready, labels.alighted, targets.cost, targets.arrive, targets.earliest:
            times.fill(NEVER)
        arrays: Any = self._day.schedule, sources, targets, self._labels, self._queue
        if not is_compiled(find_journeys):
            arrays = map(_as_memory, arrays)
        arguments: list[Any] = [*arrays, int(depart), *self._reluctance]
        find_journeys(*arguments)

    def search_to(self, here: int, there: int, depart: int, deadline: int) -> Targets:
        """An early deadline saves most of the work, and most journeys keep it."""
        sources, targets = self.sources(here), self._target(there)
        least = int((sources.seconds + targets.on_seconds[sources.stop]).min(initial=NEVER))
        for waiting in (*_USUAL_WAITS_SECONDS, NEVER):
            targets.deadline[0] = tried = min(depart + least + waiting, deadline)
            self.search(sources, targets, depart)
            if targets.cost[0] <= tried or tried == deadline:
                break
        return targets

    def journey(self, here: int, there: int, depart: int, deadline: int) -> Journey | None:
        """One that sets out at `depart` or later, and arrives before `deadline`."""
        targets = self.search_to(here, there, depart, deadline)
        if targets.arrive[0] == NEVER:
            return None
        rides, label = [], int(targets.last_ride[0])
        last_walk = self._walk(there, label % self._stop_count)
        while label != NONE:
            rides.append(self._ride(here, label))
            label = int(self._labels.ride_before[label])
        return Journey(rides[::-1], last_walk)

    def _ride(self, origin: int, label: int) -> Ride:
        labels, schedule, network = self._labels, self._day.schedule, self._network
        trip, board, alight = (
            int(each[label]) for each in (labels.ride_trip, labels.ride_board, labels.ride_alight)
        )
        number = int(self._day.trips[trip])
        start, first = schedule.trip_start[trip], schedule.trip_first_offset[trip]
        depart = int(start + schedule.depart_offset[first + board])
        arrive = int(start + schedule.arrive_offset[first + alight])
        if labels.ride_change[label] == NONE:
            first_call = network.patterns["first_call"][network.trips["pattern"][number]]
            walk, stays = self._walk(origin, network.calls["stop"][first_call + board]), False
        else:
            change = network.changes[labels.ride_change[label]]
            walk = Walk(int(change["walk_seconds"]), int(change["walk_meters"]))
            stays = bool(change["stays_on_board"])
        return Ride(number, board, alight, depart, arrive, walk, stays)

    def _walk(self, point: int, stop: int) -> Walk:
        walks = self._access(point)
        return Walk(*walks[1:, (walks[0] == stop).argmax()].tolist())


def _zeros(count: int, length: int) -> list[Ints]:
    return list(np.zeros((count, length), np.int32))


def _as_memory(arrays: T) -> T:
    """Plain Python reads a memory view several times as fast as a NumPy array."""
    return type(arrays)(*(each.data for each in arrays))
