"""How each leg of one trip is travelled at a given time: on foot, or by the next connection."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.kernels.marks import is_compiled
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.rules.rides import MIN_SAVING_SECONDS
from tripsmith.text import listed
from tripsmith.transit.access import FAR_METERS
from tripsmith.transit.dates import dates_of
from tripsmith.transit.raptor import Ints, Targets, find_journeys
from tripsmith.transit.router import Journey, Reluctance, Router
from tripsmith.transit.service import Service
from tripsmith.transit.service_day import ServiceDay, ints
from tripsmith.travel.clocks import planned_days
from tripsmith.travel.estimate import coordinates
from tripsmith.travel.fixed import exits_of, fixed_cells
from tripsmith.travel.known import missing_legs

OVERTIME_SECONDS = 4 * 3600
"""How long after midnight or the day's end a ride may end. Tomorrow's first bus is no way home."""


class Ways:
    """`unridden` has each leg without a ride: on foot, or as the request's matrix gives it.

    If the walks to stops cannot all be found by the `deadline`, each is when it is needed.
    """

    def __init__(
        self, trip: Trip, service: Service, unridden: LegTable, deadline: Deadline
    ) -> None:
        self.trip, self.service, self.unridden = trip, service, unridden
        self.days = planned_days(trip)
        self.first_departure = min(day.start for day in self.days)
        self.last_arrival = max(DAY_SECONDS, *(day.end for day in self.days)) + OVERTIME_SECONDS
        spots, finder = [node.spot for node in trip.nodes], service.stop_finder
        self._access, self.has_all_walks = finder.access(spots), finder.prepare(spots, deadline)
        if self.has_all_walks:
            self.is_served = np.array([self._access(n).size > 0 for n in range(len(spots))])
        else:
            self.is_served = finder.has_stop(coordinates(trip.nodes))
        self.ridden_days = list(dates_of(trip))
        self.service_day = cache(self._service_day)

    @cached_property
    def may_ride(self) -> NDArray[np.bool_]:
        """[from, to]"""
        is_far = self.unridden.seconds > max(self.trip.walk_under_seconds, MIN_SAVING_SECONDS)
        served, exits = np.outer(self.is_served, self.is_served), exits_of(self.trip)
        ridden = missing_legs(self.trip) & served
        if exits:
            ridden[list(exits)] = ridden[list(exits.values())]
            ridden &= ~fixed_cells(self.trip)[0]
        return np.asarray(ridden & is_far)

    @cached_property
    def services(self) -> list[int]:
        """For each day, the first on which vehicles run at the same times."""
        firsts: dict[bytes, int] = {}
        for_days = {day: self.service_day(day).digest for day in self.ridden_days}
        return [firsts.setdefault(for_days.get(day, b""), day) for day in range(len(self.days))]

    def most_alike(self, day: int, others: list[int]) -> int:
        count = len(self.service_day(day).trips)
        return min(others, key=lambda other: abs(len(self.service_day(other).trips) - count))

    def search_work(self, day: int, targets: int = 1) -> int:
        """About the microseconds of one search on an ordinary core, so that a seed repeats."""
        calls = len(self.service_day(day).schedule.boarding_route)
        work = calls // 80 if targets == 1 else calls // 12 + targets
        return 60 + work * (1 if is_compiled(find_journeys) else 100)

    def router(self, day: int) -> Router:
        return self._router_of(self.service_day(day))

    def search(self, router: Router, here: int, targets: Targets, ready: int) -> Ints:
        """[target]: the fields of a `rules.rides.Journey`."""
        router.search(router.sources(here), targets, ready + self.trip.extra_seconds)
        return _rows(targets, ready)

    def times(self, day: int, here: int, there: int, ready: int) -> Ints:
        router, here = self.router(day), self.trip.exit_of(here)
        depart = ready + self.trip.extra_seconds
        return _rows(router.search_to(here, there, depart, self.last_arrival), ready).ravel()

    def journey(self, day: int, here: int, there: int, ready: int) -> Journey | None:
        router, here = self.router(day), self.trip.exit_of(here)
        return router.journey(here, there, ready + self.trip.extra_seconds, self.last_arrival)

    def notices(self) -> Iterator[Notice]:
        nodes = self.trip.nodes
        if remote := np.flatnonzero(~self.is_served & self._is_routed).tolist():
            message = f"no stop within {FAR_METERS // 1000} km can be walked to."
            yield Notice.about([nodes[node] for node in remote], "far_from_transit", message)
        dates = dates_of(self.trip)
        if idle := [str(on) for day, on in dates.items() if self._is_idle(day)]:
            message = f"The timetables have nothing that runs on {listed(idle)}, so all is on foot."
            yield Notice("no_transit_service", message)

    @property
    def _is_routed(self) -> NDArray[np.bool_]:
        missing = missing_legs(self.trip)
        return np.asarray(missing.any(axis=0) | missing.any(axis=1))

    def _is_idle(self, day: int) -> bool:
        starts = self.service_day(day).schedule.trip_start
        return not np.any(starts < self.days[day].end)

    def _service_day(self, day: int) -> ServiceDay:
        trip = self.trip
        zone = (
            trip.zone_of(trip.nodes[self.days[day].origin])
            or self.service.network.feeds[0].timezone
        )
        return self.service.day(dates_of(trip)[day], zone, self.first_departure, self.last_arrival)

    @cached_property
    def _router_of(self) -> Callable[[ServiceDay], Router]:
        first = self.service_day(self.ridden_days[0])
        return cache(Router(self.service.network, first, self._access, Reluctance()).on)


def _rows(targets: Targets, ready: int) -> Ints:
    set_out = np.where(targets.arrive < NEVER, targets.wait + ready, NEVER)
    readies = np.full_like(set_out, ready)
    return ints([readies, set_out, targets.arrive, targets.earliest, targets.meters]).T
