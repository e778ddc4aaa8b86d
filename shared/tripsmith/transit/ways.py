"""What one trip can travel by: its days' vehicles, the stops near its points, and the streets."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.model.problem import DAY_SECONDS
from tripsmith.model.trip import Notice, Trip
from tripsmith.regions.region import RegionError
from tripsmith.text import listed
from tripsmith.transit.access import FAR_METERS
from tripsmith.transit.dates import dates_of, lapsed_feed_notices
from tripsmith.transit.footpaths import Footpaths
from tripsmith.transit.lines import Ints, Schedule
from tripsmith.transit.network import release
from tripsmith.transit.router import Reluctance, Router
from tripsmith.transit.service import service_for
from tripsmith.travel.clocks import planned_days
from tripsmith.travel.estimate import Spot

OVERTIME_SECONDS = 4 * 3600
"""How long after midnight or the day's end a ride may end. Tomorrow's first bus is no way home."""
MOST_PREPARED = 200
"""Of more points, each one's walks to stops are found only when a plan needs them."""


class Ways:
    """Raises RequestError or RegionError. What is not found by the `deadline` is found later."""

    def __init__(self, trip: Trip, deadline: Deadline) -> None:
        self.trip, self.service, self.days = trip, service_for(trip), planned_days(trip)
        self.last_arrival = max(DAY_SECONDS, *(day.end for day in self.days)) + OVERTIME_SECONDS
        self._spots, finder = [node.spot for node in trip.nodes], self.service.stop_finder
        is_small = len(self._spots) <= MOST_PREPARED
        self.has_all_walks = is_small and finder.prepare(self._spots, deadline)
        self.is_served = np.array(list(map(self._has_stop, self._spots)))
        self.footpaths = Footpaths(trip, self.service.footways, self.is_served)
        self.router = self.new_router(on_streets=True)
        release(self.service.network.offsets)
        self.schedules, self.services = self._schedules(), [0] * len(self.days)
        """For each day, the first on which vehicles run at the same times."""
        firsts: dict[bytes, int] = {}
        for day, each in self.schedules.items():
            # Many feeds give each date's trips ids of their own.
            key = np.r_[each.route_call_end, each.trip_start, each.trip_row].tobytes()
            self.services[day] = firsts.setdefault(key, day)

    def _has_stop(self, spot: Spot | None) -> bool:
        finder = self.service.stop_finder
        return finder.walks(spot, True).size > 0 if self.has_all_walks else finder.has_stop(spot)

    def _schedules(self) -> dict[int, Schedule]:
        """Of the days by transit."""
        trip, nodes, found = self.trip, self.trip.nodes, {}
        first = min(day.start for day in self.days)
        for day, on in dates_of(trip).items():
            zone = trip.zone_of(nodes[self.days[day].origin])
            zone = zone or self.service.network.feeds[0].timezone
            found[day] = self.service.schedules.on(on, zone, first, self.last_arrival)
        return found

    def new_router(self, on_streets: bool) -> Router:
        """Walks to stops are estimated unless they are `on_streets`, and where those fail."""
        finder, spots = self.service.stop_finder, self._spots

        def access(point: int) -> Ints:
            try:
                return finder.walks(spots[point], on_streets)
            except RegionError:
                return finder.walks(spots[point], False)

        extra_seconds = self.trip.extra_seconds
        return Router(self.service, cache(access), len(spots), Reluctance(), extra_seconds)

    def notices(self) -> Iterator[Notice]:
        trip, nodes = self.trip, self.trip.nodes
        yield from self.footpaths.notices
        yield from lapsed_feed_notices(trip, self.service.network.feeds)
        if remote := np.flatnonzero(~self.is_served & self.footpaths.is_point_routed).tolist():
            message = f"no stop within {FAR_METERS // 1000} km can be walked to."
            yield Notice.about([nodes[node] for node in remote], "far_from_transit", message)
        if idle := [str(on) for day, on in dates_of(trip).items() if self._is_idle(day)]:
            message = f"The timetables have nothing that runs on {listed(idle)}, so all is on foot."
            yield Notice("no_transit_service", message)

    def _is_idle(self, day: int) -> bool:
        return not np.any(self.schedules[day].trip_start < self.days[day].end)
