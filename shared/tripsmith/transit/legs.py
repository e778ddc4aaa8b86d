"""A journey as the `legs` of a result."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
import polyline
from msgspec import UNSET

from tripsmith.model.stops import Leg, LegEnd
from tripsmith.regions.region import RegionError
from tripsmith.shapes import Clock, shaped
from tripsmith.transit.router import Journey, Ride, Walk
from tripsmith.transit.ways import Ways
from tripsmith.travel.estimate import Floats, distance_km


class LegWriter:
    def __init__(self, ways: Ways) -> None:
        self._ways = ways
        self._network = ways.service.network
        self._street_line = cache(ways.service.footways.path)

    def legs(
        self,
        journey: Journey,
        here: int,
        there: int,
        clock: Callable[[int], Clock],
        has_paths: bool,
    ) -> tuple[Leg, ...]:
        """The first walk begins no sooner than it must. `clock` makes a time of the day local."""
        legs = []
        at, now = self._node(here), journey.depart

        def walk_to(to: LegEnd, walk: Walk) -> None:
            if walk.meters:
                leg = Leg(
                    mode="foot",
                    origin=at,
                    to=to,
                    depart=clock(now),
                    arrive=clock(now + walk.seconds),
                    meters=walk.meters,
                    path=self._walk_path(at, to, walk) if has_paths else UNSET,
                )
                legs.append(leg)

        for ride in journey.rides:
            leg = self._ride(ride, clock, has_paths)
            walk_to(leg.origin, ride.walk_before)
            legs.append(leg)
            at, now = leg.to, ride.arrive
        walk_to(self._node(there), journey.last_walk)
        return tuple(legs)

    def _ride(self, ride: Ride, clock: Callable[[int], Clock], has_path: bool) -> Leg:
        network, text = self._network, self._network.text
        trip = network.trips[ride.trip]
        pattern = network.patterns[trip["pattern"]]
        line = network.lines[pattern["line"]]
        stops = network.calls["stop"][pattern["first_call"] :][: pattern["call_count"]]
        board, alight = network.offsets[trip["first_offset"] + np.array([ride.board, ride.alight])]
        depart = ride.depart + int(board["doubt"])
        points = self._ways.service.shapes.ride(int(trip["pattern"]), ride.board, ride.alight)
        return Leg(
            mode=text(line["mode"]),
            line=text(line["name"]),
            headsign=text(board["headsign"] or trip["headsign"]),
            origin=self._stop(stops[ride.board]),
            to=self._stop(stops[ride.alight]),
            depart=clock(depart),
            arrive=clock(depart + int(alight["arrive"] - board["depart"])),
            meters=_meters_along(points),
            stops=ride.alight - ride.board,
            agency=text(line["agency"]) or None,
            color=text(line["color"]) or None,
            trip_id=text(trip["id"]),
            headway_seconds=int(trip["headway_seconds"]) or None,
            approximate=bool(trip["headway_seconds"] or board["doubt"] or alight["doubt"]),
            stay_on_board=ride.stays_on_board,
            path=polyline.encode(points.tolist()) if has_path else UNSET,
        )

    def _walk_path(self, here: LegEnd, there: LegEnd, walk: Walk) -> str:
        """Straight where the walk is not the streets', as within a station."""
        ends = [each.position for each in (here, there) if each.position]
        line = None
        with suppress(RegionError):
            line = self._street_line(*ends)
        if line and _meters_along(np.array(polyline.decode(line))) <= 1.5 * walk.meters + 50:
            return line
        return str(polyline.encode(ends))

    def _node(self, node: int) -> LegEnd:
        return shaped(LegEnd, self._ways.trip.nodes[node])

    def _stop(self, number: int) -> LegEnd:
        stop, text = self._network.stops[number], self._network.text
        return LegEnd(
            id=text(stop["id"]),
            name=text(stop["name"]),
            lat=float(stop["lat"]),
            lon=float(stop["lon"]),
            platform=text(stop["platform"]) or None,
        )


def _meters_along(points: Floats) -> int:
    return round(float(distance_km(points[:-1], points[1:]).sum()) * 1000)
