"""How long each leg takes, and how much of it is walked."""

import math
from functools import cache
from typing import NamedTuple

WALKING_METERS_A_SECOND = 4800 / 3600
DETOUR = 1.3


class Leg(NamedTuple):
    seconds: int
    walk_meters: int


def kilometres(a, b):
    lat_a, lat_b, east = map(math.radians, (a["lat"], b["lat"], b["lon"] - a["lon"]))
    north = math.sin((lat_b - lat_a) / 2) ** 2
    angle = math.asin(
        math.sqrt(north + math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2)
    )
    return 2 * 6371.0088 * angle


def estimate(mode, km):
    by_car = 359 * min(km, 20) ** 0.72 + 42 * max(0, km - 20)
    by_mode = {"car": by_car, "taxi": by_car, "bicycle": 312 * km, "foot": 975 * km}
    return max(round(by_mode[mode]), km > 0)


class Travel:
    def __init__(self, trip):
        self.points, self.catalog = trip.points, trip.catalog
        travel = trip.request.get("travel", {})
        self.mode = travel.get("mode", "car")
        self.walk_under = (
            travel.get("walk_under_minutes", 20 if self.mode == "taxi" else 10 * bool(trip.pace))
            * 60
        )
        self.extra = round(
            travel.get("extra_minutes", 8 * (self.mode == "taxi" and "matrix" not in travel)) * 60
        )
        least = {"car": 600, "taxi": 1200}.get(self.mode, 0)
        self.least_drive = min(self.walk_under, least) if trip.pace else 0
        self.matrix = travel.get("matrix", {"ids": []})
        self.rows = {str(id_): row for row, id_ in enumerate(self.matrix["ids"])}
        self.leg = cache(self._leg)

    def _leg(self, a, b):
        """None where there is no way."""
        if a == b:
            return Leg(0, 0)
        if a in self.rows and b in self.rows:
            cell = self.matrix["seconds"][self.rows[a]][self.rows[b]]
            return None if cell is None else self._timed(round(cell))
        known = self._from_catalog(a, b)
        if known is not None and (self.mode == "foot" or not self.walk_under):
            return self._timed(known)
        km = kilometres(self.points[a], self.points[b])
        if self.mode == "foot" or (self.walk_under and estimate("foot", km) <= self.walk_under):
            return Leg(estimate("foot", km), round(km * DETOUR * 1000))
        if known is not None:
            return self._timed(known)
        ride = self._timed(estimate(self.mode, km)).seconds
        return Leg(ride and max(ride, self.least_drive), 0)

    def _timed(self, seconds):
        if self.mode == "foot":
            return Leg(seconds, round(seconds * WALKING_METERS_A_SECOND))
        return Leg(seconds and seconds + self.extra, 0)

    def _from_catalog(self, a, b):
        if self.catalog and {a, b} <= self.catalog.matrix_ids.keys():
            rows = self.catalog.matrix_ids
            cell = self.catalog.travel_seconds[rows[a], rows[b]]
            return None if math.isnan(cell) else round(cell)
        return None
