"""How each leg of one trip is travelled at a given time: on foot, or by the next connection."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.regions.region import RegionError
from tripsmith.text import listed
from tripsmith.transit.access import FAR_METERS
from tripsmith.transit.dates import dates_of
from tripsmith.transit.raptor import Ints
from tripsmith.transit.router import Journey, Reluctance, Router
from tripsmith.transit.service import Service
from tripsmith.transit.service_day import ServiceDay, ints
from tripsmith.travel.clocks import planned_days
from tripsmith.travel.known import missing_legs

MIN_SAVING_SECONDS = 180
"""A ride must be this much quicker than the walk."""
OVERTIME_SECONDS = 4 * 3600
"""How long after midnight or the day's end a ride may end. Tomorrow's first bus is no way home."""


class Ways:
    """`unridden` has each leg without a ride: on foot, or as the request's matrix gives it.

    Past the `deadline`, the routers get estimated walks to stops. A `ride` still has real ones.
    """

    def __init__(
        self, trip: Trip, service: Service, unridden: LegTable, deadline: Deadline
    ) -> None:
        self.trip, self.service, self.unridden = trip, service, unridden
        self.days = planned_days(trip)
        self.first_departure = min(day.start for day in self.days)
        self.last_arrival = max(DAY_SECONDS, *(day.end for day in self.days)) + OVERTIME_SECONDS
        self._spots = [node.spot for node in trip.nodes]
        self._access = service.stop_finder.access(self._spots, deadline)
        self._has_estimated_access = deadline.has_passed()
        self.is_served = np.isin(np.arange(len(trip.nodes)), self._access.point)
        self.service_day = cache(self._service_day)
        self.router = cache(self._router)
        self.journey = cache(self._next_journey)

    @cached_property
    def longest_rides(self) -> Ints:
        """[from, to]: the seconds under which a ride is taken, `extra_minutes` included."""
        walks = self.unridden.seconds
        is_open = missing_legs(self.trip) & (walks > self.trip.walk_under_seconds)
        return ints(np.where(walks < NEVER, walks - MIN_SAVING_SECONDS, NEVER).clip(0) * is_open)

    def deadlines(self, longest_rides: Ints, depart: int) -> Ints:
        return np.minimum(longest_rides + depart, self.last_arrival)

    def notices(self) -> Iterator[Notice]:
        nodes = self.trip.nodes
        if remote := np.flatnonzero(~self.is_served & self._is_routed).tolist():
            message = f"no stop within {FAR_METERS // 1000} km can be walked to."
            yield Notice.about([nodes[node] for node in remote], "far_from_transit", message)
        dates = dates_of(self.trip)
        if idle := [str(on) for day, on in enumerate(dates) if not self._has_service(day)]:
            message = f"The timetables have nothing that runs on {listed(idle)}, so all is on foot."
            yield Notice("no_transit_service", message)

    @property
    def _is_routed(self) -> NDArray[np.bool_]:
        missing = missing_legs(self.trip)
        return np.asarray(missing.any(axis=0) | missing.any(axis=1))

    def _has_service(self, day: int) -> bool:
        starts = self.service_day(day).schedule.trip_start
        return bool((starts < self.days[day].end).any())

    def _service_day(self, day: int) -> ServiceDay:
        trip = self.trip
        zone = (
            trip.zone_of(trip.nodes[self.days[day].origin])
            or self.service.network.feeds[0].timezone
        )
        return self.service.day(dates_of(trip)[day], zone, self.first_departure, self.last_arrival)

    def _router(self, day: int) -> Router:
        return Router(self.service.network, self.service_day(day), self._access, Reluctance())

    def _next_journey(self, day: int, here: int, there: int, depart: int) -> Journey | None:
        deadline = int(self.deadlines(self.longest_rides[here, there], depart))
        ready = depart + self.trip.extra_seconds
        return self._journey(day, here, there, ready, deadline) if ready < deadline else None

    def _journey(self, day: int, here: int, there: int, ready: int, end: int) -> Journey | None:
        if self._has_estimated_access:
            with suppress(RegionError):
                ends = self.service.stop_finder.access([self._spots[here], self._spots[there]])
                router = Router(self.service.network, self.service_day(day), ends, Reluctance())
                return router.journey(0, 1, ready, end)
        return self.router(day).journey(here, there, ready, end)
