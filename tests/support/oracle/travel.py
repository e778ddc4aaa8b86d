"""How long each leg takes, and how much of it is walked."""

import math
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from tests.support.oracle.request import seconds as clock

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


def varying(by_clock, depart):
    """Linear between two times, constant beyond them, and waiting allowed. None for no way."""
    points = sorted((clock(time), value) for time, value in by_clock.items())
    options = [time - depart + value for time, value in points if time >= depart and value]
    if not points[0][0] < depart < points[-1][0]:
        options.append(points[0 if depart <= points[0][0] else -1][1])
    for (start, one), (end, other) in pairwise(points):
        if start <= depart < end and None not in (one, other):
            options.append(one + (other - one) * Fraction(depart - start, end - start))
    return min((math.ceil(each) for each in options if each is not None), default=None)


class Travel:
    def __init__(self, trip):
        self.points, self.catalog, self.exits = trip.points, trip.catalog, trip.exits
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
        self.traffic = travel.get("traffic") if self.mode in ("car", "taxi") else None
        self.varies = bool(self.traffic) or "seconds_by_time" in self.matrix
        self.leg, self.trip = cache(self._leg), trip
        self.is_parked = bool(trip.pace and self.walk_under) and self.mode in ("car", "bicycle")

    @cached_property
    def spots(self):
        """Where the vehicle waits for each point: neighbours join, the nearest first."""
        free = [
            id_ for id_, point in self.points.items() if "lat" in point and id_ not in self.rows
        ]
        tree, group = ({id_: {id_} for id_ in self.points} for _ in range(2))
        for walk, a, b in sorted(
            (self._walk(a, b).seconds, a, b) for a, b in combinations(free, 2)
        ):
            if walk <= self.walk_under and b not in tree[a]:
                tree |= dict.fromkeys(joined := tree[a] | tree[b], joined)
                across = max(self._walk(x, y).seconds for x in group[a] for y in group[b])
                if across <= 3 * self.walk_under:
                    group |= dict.fromkeys(joined := group[a] | group[b], joined)
        origins = {day.origin for day in self.trip.days} | set(self.trip.hotels)

        def middle(ids):
            choice = [id_ for id_ in self.points if id_ in (ids & origins or ids)]
            return min(choice, key=lambda a: sum(self._walk(a, b).seconds for b in ids))

        return {id_: middle(ids) for id_, ids in group.items()}

    def _walk(self, a, b):
        km = 0 if a == b else self._km(a, b)
        return Leg(estimate("foot", km), round(km * DETOUR * 1000))

    def _via_spots(self, a, b):
        """The two spots, and the walks to and from them together."""
        if not self.is_parked:
            return a, b, Leg(0, 0)
        walks = [self._walk(each, self.spots[each]) for each in (a, b)]
        return self.spots[a], self.spots[b], Leg(*map(sum, zip(*walks, strict=True)))

    def seconds(self, a, b, depart):
        """Of a leg that has a way at some time. Infinite if it has none any more."""
        a = self.exits.get(a) or a
        if a != b and "seconds_by_time" in self.matrix and {a, b} <= self.rows.keys():
            seconds = varying(self._cells(a, b), depart)
            return math.inf if seconds is None else self._timed(seconds).seconds
        leg = self.leg(a, b)
        a, b, walks = self._via_spots(a, b)
        if not self.traffic or a == b or leg.walk_meters > walks.walk_meters or not leg.seconds:
            return leg.seconds
        is_given = {a, b} <= self.rows.keys() or self._from_catalog(a, b) is not None
        free = (
            self._ride(a, b).seconds - self.extra
            if is_given
            else estimate(self.mode, self._km(a, b))
        )
        slowed = {time: free * Fraction(str(factor)) for time, factor in self.traffic.items()}
        least = 0 if is_given else self.least_drive
        return max(varying(slowed, depart) + self.extra, least) + walks.seconds

    def _cells(self, a, b):
        tables = self.matrix.get("seconds_by_time") or {"00:00": self.matrix["seconds"]}
        return {time: table[self.rows[a]][self.rows[b]] for time, table in tables.items()}

    def _km(self, a, b):
        return kilometres(self.points[a], self.points[b])

    def _leg(self, a, b):
        """None where there is no way."""
        if b in (a, a := self.exits.get(a) or a):
            return Leg(0, 0)
        left, reached, walks = self._via_spots(a, b)
        if left == reached:
            return self._walk(a, b)
        ride = self._ride(left, reached)
        if not ride or not ride.seconds:
            return ride
        return Leg(ride.seconds + walks.seconds, ride.walk_meters + walks.walk_meters)

    def _ride(self, a, b):
        if a in self.rows and b in self.rows:
            cell = min((c for c in self._cells(a, b).values() if c is not None), default=None)
            return None if cell is None else self._timed(round(cell))
        known = self._from_catalog(a, b)
        if known is not None and (self.mode == "foot" or not self.walk_under):
            return self._timed(known)
        km = self._km(a, b)
        is_short = self.walk_under and estimate("foot", km) <= self.walk_under
        if self.mode == "foot" or (is_short and not self.is_parked):
            return self._walk(a, b)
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
