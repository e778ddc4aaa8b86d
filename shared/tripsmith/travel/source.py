"""All that planning asks about travel: the legs that the rules time, and each one's way."""

from itertools import groupby
from typing import cast

import polyline
from msgspec.structs import replace

from tripsmith.model.legs import UNKNOWN_METERS, Legs
from tripsmith.model.local_time import shifted
from tripsmith.model.stops import Leg, LegEnd, Mode, Way
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.shapes import Clock, shaped
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.modes import joined
from tripsmith.travel.osrm import Roads
from tripsmith.travel.parking import parts


class Travel:
    """From matrices, roads and estimates."""

    timing_seconds = 0
    """How long it may take to time a traveller's own routes."""

    def __init__(self, trip: Trip, legs: Legs, notices: list[Notice], roads: Roads | None) -> None:
        self.trip, self.legs, self.notices, self._roads = trip, legs, notices, roads
        self._nodes = trip.nodes
        self._shifts = clock_shifts(trip)

    def way(
        self, day: int, here: int, there: int, depart: int, seconds: int, is_drawn: bool
    ) -> Way:
        """It has a `path` only if it `is_drawn`, which may take a request to a server."""
        table, start = self.legs.tables[0], there if here == there else self.trip.exit_of(here)
        meters = table.meters.item(here, there)
        mode = "foot" if table.is_walked[here, there] else cast(Mode, self.trip.travel_mode)
        way = Way(seconds, mode, None if meters == UNKNOWN_METERS else meters)
        if table.parking and seconds:
            leaves = self._clock(day, start, depart)
            whole = Leg(
                mode=mode,
                origin=self._end(start),
                to=self._end(there),
                depart=leaves,
                arrive=Clock(leaves + seconds),
                meters=way.meters or 0,
            )
            if len(legs := parts(table.parking, here, start, there, whole)) > 1:
                return with_legs(way, [self._drawn(leg) if is_drawn else leg for leg in legs])
        first, last = self._nodes[start].spot, self._nodes[there].spot
        if is_drawn and self._roads and first and last and first != last:
            return replace(way, path=self._roads.path(road_mode(mode), first, last))
        return way

    def _clock(self, day: int, node: int, seconds: int) -> Clock:
        return Clock(shifted(seconds, self._shifts.item(day, node)))

    def _end(self, node: int) -> LegEnd:
        return shaped(LegEnd, self._nodes[node])

    def _drawn(self, leg: Leg) -> Leg:
        ends = [end.position for end in (leg.origin, leg.to) if end.position]
        if not self._roads or len(ends) < 2:
            return leg
        path = self._roads.path(road_mode(leg.mode), *ends)
        return replace(leg, path=path or polyline.encode(ends))


def with_legs(way: Way, legs: list[Leg]) -> Way:
    line = (point for leg in legs for point in polyline.decode(leg.path or ""))
    points = [point for point, _ in groupby(line)]
    return replace(way, legs=tuple(legs), path=polyline.encode(points) if points else None)


def _covers(notice: Notice, other: Notice) -> bool:
    return notice.code == other.code and set(notice.ids) > set(other.ids)


class Mixed(Travel):
    """Each day by its own mode. A point is warned of once for each cause."""

    def __init__(self, trip: Trip, travels: dict[str, Travel]) -> None:
        self.trip, self._travels = trip, travels
        self.legs = joined(trip, {mode: each.legs for mode, each in travels.items()})
        self.timing_seconds = max(each.timing_seconds for each in travels.values())
        notices = [notice for each in travels.values() for notice in each.notices]
        told = {(each.code, *(each.ids or [each.message])): each for each in notices}.values()
        self.notices = [each for each in told if not any(_covers(other, each) for other in told)]

    def way(
        self, day: int, here: int, there: int, depart: int, seconds: int, is_drawn: bool
    ) -> Way:
        travel = self._travels[self.trip.mode_on(day)]
        return travel.way(day, here, there, depart, seconds, is_drawn)
