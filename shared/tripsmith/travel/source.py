"""All that planning asks about travel: the legs that the rules time, and each one's way."""

from typing import cast

import polyline
from msgspec.structs import replace

from tripsmith.model.legs import UNKNOWN_METERS, Legs
from tripsmith.model.stops import Leg, LegEnd, Mode, Way
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.shapes import Clock, shaped
from tripsmith.travel.modes import joined
from tripsmith.travel.osrm import Roads
from tripsmith.travel.parking import drive_legs


class Travel:
    """From matrices, roads and estimates."""

    timing_seconds = 0
    """How long it may take to time a traveller's own routes."""

    def __init__(self, trip: Trip, legs: Legs, notices: list[Notice], roads: Roads | None) -> None:
        self.trip, self.legs, self.notices, self._roads = trip, legs, notices, roads
        self._spots = [node.spot for node in trip.nodes]

    def way(self, day: int, here: int, there: int, depart: int, is_drawn: bool) -> Way:
        """It has a `path` only if it `is_drawn`, which may take a request to a server."""
        table, path = self.legs.tables[0], None
        meters = table.meters.item(here, there)
        mode = "foot" if table.is_walked[here, there] else cast(Mode, self.trip.travel_mode)
        start, end = (
            self._spots[there if here == there else self.trip.exit_of(here)],
            self._spots[there],
        )
        if is_drawn and self._roads and start and end and start != end:
            path = self._roads.path(road_mode(mode), start, end)
        return Way(mode=mode, meters=None if meters == UNKNOWN_METERS else meters, path=path)

    def from_spot_to_spot(self, day: int, here: int, there: int, way: Way, depart: Clock) -> Way:
        """With `legs`, if the traveller's vehicle is parked away from either end."""
        parking, here = self.legs.on(day).parking, self.trip.exit_of(here)
        if not (parking and way.seconds) or way.mode == "foot":
            return way
        origin, to = (shaped(LegEnd, self.trip.nodes[node]) for node in (here, there))
        arrive, meters = Clock(depart + way.seconds), way.meters or 0
        whole = Leg(
            mode=str(way.mode), origin=origin, to=to, depart=depart, arrive=arrive, meters=meters
        )
        legs = tuple(drive_legs(parking, here, there, whole))
        if len(legs) > 1 and way.path:
            legs = tuple(replace(leg, path=self._path(leg)) for leg in legs)
            way = replace(way, path=joined_path(legs))
        return replace(way, legs=legs) if len(legs) > 1 else way

    def _path(self, leg: Leg) -> str:
        ends = [end.position for end in (leg.origin, leg.to) if end.position]
        return (self._roads and self._roads.path(leg.mode, *ends)) or str(polyline.encode(ends))


def joined_path(legs: tuple[Leg, ...]) -> str:
    points = [point for leg in legs for point in polyline.decode(leg.path or "")]
    return str(polyline.encode([p for at, p in enumerate(points) if not at or p != points[at - 1]]))


class Mixed(Travel):
    """Each day by its own mode."""

    def __init__(self, trip: Trip, travels: dict[str, Travel]) -> None:
        legs = joined(trip, {mode: each.legs for mode, each in travels.items()})
        notices = {told.message: told for each in travels.values() for told in each.notices}
        super().__init__(trip, legs, list(notices.values()), travels[trip.mode_on(0)]._roads)
        self.timing_seconds = max(each.timing_seconds for each in travels.values())
        self._travels = travels

    def way(self, day: int, here: int, there: int, depart: int, is_drawn: bool) -> Way:
        return self._travels[self.trip.mode_on(day)].way(day, here, there, depart, is_drawn)
