"""A journey as the `legs` of a result."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import polyline

from tripsmith.regions.region import RegionError
from tripsmith.transit.router import Journey, Ride, Walk
from tripsmith.transit.ways import Ways
from tripsmith.travel.estimate import Floats, distance_km

Leg = dict[str, Any]
Place = dict[str, Any]


class LegWriter:
    def __init__(self, ways: Ways) -> None:
        self._ways = ways
        self._network = ways.service.network
        self._street_line = cache(ways.service.footways.path)

    def legs(
        self, journey: Journey, here: int, there: int, clock: Callable[[int], str], has_paths: bool
    ) -> list[Leg]:
        """The first walk begins no sooner than it must. `clock` writes a time of the day."""
        legs = []
        at, now = self._node(here), journey.depart - self._ways.trip.extra_seconds

        def walk_to(to: Place, walk: Walk) -> None:
            if walk.meters:
                times = {"depart": clock(now), "arrive": clock(now + walk.seconds)}
                leg = {"mode": "foot", "line": None, "headsign": None, "from": at, "to": to}
                path = {"path": self._walk_path(at, to, walk)} if has_paths else {}
                legs.append(leg | times | {"meters": walk.meters} | path)

        for ride in journey.rides:
            leg = self._ride(ride, clock, has_paths)
            walk_to(leg["from"], ride.walk_before)
            legs.append(leg)
            at, now = leg["to"], ride.arrive
        walk_to(self._node(there), journey.last_walk)
        return legs

    def _ride(self, ride: Ride, clock: Callable[[int], str], has_path: bool) -> Leg:
        network, text = self._network, self._network.text
        trip = network.trips[ride.trip]
        pattern = network.patterns[trip["pattern"]]
        line = network.lines[pattern["line"]]
        stops = network.calls["stop"][pattern["first_call"] :][: pattern["call_count"]]
        headsign = network.offsets["headsign"][trip["first_offset"] + ride.board]
        points = self._ways.service.shapes.ride(int(trip["pattern"]), ride.board, ride.alight)
        return {
            "mode": text(line["mode"]),
            "line": text(line["name"]),
            "headsign": text(headsign or trip["headsign"]),
            "from": self._stop(stops[ride.board]),
            "to": self._stop(stops[ride.alight]),
            "depart": clock(ride.depart),
            "arrive": clock(ride.arrive),
            "meters": _meters_along(points),
            "stops": ride.alight - ride.board,
            "agency": text(line["agency"]) or None,
            "color": text(line["color"]) or None,
            "trip_id": text(trip["id"]),
            "headway_seconds": int(trip["headway_seconds"]) or None,
            "stay_on_board": ride.stays_on_board,
        } | ({"path": polyline.encode(points.tolist())} if has_path else {})

    def _walk_path(self, here: Place, there: Place, walk: Walk) -> str:
        """Straight where the walk is not the streets', as within a station."""
        ends = [(each["lat"], each["lon"]) for each in (here, there)]
        line = None
        with suppress(RegionError):
            line = self._street_line(*ends)
        if line and _meters_along(np.array(polyline.decode(line))) <= 1.5 * walk.meters + 50:
            return line
        return str(polyline.encode(ends))

    def _node(self, node: int) -> Place:
        each = self._ways.trip.nodes[node]
        return {
            "id": each.id,
            "name": each.name,
            "lat": each.lat,
            "lon": each.lon,
            "platform": None,
        }

    def _stop(self, number: int) -> Place:
        stop, text = self._network.stops[number], self._network.text
        return {
            "id": text(stop["id"]),
            "name": text(stop["name"]),
            "lat": float(stop["lat"]),
            "lon": float(stop["lon"]),
            "platform": text(stop["platform"]) or None,
        }


def joined_path(legs: list[Leg]) -> str:
    points = [point for leg in legs for point in polyline.decode(leg["path"])]
    return str(polyline.encode([p for at, p in enumerate(points) if not at or p != points[at - 1]]))


def _meters_along(points: Floats) -> int:
    return round(float(distance_km(points[:-1], points[1:]).sum()) * 1000)
